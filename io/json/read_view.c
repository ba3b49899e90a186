/* The "view" and the "paper" of a scene file. */
#include "io/json/values.h"

static kw_status read_size(const kwi_node *view, kw_camera *camera) {
    const kwi_node size = kwi_member(view, "size");
    if (size.value && json_array_size(size.value) != 2) {
        return KWI_EXPECTED(&size, "[width, height]");
    }
    const kwi_node width = kwi_item(&size, 0), height = kwi_item(&size, 1);
    KWI_TRY(kwi_get_whole(&width, 1, KW_MAX_IMAGE_SIDE, &camera->width));
    return kwi_get_whole(&height, 1, KW_MAX_IMAGE_SIDE, &camera->height);
}

static kw_status read_camera(const kwi_node *view, kw_camera *camera) {
    const kwi_node center = kwi_member(view, "center"), orbit = kwi_member(view, "orbit");
    const kwi_node span = kwi_member(view, "span"), perspective = kwi_member(view, "perspective");
    if (center.value) {
        KWI_TRY(kwi_get_numbers(&center, 2, 3, camera->center));
        camera->has_center = true;
    }
    if (orbit.value) {
        double angles[2] = {0};
        KWI_TRY(kwi_get_numbers(&orbit, 2, 2, angles));
        camera->has_orbit = true;
        camera->azimuth = angles[0];
        camera->elevation = angles[1];
    }
    KWI_TRY(kwi_get_positive(&span, &camera->span));
    KWI_TRY(kwi_get_number(&perspective, &camera->perspective));
    return read_size(view, camera);
}

kw_status kwi_json_read_paper(const kwi_node *node, kw_scene_settings *settings) {
    static const char *const keys[] = {"size", "corner", "scale", NULL};
    KWI_TRY(kwi_expect_object(node, keys));
    const kwi_node size = kwi_member(node, "size"), corner = kwi_member(node, "corner");
    const kwi_node scale = kwi_member(node, "scale");
    KWI_TRY(kwi_get_numbers(&size, 2, 2, settings->paper_size));
    KWI_TRY(corner.value ? kwi_get_numbers(&corner, 2, 2, settings->paper_corner) : KW_OK);
    KWI_TRY(kwi_get_positive(&scale, &settings->paper_scale));
    return kwi_at_node(
        node, kw_scene_set_settings(node->document->reader->scene, settings, kwi_node_error(node)));
}

kw_status kwi_json_read_view(const kwi_node *node, kw_scene_settings *settings) {
    static const char *const keys[] = {"size",        "center",     "span", "orbit",
                                       "perspective", "background", NULL};
    KWI_TRY(kwi_expect_object(node, keys));
    const kwi_node background = kwi_member(node, "background");
    settings->has_background = background.value != NULL;
    KWI_TRY(kwi_get_color(&background, &settings->background));
    kw_camera camera = KW_CAMERA_INIT;
    KWI_TRY(read_camera(node, &camera));
    return kwi_at_node(
        node, kw_scene_set_camera(node->document->reader->scene, &camera, kwi_node_error(node)));
}
