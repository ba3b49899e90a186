#include "cpu/reference/caps.h"

#include "cpu/reference/surface_sampler.h"
#include "cpu/reference/trim.h"

/* In pixels. A face that is nearer to the plane than the third may be on either side of it, in the
 * reference's facets or in a renderer's chords. */
#define FACET_TOLERANCE 0.125
#define OVERLAP 1e-3
#define CLOSE 0.5

enum {
    AROUND = 9 * KWI_SAMPLES, /* those of a pixel and its neighbours */
    /* So few of those that differ from the rest are a crack. A right-angled corner has 9. */
    CRACK = 5
};

/* The faces that are nearest to the plane at one sample: before it, and behind it. */
typedef struct votes {
    float distances[2];
    bool inside[2];
    bool is_close;
} votes;

/* The same for a pixel's samples together. */
typedef struct tally {
    int inside, outside; /* how many have both votes so */
    bool any_inside, is_close;
} tally;

typedef struct ballot {
    const kwi_canvas *canvas;
    kwi_frame frame; /* the canvas's, with all depths in view */
    kwi_area rows;   /* that were asked for */
    kwi_trim_classifier classifier;
    kwi_projected_spans spans;
    kwi_cap_sample_fn *visit;
    void *user;
    uint8_t *levels; /* for each sample of `rows`: the caps that the section has there so far */
    /* The section and the solid in hand, and the pixels that it may cover with one all round. */
    int section;
    const double *plane;
    kwi_area area;
    KWI_ARRAY(votes) samples;
    bool faces_eye; /* the facet in hand */
} ballot;

static size_t sample_index(kwi_area area, int x, int y) {
    const size_t width = (size_t)(area.high[0] - area.low[0]);
    return KWI_SAMPLES * ((size_t)(y - area.low[1]) * width + (size_t)(x - area.low[0]));
}

static void vote_fragment(void *user, const kwi_facet_setup *setup,
                          const kwi_facet_fragment *fragment) {
    ballot *work = user;
    votes *pixel = work->samples.items + sample_index(work->area, fragment->x, fragment->y);
    for (int i = 0; i < KWI_SAMPLES; i++) {
        if (!(fragment->near >> i & 1)) {
            continue;
        }
        double place[4];
        kwi_sample_place(work->canvas, setup->sample_places[i], fragment->x, fragment->y,
                         fragment->depths[i], place);
        const double height = kwi_dot4(work->plane, place);
        const int behind = (height > 0) == (work->plane[2] > 0);
        if (!(fabs(height) < pixel[i].distances[behind])) {
            continue;
        }
        const kwi_facet_point point = kwi_facet_fragment_centroid(setup, fragment, 1U << i);
        if (kwi_trim_classify(&work->classifier, setup, &point) != KWI_TRIMMED) {
            pixel[i].distances[behind] = (float)fabs(height);
            pixel[i].inside[behind] = work->faces_eye != behind;
            pixel[i].is_close |=
                fabs(height) <
                CLOSE + fabs(work->plane[2]) * kwi_depth_rounding(work->canvas, place[2]);
        }
    }
}

static void vote_facet(void *user, const kwi_facet_setup *setup) {
    ballot *work = user;
    const kwi_facet *facet = setup->facet;
    const double uv_area = kwi_facet_uv_area(facet);
    bool turns_clockwise = (uv_area > 0) == setup->clockwise;
    if (uv_area == 0) {
        kwi_project_spans(&work->frame.projection,
                          &work->canvas->scene->surfaces.items[facet->surface].surface,
                          (const size_t[2]){facet->spans[0], facet->spans[1]}, &work->spans);
        turns_clockwise = kwi_spans_facing(&work->spans, &work->frame, facet->corners[1].at) > 0;
    }
    work->faces_eye = (turns_clockwise == (kwi_front_sign(&work->frame) > 0)) !=
                      work->canvas->visible->faces.items[facet->surface].reversed;
    kwi_facet_scan(setup, OVERLAP, 1, vote_fragment, work);
}

