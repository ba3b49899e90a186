/* What a frame costs: uploads, draws and splits. */
#include "tests/gpu/gpu_support.h"

#include "gpu/renderer.h"

enum {
    POINTS = 20000,
    RECORD_BYTES = 80,
    DRAW_BYTES = 12,                   /* its instance attribute */
    FRAME_BYTES = 10 * 16 + DRAW_BYTES /* with the projection of one instance */
};

/* A cubic that winds through the unit square, row by row. */
static kw_curve *winding_curve(size_t count, double last_weight) {
    random_source random = {9};
    double(*points)[2] = malloc(count * sizeof *points), *weights = malloc(count * sizeof *weights);
    for (size_t i = 0; i < count; i++) {
        const size_t row = i / 200, column = row % 2 ? 199 - i % 200 : i % 200;
        points[i][0] = (double)column / 200;
        points[i][1] = ((double)row + random_between(&random, 0, 0.5)) / 100;
        weights[i] = i + 1 < count ? 1 : last_weight;
    }
    kw_curve *curve =
        CURVE(.dimension = 2, .point_count = count, .points = points[0], .weights = weights);
    free(points);
    free(weights);
    return curve;
}

static kw_counters frame(kw_drawing *drawing, kw_view view) {
    kw_image image;
    assert_ok(kw_drawing_render(drawing, &view, NULL, &image, &last_error));
    kw_image_free(&image);
    kw_counters counters = KW_COUNTERS_INIT;
    kw_drawing_counters(drawing, &counters);
    return counters;
}

TEST(panning_zooming_and_orbiting_upload_no_points) {
    kw_scene *scene = scene_of(winding_curve(POINTS, 1), NULL);
    kw_drawing *drawing = drawing_of(scene);
    const kw_counters whole = frame(drawing, VIEW(AT(0.5, 0.5, 0), .span = 1.5));
    assert_int_equal(whole.segments, POINTS - 3);
    assert_int_equal(whole.segments_drawn, POINTS - 3);
    assert_int_equal(whole.control_point_bytes, (POINTS - 3) * RECORD_BYTES);
    assert_in_range(whole.draws, 1, 1 + 200000 / renderer->curve_vertices);
    const kw_view moves[] = {VIEW(AT(0.9, 0.3, 0), .span = 1.5), VIEW(AT(0.4, 0.4, 0), .span = 0.1),
                             VIEW(AT(0.4, 0.402, 0), .span = 0.005),
                             VIEW(AT(0.4, 0.4, 0), .span = 0.1, ORBIT(30, 25)),
                             VIEW(AT(0.5, 0.5, 0), .span = 0.3, ORBIT(70, 40), .perspective = 50)};
    for (size_t i = 0; i < KWI_COUNT_OF(moves); i++) {
        const kw_counters moved = frame(drawing, moves[i]);
        assert_int_equal(moved.control_point_bytes, 0);
        assert_in_range(moved.bytes_uploaded, 0,
                        FRAME_BYTES * moved.draws +
                            moved.segments_drawn * sizeof(uint32_t)); /* indexes */
        assert_in_range(moved.segments_drawn, 1, i == 1 ? POINTS / 80 : POINTS);
    }
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);
}

TEST(a_billionfold_zoom_splits_only_what_is_in_view) {
    kw_scene *scene = scene_of(winding_curve(POINTS, 1), NULL);
    kw_drawing *drawing = drawing_of(scene);
    double at[3];
    assert_ok(kw_curve_evaluate(kw_scene_curve(scene, 0), 0.4321, at, &last_error));
    frame(drawing, VIEW(.span = 1));
    const kw_counters deep = frame(drawing, VIEW(AT(at[0], at[1], 0), .span = 1e-9));
    assert_int_equal(deep.segments_drawn, 0);
    assert_int_equal(deep.segments_split, 1);
    assert_in_range(deep.pieces_drawn, 1, 2);
    assert_int_equal(deep.control_point_bytes, deep.pieces_drawn * RECORD_BYTES);
    assert_int_equal(deep.draws, 1);
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);
}

/* What a frame uploaded beyond what every frame does. */
static size_t bytes_of_edits(kw_counters counters) {
    return counters.bytes_uploaded - FRAME_BYTES - (counters.draws - 1) * DRAW_BYTES;
}

