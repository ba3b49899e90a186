#include "bench/parts.h"

#include "bench/process.h"
#include "bench/screws.h"

#include <knotwork/guides.h>
#include <knotwork/io.h>

#include <stdio.h>
#include <unistd.h>

kw_scene *load_part(const char *path) {
    kw_scene *scene;
    const kw_load_options options = {.size = sizeof options, .as_drawn = true};
    MUST(kw_scene_load, path, &options, &scene);
    kw_scene_set_color(scene, (kw_color){196, 210, 228, 255});
    MUST(kw_scene_add_guides, scene, scene, KW_GUIDE_STORED_EDGES);
    return scene;
}

const char *screws_file(int count) {
    char name[32];
    snprintf(name, sizeof name, "screws-%d.step", count);
    const char *path = scratch_path(name);
    if (access(path, F_OK) != 0 && !write_screws(path, count)) {
        give_up("OpenCASCADE cannot write %s", path);
    }
    return path;
}

kw_camera whole_view(const kw_scene *scene) {
    kw_camera camera = {.size = sizeof camera, .width = WIDTH, .height = HEIGHT};
    MUST(kw_camera_fit, &camera, scene);
    return camera;
}

kw_view orbit_camera(const void *camera, int turn) {
    kw_camera turned = *(const kw_camera *)camera;
    turned.azimuth += 2.0 * turn; /* degrees: a brisk drag of the mouse */
    kw_view view = KW_VIEW_INIT;
    MUST(kw_camera_view, &turned, &view);
    return view;
}
