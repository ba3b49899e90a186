/* Measures the renderer's surface vertices and triangles against de Boor. */
#include "cpu/base/parallel.h"
#include "cpu/validate/surface_check.h"

#include <assert.h>

typedef struct batch {
    size_t first, count; /* among the triangles */
    kw_report report;
    kwi_facets substitutes;
    bool out_of_memory;
} batch;

typedef struct job {
    const kw_scene *scene;
    const kwi_tile *tile;
    const kwi_captured_triangles *triangles;
    kwi_facet *facets;
    batch *batches; /* one for each surface */
} job;

kwi_true_point kwi_true_point_at(kwi_surface_check *check, const uint32_t spans[2],
                                 const double at[2]) {
    const kwi_tile *tile = check->tile;
    double point[4];
    kwi_project_spans(&tile->frame.projection,
                      &check->scene->surfaces.items[check->surface].surface,
                      (const size_t[2]){spans[0], spans[1]}, &check->truth);
    kwi_spans_sample(&check->truth, at, point);
    kwi_true_point found = {.depth = point[2] / point[3],
                            .in_image = !kwi_frustum_rejects(&check->image, point, 1) &&
                                        kwi_sections_margin(&check->sections, point) >= 0};
    kwi_to_image(&tile->frame.projection, point, found.pixel);
    found.place = (kw_place){KW_SURFACE, check->surface,           at[0],
                             at[1],      found.pixel[0] + tile->x, found.pixel[1] + tile->y};
    return found;
}

static void check_vertex(kwi_surface_check *check, const kwi_true_point *truth,
                         const double pixel[2]) {
    const kwi_projection *projection = &check->tile->frame.projection;
    const bool drawn_inside = pixel[0] >= 0 && pixel[0] <= projection->width && pixel[1] >= 0 &&
                              pixel[1] <= projection->height && truth->depth >= projection->nearest;
    double distance = kwi_length2(truth->pixel[0] - pixel[0], truth->pixel[1] - pixel[1]);
    distance = isnan(distance) ? INFINITY : distance;
    if ((drawn_inside || truth->in_image) && distance > check->report->max_point_error) {
        check->report->max_point_error = distance;
        check->report->worst_point = truth->place;
    }
}

void kwi_check_facet_point(kwi_surface_check *check, const kwi_facet *facet,
                           const double barycentric[3]) {
    const kwi_facet_corner *first = &facet->corners[0];
    double at[2] = {first->at[0], first->at[1]}, pixel[2] = {0}, rise = 0, w = 0;
    for (int i = 0; i < 3; i++) {
        const kwi_facet_corner *corner = &facet->corners[i];
        const double weight = barycentric[i] * corner->w;
        for (int d = 0; d < 2; d++) {
            at[d] += barycentric[i] * (corner->at[d] - first->at[d]);
            pixel[d] += weight * corner->pixel[d];
        }
        rise += weight * (corner->depth - first->depth);
        w += weight;
    }
    const kwi_true_point truth = kwi_true_point_at(check, facet->spans, at);
    const double behind = (first->depth + rise / w - truth.depth) /
                          kwi_depth_of_pixel(&check->tile->frame, truth.depth);
    double distance = kwi_max(
        fabs(behind), kwi_length2(pixel[0] / w - truth.pixel[0], pixel[1] / w - truth.pixel[1]));
    distance = isnan(distance) ? INFINITY : distance;
    if (truth.in_image && distance > check->report->max_chord_error) {
        check->report->max_chord_error = distance;
        check->report->worst_chord = truth.place;
    }
}

