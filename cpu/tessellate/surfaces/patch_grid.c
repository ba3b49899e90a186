#include "cpu/tessellate/surfaces/patch_grid.h"

#include "cpu/surface/patch.h"

#include <string.h>

/* A patch is drawn as stored up to some 10,000 px across, where this is 0.02 px. */
#define TRIM_TOLERANCE 2e-6

static size_t find_intervals(kwi_basis basis, const double range[2], kwi_knot_interval *intervals) {
    size_t count = 0;
    for (size_t span = (size_t)basis.degree; span < basis.count; span++) {
        kwi_knot_interval interval = {.span = (uint32_t)span};
        if (kwi_span_part(basis, span, range, interval.range)) {
            interval.after_gap =
                count == 0 || basis.knots[span - (size_t)basis.degree] == interval.range[0];
            intervals[count++] = interval;
        }
    }
    return count;
}

static kwi_region region_of(const kwi_patch_grid *grid, size_t patch) {
    const double *u = kwi_grid_interval(grid, patch, 0)->range,
                 *v = kwi_grid_interval(grid, patch, 1)->range;
    return (kwi_region){{{u[0], u[1]}, {v[0], v[1]}}};
}

static void raise_to_stored(const kw_surface *surface, double *net, size_t dimension) {
    int degrees[2] = {surface->bases[0].degree, surface->bases[1].degree};
    for (int d = 0; d < 2; d++) {
        while (degrees[d] < 3) {
            kwi_patch_elevate(degrees, d, net, dimension);
        }
    }
}

/* A border that two patches share is computed once, and copied. */
static void make_net(kwi_patch_grid *grid, size_t patch, const kw_surface *surface,
                     const size_t spans[2], const kwi_record_space *space) {
    const size_t count = kwi_patch_point_count(grid->degrees), row = (size_t)grid->degrees[1] + 1;
    double *net = kwi_grid_net(grid, patch);
    kwi_surface_span_net(surface, spans, space->origin, net);
    kwi_spans_to_patch(surface, spans, region_of(grid, patch), net, 4);
    const int own_degrees[2] = {surface->bases[0].degree, surface->bases[1].degree};
    for (size_t i = 0; i < 4 * kwi_patch_point_count(own_degrees); i++) {
        net[i] = i % 4 == 3 ? (surface->control.weights ? net[i] : 1) : net[i] / space->scale;
    }
    free(grid->patches[patch].tangent_planes);
    grid->patches[patch].tangent_planes = NULL;
    kwi_patch_bound *bound = &grid->patches[patch].bound;
    *bound = kwi_patch_bound_of(own_degrees, net);
    raise_to_stored(surface, net, 4);
    for (size_t i = 0; i < count && !surface->control.weights; i++) {
        net[4 * i + 3] = 1;
    }
    if (!kwi_grid_interval(grid, patch, 0)->after_gap) {
        memcpy(net, kwi_grid_net(grid, patch - grid->counts[1]) + 4 * (count - row),
               row * sizeof(double[4]));
    }
    for (size_t i = 0; i < count && !kwi_grid_interval(grid, patch, 1)->after_gap; i += row) {
        memcpy(net + 4 * i, kwi_grid_net(grid, patch - 1) + 4 * (i + row - 1), sizeof(double[4]));
    }
    bound->box = kwi_net_hull_of(grid->degrees, net).box;
    kwi_box_absorb(&grid->box, bound->box.low, bound->box.high);
}

