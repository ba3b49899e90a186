/* The Bezier segments of the patch table, against de Boor on the original knots. */
#include "tests/support/support.h"

#include "cpu/tessellate/curves/table.h"

/* The Bernstein sum, written out. */
static void bezier_point(int degree, const double *points, double t, double point[3]) {
    double sum[4] = {0}, binomial = 1;
    for (int i = 0; i <= degree; i++) {
        for (int c = 0; c < 4; c++) {
            sum[c] += binomial * pow(t, i) * pow(1 - t, degree - i) * points[4 * i + c];
        }
        binomial = binomial * (degree - i) / (i + 1);
    }
    for (int c = 0; c < 3; c++) {
        point[c] = sum[c] / sum[3];
    }
}

static kwi_curve_table table_of(const kw_scene *scene) {
    kwi_record_store store = {0};
    kwi_curve_table table = {0};
    const kwi_record_space space = kwi_record_space_of(scene);
    assert_ok(kwi_curve_table_update(&table, scene, &space, &store, &last_error));
    kwi_store_free(&store);
    return table;
}

TEST(a_uniform_cubic_span_has_the_textbook_bezier_points) {
    kw_curve *curve = CURVE(POINTS_2D(0, 0, 6, 0, 6, 6, 0, 6), KNOTS(0, 1, 2, 3, 4, 5, 6, 7));
    const double expected[4][2] = {{5, 1}, {6, 2}, {6, 4}, {5, 5}};
    double origin[3];
    kwi_segment_net net;
    kwi_segment_net_make(curve, &(kwi_segment){.part = {3, 4}, .span = 3}, origin, &net);
    for (int i = 0; i < 8; i++) {
        assert_near(origin[i % 2] + net.points[4 * (i / 2) + i % 2], expected[i / 2][i % 2], 1e-14);
    }
    kw_curve_destroy(curve);
}

static void assert_segments_match(const kw_curve *curve, const kwi_curve_table *table) {
    double reached[2];
    kw_curve_domain(curve, reached);
    for (size_t i = 0; i < table->segments.count; i++) {
        const kwi_segment *segment = &table->segments.items[i];
        assert_true(segment->part[0] == reached[0]);
        reached[0] = segment->part[1];
        double origin[3], point[3];
        kwi_segment_net net;
        kwi_segment_net_make(curve, segment, origin, &net);
        for (int step = 0; step <= 4; step++) {
            bezier_point(net.degree, net.points, step / 4.0, point);
            assert_point(curve, segment->part[0] + step * (segment->part[1] - segment->part[0]) / 4,
                         origin[0] + point[0], origin[1] + point[1], origin[2] + point[2], 1e-12);
        }
    }
    assert_true(reached[0] == reached[1]);
}

TEST(every_segment_equals_de_boor_and_together_they_cover_the_domain) {
    random_source random = {1};
    for (unsigned trial = 0; trial < 8 * KW_MAX_DEGREE; trial++) {
        kw_scene *scene = scene_of(random_curve(&random, 1 + (int)trial / 8, trial % 8), NULL);
        kwi_curve_table table = table_of(scene);
        assert_segments_match(kw_scene_curve(scene, 0), &table);
        kwi_curve_table_free(&table);
        kw_scene_destroy(scene);
    }
}

static double worst_chord_error(int degree, const double *points, int steps) {
    double worst = 0, a[3], b[3], between[3], along = 0;
    for (int step = 0; step < steps; step++) {
        bezier_point(degree, points, (double)step / steps, a);
        bezier_point(degree, points, (step + 1.0) / steps, b);
        for (int part = 1; part < 6; part++) {
            bezier_point(degree, points, (step + part / 6.0) / steps, between);
            worst = kwi_max(worst, kwi_chord_distance(between, a, b, &along));
        }
    }
    return worst;
}

TEST(the_step_bound_holds_for_any_positive_weights_and_is_reached) {
    random_source random = {2};
    double closest = 0;
    for (int trial = 0; trial < 400; trial++) {
        const int degree = 2 + trial % 7, steps = 1 + random_below(&random, 24);
        double points[4 * KWI_MAX_ORDER] = {0};
        for (int i = 0; i <= degree; i++) {
            const double weight = trial % 2 ? exp(random_between(&random, -2.3, 2.3)) : 1;
            points[4 * i] = weight * random_between(&random, -100, 100);
            points[4 * i + 1] = weight * random_between(&random, -100, 100);
            points[4 * i + 3] = weight;
        }
        const double bound = kwi_segment_bound_of(degree, points, 2).sag / (steps * steps);
        closest = kwi_max(closest, worst_chord_error(degree, points, steps) / bound);
    }
    assert_near(closest, 0.995, 0.005 + 1e-9);
}