/* False if the solid is not in the rows. */
static bool find_area(ballot *work, const kwi_box *box) {
    const kwi_projection *projection = &work->frame.projection;
    const double *const ends[2] = {box->low, box->high};
    double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};
    for (int i = 0; i < 8; i++) {
        double point[4] = {ends[i & 1][0], ends[i >> 1 & 1][1], ends[i >> 2][2], 1}, pixel[2];
        kwi_project(projection, point, point);
        kwi_to_image(projection, point, pixel);
        for (int axis = 0; axis < 2; axis++) {
            low[axis] = point[3] > 0 ? kwi_min(low[axis], pixel[axis]) : -INFINITY;
            high[axis] = point[3] > 0 ? kwi_max(high[axis], pixel[axis]) : INFINITY;
        }
    }
    bool meets = true;
    for (int axis = 0; axis < 2; axis++) {
        const double first = work->rows.low[axis], end = work->rows.high[axis];
        work->area.low[axis] = (int)kwi_clamp(low[axis] - 1, first, end) - 1;
        work->area.high[axis] = (int)kwi_clamp(high[axis] + 2, first, end) + 1;
        meets &= work->area.high[axis] - work->area.low[axis] > 2;
    }
    return meets;
}

static bool gather_votes(ballot *work, const kwi_visible_solid *solid) {
    const size_t count = sample_index(work->area, work->area.low[0], work->area.high[1]);
    if (!KWI_RESERVE(work->samples, count)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        work->samples.items[i] = (votes){.distances = {INFINITY, INFINITY}};
    }
    const kwi_surface_sampler sampler = {.scene = work->canvas->scene,
                                         .frame = &work->frame,
                                         .area = work->area,
                                         .tolerance = FACET_TOLERANCE,
                                         .on_facet = kwi_trim_classifier_add,
                                         .user = &work->classifier};
    const kwi_visible_face *faces = work->canvas->visible->faces.items;
    for (uint32_t face = solid->last_face; face != KWI_NO_SOLID; face = faces[face].earlier) {
        kwi_sample_surface(&sampler, face);
    }
    kwi_trim_classifier_flush(&work->classifier);
    return true;
}

static tally count_around(const ballot *work, int x, int y) {
    tally sum = {0};
    for (int row = y - 1; row <= y + 1; row++) {
        const votes *first = work->samples.items + sample_index(work->area, x - 1, row);
        for (const votes *sample = first; sample < first + AROUND / 3; sample++) {
            sum.inside += sample->inside[0] && sample->inside[1];
            sum.outside += !sample->inside[0] && !sample->inside[1];
            sum.any_inside |= sample->inside[0] || sample->inside[1];
            sum.is_close |= sample->is_close;
        }
    }
    return sum;
}

/* With the eye inside the solid there is no vote before the plane, so the other decides a tie. */
static bool is_inside(const votes *own, const tally *around) {
    if (!around->is_close && kwi_max(around->inside, around->outside) >= AROUND - CRACK) {
        return around->inside > around->outside;
    }
    return own->inside[0] == own->inside[1] || around->inside + around->outside < AROUND / 2
               ? own->inside[1]
               : around->inside > around->outside;
}

/* Sets the depths, and is false if the view or the other sections take the sample away. */
static bool place_sample(const ballot *work, kwi_cap_sample *cap) {
    const kwi_canvas *canvas = work->canvas;
    const kwi_projection *projection = &canvas->frame->projection;
    double place[4];
    kwi_sample_place(canvas, canvas->frame->sample_grid.places[cap->sample], cap->x, cap->y, 0,
                     place);
    const double depth = place[2] = -kwi_dot4(work->plane, place) / work->plane[2];
    const double lift = KWI_CAP_LIFT * (kwi_depth_of_pixel(canvas->frame, depth) + cap->slope);
    const double error = canvas->tolerance > 0 ? 4 * lift + kwi_depth_rounding(canvas, depth) : 0;
    const kwi_visibility kept =
        kwi_canvas_keeps(canvas, place, 4 * KWI_CAP_LIFT, error, work->section);
    if (kept == KWI_OUTSIDE || depth + error < projection->nearest ||
        depth - error > projection->farthest) {
        return false;
    }
    uint8_t *level = work->levels + sample_index(work->rows, cap->x, cap->y) + cap->sample;
    cap->depths[0] = depth - error - lift * (canvas->tolerance > 0 ? KWI_MOST_CAP_LEVELS : *level);
    cap->depths[1] = canvas->tolerance > 0 ? depth + error : cap->depths[0];
    cap->is_sure &= kept == KWI_INSIDE && cap->depths[0] > projection->nearest &&
                    cap->depths[1] < projection->farthest;
    *level = (uint8_t)kwi_min(*level + 1, KWI_MOST_CAP_LEVELS);
    return true;
}