static bool write_attributes(kwi_patch_grid *grid, size_t patch, const kw_surface *surface,
                             const size_t spans[2]) {
    const size_t count = kwi_patch_point_count(grid->degrees), first = grid->texels.count;
    if (!KWI_RESERVE(grid->texels, first + 1 + 2 * count)) {
        return false;
    }
    const kwi_region region = region_of(grid, patch), domain = kwi_surface_domain(surface);
    kwi_texel *texels = grid->texels.items + first;
    for (int d = 0; d < 2; d++) {
        const double unit = surface->uv ? 0 : 1 / (domain.sides[d][1] - domain.sides[d][0]);
        texels->v[d] = (float)((region.sides[d][0] - domain.sides[d][0]) * unit);
        texels->v[2 + d] = (float)((region.sides[d][1] - region.sides[d][0]) * unit);
    }
    double net[KWI_ATTRIBUTE_DIMENSION * KWI_MOST_PATCH_POINTS];
    kwi_surface_span_attributes(surface, spans, net);
    kwi_spans_to_patch(surface, spans, region, net, KWI_ATTRIBUTE_DIMENSION);
    raise_to_stored(surface, net, KWI_ATTRIBUTE_DIMENSION);
    for (size_t i = 0; i < KWI_ATTRIBUTE_DIMENSION * count; i++) {
        texels[1 + i / 4].v[i % 4] = (float)kwi_clamp(net[i] / net[6], -1e30, 1e30);
    }
    grid->patches[patch].attributes = (uint32_t)first;
    grid->texels.count += 1 + 2 * count;
    return true;
}

/* The loops of the whole surface, of one interval of u, and of one patch. */
typedef struct trimming {
    kwi_trim_cell whole, interval, patch;
    kwi_trimmer trimmer;
} trimming;

static bool trim_patch(kwi_patch_grid *grid, size_t index, trimming *work) {
    kwi_patch *patch = &grid->patches[index];
    const kwi_region region = region_of(grid, index);
    kwi_region interval = region;
    interval.sides[1][1] = grid->intervals[1][grid->counts[1] - 1].range[1];
    if ((index % grid->counts[1] == 0 &&
         !kwi_trim_cell_narrow(&work->whole, interval, &work->interval)) ||
        !kwi_trim_cell_narrow(&work->interval, region, &work->patch)) {
        return false;
    }
    patch->state = (uint8_t)kwi_trimmer_classify(&work->trimmer, &work->patch, region);
    if (patch->state == KWI_PARTLY_KEPT) {
        patch->trim = (uint32_t)grid->texels.count;
        patch->grid_power =
            (uint8_t)kwi_trimmer_write(&work->trimmer, TRIM_TOLERANCE, &grid->texels);
        patch->map = malloc(sizeof *patch->map);
        if (!patch->map) {
            return false;
        }
        kwi_trim_map_make(&work->trimmer, patch->map);
    }
    if (work->patch.arcs.count) {
        patch->cell = malloc(sizeof *patch->cell);
        if (!patch->cell) {
            return false;
        }
        *patch->cell = work->patch;
        work->patch = (kwi_trim_cell){0};
    }
    return !work->trimmer.out_of_memory;
}

static bool make_patches(kwi_patch_grid *grid, const kw_surface *surface,
                         const kwi_record_space *space) {
    trimming work = {0};
    bool made = kwi_trim_cell_of_surface(surface, &work.whole);
    for (size_t i = 0; made && i < kwi_grid_patch_count(grid); i++) {
        const size_t spans[2] = {kwi_grid_interval(grid, i, 0)->span,
                                 kwi_grid_interval(grid, i, 1)->span};
        make_net(grid, i, surface, spans, space);
        made = trim_patch(grid, i, &work) &&
               (!grid->has_attributes || write_attributes(grid, i, surface, spans));
    }
    kwi_trim_cell_free(&work.whole);
    kwi_trim_cell_free(&work.interval);
    kwi_trim_cell_free(&work.patch);
    kwi_trimmer_free(&work.trimmer);
    return made;
}

