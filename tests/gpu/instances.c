/* Surfaces under objects and under edits: what is drawn, and what it costs. */
#include "tests/gpu/gpu_support.h"

#include "cpu/base/image.h"
#include "gpu/drawing.h"

static kw_counters draw(kw_drawing *drawing, kw_view view, kw_image *image) {
    kw_image unused;
    kw_counters counters = KW_COUNTERS_INIT;
    assert_ok(kw_drawing_render(drawing, &view, OPTIONS(.background = WHITE),
                                image ? image : &unused, &last_error));
    if (!image) {
        kw_image_free(&unused);
    }
    kw_drawing_counters(drawing, &counters);
    return counters;
}

static void assert_passes(kw_drawing *drawing, kw_view view) {
    kw_report report = KW_REPORT_INIT;
    assert_ok(kw_validate(drawing, &view, NULL, NULL, &report, &last_error));
    assert_true(report.passed && report.vertices > 0);
}

/* Ten rows of ten balls, 3 apart. */
static kw_scene *make_rack(void) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_create(&scene, &last_error));
    kw_scene *ball = with_surface(add_part(scene, "ball"), make_sphere(), NULL),
             *row = add_part(scene, "row");
    for (int i = 0; i < 10; i++) {
        add_object(row, OBJECT(ball, SHIFT(3 * i, 0, 0)));
        add_object(scene, OBJECT(row, SHIFT(0, 3 * i, 0)));
    }
    return scene;
}

TEST(a_part_is_uploaded_once_and_its_objects_upload_no_points) {
    kw_scene *scene = make_rack(), *one = with_surface(NULL, make_sphere(), NULL);
    kw_drawing *drawing = drawing_of(scene), *single = drawing_of(one);
    const kw_view view = VIEW(.span = 44, AT(13.5, 13.5, 0));
    const kw_counters first = draw(drawing, view, NULL);
    assert_int_equal(first.control_point_bytes,
                     draw(single, VIEW(.span = 3), NULL).control_point_bytes);
    assert_int_equal(drawing->surfaces.plan.batches.count, 1);

    const kw_scene *row = kw_scene_find_part(scene, "row");
    assert_ok(kw_scene_set_object(scene, kw_scene_object_id(scene, 0),
                                  OBJECT(row, COLORED(255, 0, 0)), &last_error));
    assert_ok(kw_scene_set_object(scene, kw_scene_object_id(scene, 1), OBJECT(row, .hidden = true),
                                  &last_error));
    assert_ok(kw_scene_set_object(scene, kw_scene_object_id(scene, 2),
                                  OBJECT(row, SHIFT(0, 3, 0), .highlighted = true), &last_error));
    kw_image image;
    assert_int_equal(draw(drawing, view, &image).control_point_bytes, 0);
    const kw_color red = *kwi_pixel(&image, 62, 218), orange = *kwi_pixel(&image, 62, 196),
                   gone = *kwi_pixel(&image, 62, 174);
    assert_true(red.r > 150 && red.g < 40 && orange.r > 150 && orange.g > 90 && orange.b < 70 &&
                gone.b == 255);
    kw_image_free(&image);
    assert_passes(drawing, view);

    draw(drawing, VIEW(.span = 1, AT(12, 12, 0)), NULL);
    assert_int_equal(drawing->tessellation.instances.count, 1);
    kw_drawing_destroy(single);
    kw_drawing_destroy(drawing);
    kw_scene_destroy(one);
    kw_scene_destroy(scene);
}

/* The bound counts the stretch along the line of sight, which x and y do not show. */
TEST(stretched_mirrored_and_flattened_objects_keep_the_bound) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_create(&scene, &last_error));
    kw_scene *ball = with_surface(add_part(scene, "ball"), make_sphere(), NULL);
    add_object(scene, OBJECT(ball, .matrix = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 30, 0, -3, 0, 0, 1}));
    add_object(scene, OBJECT(ball, .matrix = {-1, 0.5, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}));
    add_object(scene, OBJECT(ball, .matrix = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0.01, 0, 3, 0, 0, 1}));
    kw_drawing *drawing = drawing_of(scene);
    assert_passes(drawing, VIEW(.span = 10));
    assert_passes(drawing, VIEW(.span = 10, ORBIT(20, 30), .perspective = 40));
    assert_passes(drawing, VIEW(.span = 1e-7, AT(4, 0, 0)));
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);
}

/* A bump of 9 by 9 points on the unit square at (x, y). Its borders are straight, and its
 * neighbours'. */
static kw_surface *make_tile(int x, int y, double height) {
    double points[9][9][3];
    for (int i = 0; i < 81; i++) {
        const int row = i / 9, column = i % 9;
        memcpy(points[row][column],
               DOUBLES(x + row / 8.0, y + column / 8.0, row % 8 && column % 8 ? height : 0),
               sizeof(double[3]));
    }
    return SURFACE(.degree = {2, 2}, .point_count = {9, 9}, .points = (double *)points);
}

