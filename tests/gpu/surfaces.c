/* Surfaces on the GPU, held to closed forms: outlines, cracks, trims, hiding and uploads. */
#include "tests/gpu/gpu_support.h"

#include "gpu/drawing.h"

#include <knotwork/measure.h>
#include <knotwork/surface_ops.h>

typedef struct mesh_edge {
    float ends[2][2];
} mesh_edge;

static int compare_edges(const void *one, const void *other) {
    return memcmp(one, other, sizeof(mesh_edge)); /* NOLINT: bit for bit is the point */
}

/* The length in pixels of the triangle edges that start in the image and have no bit-equal twin. */
static double open_length(const kw_scene *scene, kw_view view, kw_counters *counters) {
    kw_drawing *drawing = drawing_of(scene);
    kwi_tile tile = {0};
    kwi_capture capture = {0};
    kw_image image;
    assert_ok(kw_drawing_render(drawing, &view, NULL, &image, &last_error));
    kw_drawing_counters(drawing, counters);
    assert_ok(kwi_frame_read(&view, NULL, &tile.frame, &last_error));
    assert_ok(kwi_drawing_capture_tile(drawing, &tile, &capture, &last_error));
    const size_t count = 3 * capture.triangles.count;
    assert_true(count > 0);
    mesh_edge *edges = kwi_allocate(count, sizeof *edges);
    for (size_t i = 0; i < count; i++) {
        const kwi_captured_corner *corners = capture.triangles.items[i / 3].corners;
        const float *a = corners[i % 3].pixel, *b = corners[(i + 1) % 3].pixel;
        const bool rising = a[0] != b[0] ? a[0] < b[0] : a[1] < b[1];
        memcpy(edges[i].ends[!rising], a, sizeof(float[2]));
        memcpy(edges[i].ends[rising], b, sizeof(float[2]));
    }
    qsort(edges, count, sizeof *edges, compare_edges);
    double length = 0;
    for (size_t i = 0; i < count; i++) {
        const float *a = edges[i].ends[0], *b = edges[i].ends[1];
        if (i + 1 < count && compare_edges(edges + i, edges + i + 1) == 0) {
            i++;
        } else if (fabsf(a[0]) < 160 && fabsf(a[1]) < 120) {
            length += hypotf(a[0] - b[0], a[1] - b[1]);
        }
    }
    free(edges);
    kw_image_free(&image);
    kwi_capture_free(&capture);
    kw_drawing_destroy(drawing);
    return length;
}

TEST(a_sphere_has_no_crack_at_its_seam_at_any_zoom) {
    kw_scene *scene = with_surface(NULL, make_sphere(), NULL);
    for (int power = 0; power <= 9; power += 3) {
        for (int perspective = 0; perspective <= 60; perspective += 60) {
            kw_counters counters = KW_COUNTERS_INIT;
            const kw_view view = VIEW(.span = 5 / pow(10, power), AT(1, 0, 0), ORBIT(50, 20),
                                      .perspective = perspective);
            assert_at_most(open_length(scene, view, &counters), 0.01); /* the poles' own edges */
            assert_int_equal(counters.patches_split > 0, power > 0);
        }
    }
    kw_scene_destroy(scene);
}

/* Two surfaces that share the edge x = 0, run along it in opposite directions, and want different
 * steps. The view holds nothing but the middle of that edge. */
TEST(surfaces_that_meet_share_their_vertices) {
    kw_scene *scene = NULL;
    for (int side = 0; side < 2; side++) {
        double points[4][4][3];
        for (int i = 0; i < 16; i++) {
            const double y = (side ? 3 - i % 4 : i % 4) - 1.5,
                         bump = side && i / 4 == 2 ? 1.5 * y * y : 0;
            const int row = i / 4;
            memcpy(points[row][i % 4], DOUBLES(side ? row : -row, y, 0.15 * y * y + bump),
                   sizeof(double[3]));
        }
        scene =
            with_surface(scene, SURFACE(.point_count = {4, 4}, .points = (double *)points), NULL);
    }
    double middle[3];
    assert_ok(kw_surface_evaluate(kw_scene_surface(scene, 0), 0, 0.45, middle, NULL, &last_error));
    for (int power = 0; power <= 8; power += 2) {
        kw_counters counters = KW_COUNTERS_INIT;
        const kw_view view = VIEW(.span = 1 / pow(10, power), AT(middle[0], middle[1], middle[2]),
                                  ORBIT(25, 65), .perspective = power % 4 * 20);
        assert_near(open_length(scene, view, &counters), 0, 0);
    }
    kw_scene_destroy(scene);
}