/* The facet has the renderer's pixels and the true depths. */
static void check_triangle(kwi_surface_check *check, const kwi_captured_triangle *triangle,
                           kwi_facet *facet) {
    /* A quadratic that is zero at the corners is largest near the centroid or a side's middle. */
    static const double probes[4][3] = {
        {1 / 3.0, 1 / 3.0, 1 / 3.0}, {0.5, 0.5, 0}, {0, 0.5, 0.5}, {0.5, 0, 0.5}};
    const kwi_projection *projection = &check->tile->frame.projection;
    *facet = (kwi_facet){.surface = triangle->surface,
                         .spans = {triangle->spans[0], triangle->spans[1]},
                         .area.high = {projection->width, projection->height},
                         .culled = triangle->culled};
    for (int i = 0; i < 3; i++) {
        const kwi_captured_corner *corner = &triangle->corners[i];
        const kwi_true_point truth = kwi_true_point_at(check, triangle->spans, corner->at);
        facet->corners[i] = (kwi_facet_corner){{corner->at[0], corner->at[1]},
                                               {corner->pixel[0] + projection->width / 2.0,
                                                corner->pixel[1] + projection->height / 2.0},
                                               truth.depth,
                                               corner->w};
        check_vertex(check, &truth, facet->corners[i].pixel);
        if (!(corner->w > 0) || !isfinite(corner->pixel[0] + corner->pixel[1] + truth.depth)) {
            facet->area = (kwi_area){{0}, {0}};
        }
    }
    for (size_t i = 0; i < KWI_COUNT_OF(probes); i++) {
        kwi_check_facet_point(check, facet, probes[i]);
    }
}

static void check_surface(void *shared, size_t surface) {
    const job *work = shared;
    batch *part = &work->batches[surface];
    kwi_surface_check check = {.scene = work->scene,
                               .tile = work->tile,
                               .surface = surface,
                               .image = kwi_projection_frustum(&work->tile->frame.projection, 0),
                               .sections = kwi_strict_sections(work->scene, work->tile),

                               .facets = work->facets + part->first,
                               .count = part->count,
                               .report = &part->report,
                               .substitutes = &part->substitutes};
    if (check.count > 0) {
        check.triangles = work->triangles->items + part->first;
    }
    part->report.chord_tolerance = work->tile->frame.surface_tolerance;
    for (size_t i = 0; i < check.count; i++) {
        check_triangle(&check, &check.triangles[i], &check.facets[i]);
    }
    part->out_of_memory = !kwi_check_gaps(&check);
}

static void move_to_whole_image(const kwi_tile *tile, kwi_facet *facet) {
    for (int axis = 0; axis < 2; axis++) {
        const int shift = axis ? tile->y : tile->x;
        facet->area.low[axis] += shift;
        facet->area.high[axis] += shift;
        for (int i = 0; i < 3; i++) {
            facet->corners[i].pixel[axis] += shift;
        }
    }
}

kw_status kwi_check_surfaces(const kw_scene *scene, const kwi_tile *tile,
                             const kwi_captured_triangles *triangles, kwi_facets *facets,
                             kw_report *report, kw_error *error) {
    const size_t count = scene->surfaces.count, earlier = facets->count;
    batch *batches = calloc(count + 1, sizeof *batches);
    if (!batches || !KWI_RESERVE(*facets, earlier + triangles->count + 1)) {
        free(batches);
        return KWI_NO_MEMORY(error);
    }
    for (size_t i = triangles->count; i-- > 0;) {
        assert(triangles->items[i].surface < count);
        assert(i == 0 || triangles->items[i - 1].surface <= triangles->items[i].surface);
        batches[triangles->items[i].surface].first = i;
        batches[triangles->items[i].surface].count++;
    }
    kwi_parallel_for(count, tile->frame.threads, check_surface,
                     &(job){scene, tile, triangles, facets->items + earlier, batches});
    facets->count += triangles->count;
    bool out_of_memory = false;
    for (batch *part = batches; part < batches + count; part++) {
        kwi_report_merge(report, &part->report);
        out_of_memory |= part->out_of_memory;
        for (size_t i = 0; i < part->substitutes.count; i++) {
            out_of_memory |= !KWI_PUSH(*facets, part->substitutes.items[i]);
        }
        KWI_RELEASE(part->substitutes);
    }
    for (size_t i = earlier; i < facets->count; i++) {
        move_to_whole_image(tile, &facets->items[i]);
    }
    free(batches);
    return out_of_memory ? KWI_NO_MEMORY(error) : KW_OK;
}