/* Few colours, so that strokes merge and part. */
static void edit_at_random(kw_scene *scene, random_source *random) {
    const size_t count = kw_scene_curve_count(scene);
    const size_t index = (size_t)random_below(random, (int)count);
    kw_curve *other = random_curve(random, 2 + random_below(random, 3),
                                   RATIONAL * (unsigned)random_below(random, 2));
    const kw_curve_style *style = STYLE(COLORED(random_below(random, 4) ? 0 : 99, 0, 0),
                                        .width = 1 + random_below(random, 50),
                                        .layer = random_below(random, 9) ? NULL : "guides");
    const int kind = random_below(random, 8);
    if (kind < 2) {
        assert_ok(kw_scene_insert_curve(scene, kind ? index : count, other, style, &last_error));
    } else if (kind == 2) {
        assert_ok(kw_scene_replace_curve(scene, index, other, style, &last_error));
    } else if (kind == 3 && count > 1) {
        assert_ok(kw_scene_remove_curve(scene, index, &last_error));
    } else if (kind == 4) {
        assert_ok(kw_scene_set_curve_style(scene, index, style, &last_error));
    } else {
        const int points = (int)kw_curve_point_count(kw_scene_curve(scene, index));
        assert_ok(kw_scene_move_curve_point(scene, index, (size_t)random_below(random, points),
                                            DOUBLES(random_between(random, -1, 1), 0.5, 0),
                                            &last_error));
    }
    kw_curve_destroy(other);
}

typedef struct stored_table {
    kwi_curve_table table;
    kwi_record_store store;
} stored_table;

/* A new table has the curve in the slot of its own number, and its stroke as its label. */
static void assert_same_curve(const stored_table *followed, const stored_table *fresh,
                              const kwi_curve_block *block, uint32_t offset) {
    const size_t slot = block->slot + offset, curve = block->curve + offset;
    const kwi_curve_slot *slots = followed->table.slots.items,
                         *expected = &fresh->table.slots.items[curve];
    assert_int_equal(kwi_curve_of_slot(&followed->table, slot), curve);
    assert_int_equal(block->stroke + slots[slot].label - slots[block->slot].label, expected->label);
    assert_true(slots[slot].width == expected->width && slots[slot].color.r == expected->color.r);
    assert_int_equal(slots[slot + 1].first - slots[slot].first,
                     expected[1].first - expected->first);
    for (size_t i = 0; i < expected[1].first - expected->first; i++) {
        const kwi_segment *a = &followed->table.segments.items[slots[slot].first + i];
        const kwi_segment *b = &fresh->table.segments.items[expected->first + i];
        assert_true(a->slot == slot && a->span == b->span && a->unit_steps == b->unit_steps);
        assert_memory_equal(followed->store.texels.items + a->record,
                            fresh->store.texels.items + b->record,
                            expected->record_size * sizeof(kwi_texel));
    }
}

TEST(a_table_that_follows_edits_equals_one_built_afresh) {
    random_source random = {3};
    kw_scene *scene = scene_of(random_curve(&random, 3, 0), NULL);
    const kwi_record_space space = kwi_record_space_of(scene);
    stored_table followed = {0};
    for (int round = 0; round < 400; round++) {
        for (int edits = round % 150 == 99 ? 300 : 1 + round % 4; edits > 0; edits--) {
            edit_at_random(scene, &random);
        }
        stored_table fresh = {0};
        assert_ok(
            kwi_curve_table_update(&followed.table, scene, &space, &followed.store, &last_error));
        assert_ok(kwi_curve_table_update(&fresh.table, scene, &space, &fresh.store, &last_error));
        const kwi_curve_table *a = &followed.table, *b = &fresh.table;
        size_t curves = 0;
        for (size_t i = 0; i < a->blocks.count; i++) {
            assert_int_equal(a->blocks.items[i].curve, curves);
            for (uint32_t offset = 0; offset < a->blocks.items[i].count; offset++, curves++) {
                assert_same_curve(&followed, &fresh, &a->blocks.items[i], offset);
            }
        }
        assert_int_equal(curves, kw_scene_curve_count(scene));
        assert_true(a->live_segments == b->segments.count &&
                    a->live_texels == fresh.store.texels.count);
        assert_true(a->guide_count == b->guide_count && a->stroke_count == b->labels.count - 1);
        assert_memory_equal(&kwi_cull_tree_root(a)->box, &kwi_cull_tree_root(b)->box,
                            sizeof(kwi_box));
        assert_true(kwi_cull_tree_root(a)->widest == kwi_cull_tree_root(b)->widest);
        assert_in_range(a->blocks.count, 1, 80);
        kwi_curve_table_free(&fresh.table);
        kwi_store_free(&fresh.store);
    }
    kwi_curve_table_free(&followed.table);
    kwi_store_free(&followed.store);
    kw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_uniform_cubic_span_has_the_textbook_bezier_points),
        cmocka_unit_test(every_segment_equals_de_boor_and_together_they_cover_the_domain),
        cmocka_unit_test(the_step_bound_holds_for_any_positive_weights_and_is_reached),
        cmocka_unit_test(a_table_that_follows_edits_equals_one_built_afresh),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