/* A periodic square's tube, seen along its axis in steep perspective. Only its two rims are open:
 * the near one is out of view, and the far one is the curve at a twelfth of its size. */
TEST(a_periodic_tube_is_closed_and_its_levels_agree_in_perspective) {
    kw_scene *scene = with_surface(
        NULL,
        SURFACE(.degree = {3, 1}, .point_count = {4, 3}, .knots[0].kind = KW_KNOTS_PERIODIC,
                .points = DOUBLES(0, 0, 0, 0, 0, -5, 0, 0, -22, 6, 0, 0, 6, 0, -5, 6, 0, -22, 6, 6,
                                  0, 6, 6, -5, 6, 6, -22, 0, 6, 0, 0, 6, -5, 0, 6, -22)),
        NULL);
    kw_curve *rim = CURVE(POINTS_2D(0, 0, 6, 0, 6, 6, 0, 6), .knots.kind = KW_KNOTS_PERIODIC);
    double length = 0;
    assert_ok(kw_curve_length(rim, NULL, &length, &last_error));
    kw_counters counters = KW_COUNTERS_INIT;
    const double open =
        open_length(scene, VIEW(.span = 4, AT(3, 3, 0), .perspective = 90), &counters);
    assert_near(open, length * 80 / 12, 0.1);
    kw_curve_destroy(rim);
    kw_scene_destroy(scene);
}

/* The view is centred on a circle about the origin. `sign` is 1 if its inside is covered. */
static void assert_circle_edge(const kw_scene *scene, double radius, double sign, double zoom) {
    const double x = 0.6 * radius, y = 0.8 * radius, pixel = 0.7 / zoom / 320;
    kw_image image = picture_of(scene, VIEW(.span = 320 * pixel, AT(x, y, 0)), NULL, ON_GPU);
    int soft = 0;
    for (int i = 0; i < 320 * 240; i++) {
        const int column = i % 320, row = i / 320;
        const double inside =
            sign * (radius - hypot(x + (column - 159.5) * pixel, y - (row - 119.5) * pixel)) /
            pixel;
        const double alpha = alpha_at(&image, column, row);
        soft += alpha > 0 && alpha < 1;
        if (fabs(inside) > 0.9) { /* the tolerance, and the furthest sample from a pixel's centre */
            assert_near(alpha, inside > 0, 0);
        }
    }
    assert_true(soft > 100);
    kw_image_free(&image);
}

TEST(outlines_and_holes_are_exact_and_soft_at_any_zoom) {
    kw_scene *sphere = with_surface(NULL, make_sphere(), NULL);
    kw_surface *plate = with_loop(make_square(0), make_circle(0.5, 0.5, 0.25));
    kw_scene *holed = with_surface(
        NULL, with_loop(plate, CURVE(.degree = 1, POINTS_2D(0, 0, 1, 0, 1, 1, 0, 1))), NULL);
    for (int power = 0; power <= 8; power += 2) {
        assert_circle_edge(sphere, 1, 1, pow(10, power));
        assert_circle_edge(holed, 0.5, -1, pow(10, power));
    }
    kw_scene_destroy(sphere);
    kw_scene_destroy(holed);
}

TEST(random_loops_keep_what_the_exact_test_keeps) {
    random_source random = {21};
    for (int trial = 0; trial < 12; trial++) {
        kw_surface *plate =
            SURFACE(.degree = {1, 1}, .point_count = {3, 2},
                    .knots[0] = {.values = DOUBLES(-1, 0, 1), .count = 3},
                    .knots[1] = {.values = DOUBLES(-1, 1), .count = 2},
                    .points = DOUBLES(-1, -1, 0, -1, 1, 0, 0, -1, 0, 0, 1, 0, 1, -1, 0, 1, 1, 0));
        plate = with_loop(with_loop(plate, random_curve(&random, 1 + trial, RATIONAL)),
                          make_circle(0.8, 0.1, 0.5));
        kw_scene *scene = with_surface(NULL, plate, NULL);
        kw_image image =
            picture_of(scene, VIEW(.width = 64, .height = 64, .span = 2), NULL, ON_GPU);
        static const double samples[4][2] = {
            {0.375, 0.125}, {0.875, 0.375}, {0.125, 0.625}, {0.625, 0.875}};
        int wrong = 0;
        for (int i = 0; i < 64 * 64; i++) {
            const int column = i % 64, row = i / 64;
            int kept = 0;
            for (int s = 0; s < 4; s++) {
                kept +=
                    kw_surface_keeps(kw_scene_surface(scene, 0), (column + samples[s][0]) / 32 - 1,
                                     1 - (row + samples[s][1]) / 32);
            }
            wrong += fabs(4 * alpha_at(&image, column, row) - kept) > 0.1;
        }
        assert_in_range(wrong, 0, 1); /* a sample may lie within rounding of a loop */
        kw_image_free(&image);
        kw_scene_destroy(scene);
    }
}

