#include "cpu/tessellate/surfaces/trim_map.h"

#include "cpu/base/bits.h"

#include <assert.h>

/* Of the patch: more than the arcs are from the loops, and than floats move them. */
#define ARC_MARGIN 1e-5

static int square_of(double place) {
    return (int)kwi_clamp(place * KWI_MAP_SIDE, 0, KWI_MAP_SIDE - 1);
}

/* The arc's parameter at the height v, by the root of its quadratic that cancels nothing. */
static double parameter_at(const kwi_rising_arc *arc, double v) {
    const double way = arc->y[1] - arc->y[0], bend = arc->y[2] - arc->y[1] - way,
                 rise = v - arc->y[0];
    return rise <= 0        ? 0
           : v >= arc->y[2] ? 1
                            : kwi_min(rise / (way + sqrt(kwi_max(way * way + bend * rise, 0))), 1);
}

/* The blossom of the arc's u: its points, and the middle control point between two. */
static double blossom(const kwi_rising_arc *arc, double s, double t) {
    return (1 - s) * (1 - t) * arc->x[0] + (s + t - 2 * s * t) * arc->x[1] + s * t * arc->x[2];
}

static void mark_arc(const kwi_rising_arc *arc, uint64_t *crossed, uint64_t *odd) {
    for (int row = square_of(arc->y[0] - ARC_MARGIN); row <= square_of(arc->y[2] + ARC_MARGIN);
         row++) {
        const double s = parameter_at(arc, (double)row / KWI_MAP_SIDE - ARC_MARGIN);
        const double t =
            arc->y[0] == arc->y[2] ? 1 : parameter_at(arc, (row + 1.0) / KWI_MAP_SIDE + ARC_MARGIN);
        const double from = arc->y[0] == arc->y[2] ? 0 : s;
        const double hull[3] = {blossom(arc, from, from), blossom(arc, from, t),
                                blossom(arc, t, t)};
        crossed[row] |=
            kwi_bits_between(square_of(kwi_min(kwi_min(hull[0], hull[1]), hull[2]) - ARC_MARGIN),
                             square_of(kwi_max(kwi_max(hull[0], hull[1]), hull[2]) + ARC_MARGIN));
        const double middle = (row + 0.5) / KWI_MAP_SIDE;
        if (arc->y[0] <= middle &&
            middle < arc->y[2]) { /* the rays from the squares on its left cross it */
            const double at = parameter_at(arc, middle);
            odd[row] ^= kwi_bits_between(0, square_of(blossom(arc, at, at)));
        }
    }
}

void kwi_trim_map_make(const kwi_trimmer *trimmer, kwi_trim_map *map) {
    const double *side = trimmer->region.sides[1];
    uint64_t crossed[KWI_MAP_SIDE] = {0}, odd[KWI_MAP_SIDE] = {0};
    for (size_t i = 0; i < trimmer->arcs.count; i++) {
        mark_arc(&trimmer->arcs.items[i], crossed, odd);
    }
    for (int row = 0; row < KWI_MAP_SIDE; row++) {
        bool flipped = trimmer->cell.odd;
        for (size_t i = 0; i < trimmer->cell.flips.count;
             i++) { /* as floats, which the arcs' ends are */
            flipped ^= (float)((trimmer->cell.flips.items[i] - side[0]) / (side[1] - side[0])) <=
                       (row + 0.5) / KWI_MAP_SIDE;
        }
        const uint64_t kept = flipped ? ~odd[row] : odd[row];
        map->kept[row] = kept | crossed[row];
        map->cut[row] = ~kept | crossed[row];
    }
}

/* The first and the last square that cell `index` of `level` overlaps. */
static int first_square(uint32_t index, uint32_t level) {
    return (int)(index * KWI_MAP_SIDE / level);
}

static int last_square(uint32_t index, uint32_t level) {
    return (int)(((index + 1) * KWI_MAP_SIDE - 1) / level);
}

/* Cuts one row of cells into runs of one kind. Returns their number. */
static size_t find_runs(const kwi_trim_map *map, const uint64_t *columns, const uint32_t levels[2],
                        uint32_t row, kwi_cell_block *runs) {
    uint64_t kept = 0, cut = 0;
    for (int j = first_square(row, levels[1]); j <= last_square(row, levels[1]); j++) {
        kept |= map->kept[j];
        cut |= map->cut[j];
    }
    size_t count = 0;
    for (uint32_t i = 0; i < levels[0]; i++) {
        const bool trimmed = (cut & columns[i]) != 0;
        kwi_cell_block *last = &runs[count ? count - 1 : 0];
        if (!(kept & columns[i])) {
            continue;
        }
        if (count && last->trimmed == trimmed && last->first[0] + last->counts[0] == i) {
            last->counts[0]++;
        } else {
            runs[count++] = (kwi_cell_block){{(uint8_t)i, (uint8_t)row}, {1, 1}, trimmed};
        }
    }
    return count;
}

/* A block grows for as long as the next row has the very same run. */
void kwi_trim_map_blocks(const kwi_trim_map *map, const uint32_t levels[2],
                         kwi_cell_block_fn *visit, void *user) {
    assert(levels[0] <= KWI_MAP_SIDE && levels[1] <= KWI_MAP_SIDE);
    uint64_t columns[KWI_MAP_SIDE];
    for (uint32_t i = 0; i < levels[0]; i++) {
        columns[i] = kwi_bits_between(first_square(i, levels[0]), last_square(i, levels[0]));
    }
    kwi_cell_block rows[2][KWI_MAP_SIDE];
    size_t open_count = 0;
    for (uint32_t row = 0; row <= levels[1]; row++) {
        kwi_cell_block *runs = rows[row % 2];
        const kwi_cell_block *open = rows[(row + 1) % 2];
        const size_t count = row < levels[1] ? find_runs(map, columns, levels, row, runs) : 0;
        for (size_t i = 0, next = 0; i < open_count; i++) {
            while (next < count && runs[next].first[0] < open[i].first[0]) {
                next++;
            }
            if (next < count && runs[next].first[0] == open[i].first[0] &&
                runs[next].counts[0] == open[i].counts[0] &&
                runs[next].trimmed == open[i].trimmed) {
                runs[next] = open[i];
                runs[next].counts[1]++;
            } else {
                visit(user, &open[i]);
            }
        }
        open_count = count;
    }
}
