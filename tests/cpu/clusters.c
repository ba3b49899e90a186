/* A close view of a large drawing whose curves lie anywhere: the index finds all that shows. */
#include "tests/support/support.h"

#include "cpu/base/image.h"
#include "cpu/raster/rasterizer.h"

#include <knotwork/reshape.h>

#define REACH 40.0 /* of the drawing, each way */

static kw_curve *curve_at(random_source *random, double size, double x, double y) {
    kw_curve *curve = random_curve(random, 3, 0);
    assert_ok(kw_curve_transform(
        curve, DOUBLES(size, 0, 0, 0, 0, size, 0, 0, 0, 0, size, 0, x, y, 0, 1), &last_error));
    return curve;
}

static kw_curve *curve_anywhere(random_source *random, double size) {
    const double x = random_between(random, -REACH, REACH);
    return curve_at(random, size, x, random_between(random, -REACH, REACH));
}

/* Only the curves whose boxes come within `reach` of a point. */
static kw_scene *scene_around(const kw_scene *scene, const double at[2], double reach) {
    kw_scene *around = NULL;
    assert_ok(kw_scene_create(&around, &last_error));
    for (size_t i = 0; i < kw_scene_curve_count(scene); i++) {
        double low[3], high[3];
        kw_curve_bounds(kw_scene_curve(scene, i), low, high);
        if (low[0] < at[0] + reach && high[0] > at[0] - reach && low[1] < at[1] + reach &&
            high[1] > at[1] - reach) {
            kw_curve_style style = KW_CURVE_STYLE_INIT;
            kw_scene_curve_style(scene, i, &style);
            assert_ok(kw_scene_add_curve(around, kw_scene_curve(scene, i), &style, &last_error));
        }
    }
    return around;
}

/* The few curves around the view are too few for an index. A lost segment would differ by 255,
 * and another choice of steps by the tolerance's share of that. */
static void check_view(kw_rasterizer *kept, const kw_scene *scene, const double at[2]) {
    const kw_view view = VIEW(.width = 96, .height = 96, .span = 8, AT(at[0], at[1], 0));
    const kw_draw_options *options = OPTIONS(.background = WHITE, .tolerance = 0.05);
    kw_scene *around = scene_around(scene, at, 4.5);
    kw_rasterizer *plain = rasterizer_of(around);
    kw_image image, expected;
    assert_ok(kw_rasterizer_render(plain, &view, options, &expected, &last_error));
    assert_ok(kw_rasterizer_render(kept, &view, options, &image, &last_error));
    assert_int_equal(plain->tessellation.parts.items[0]->curves.index.clusters.count, 0);
    for (size_t i = 0; i < kwi_pixel_count(&image); i++) {
        assert_at_most(kwi_color_distance(image.pixels[i], expected.pixels[i]), 26);
    }
    assert_true(plain->counters.segments_drawn > 0);
    assert_in_range(kept->counters.segments_drawn, 1, 2 * plain->counters.segments);
    kw_image_free(&image);
    kw_image_free(&expected);
    kw_rasterizer_destroy(plain);
    kw_scene_destroy(around);
}

/* Each kind of edit takes something into the view or out of it. */
static void edit_near(kw_scene *scene, random_source *random, double size, const double at[2]) {
    const size_t index = (size_t)random_below(random, (int)kw_scene_curve_count(scene));
    kw_curve *curve = curve_at(random, size, at[0] + random_between(random, -4, 4), at[1]);
    switch (random_below(random, 4)) {
    case 0:
        assert_ok(kw_scene_insert_curve(scene, index, curve, NULL, &last_error));
        break;
    case 1:
        assert_ok(kw_scene_replace_curve(scene, index, curve, NULL, &last_error));
        break;
    case 2:
        assert_ok(kw_scene_remove_curve(scene, index, &last_error));
        break;
    default:
        assert_ok(
            kw_scene_move_curve_point(scene, index, 0, DOUBLES(at[0], at[1], 0), &last_error));
    }
    kw_curve_destroy(curve);
}

static void check_edited_drawing(double size, bool colored) {
    random_source random = {5};
    kw_scene *scene = scene_of(curve_at(&random, size, 3000, 0), NULL); /* an outlier */
    for (int i = 0; i < 2500; i++) {
        /* No colour comes back, or leaving out the curves between would join two strokes. */
        const uint8_t shade = (uint8_t)(i / 14);
        scene_take(scene, curve_anywhere(&random, size),
                   colored ? STYLE(COLORED(shade, (uint8_t)(i / 7 % 2 * 128), 0)) : NULL);
    }
    kw_rasterizer *kept = rasterizer_of(scene);
    int rebuilt = 0;
    for (int round = 0; round < 60; round++) {
        const kwi_curve_table *table = &kept->tessellation.parts.items[0]->curves;
        const size_t unindexed = table->unindexed_leaves;
        double at[2];
        for (int c = 0; c < 2; c++) {
            at[c] = random_between(&random, -REACH, REACH);
        }
        for (int i = 0; i < round % 5; i++) {
            edit_near(scene, &random, size, at);
        }
        check_view(kept, scene, at);
        assert_true(table->index.clusters.count > 1000);
        rebuilt += table->unindexed_leaves < unindexed;
    }
    assert_in_range(rebuilt, 1, 10);
    kw_rasterizer_destroy(kept);
    kw_scene_destroy(scene);
}

TEST(a_close_view_has_all_its_curves_and_few_others_through_any_edits) {
    check_edited_drawing(1, false);
}

/* The plan leaves such short segments to the rasteriser's test, and must still part the colours. */
TEST(so_has_one_of_small_curves_in_many_colors) {
    check_edited_drawing(0.05, true);
}

static bool count_cluster(void *count, kwi_index_range segments, bool inside) {
    ((size_t *)count)[inside] += segments.end - segments.first;
    return true;
}

/* Balls of radius 0.1 on a lattice, in no order, and all again in one place. */
TEST(a_search_finds_exactly_the_boxes_that_meet_a_frustum) {
    kwi_cluster_index index = {0};
    for (uint32_t i = 0; i < 16000; i++) {
        const uint32_t place = i < 8000 ? i * 2003 % 8000 : 0;
        const uint32_t cell[3] = {place % 20, place / 20 % 20, place / 400};
        const kwi_texel ball = {{(float)cell[0], (float)cell[1], (float)cell[2], 0.1F}};
        assert_true(kwi_clusters_add(&index, i, &ball, true));
    }
    assert_true(kwi_clusters_build(&index));
    const kwi_frustum box = {{{1, 0, 0, -3},
                              {-1, 0, 0, 7.5},
                              {0, 1, 0, -10.5},
                              {0, -1, 0, 12.5},
                              {0, 0, 1, -0.5},
                              {0, 0, -1, 30}}};
    size_t counts[2] = {0};
    assert_true(kwi_clusters_search(&index, &box, count_cluster, counts));
    assert_int_equal(counts[false], 1 * 2 * 19);
    assert_int_equal(counts[true], 4 * 2 * 19);
    kwi_clusters_free(&index);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_close_view_has_all_its_curves_and_few_others_through_any_edits),
        cmocka_unit_test(so_has_one_of_small_curves_in_many_colors),
        cmocka_unit_test(a_search_finds_exactly_the_boxes_that_meet_a_frustum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