bool kwi_patch_grid_make(kwi_patch_grid *grid, const kwi_surface_item *item,
                         const kwi_record_space *space) {
    const kw_surface *surface = &item->surface;
    const kwi_basis *bases = surface->bases;
    *grid = (kwi_patch_grid){
        .stamp = item->stamp,
        .box = KWI_EMPTY_BOX,
        .has_attributes = surface->control.colors || item->style.texture,
        .is_flat = kwi_surface_is_flat(surface),
        .intervals = {kwi_allocate(bases[0].count + bases[1].count, sizeof(kwi_knot_interval))}};
    if (!grid->intervals[0]) {
        return false;
    }
    for (int d = 0; d < 2; d++) {
        grid->degrees[d] = bases[d].degree < 3 ? 3 : bases[d].degree;
        grid->intervals[d] = grid->intervals[0] + (d ? grid->counts[0] : 0);
        grid->counts[d] = find_intervals(bases[d], item->style.range[d], grid->intervals[d]);
    }
    const size_t count = kwi_grid_patch_count(grid);
    grid->patches = calloc(count + 1, sizeof *grid->patches);
    grid->nets = kwi_allocate(count, kwi_patch_point_count(grid->degrees) * sizeof(double[4]));
    return grid->patches && grid->nets && make_patches(grid, surface, space);
}

void kwi_patch_grid_free(kwi_patch_grid *grid) {
    for (size_t i = 0; grid->patches && i < kwi_grid_patch_count(grid); i++) {
        free(grid->patches[i].map);
        free(grid->patches[i].tangent_planes);
        if (grid->patches[i].cell) {
            kwi_trim_cell_free(grid->patches[i].cell);
            free(grid->patches[i].cell);
        }
    }
    free(grid->intervals[0]);
    free(grid->patches);
    free(grid->nets);
    KWI_RELEASE(grid->texels);
    *grid = (kwi_patch_grid){0};
}

bool kwi_grid_border(const kwi_patch_grid *grid, size_t patch, int side, kwi_border *border) {
    const ptrdiff_t strides[2] = {4 * ((ptrdiff_t)grid->degrees[1] + 1), 4};
    const int fixed = side / 2, end = side % 2, along = 1 - fixed;
    const kwi_knot_interval *beyond = kwi_grid_interval(grid, patch, fixed) + end;
    if (beyond < grid->intervals[fixed] + grid->counts[fixed] && !beyond->after_gap) {
        return false;
    }
    *border = (kwi_border){kwi_grid_net(grid, patch) + end * grid->degrees[fixed] * strides[fixed],
                           strides[along], grid->degrees[along],
                           (size_t)(kwi_grid_interval(grid, patch, along) - grid->intervals[0])};
    return true;
}

/* Point i shapes the spans i to i+p. The interval after those is taken too, since it copies their
 * last points. The weights are as they were, and so are the trim grids and the attributes. */
bool kwi_patch_grid_move_point(kwi_patch_grid *grid, const kw_surface *surface,
                               const kwi_record_space *space, size_t point,
                               kwi_index_range changed[2]) {
    const size_t indexes[2] = {point / surface->bases[1].count, point % surface->bases[1].count};
    for (int d = 0; d < 2; d++) {
        const kwi_knot_interval *intervals = grid->intervals[d];
        size_t first = 0;
        while (first < grid->counts[d] && intervals[first].span < indexes[d]) {
            first++;
        }
        size_t end = first;
        while (end < grid->counts[d] &&
               intervals[end].span <= indexes[d] + (size_t)surface->bases[d].degree) {
            end++;
        }
        changed[d] = (kwi_index_range){first, ++end};
        for (size_t i = first; i <= end; i++) {
            if (i >= grid->counts[d] || intervals[i].after_gap) {
                return false;
            }
        }
    }
    grid->is_flat = kwi_surface_is_flat(surface);
    for (size_t i = changed[0].first; i < changed[0].end; i++) {
        for (size_t j = changed[1].first; j < changed[1].end; j++) {
            make_net(grid, i * grid->counts[1] + j, surface,
                     (const size_t[2]){grid->intervals[0][i].span, grid->intervals[1][j].span},
                     space);
        }
    }
    return true;
}
