/* The pixel bound on seeded random objects: nested, mirrored, sheared, tiny, huge, flattened and
 * far away, at any zoom. Arguments FIRST and END try those seeds in place of the usual few. */
#include "tests/gpu/gpu_support.h"

#include "cpu/base/affine.h"

#include <knotwork/reshape.h>
#include <knotwork/surface_ops.h>

static unsigned long first_seed = 0, end_seed = 24;

/* 1 but for one time in `odds`, and then ten to a power in the range. */
static double sometimes(random_source *random, int odds, double low, double high) {
    return random_below(random, odds) ? 1 : pow(10, random_between(random, low, high));
}

static kwi_affine random_map(random_source *random, double scale, double distance) {
    kwi_affine map;
    for (int column = 0; column < 4; column++) {
        const double length = column < 3 ? scale * sometimes(random, 6, -4, 1) : distance;
        for (int row = 0; row < 3; row++) {
            map.rows[row][column] = length * random_between(random, -1, 1);
        }
    }
    if (random_below(random, 16) == 0) {
        map.rows[0][2] = map.rows[1][2] = map.rows[2][2] = 0;
    }
    return map;
}

/* A curve, and a surface with a loop or a sphere, of that size and about that point. */
static void fill_part(random_source *random, kw_scene *part, double size, double offset) {
    const double matrix[16] = {size, 0, 0, 0, 0, size, 0, 0, 0, 0, size, 0, offset, -offset, 0, 1};
    const int degree = 1 + random_below(random, 4), shape = random_below(random, 3);
    const unsigned traits = (unsigned)random_below(random, 2) * RATIONAL;
    kw_curve *curve = random_curve(random, degree, traits | SPATIAL);
    assert_ok(kw_curve_transform(curve, matrix, &last_error));
    scene_take(part, curve, NULL);
    if (shape > 0) {
        kw_surface *surface = shape == 1 ? make_sphere()
                                         : with_loop(random_surface(random, degree, 2, traits),
                                                     make_circle(0.5, 0.5, 0.4));
        assert_ok(kw_surface_transform(surface, matrix, &last_error));
        with_surface(part, surface, NULL);
    }
}

static void place(random_source *random, kw_scene *holder, const kw_scene *part, kwi_affine map) {
    kw_object object = *OBJECT(part, COLORED(200, 80, 40));
    object.has_color = random_below(random, 3) == 0;
    kwi_affine_to_matrix(&map, object.matrix);
    add_object(holder, &object);
}

/* Returns how large an outermost object is, roughly. */
static double fill_scene(random_source *random, kw_scene *scene) {
    kw_scene *leaf = add_part(scene, "leaf"), *pair = add_part(scene, "pair");
    const double size = sometimes(random, 3, -12, 12), offset = size * sometimes(random, 3, 0, 7);
    const kwi_affine to_origin = {{{1, 0, 0, -offset}, {0, 1, 0, offset}, {0, 0, 1, 0}}};
    fill_part(random, leaf, size, offset);
    for (int i = 0; i < 2; i++) {
        const kwi_affine map = random_map(random, 1 / size, 1);
        place(random, pair, leaf, kwi_affine_compose(&map, &to_origin));
    }
    const double scale = sometimes(random, 3, -12, 12);
    for (int i = 0; i < 2; i++) {
        place(random, scene, pair, random_map(random, scale, scale * sometimes(random, 3, 0, 8)));
    }
    return scale;
}

/* On the curve, the sphere or the trim loop of a random placement. */
static void random_target(random_source *random, const kw_scene *scene, double point[3]) {
    kw_placement placement = KW_PLACEMENT_INIT;
    assert_true(
        kw_scene_locate(scene, KW_CURVE, (size_t)random_below(random, 4), &placement, NULL));
    const kw_surface *surface =
        random_below(random, 3) ? kw_scene_surface(placement.part, 0) : NULL;
    const double t = random_between(random, 0, 1);
    if (surface) {
        assert_ok(kw_surface_evaluate(surface, 0.5 + 0.4 * cos(7 * t), 0.5 + 0.4 * sin(7 * t),
                                      point, NULL, &last_error));
    } else {
        double domain[2];
        kw_curve_domain(kw_scene_curve(placement.part, 0), domain);
        assert_ok(kw_curve_evaluate(kw_scene_curve(placement.part, 0),
                                    domain[0] + t * (domain[1] - domain[0]), point, &last_error));
    }
    const kwi_affine map = kwi_affine_of_matrix(placement.matrix);
    kwi_affine_apply(&map, point, point);
}

static bool passes(unsigned long seed) {
    random_source random = {seed};
    kw_scene *scene = NULL;
    assert_ok(kw_scene_create(&scene, &last_error));
    const double scale = fill_scene(&random, scene);
    const subject opened = subject_of(scene);
    bool passed = true;
    for (int zoomed = 0; zoomed < 2; zoomed++) {
        kw_camera camera = {sizeof camera, .width = 96, .height = 72, .has_center = true,
                            .has_orbit = true};
        random_target(&random, scene, camera.center);
        camera.azimuth = random_between(&random, 0, 360);
        camera.elevation = random_between(&random, -90, 90);
        camera.perspective = 50 * random_below(&random, 2);
        camera.span = fmax(3 * scale * pow(10, -zoomed * random_between(&random, 0, 10)),
                           kw_camera_smallest_span(&camera, scene));
        const kw_report report = subject_report(&opened, make_view(camera), NULL, NULL);
        if (!report.passed) {
            print_error("seed %lu, view %d: vertices %g px off, chords %g px; %zu missing, %zu "
                        "cracks, %zu pixels\n",
                        seed, zoomed, report.max_point_error, report.max_chord_error,
                        report.samples_missing, report.cracks, report.pixels_differing);
        }
        passed &= report.passed;
    }
    subject_close(&opened);
    kw_scene_destroy(scene);
    return passed;
}

TEST(random_objects_keep_the_bound) {
    int failures = 0;
    for (unsigned long seed = first_seed; seed < end_seed; seed++) {
        failures += !passes(seed);
    }
    assert_int_equal(failures, 0);
}

int main(int argc, char **argv) {
    if (argc == 3) {
        first_seed = strtoul(argv[1], NULL, 10);
        end_seed = strtoul(argv[2], NULL, 10);
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_objects_keep_the_bound)};
    return RUN_GPU_TESTS(tests);
}
