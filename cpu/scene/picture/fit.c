/* The camera that a person would choose for a drawing. */
#include "cpu/base/sized.h"
#include "cpu/scene/camera.h"
#include "cpu/scene/picture/bulk.h"
#include "cpu/scene/picture/items.h"
#include "cpu/scene/picture/plane.h"

#include <knotwork/picture.h>

#include <stdio.h>

/* A sheet's default size. The longest page is square within KW_MAX_IMAGE_PIXELS. */
#define PIXELS_A_MILLIMETRE (KW_DEFAULT_WIDTH / 0.25)
#define LONGEST_IMAGE 2560.0
#define LONGEST_PAGE 20000.0

typedef struct outside_count {
    kwi_box region;
    double slack; /* how far past it does not count */
    size_t count;
    double distance, farthest[3]; /* from the region */
} outside_count;

static bool count_outside(void *user, const kwi_item *item) {
    outside_count *outside = user;
    const kwi_box box = kwi_item_box(item), *region = &outside->region;
    double corner[3], beyond[3];
    for (int c = 0; c < 3; c++) {
        const double below = region->low[c] - box.low[c], above = box.high[c] - region->high[c];
        corner[c] = below > above ? box.low[c] : box.high[c];
        beyond[c] = kwi_max(kwi_max(below, above), 0);
    }
    const double distance = kwi_length3(beyond);
    if (kwi_box_is_empty(&box) || distance <= outside->slack) {
        return true;
    }
    outside->count++;
    if (distance > outside->distance) {
        outside->distance = distance;
        memcpy(outside->farthest, corner, sizeof corner);
    }
    return true;
}

/* To six digits, which is enough to find the place. */
static kwi_number_text rough_number(double value) {
    const int exponent = value != 0 ? 5 - (int)floor(log10(fabs(value))) : 0;
    const double scale = pow(10, abs(exponent));
    return kwi_format_number(abs(exponent) > 22 ? value
                             : exponent > 0     ? round(value * scale) / scale
                                                : round(value / scale) * scale);
}

static void warn_of_outside(const kw_scene *scene, const kwi_box *region, double slack,
                            const char *where, const kw_fit_options *options) {
    outside_count outside = {.region = *region, .slack = slack};
    if (options->on_warning) {
        kwi_scene_visit_items(scene, count_outside, &outside);
    }
    if (outside.count > 0) {
        char message[256];
        (void)snprintf(message, sizeof message, "%zu item%s outside the %s, as far as %s,%s,%s",
                       outside.count, outside.count == 1 ? " reaches" : "s reach", where,
                       rough_number(outside.farthest[0]).text,
                       rough_number(outside.farthest[1]).text,
                       rough_number(outside.farthest[2]).text);
        options->on_warning(options->user, message);
    }
}

/* Fits the camera to a box in the scene's place, with room for the scene's strokes. */
static kw_status fit_box(kw_camera *camera, const kw_scene *scene, const kwi_box *box,
                         kw_error *error) {
    double corners[8][3];
    for (int i = 0; i < 24; i++) {
        corners[i / 3][i % 3] = (i / 3 >> i % 3 & 1 ? box->high : box->low)[i % 3];
    }
    const kw_curve_desc desc = {
        .size = sizeof desc, .degree = 1, .point_count = 8, .points = corners[0]};
    const kw_curve_style style = {.size = sizeof style, .width = kwi_scene_widest(scene)};
    kw_curve *outline = NULL;
    kw_scene *stand_in = NULL;
    kw_status status = kw_curve_create(&desc, &outline, error);
    status = status == KW_OK ? kw_scene_create(&stand_in, error) : status;
    status = status == KW_OK ? kw_scene_add_curve(stand_in, outline, &style, error) : status;
    status = status == KW_OK ? kw_camera_fit(camera, stand_in, error) : status;
    kw_scene_destroy(stand_in);
    kw_curve_destroy(outline);
    return status;
}