/* A disc in a round hole: the disc's border is chords, and the hole's is exact. */
TEST(the_crack_between_two_faces_is_sealed_and_a_real_slit_is_not) {
    for (int trial = 0; trial < 3; trial++) {
        const int slit = trial == 1, in_a_part = trial == 2;
        kw_surface *disc = make_sphere();
        const double radius = 0.5 - slit * 1.5 / 200;
        assert_ok(kw_surface_transform(disc, (const double[16]){radius, [5] = radius, [15] = 1},
                                       &last_error));
        kw_surface *plate = with_loop(with_loop(make_square(0), make_circle(0.5, 0.5, 0.25)),
                                      make_circle(0.5, 0.5, 2));
        kw_scene *scene = NULL;
        assert_ok(kw_scene_create(&scene, &last_error));
        kw_scene *holder = in_a_part ? add_part(scene, "lid") : scene;
        with_surface(with_surface(holder, plate, NULL), disc, NULL);
        if (in_a_part) {
            add_object(scene, OBJECT(holder));
        }
        kw_image image = picture_of(scene, VIEW(.span = 1.6), NULL, ON_GPU);
        double open = 0;
        for (int i = 0; i < 320 * 240; i++) {
            open += 1 - alpha_at(&image, i % 320, i / 320);
        }
        assert_near(open, slit * 1.5 * 200 * KWI_PI, slit * 0.2 * 200 * KWI_PI);
        kw_image_free(&image);
        kw_scene_destroy(scene);
    }
}

TEST(a_slanting_cylinder_takes_few_pieces_at_a_billionfold_zoom) {
    kw_curve *circle = make_circle(0, 0, 1);
    kw_surface *tube = NULL;
    assert_ok(kw_surface_make_extrusion(circle, DOUBLES(9, 7, 20), &tube, &last_error));
    kw_scene *scene = with_surface(NULL, tube, NULL);
    kw_counters counters = KW_COUNTERS_INIT;
    assert_near(open_length(scene, VIEW(.span = 2e-8, AT(5.1, 2.7, 10), ORBIT(30, 25)), &counters),
                0, 0);
    assert_in_range(counters.pieces_drawn, 2, 32);
    kw_curve_destroy(circle);
    kw_scene_destroy(scene);
}

TEST(a_curve_shows_whole_on_its_own_face_and_not_behind_it) {
    kw_scene *scene = with_surface(NULL, make_square(0),
                                   SURFACE_STYLE(.has_color = true, .color = {255, 0, 0, 255}));
    const kw_curve_style *green = STYLE(.has_color = true, .color = {0, 255, 0, 255}, .width = 7);
    scene_take(scene, CURVE(POINTS_3D(-0.9, 0, 0, 0.9, 0, 0)), green);
    scene_take(scene, CURVE(POINTS_3D(-1.5, 0.2, -0.15, 1.5, 0.2, -0.15)), green);
    for (int perspective = 0; perspective <= 30; perspective += 30) {
        const kw_view view = VIEW(.span = 4, ORBIT(0, 15), .perspective = perspective);
        kw_image image = picture_of(scene, view, NULL, ON_GPU);
        for (int i = 0; i < 100 * 6; i++) {
            assert_int_equal(kwi_pixel(&image, 110 + i / 6, 117 + i % 6)->r, 0);
        }
        double hidden[2], beside[2];
        kw_view_project(&view, DOUBLES(0, 0.2, -0.15), hidden);
        kw_view_project(&view, DOUBLES(1.4, 0.2, -0.15), beside);
        assert_in_range(kwi_pixel(&image, (int)hidden[0], (int)hidden[1])->g, 0, 50);
        assert_int_equal(kwi_pixel(&image, (int)beside[0], (int)beside[1])->g, 255);
        kw_image_free(&image);
    }
    kw_scene_destroy(scene);
}

