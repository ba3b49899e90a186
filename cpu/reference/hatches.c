/* Hatch lines. Each is tested against every edge of the outline, on the image.
 *
 * Where a line grazes an edge, moving the edge a little moves the line's end a long way. So a line
 * is sure only where it is clear of all edges by their tolerance, and possible wherever it is not.
 */
#include "cpu/scene/hatches.h"
#include "cpu/reference/outline.h"

typedef struct event {
    double place; /* in pixels along the line. First, to sort by */
    int winding, nearness;
} event;

typedef struct hatch_line {
    kwi_marks *marks;
    const kw_hatch *hatch;
    double vectors[3][4]; /* the direction, the offset and the origin, projected */
    double inverse[3][3]; /* takes a pixel to multiples of (t, k, 1) */
    double k;
    double normal[2], height; /* its pixels p have normal . p = height */
    KWI_ARRAY(event) events;
} hatch_line;

static double coordinate_of(const hatch_line *line, int axis, const double pixel[2]) {
    const double point[3] = {pixel[0], pixel[1], 1};
    return kwi_dot3(line->inverse[axis], point) / kwi_dot3(line->inverse[2], point);
}

static void add_event(hatch_line *line, event made) {
    line->marks->out_of_memory |= !KWI_PUSH(line->events, made);
}

static void meet_edge(hatch_line *line, const kwi_outline_edge *edge) {
    double heights[2], places[2];
    for (int i = 0; i < 2; i++) {
        const double *point = edge->ends[i];
        heights[i] = line->normal[0] * point[0] + line->normal[1] * point[1] - line->height;
        places[i] = line->normal[1] * point[0] - line->normal[0] * point[1];
    }
    const double rise = heights[1] - heights[0], way = places[1] - places[0];
    const int winding = (heights[1] > KWI_HATCH_BIAS) - (heights[0] > KWI_HATCH_BIAS);
    if (winding != 0) {
        add_event(line, (event){places[0] + way * kwi_clamp(-heights[0] / rise, 0, 1), winding, 0});
    }
    const double reach = edge->tolerance;
    if (reach > 0 && kwi_min(heights[0], heights[1]) < reach &&
        kwi_max(heights[0], heights[1]) > -reach) {
        const double one = rise != 0 ? kwi_clamp((-reach - heights[0]) / rise, 0, 1) * way : 0;
        const double other = rise != 0 ? kwi_clamp((reach - heights[0]) / rise, 0, 1) * way : way;
        add_event(line, (event){places[0] + kwi_min(one, other) - reach, 0, 1});
        add_event(line, (event){places[0] + kwi_max(one, other) + reach, 0, -1});
    }
}

static void add_stretch(const hatch_line *line, double from, double to) {
    double t[2];
    for (int i = 0; i < 2; i++) {
        const double place = i ? to : from, *normal = line->normal;
        t[i] = coordinate_of(line, 0,
                             (const double[2]){normal[0] * line->height + normal[1] * place,
                                               normal[1] * line->height - normal[0] * place});
    }
    const double distances[2] = {kwi_min(t[0], t[1]), kwi_max(t[0], t[1])};
    kwi_sample ends[2] = {0};
    for (int i = 0; i < 8; i++) {
        const int c = i % 4;
        ends[i / 4].point[c] = line->vectors[2][c] + line->k * line->vectors[1][c] +
                               distances[i / 4] * line->vectors[0][c];
    }
    if (line->hatch->dash_count) {
        const kwi_dash_layout layout =
            kwi_dash_layout_plain(line->hatch->dash, line->hatch->dash_count, 0);
        kwi_marks_add_dashes(line->marks, ends, distances, &layout);
    } else if (ends[0].point[3] > 0 && ends[1].point[3] > 0) {
        kwi_marks_add_chord(line->marks, &ends[0], &ends[1]);
    }
}

static void sweep(const hatch_line *line, kw_fill_rule rule, kwi_chord_role role) {
    int winding = 0, nearness = 0;
    bool was_inked = false;
    double from = 0;
    line->marks->style.role = role;
    for (size_t i = 0; i < line->events.count; i++) {
        const event *at = &line->events.items[i];
        winding += at->winding;
        nearness += at->nearness;
        const bool inside = rule == KW_EVEN_ODD ? winding % 2 != 0 : winding != 0;
        const bool inked =
            role == KWI_CHORD_DRAWN || nearness == 0 ? inside : role == KWI_CHORD_POSSIBLE;
        if (was_inked && !inked && at->place - from > KWI_HATCH_BIAS) {
            add_stretch(line, from, at->place);
        }
        from = was_inked ? from : at->place;
        was_inked = inked;
    }
}

static void add_line(hatch_line *line, const kwi_outline *outline, kw_fill_rule rule) {
    double equation[3];
    for (int c = 0; c < 3; c++) {
        equation[c] = line->inverse[1][c] - line->k * line->inverse[2][c];
    }
    const double length = hypot(equation[0], equation[1]);
    line->normal[0] = equation[0] / length;
    line->normal[1] = equation[1] / length;
    line->height = -equation[2] / length;
    line->events.count = 0;
    for (size_t i = 0; isfinite(line->height) && i < outline->count; i++) {
        meet_edge(line, &outline->items[i]);
    }
    if (line->events.count) {
        qsort(line->events.items, line->events.count, sizeof(event), kwi_compare_doubles);
    }
    for (kwi_chord_role role = KWI_CHORD_DRAWN; role <= kwi_last_role(line->marks->canvas);
         role++) {
        sweep(line, rule, role);
    }
}

void kwi_marks_add_hatch(kwi_marks *marks, const kwi_outline *outline, const kw_hatch *hatch,
                         kw_fill_rule rule) {
    hatch_line line = {.marks = marks, .hatch = hatch};
    const double *given[3] = {hatch->direction, hatch->offset, hatch->origin};
    double pixels[3][3], low = INFINITY, high = -INFINITY;
    for (int i = 0; i < 3; i++) {
        double *vector = line.vectors[i];
        kwi_project(&marks->canvas->frame->projection,
                    (const double[4]){given[i][0], given[i][1], given[i][2], i == 2}, vector);
        memcpy(pixels[i], (const double[3]){vector[0], vector[1], vector[3]}, sizeof pixels[i]);
    }
    for (int i = 0; i < 3; i++) {
        kwi_cross3(pixels[(i + 1) % 3], pixels[(i + 2) % 3], line.inverse[i]);
    }
    const double volume = kwi_dot3(line.inverse[2], pixels[2]);
    for (int i = 0; i < 9; i++) {
        line.inverse[i / 3][i % 3] /= volume;
    }
    for (size_t i = 0; i < outline->count; i++) {
        const double k = coordinate_of(&line, 1, outline->items[i].ends[0]);
        low = kwi_min(floor(k), low);
        high = kwi_max(ceil(k), high);
    }
    for (long i = 0; kwi_hatch_can_count(low, high) && low + (double)i <= high; i++) {
        line.k = low + (double)i;
        add_line(&line, outline, rule);
    }
    KWI_RELEASE(line.events);
}
