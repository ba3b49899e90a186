#include "tests/support/support.h"

kw_curve *make_rectangle(double left, double bottom, double right, double top) {
    return CURVE(.degree = 1, POINTS_2D(left, bottom, right, bottom, right, top, left, top));
}

kw_scene *with_fill(kw_scene *scene, kw_curve *first, kw_curve *second, const kw_fill *style) {
    const kw_curve *curves[2] = {first, second};
    const kw_loop loops[2] = {{curves, 1}, {curves + 1, 1}};
    kw_fill fill = style ? *style : (kw_fill)KW_FILL_INIT;
    fill.loops = loops;
    fill.loop_count = second ? 2 : 1;
    if (!scene) {
        assert_ok(kw_scene_create(&scene, &last_error));
    }
    assert_ok(kw_scene_add_fill(scene, &fill, &last_error));
    kw_curve_destroy(first);
    kw_curve_destroy(second);
    return scene;
}

static kw_color random_color(random_source *random) {
    static const kw_color colors[] = {
        {200, 0, 0, 255}, {200, 0, 0, 255}, {0, 60, 220, 255}, {0, 150, 0, 120}};
    return colors[random_below(random, 4)];
}

static kw_curve *any_curve(random_source *random, unsigned traits) {
    const int degree = 1 + random_below(random, 5);
    return random_curve(random, degree, traits | (unsigned)random_below(random, 4));
}

void add_random_mark(random_source *random, kw_scene *holder) {
    const double unit = exp(random_between(random, -4.5, -1));
    const double dash[] = {2 * unit, unit, 0, unit, 3 * unit};
    const size_t dash_count = (size_t)random_below(random, 6);
    const int kind = random_below(random, 8);
    kw_fill fill = KW_FILL_INIT;
    fill.has_color = random_below(random, 4) > 0;
    fill.color = random_color(random);
    fill.width = random_between(random, 0.5, 4);
    if (kind < 3) {
        kw_curve_style style = *STYLE(.has_color = fill.has_color, .color = fill.color,
                                      .width = fill.width, .dash = dash, .dash_count = dash_count);
        style.dash_offset = random_between(random, -1, 1);
        style.dash_fitted = kind == 0;
        scene_take(holder, any_curve(random, kind == 1 ? SPATIAL : 0), &style);
        return;
    }
    const double angle = random_between(random, 0, 7), c = cos(angle), s = sin(angle);
    const kw_hatch hatches[] = {{{0.1, 0.2}, {c, s}, {-s * unit, 2 * c * unit}, dash, dash_count},
                                {{0}, {s, -c}, {0.2 * c, 0.2 * s}, NULL, 0}};
    fill.rule = (kw_fill_rule)random_below(random, 2);
    fill.before = (size_t)random_below(random, 4);
    fill.is_mask = kind == 3;
    fill.hatches = hatches;
    fill.hatch_count = kind > 5 ? (size_t)kind - 5 : 0;
    kw_curve *first = any_curve(random, 0);
    with_fill(holder, first, random_below(random, 2) ? any_curve(random, 0) : NULL, &fill);
}

kw_scene *random_drawing(random_source *random) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_create(&scene, &last_error));
    kw_scene *part = add_part(scene, "symbol");
    for (int i = 0; i < 6; i++) {
        add_random_mark(random, i % 3 ? scene : part);
    }
    for (int i = 0; i < 2; i++) {
        kw_object object = *OBJECT(part, SHIFT(0, 0, 0));
        for (int k = 0; k < 15; k++) {
            object.matrix[k] = k % 4 < 3 ? random_between(random, -0.6, 0.6) : 0;
        }
        object.has_color = random_below(random, 2);
        object.color = random_color(random);
        object.has_order = random_below(random, 3) > 0;
        object.before = (size_t)random_below(random, 3);
        object.before_fill = (size_t)random_below(random, 3);
        add_object(scene, &object);
    }
    return scene;
}