TEST(an_edit_uploads_only_the_segments_that_it_changes) {
    kw_scene *scene = scene_of(make_arch(), NULL);
    scene_take(scene, winding_curve(2000, 1), NULL);
    kw_drawing *drawing = drawing_of(scene);
    const kw_view view = VIEW(AT(0.5, 0.3, 0), .span = 1.2);
    frame(drawing, view);
    assert_ok(kw_scene_move_curve_point(scene, 1, 700, DOUBLES(0.5, 0.7, 0), &last_error));
    assert_int_equal(bytes_of_edits(frame(drawing, view)), 4 * RECORD_BYTES);

    kw_curve *heavier = winding_curve(2000, 1.5); /* which also puts that point back */
    assert_ok(kw_scene_replace_curve(scene, 1, heavier, NULL, &last_error));
    kw_curve_destroy(heavier);
    assert_int_equal(bytes_of_edits(frame(drawing, view)), 5 * RECORD_BYTES);

    assert_ok(kw_scene_set_width(scene, 3, &last_error));
    assert_ok(kw_scene_remove_curve(scene, 0, &last_error));
    assert_int_equal(frame(drawing, view).control_point_bytes, 0);
    kw_report report = KW_REPORT_INIT;
    assert_ok(kw_validate(drawing, &view, NULL, NULL, &report, &last_error));
    assert_true(report.passed);
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);
}

static kw_curve *wave(double x, double y, size_t point_count) {
    double points[32][2];
    for (size_t i = 0; i < point_count; i++) {
        points[i][0] = x + 0.8 * (double)i / (double)point_count;
        points[i][1] = y + 0.5 * (double)(i % 2);
    }
    return CURVE(.dimension = 2, .point_count = point_count, .points = points[0]);
}

/* 5,000 curves take 100,000 bytes of entries or more. They are one stroke, or as many. */
TEST(no_edit_to_a_curve_uploads_the_others) {
    for (int colored = 0; colored < 2; colored++) {
        kw_scene *scene = NULL;
        assert_ok(kw_scene_create(&scene, &last_error));
        for (int i = 0; i < 5000; i++) {
            const int row = i / 100;
            scene_take(scene, wave(i % 100, row, 4), STYLE(COLORED((uint8_t)(colored * i), 0, 0)));
        }
        kw_drawing *drawing = drawing_of(scene);
        const kw_view view = VIEW(AT(50, 25, 0), .span = 110, .width = 96, .height = 64);
        frame(drawing, view);
        kw_curve *longer = wave(20, 20, 6);
        for (int edit = 0; edit < 5; edit++) {
            const kw_curve_style *green = STYLE(COLORED(0, 200, 0), .width = 3);
            assert_ok(edit == 0   ? kw_scene_set_curve_style(scene, 1000, green, &last_error)
                      : edit == 1 ? kw_scene_replace_curve(scene, 2000, longer, green, &last_error)
                      : edit == 2 ? kw_scene_add_curve(scene, longer, NULL, &last_error)
                      : edit == 3 ? kw_scene_insert_curve(scene, 7, longer, NULL, &last_error)
                                  : kw_scene_remove_curve(scene, 3, &last_error));
            const kw_counters counters = frame(drawing, view);
            assert_in_range(counters.bytes_uploaded, 0, 1500);
            assert_in_range(counters.draws, 1, 24 + 100000 / renderer->curve_vertices);
        }
        kw_report report = KW_REPORT_INIT;
        assert_ok(kw_validate(drawing, &view, NULL, NULL, &report, &last_error));
        assert_true(report.passed);
        kw_curve_destroy(longer);
        kw_drawing_destroy(drawing);
        kw_scene_destroy(scene);
    }
}

