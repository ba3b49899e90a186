/* Parts and objects: ids, numbering, limits, copies, and the placements that follow them. */
#include "tests/support/support.h"

#include "cpu/scene/placements.h"

#include <knotwork/guides.h>

/* The part "ball" is a sphere and an arch, and "pair" places it at x = -2 and x = 2. */
static kw_scene *make_pairs(kw_scene **ball, kw_scene **pair) {
    kw_scene *scene = scene_of(make_arch(), NULL);
    *ball = with_surface(add_part(scene, "ball"), make_sphere(), NULL);
    scene_take(*ball, make_arch(), NULL);
    *pair = add_part(scene, "pair");
    add_object(*pair, OBJECT(*ball, .name = "left", SHIFT(-2, 0, 0), COLORED(0, 0, 255)));
    add_object(*pair, OBJECT(*ball, .name = "right", SHIFT(2, 0, 0)));
    return scene;
}

TEST(ids_outlive_other_edits_and_are_not_used_again) {
    kw_scene *ball, *pair, *scene = make_pairs(&ball, &pair), *copy = NULL;
    const kw_object_id first = add_object(scene, OBJECT(pair)),
                       second = add_object(scene, OBJECT(ball, .name = "b"));
    assert_ok(kw_scene_remove_object(scene, first, &last_error));
    const kw_object_id third = add_object(scene, OBJECT(pair));
    assert_true(third != first && third != 0);
    assert_refused(kw_scene_set_object(scene, first, OBJECT(ball), &last_error), KW_ERROR_ARGUMENT,
                   "no object");
    assert_ok(kw_scene_copy(scene, &copy, &last_error));
    kw_scene_destroy(scene);
    kw_object object = KW_OBJECT_INIT;
    assert_false(kw_scene_object(copy, first, &object));
    assert_true(kw_scene_object(copy, second, &object));
    assert_string_equal(object.name, "b");
    assert_ptr_equal(object.part, kw_scene_find_part(copy, "ball"));
    assert_int_equal(kw_scene_object_id(copy, 1), third);
    assert_int_equal(kw_scene_placed_count(copy, KW_SURFACE), 3);
    kw_scene_destroy(copy);
}

TEST(numbers_count_hidden_splines_and_lead_to_their_objects) {
    kw_scene *ball, *pair, *scene = make_pairs(&ball, &pair), *flat = NULL;
    add_object(scene, OBJECT(pair, .hidden = true));
    const kw_object_id shown =
        add_object(scene, OBJECT(pair, .matrix = {0, 3, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 5, 1},
                                 COLORED(255, 0, 0)));
    kw_placement found = KW_PLACEMENT_INIT;
    kw_object_id path[KW_MAX_PART_DEPTH];
    assert_true(kw_scene_locate(scene, KW_CURVE, 4, &found, path));
    assert_true(found.depth == 2 && path[0] == shown && path[1] == kw_scene_object_id(pair, 1));
    assert_true(found.first[KW_CURVE] == 4 && found.first[KW_SURFACE] == 3 &&
                found.matrix[13] == 6);
    assert_false(kw_scene_locate(scene, KW_CURVE, 5, &found, NULL));

    assert_ok(kw_scene_flatten(scene, &flat, &last_error));
    assert_int_equal(kw_scene_curve_count(flat), 3);
    assert_point(kw_scene_curve(flat, 1), 0.5, 1.5, 0, 5,
                 1e-15); /* (2, 1.5) less 2 in x, swapped */
    kw_surface_style style = KW_SURFACE_STYLE_INIT;
    kw_scene_surface_style(flat, 0, &style);
    assert_true(style.has_color && style.color.r == 255 &&
                style.color.b == 0); /* the outer colour */
    double low[3], high[3];
    assert_true(kw_scene_bounds(scene, low, high));
    assert_near(low[1], -9, 1e-4);
    assert_near(high[1], 18, 1e-4);
    assert_near(high[2], 6, 1e-4);
    kw_scene_destroy(flat);
    kw_scene_destroy(scene);
}