TEST(a_texture_lies_upright_and_both_sides_are_lit) {
    kw_color pixels[4] = {{255, 0, 0, 255}, {0, 255, 0, 255}, {0, 0, 255, 255}, {0, 0, 0, 255}};
    kw_scene *scene =
        with_surface(NULL, make_square(0), SURFACE_STYLE(.texture = &(kw_image){2, 2, pixels}));
    kw_image above = picture_of(scene, VIEW(.span = 4), NULL, ON_GPU);
    const kw_color top_left = *kwi_pixel(&above, 120, 80);
    assert_true(top_left.r > 200 && top_left.g < 20 && top_left.b < 20);
    assert_true(kwi_pixel(&above, 200, 80)->g > 200);
    kw_image_free(&above);
    kw_scene_set_color(scene, (kw_color){200, 200, 200, 255});
    above = picture_of(scene, VIEW(.span = 4), NULL, ON_GPU);
    kw_image below = picture_of(scene, VIEW(.span = 4, ORBIT(0, -90)), NULL, ON_GPU);
    assert_true(kwi_pixel(&above, 160, 120)->r > 160);
    assert_int_equal(image_distance(&above, &below), 0);
    kw_image_free(&above);
    kw_image_free(&below);
    kw_scene_destroy(scene);
}

static kw_counters frame(kw_drawing *drawing, kw_view view) {
    kw_image image;
    kw_counters counters = KW_COUNTERS_INIT;
    assert_ok(kw_drawing_render(drawing, &view, NULL, &image, &last_error));
    kw_image_free(&image);
    kw_drawing_counters(drawing, &counters);
    return counters;
}

TEST(a_frame_sends_and_tests_only_what_it_must) {
    double points[8][8][3];
    for (int i = 0; i < 64; i++) {
        const int row = i / 8;
        memcpy(points[row][i % 8], DOUBLES(row, i % 8, i % 3), sizeof(double[3]));
    }
    kw_surface *grid = SURFACE(.point_count = {8, 8}, .points = (double *)points);
    kw_scene *scene = with_surface(
        NULL, with_loop(grid, CURVE(.degree = 1, POINTS_2D(0, 0, 0.5, 0, 0.5, 1, 0, 1))), NULL);
    kw_drawing *drawing = drawing_of(scene);
    const size_t usual = renderer->limits.vertices;
    renderer->limits.vertices = 60000; /* a build with ASan cuts its draws shorter */
    const kw_counters first = frame(drawing, VIEW(.span = 12, AT(3.5, 3.5, 0)));
    renderer->limits.vertices = usual;
    assert_int_equal(first.patches, 25);
    assert_int_equal(first.patches_drawn, 15);
    /* Two columns of patches are kept, and the loop halves the third: only the one or two columns
     * of its cells that the loop touches are tested. */
    const kwi_surface_plan *plan = &drawing->surfaces.plan;
    assert_int_equal(plan->draws.items[0].count, 15);
    assert_int_equal(plan->draws.items[0].features & KWI_PATCH_TRIMMED, 0);
    assert_int_equal(plan->entries.count, 20);
    for (size_t i = 15; i < 20; i++) {
        assert_in_range(plan->entries.items[i].counts[KW_U], 1, 2);
    }
    assert_int_equal(
        frame(drawing, VIEW(.span = 3, AT(2, 3, 1), ORBIT(30, 40))).control_point_bytes, 0);
    assert_int_equal(frame(drawing, VIEW(.span = 14, AT(3, 3, 1), ORBIT(70, 20), .perspective = 45))
                         .control_point_bytes,
                     0);
    assert_ok(kw_scene_move_surface_point(scene, 0, 9, DOUBLES(1, 1, 0.5), &last_error));
    assert_in_range(frame(drawing, VIEW(.span = 12, AT(3.5, 3.5, 0))).control_point_bytes, 1,
                    sizeof(kwi_texel[4][17]));
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slanting_cylinder_takes_few_pieces_at_a_billionfold_zoom),
        cmocka_unit_test(the_crack_between_two_faces_is_sealed_and_a_real_slit_is_not),
        cmocka_unit_test(a_sphere_has_no_crack_at_its_seam_at_any_zoom),
        cmocka_unit_test(surfaces_that_meet_share_their_vertices),
        cmocka_unit_test(a_periodic_tube_is_closed_and_its_levels_agree_in_perspective),
        cmocka_unit_test(outlines_and_holes_are_exact_and_soft_at_any_zoom),
        cmocka_unit_test(random_loops_keep_what_the_exact_test_keeps),
        cmocka_unit_test(a_curve_shows_whole_on_its_own_face_and_not_behind_it),
        cmocka_unit_test(a_texture_lies_upright_and_both_sides_are_lit),
        cmocka_unit_test(a_frame_sends_and_tests_only_what_it_must),
    };
    return RUN_GPU_TESTS(tests);
}
