/* Golden tests: every file in scenes/ against the CPU, and both back ends against stored images. */
#include "tests/gpu/gpu_support.h"

#include <glob.h>

typedef void scene_check(const char *path, const kw_scene *scene, kw_view view,
                         const kw_draw_options *options);

/* Each file is seen as it asks to be. */
static void check_each(const char *pattern, size_t least, scene_check *check) {
    glob_t found;
    assert_int_equal(glob(pattern, 0, NULL, &found), 0);
    assert_true(found.gl_pathc >= least);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        kw_scene *scene = NULL;
        assert_ok(kw_scene_load(found.gl_pathv[i], NULL, &scene, &last_error));
        kw_camera camera = KW_CAMERA_INIT;
        kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
        kw_scene_camera(scene, &camera);
        kw_scene_get_settings(scene, &settings);
        assert_ok(kw_camera_fit(&camera, scene, &last_error));
        check(found.gl_pathv[i], scene, make_view(camera),
              OPTIONS(.background = settings.background));
        kw_scene_destroy(scene);
    }
    globfree(&found);
}

static void check_against_de_boor(const char *path, const kw_scene *scene, kw_view view,
                                  const kw_draw_options *options) {
    view.width /= 2;
    view.height /= 2;
    assert_valid(strrchr(path, '/') + 1, scene, view, options);
}

TEST(the_gallery_matches_de_boor_in_points_and_pixels) {
    check_each(PROJECT_ROOT "/scenes/*.*", 8, check_against_de_boor);
}

/* NAME.png is from `knotwork render NAME.json --backend reference`. At a tolerance of 0.02 px the
 * GPU may be 0.02 + 0.0125 px from it, which is 8 levels, and rounding adds 2. */
static void check_against_stored(const char *path, const kw_scene *scene, kw_view view,
                                 const kw_draw_options *options) {
    char stored_path[1024];
    snprintf(stored_path, sizeof stored_path, "%.*s.png", (int)(strlen(path) - strlen(".json")),
             path);
    kw_image stored;
    assert_ok(kw_image_load(stored_path, &stored, &last_error));
    kw_image cpu = picture_of(scene, view, options, ON_CPU);
    kw_image gpu = picture_of(
        scene, view, OPTIONS(.background = options->background, .tolerance = 0.02), ON_GPU);
    assert_in_range(image_distance(&cpu, &stored), 0, 1);
    assert_in_range(image_distance(&gpu, &stored), 0, 10);
    kw_image_free(&stored);
    kw_image_free(&cpu);
    kw_image_free(&gpu);
}

TEST(neither_back_end_drifts_from_the_stored_images) {
    check_each(PROJECT_ROOT "/tests/gpu/golden/*.json", 3, check_against_stored);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_gallery_matches_de_boor_in_points_and_pixels),
        cmocka_unit_test(neither_back_end_drifts_from_the_stored_images),
    };
    return RUN_GPU_TESTS(tests);
}