TEST(cycles_and_expansions_are_refused_and_change_nothing) {
    kw_scene *ball, *pair, *scene = make_pairs(&ball, &pair), *other = scene_of(make_arch(), NULL);
    assert_refused(kw_scene_add_object(ball, OBJECT(pair), NULL, &last_error), KW_ERROR_ARGUMENT,
                   "\"pair\" holds itself");
    assert_refused(kw_scene_add_object(other, OBJECT(pair), NULL, &last_error), KW_ERROR_ARGUMENT,
                   "not one of");
    assert_refused(kw_scene_add_object(scene, OBJECT(pair, .matrix = {1}), NULL, &last_error),
                   KW_ERROR_ARGUMENT, "not affine");
    assert_refused(kw_scene_remove_part(scene, ball, &last_error), KW_ERROR_ARGUMENT,
                   "still places");
    assert_int_equal(kw_scene_placed_count(pair, KW_CURVE), 2);
    for (int copies = 1; copies <= 2; copies++) {
        kw_scene *inner = ball;
        kw_status status = KW_OK;
        int level = 0;
        while (status == KW_OK) {
            char name[32];
            snprintf(name, sizeof name, "%d by %d", ++level, copies);
            kw_scene *outer = add_part(scene, name);
            for (int i = 0; i < copies && status == KW_OK; i++) {
                status = kw_scene_add_object(outer, OBJECT(inner), NULL, &last_error);
            }
            inner = outer;
        }
        assert_refused(status, KW_ERROR_LIMIT, copies == 1 ? "256 levels" : "4000000 placed parts");
        assert_int_equal(level, copies == 1 ? 257 : 21); /* 2^22 - 2 is the first past the limit */
    }
    kw_scene_destroy(other);
    kw_scene_destroy(scene);
}

TEST(guides_follow_the_tree_and_keep_their_colour) {
    kw_scene *ball, *pair, *scene = make_pairs(&ball, &pair), *flat = NULL;
    add_object(scene, OBJECT(pair, SHIFT(0, 0, 7), COLORED(255, 0, 0)));
    assert_ok(kw_scene_add_curve_guides(ball, ball, 0, KW_GUIDE_KNOTS, &last_error));
    assert_ok(kw_scene_add_guides(scene, scene, KW_GUIDE_HULL, &last_error));
    assert_ok(kw_scene_flatten(scene, &flat, &last_error));
    assert_int_equal(kw_scene_curve_count(flat), 8);
    for (size_t i = 1; i < 8; i++) {
        kw_curve_style style = KW_CURVE_STYLE_INIT;
        kw_scene_curve_style(flat, i, &style);
        assert_int_equal(style.color.r == 255, i == 2 || i == 4);
    }
    double low[3], high[3];
    kw_curve_bounds(kw_scene_curve(flat, 7), low, high);
    assert_true(low[0] == 2 && high[0] == 6 && high[1] == 2 && low[2] == 7);
    kw_scene_destroy(flat);
    kw_scene_destroy(scene);
}

static kw_status measure_part(__attribute__((unused)) void *user,
                              __attribute__((unused)) size_t serial, const kw_scene *part,
                              kwi_box *box, __attribute__((unused)) kw_error *error) {
    if (part) {
        *box =
            part->curves.count ? (kwi_box){{0}, {(double)part->curves.count, 1, 1}} : KWI_EMPTY_BOX;
    }
    return KW_OK;
}

typedef struct comparison {
    const kwi_placements *kept;
    const kwi_indexes *found;
    size_t next, next_found;
} comparison;

static bool compare_placement(void *user, const kw_placement *expected) {
    comparison *work = user;
    while (!work->kept->list.items[work->next].part) {
        work->next++;
    }
    const kwi_placement *got = &work->kept->list.items[work->next];
    const kwi_affine map = kwi_affine_of_matrix(expected->matrix);
    assert_ptr_equal(got->part, expected->part);
    assert_memory_equal(&got->map, &map, sizeof map);
    assert_true(got->appearance.hidden == expected->hidden &&
                got->appearance.color.r == expected->color.r);
    assert_int_equal(got->first[KW_CURVE], expected->first[KW_CURVE]);
    const double x = expected->matrix[12], length = (double)expected->part->curves.count;
    if (!expected->hidden && length > 0 && x + length >= 0 && x <= 3) {
        assert_true(work->next_found < work->found->count);
        assert_int_equal(work->found->items[work->next_found++], work->next);
    }
    work->next++;
    return true;
}