static void assert_same_welds(const kwi_surface_table *followed, const kwi_surface_table *fresh) {
    assert_int_equal(followed->slots.count, fresh->slots.count);
    assert_int_equal(followed->patch_count, fresh->patch_count);
    for (size_t i = 0; i < fresh->slots.count * fresh->slots.count; i++) {
        const size_t one = i / fresh->slots.count, other = i % fresh->slots.count;
        const kwi_patch_grid *a = &followed->grids.items[followed->slots.items[one]],
                             *b = &followed->grids.items[followed->slots.items[other]];
        const kwi_patch_grid *c = &fresh->grids.items[fresh->slots.items[one]],
                             *d = &fresh->grids.items[fresh->slots.items[other]];
        assert_int_equal(a->links.surface, one);
        assert_int_equal(a->links.group == b->links.group, c->links.group == d->links.group);
        for (int k = 0; k < 2; k++) {
            assert_int_equal(a->intervals[k][3].strip == b->intervals[k][3].strip,
                             c->intervals[k][3].strip == d->intervals[k][3].strip);
        }
    }
}

static void edit_tiles(kw_scene *scene, random_source *random) {
    const size_t count = kw_scene_surface_count(scene),
                 index = (size_t)random_below(random, (int)count);
    kw_surface *tile = make_tile(random_below(random, 4), random_below(random, 3),
                                 random_between(random, 0.1, 0.5));
    const int choice = random_below(random, 6);
    if (choice == 0 && count < 9) {
        assert_ok(kw_scene_insert_surface(scene, index, tile, NULL, &last_error));
    } else if (choice == 1 && count > 5) {
        assert_ok(kw_scene_remove_surface(scene, index, &last_error));
    } else if (choice == 2) {
        assert_ok(kw_scene_replace_surface(scene, index, tile, NULL, &last_error));
    } else {
        const size_t point =
            choice == 3 ? (size_t)random_below(random, 81) : 30; /* (3, 3) shapes no border patch */
        double to[3];
        memcpy(to, kw_scene_surface(scene, index)->control.points + 3 * point, sizeof to);
        to[2] += 0.05;
        assert_ok(kw_scene_move_surface_point(scene, index, point, to, &last_error));
    }
    kw_surface_destroy(tile);
}

TEST(a_table_that_follows_edits_is_welded_as_a_fresh_one_is) {
    random_source random = {21};
    kw_scene *scene = with_surface(NULL, make_tile(3, 2, 0.3), NULL);
    kw_drawing *drawing = drawing_of(scene);
    for (int round = 0; round < 150; round++) {
        for (int edits = round % 50 == 49 ? 400 : random_below(&random, 4); edits > 0; edits--) {
            edit_tiles(scene, &random);
        }
        kwi_tessellation fresh = {.scene = scene};
        assert_ok(kwi_tessellation_follow(&drawing->tessellation, &last_error));
        assert_ok(kwi_tessellation_follow(&fresh, &last_error));
        assert_same_welds(&drawing->tessellation.parts.items[0]->surfaces,
                          &fresh.parts.items[0]->surfaces);
        kwi_tessellation_free(&fresh);
        if (round % 30 == 0) {
            assert_passes(drawing, VIEW(.span = 5, AT(2, 1.5, 0), ORBIT(20, 60)));
        }
    }
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);
}

TEST(an_edit_converts_and_uploads_only_what_it_changes) {
    kw_scene *scene = NULL;
    for (int i = 0; i < 100; i++) {
        scene = with_surface(scene, make_tile(i / 10, i % 10, 0.3), NULL);
    }
    kw_drawing *drawing = drawing_of(scene);
    const kw_view view = VIEW(.span = 0.5, AT(4.5, 4.5, 0));
    draw(drawing, view, NULL);
    const kwi_surface_table *table = &drawing->tessellation.parts.items[0]->surfaces;
    const double *nets = table->grids.items[44].nets;
    assert_ok(kw_scene_set_surface_style(
        scene, 44, SURFACE_STYLE(.has_color = true, .color = {9, 99, 9, 255}), &last_error));
    assert_int_equal(draw(drawing, view, NULL).control_point_bytes, 0);
    assert_ok(kw_scene_move_surface_point(scene, 44, 30, DOUBLES(4.375, 4.375, 0.6), &last_error));
    assert_in_range(draw(drawing, view, NULL).control_point_bytes, 1, sizeof(kwi_texel[16][17]));
    assert_ptr_equal(table->grids.items[44].nets, nets);
    assert_int_equal(drawing->surfaces.plan.grids_in_view.count, 1);
    assert_passes(drawing, view);
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_part_is_uploaded_once_and_its_objects_upload_no_points),
        cmocka_unit_test(stretched_mirrored_and_flattened_objects_keep_the_bound),
        cmocka_unit_test(a_table_that_follows_edits_is_welded_as_a_fresh_one_is),
        cmocka_unit_test(an_edit_converts_and_uploads_only_what_it_changes),
    };
    return RUN_GPU_TESTS(tests);
}