static kwi_color_range color_of(const ballot *work, const kwi_visible_solid *solid) {
    const kwi_canvas *canvas = work->canvas;
    const double *outward = canvas->scene->sections[work->section].normal;
    const double length =
        copysign(hypot(hypot(outward[0], outward[1]), outward[2]), work->plane[2]);
    const double toward_eye[3] = {outward[0] / length, outward[1] / length, outward[2] / length};
    double normal[3];
    for (int c = 0; c < 3; c++) {
        normal[c] = kwi_dot3(canvas->frame->normal_rows[c], toward_eye);
    }
    kwi_normalize3(normal);
    return kwi_flat_color(canvas->scene, canvas->frame, solid->color, solid->material, normal);
}

static void report_cap(const ballot *work, const kwi_visible_solid *solid) {
    const bool is_picture = work->canvas->tolerance == 0;
    kwi_cap_sample cap = {.slope = hypot(work->plane[0], work->plane[1]) / fabs(work->plane[2]),
                          .color = color_of(work, solid)};
    for (cap.y = work->area.low[1] + 1; cap.y < work->area.high[1] - 1; cap.y++) {
        for (cap.x = work->area.low[0] + 1; cap.x < work->area.high[0] - 1; cap.x++) {
            const tally around = count_around(work, cap.x, cap.y);
            const votes *own = work->samples.items + sample_index(work->area, cap.x, cap.y);
            for (cap.sample = 0; cap.sample < KWI_SAMPLES && (around.any_inside || around.is_close);
                 cap.sample++) {
                cap.is_sure = around.inside == AROUND && !around.is_close;
                if ((!is_picture || is_inside(own + cap.sample, &around)) &&
                    place_sample(work, &cap)) {
                    work->visit(work->user, &cap);
                }
            }
        }
    }
}

static bool cap_section(ballot *work, int section) {
    const kwi_visible_scene *visible = work->canvas->visible;
    const kwi_sections in_scene = kwi_sections_in_scene(visible->flat, &work->frame.projection);
    const double *plane = in_scene.planes[section];
    work->section = section;
    work->plane = work->canvas->sections.planes[section];
    memset(work->levels, 0, sample_index(work->rows, work->rows.low[0], work->rows.high[1]));
    for (size_t i = 0; i < visible->solids.count && work->plane[2] != 0; i++) {
        const kwi_visible_solid *solid = &visible->solids.items[i];
        if (kwi_box_least(&solid->box, plane) < 0 && kwi_box_most(&solid->box, plane) > 0 &&
            solid->color.a > 0 && find_area(work, &solid->box)) {
            if (!gather_votes(work, solid)) {
                return false;
            }
            report_cap(work, solid);
        }
    }
    return true;
}

bool kwi_reference_caps(const kwi_canvas *canvas, kwi_area area, kwi_cap_sample_fn *visit,
                        void *user) {
    if (canvas->visible->solids.count == 0) {
        return true;
    }
    ballot *work = calloc(1, sizeof *work + sample_index(area, area.low[0], area.high[1]));
    if (!work) {
        return false;
    }
    work->canvas = canvas;
    work->frame = *canvas->frame;
    work->rows = area;
    work->classifier = (kwi_trim_classifier){canvas->scene, .on_facet = vote_facet, .user = work};
    work->visit = visit;
    work->user = user;
    work->levels = (uint8_t *)(work + 1);
    kwi_projection *projection = &work->frame.projection;
    projection->nearest = projection->perspective ? projection->nearest : -1e300;
    projection->farthest = projection->perspective ? kwi_max(projection->farthest, 0) : 1e300;
    bool made = true;
    for (int i = 0; made && i < canvas->sections.count; i++) {
        made = cap_section(work, i);
    }
    made &= kwi_trim_classifier_finish(&work->classifier);
    KWI_RELEASE(work->samples);
    free(work);
    return made;
}