static void edit_at_random(kw_scene *scene, random_source *random) {
    const char names[2][2] = {{(char)('a' + random_below(random, 6))},
                              {(char)('a' + random_below(random, 6))}};
    kw_scene *part = kw_scene_find_part(scene, names[0]),
             *holder = kw_scene_find_part(scene, names[1]);
    part = part ? part : add_part(scene, names[0]);
    holder = holder && random_below(random, 4) == 0 ? holder : scene;
    const kw_object_id id =
        kw_scene_object_id(holder, (size_t)random_below(random, (int)holder->held.count + 1));
    kw_object object = *OBJECT(
        part, SHIFT(random_between(random, -9, 9), 0, 0), .hidden = random_below(random, 6) == 0,
        .has_color = random_below(random, 2), .color.r = (uint8_t)random_below(random, 256));
    const int choice = random_below(random, 16);
    if (choice < 3 && holder->held.count < (holder == scene ? 30 : 2)) {
        kw_scene_add_object(holder, &object, NULL, NULL); /* refused if it would hold itself */
    } else if (choice < 6) {
        kw_scene_remove_object(scene, id, NULL);
    } else if (choice == 6) {
        kw_scene_remove_part(scene, part, NULL);
    } else if (choice == 7) {
        scene_take(random_below(random, 4) ? part : scene, make_arch(), NULL);
    } else if (choice == 8) {
        kw_scene_remove_curve(part, 0, NULL);
    } else if (id) {
        object.part = choice == 9 && random_below(random, 4) == 0
                          ? part
                          : scene->objects.items[(uint32_t)id].part;
        kw_scene_set_object(scene, id, &object, NULL);
    }
}

TEST(placements_follow_any_series_of_edits) {
    random_source random = {13};
    kw_scene *scene = scene_of(make_arch(), NULL);
    kwi_placements kept = {0};
    kwi_indexes found = {0};
    const kwi_frustum slab = {{{1, 0, 0, 0}, {-1, 0, 0, 3}}};
    for (int round = 0; round < 4000; round++) {
        for (int edits = random_below(&random, round % 100 ? 6 : 3000); edits > 0; edits--) {
            edit_at_random(scene, &random);
        }
        assert_ok(kwi_placements_follow(&kept, scene, measure_part, NULL, &last_error));
        kwi_placements_number(&kept);
        assert_true(kwi_box_index_search(&kept.boxes, &slab, &found));
        comparison work = {.kept = &kept, .found = &found};
        kw_scene_visit(scene, compare_placement, &work);
        assert_int_equal(work.next_found, found.count);
    }
    KWI_RELEASE(found);
    kwi_placements_free(&kept);
    kw_scene_destroy(scene);
}

TEST(the_smallest_span_counts_a_part_that_is_brought_back_from_afar) {
    kw_scene *scene = scene_of(make_arch(), NULL), *ring = add_part(scene, "ring");
    scene_take(ring, make_circle(1e6, 0, 1), NULL);
    add_object(scene, OBJECT(ring, SHIFT(-1e6, 0, 0)));
    add_object(scene, OBJECT(ring, SHIFT(1e9, 0, 0), .hidden = true));
    const kw_camera camera = {sizeof camera, .width = 100};
    assert_near(kw_camera_smallest_span(&camera, scene), 100 * KW_SMALLEST_PIXEL * 2e6, 1e-9);
    kw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_smallest_span_counts_a_part_that_is_brought_back_from_afar),
        cmocka_unit_test(ids_outlive_other_edits_and_are_not_used_again),
        cmocka_unit_test(numbers_count_hidden_splines_and_lead_to_their_objects),
        cmocka_unit_test(cycles_and_expansions_are_refused_and_change_nothing),
        cmocka_unit_test(guides_follow_the_tree_and_keep_their_colour),
        cmocka_unit_test(placements_follow_any_series_of_edits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