TEST(a_drawing_follows_a_scene_that_leaves_for_another_place_and_size) {
    const double x = 1e9, side = 1e-6;
    kw_scene *scene =
        with_surface(NULL,
                     SURFACE(.point_count = {2, 2},
                             .points = DOUBLES(x, 0, 0, x, 1, 0, x + 1, 0, 0, x + 1, 1, 0)),
                     NULL);
    kw_drawing *drawing = drawing_of(scene);
    frame(drawing, VIEW(AT(x, 0, 0), .span = 4));
    kw_surface *tiny = SURFACE(.point_count = {2, 2},
                               .points = DOUBLES(0, 0, 0, 0, side, 0, side, 0, 0, side, side, 0));
    assert_ok(kw_scene_replace_surface(scene, 0, tiny, NULL, &last_error));
    kw_surface_destroy(tiny);
    const kw_view view = VIEW(.span = 4 * side);
    kw_report report = KW_REPORT_INIT;
    assert_ok(kw_validate(drawing, &view, NULL, NULL, &report, &last_error));
    assert_true(report.passed && report.vertices >= 4);
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);
}

TEST(mistakes_that_would_pass_for_an_answer_are_errors) {
    kw_scene *scene = scene_of(make_arch(), NULL);
    kw_drawing *drawing = drawing_of(scene);
    const kw_view view = VIEW(.span = 4);
    assert_refused(kw_validate(drawing, &view, NULL, NULL, &(kw_report){0}, &last_error),
                   KW_ERROR_ARGUMENT, "size is not set");
    kw_context *other = NULL;
    assert_ok(kw_context_create(&other, &last_error));
    kw_context_destroy(other);
    kw_image image;
    assert_refused(kw_drawing_render(drawing, &view, NULL, &image, &last_error), KW_ERROR_OPENGL,
                   "no OpenGL context is current");
    assert_ok(kw_context_make_current(context, &last_error));
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);
}

TEST(a_zoomed_view_of_a_scattered_file_is_one_draw) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_create(&scene, &last_error));
    for (int i = 0; i < 10000; i++) {
        const int cell = i * 7919 % 10000, x = cell % 100, y = cell / 100;
        scene_take(scene, CURVE(POINTS_2D(x - 0.2, y, x, y + 0.2, x + 0.2, y)), NULL);
    }
    kw_drawing *drawing = drawing_of(scene);
    for (int perspective = 0; perspective <= 40; perspective += 40) {
        const kw_view view = VIEW(.span = 12, AT(50.5, 50, 0), .perspective = perspective);
        kw_image image;
        kw_counters counters = KW_COUNTERS_INIT;
        const size_t usual = renderer->curve_vertices;
        renderer->curve_vertices = 60000; /* software drivers get shorter draws */
        assert_ok(kw_drawing_render(drawing, &view, NULL, &image, &last_error));
        renderer->curve_vertices = usual;
        kw_drawing_counters(drawing, &counters);
        assert_int_equal(counters.segments_drawn, 12 * 9);
        assert_int_equal(counters.draws, 1);
        assert_valid("scattered", scene, view, NULL);
        kw_image_free(&image);
    }
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);
}

/* The first and last strokes are long enough to go as coverage, and the middle one is not. */
TEST(both_ways_to_blend_a_stroke_keep_the_files_order) {
    kw_scene *scene = scene_of(winding_curve(1000, 1),
                               STYLE(.has_color = true, .color = {255, 0, 0, 128}, .width = 6));
    scene_take(scene, CURVE(POINTS_2D(0, 0, 1, 0.05)),
               STYLE(.has_color = true, .color = {0, 255, 0, 200}, .width = 20));
    scene_take(scene, winding_curve(1000, 1),
               STYLE(.has_color = true, .color = {0, 0, 255, 90}, .width = 2));
    kw_camera camera = {.size = sizeof camera, .width = 160, .height = 120};
    assert_ok(kw_camera_fit(&camera, scene, &last_error));
    assert_valid("mixed", scene, make_view(camera), NULL);
    kw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_zoomed_view_of_a_scattered_file_is_one_draw),
        cmocka_unit_test(both_ways_to_blend_a_stroke_keep_the_files_order),
        cmocka_unit_test(panning_zooming_and_orbiting_upload_no_points),
        cmocka_unit_test(a_billionfold_zoom_splits_only_what_is_in_view),
        cmocka_unit_test(an_edit_uploads_only_the_segments_that_it_changes),
        cmocka_unit_test(no_edit_to_a_curve_uploads_the_others),
        cmocka_unit_test(a_drawing_follows_a_scene_that_leaves_for_another_place_and_size),
        cmocka_unit_test(mistakes_that_would_pass_for_an_answer_are_errors),
    };
    return RUN_GPU_TESTS(tests);
}
