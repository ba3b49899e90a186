#include "tests/support/support.h"

kw_error last_error;

void check_status(kw_status got, kw_status expected, const char *words, const char *file,
                  int line) {
    if (got != expected) {
        print_error("status %d, expected %d: %s\n", got, expected, got ? last_error.message : "");
        _fail(file, line);
    }
    if (got != KW_OK) {
        check_contains(last_error.message, words, file, line);
    }
}

void check_near(double got, double expected, double within, const char *file, int line) {
    if (!(fabs(got - expected) <= within)) {
        print_error("%.17g is not within %g of %.17g\n", got, within, expected);
        _fail(file, line);
    }
}

void check_at_most(double got, double most, const char *file, int line) {
    if (!(got <= most)) {
        print_error("%.17g is above %.17g\n", got, most);
        _fail(file, line);
    }
}

void check_contains(const char *text, const char *words, const char *file, int line) {
    if (!text || !strstr(text, words)) {
        print_error("\"%s\" lacks \"%s\"\n", text ? text : "", words);
        _fail(file, line);
    }
}

void check_point(const kw_curve *curve, double u, const double expected[3], double within,
                 const char *file, int line) {
    double point[3];
    check_status(kw_curve_evaluate(curve, u, point, &last_error), KW_OK, "", file, line);
    for (int c = 0; c < 3; c++) {
        check_near(point[c], expected[c], within, file, line);
    }
}

kw_curve *make_curve(const kw_curve_desc *desc) {
    kw_curve *curve = NULL;
    assert_ok(kw_curve_create(desc, &curve, &last_error));
    return curve;
}

kw_curve *make_arch(void) {
    return CURVE(POINTS_2D(0, 0, 1, 2, 3, 2, 4, 0));
}

kw_curve *make_circle(double x, double y, double radius) {
    const double left = x - radius, right = x + radius, low = y - radius, high = y + radius;
    const double w = sqrt(0.5);
    return CURVE(.degree = 2,
                 POINTS_2D(right, y, right, high, x, high, left, high, left, y, left, low, x, low,
                           right, low, right, y),
                 WEIGHTS(1, w, 1, w, 1, w, 1, w, 1), KNOTS(0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4));
}

kw_scene *scene_of(kw_curve *curve, const kw_curve_style *style) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_create(&scene, &last_error));
    scene_take(scene, curve, style);
    return scene;
}

void scene_take(kw_scene *scene, kw_curve *curve, const kw_curve_style *style) {
    assert_ok(kw_scene_add_curve(scene, curve, style, &last_error));
    kw_curve_destroy(curve);
}

kw_view make_view(kw_camera camera) {
    if (camera.width == 0) {
        camera.width = 320;
        camera.height = 240;
    }
    kw_view view = KW_VIEW_INIT;
    assert_ok(kw_camera_view(&camera, &view, &last_error));
    return view;
}

/* SplitMix64. */
double random_between(random_source *random, double low, double high) {
    uint64_t bits = random->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return low + (high - low) * ldexp((double)((bits ^ bits >> 31) >> 11), -53);
}

int random_below(random_source *random, int count) {
    return (int)random_between(random, 0, count);
}

kw_curve *random_curve(random_source *random, int degree, unsigned traits) {
    enum {
        MOST = KW_MAX_DEGREE + 12
    };
    const int count = degree + 4 + random_below(random, 8);
    double points[MOST][3], weights[MOST], knots[2 * MOST];
    for (int i = 0; i < count; i++) {
        for (int c = 0; c < 3; c++) {
            points[i][c] = c < 2 || traits & SPATIAL ? random_between(random, -1, 1) : 0;
        }
        weights[i] = traits & RATIONAL ? exp(random_between(random, -1.5, 1.5)) : 1;
    }
    knots[0] = random_between(random, -3, 3);
    for (int i = 1; i <= count + degree; i++) {
        const bool outer = i <= degree || i > count;
        const bool may_repeat = degree > 1 && (i - degree) % 2 == 0 && i < count;
        const bool repeats = outer ? !(traits & UNCLAMPED) : may_repeat && !random_below(random, 3);
        knots[i] = knots[i - 1] + (repeats ? 0 : random_between(random, 0.05, 1));
    }
    return CURVE(.degree = degree, .point_count = (size_t)count, .points = points[0],
                 .weights = weights, .knots.values = knots,
                 .knots.count = (size_t)count + (size_t)degree + 1);
}

kw_scene *add_part(kw_scene *scene, const char *name) {
    kw_scene *part = NULL;
    assert_ok(kw_scene_add_part(scene, name, &part, &last_error));
    return part;
}

kw_object_id add_object(kw_scene *holder, const kw_object *object) {
    kw_object_id id = 0;
    assert_ok(kw_scene_add_object(holder, object, &id, &last_error));
    return id;
}

kw_rasterizer *rasterizer_of(const kw_scene *scene) {
    kw_rasterizer *rasterizer = NULL;
    assert_ok(kw_rasterizer_create(scene, &rasterizer, &last_error));
    return rasterizer;
}