static void look_along(kw_camera *camera, const double toward[3]) {
    const double level = hypot(toward[0], toward[1]);
    camera->has_orbit = true;
    camera->azimuth = level > 0 ? atan2(toward[0], -toward[1]) / KWI_PI * 180 : 0;
    camera->elevation = atan2(toward[2], level) / KWI_PI * 180;
}

static void fit_paper(kw_camera *camera, const kw_scene *scene, const kw_fit_options *options) {
    const kw_scene_settings *settings = &scene->settings;
    const double scale = kwi_paper_scale(settings), *size = settings->paper_size;
    const double *corner = settings->paper_corner;
    const kwi_box paper = {{corner[0], corner[1], -INFINITY},
                           {corner[0] + size[0] / scale, corner[1] + size[1] / scale, INFINITY}};
    if (camera->width == 0) {
        const double pixels =
            kwi_min(PIXELS_A_MILLIMETRE,
                    (options->is_page ? LONGEST_PAGE : LONGEST_IMAGE) / kwi_max(size[0], size[1]));
        camera->width = (int)ceil(size[0] * pixels - 1e-6);
        camera->height = (int)ceil(size[1] * pixels - 1e-6);
    }
    if (!camera->has_center) {
        camera->has_center = true;
        for (int c = 0; c < 3; c++) {
            camera->center[c] = c < 2 ? paper.low[c] / 2 + paper.high[c] / 2 : 0;
        }
    }
    if (camera->span == 0) {
        camera->span = kwi_max(size[0], size[1] * camera->width / camera->height) / scale;
        /* A border is often drawn on the paper's very edge, so a millimetre over does not count. */
        warn_of_outside(scene, &paper, 1 / scale, "paper", options);
    }
}

static kw_status fit_model(kw_camera *camera, const kw_scene *scene, const kw_fit_options *options,
                           kw_error *error) {
    const bool is_framed = camera->has_center && camera->span > 0;
    kwi_extent extent = kwi_extent_start(0.01);
    if ((camera->has_orbit && (is_framed || options->all)) || !kwi_scene_extent(scene, &extent)) {
        return kw_camera_fit(camera, scene, error);
    }
    kwi_box box = KWI_EMPTY_BOX;
    kwi_box_absorb(&box, extent.low, extent.high);
    const bool has_strays = kwi_find_bulk(scene, &box);
    double normal[3];
    if (!camera->has_orbit && kw_scene_placed_count(scene, KW_SURFACE) == 0 &&
        kwi_find_drawing_plane(scene, &box, normal)) {
        look_along(camera, normal);
    }
    kw_camera bulk = *camera;
    const bool chooses_span = camera->span == 0;
    KWI_TRY(kw_camera_fit(camera, scene, error));
    if (!has_strays || options->all) {
        return KW_OK;
    }
    KWI_TRY(fit_box(&bulk, scene, &box, error));
    /* Strays along the line of sight take no room. */
    if (!chooses_span || camera->span > 4 * bulk.span) {
        *camera = bulk;
        if (chooses_span) {
            warn_of_outside(scene, &box, 0.02 * kwi_box_longest_side(&box), "picture", options);
        }
    }
    return KW_OK;
}

kw_status kw_camera_fit_drawing(kw_camera *given, const kw_scene *scene,
                                const kw_fit_options *given_options, kw_error *error) {
    kw_camera camera;
    kw_fit_options options;
    KWI_TRY(kwi_camera_read(given, &camera, error));
    KWI_TRY(KWI_READ_SIZED(&options, given_options, error));
    const bool is_sheet = scene->settings.paper_size[0] > 0;
    if (is_sheet && !camera.has_orbit) {
        look_along(&camera, (const double[3]){0, 0, 1});
    }
    if (is_sheet && !options.all && camera.azimuth == 0 && camera.elevation == 90) {
        fit_paper(&camera, scene, &options);
    } else {
        KWI_TRY(fit_model(&camera, scene, &options, error));
    }
    KWI_WRITE_SIZED(given, &camera);
    return KW_OK;
}
