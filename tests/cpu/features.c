/* Shapes, lengths, areas, distances and snapping, against closed forms. */
#include "tests/support/support.h"

#include <knotwork/features.h>
#include <knotwork/make.h>
#include <knotwork/reshape.h>
#include <knotwork/sections.h>
#include <knotwork/surface_ops.h>

#define P(x, y, z) DOUBLES(x, y, z)
#define MOVED(x, y, z) DOUBLES(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1)
/* A turn that takes z to (0.48, -0.64, 0.6), with its origin far away. */
#define TURNED DOUBLES(0.8, 0.6, 0, 0, -0.36, 0.48, 0.8, 0, 0.48, -0.64, 0.6, 0, 100, -200, 50, 1)

static kw_feature *point_at(const double point[3]) {
    kw_feature *made = NULL;
    assert_ok(kw_feature_from_point(point, &made, &last_error));
    return made;
}

/* These take the spline over. */
static kw_feature *edge_of(kw_curve *curve, const double *matrix) {
    kw_feature *made = NULL;
    assert_ok(kw_feature_from_curve(curve, matrix, &made, &last_error));
    kw_curve_destroy(curve);
    return made;
}

static kw_feature *face_of(kw_surface *surface, const double *matrix) {
    kw_feature *made = NULL;
    assert_ok(kw_feature_from_surface(surface, matrix, &made, &last_error));
    kw_surface_destroy(surface);
    return made;
}

static kw_curve *line(const double from[3], const double to[3]) {
    kw_curve *made = NULL;
    assert_ok(kw_curve_make_line(from, to, &made, &last_error));
    return made;
}

static kw_surface *revolved(kw_curve *profile, double degrees) {
    kw_surface *made = NULL;
    assert_ok(
        kw_surface_make_revolution(profile, P(0, 0, 0), P(0, 0, 1), degrees, &made, &last_error));
    kw_curve_destroy(profile);
    return made;
}

static kw_surface *tube(double radius, double height) {
    return revolved(line(P(radius, 0, 0), P(radius, 0, height)), 360);
}

/* The square from -1 to 1, with a hole of radius 0.5. */
static kw_surface *washer(double z) {
    kw_curve *border = CURVE(.degree = 1, POINTS_2D(0, 0, 1, 0, 1, 1, 0, 1, 0, 0));
    return with_loop(with_loop(make_square(z), border), make_circle(0.5, 0.5, 0.25));
}

/* Checks the shape and the length or the area, and destroys the feature. */
static kw_feature_desc expect(kw_feature *feature, kw_shape shape, double size) {
    kw_feature_desc desc = KW_FEATURE_DESC_INIT;
    double measure = -1;
    kw_feature_describe(feature, &desc);
    assert_int_equal(desc.shape, shape);
    assert_ok(kw_feature_measure(feature, &measure, &last_error));
    assert_near(measure, size, 1e-9 * size);
    kw_feature_destroy(feature);
    return desc;
}

static kw_comparison compare(kw_feature *a, kw_feature *b) {
    kw_comparison one = KW_COMPARISON_INIT, other = KW_COMPARISON_INIT;
    assert_ok(kw_feature_compare(a, b, &one, &last_error));
    assert_ok(kw_feature_compare(b, a, &other, &last_error));
    assert_near(one.distance, other.distance, 1e-9);
    assert_near(one.center_distance, other.center_distance, 1e-9);
    assert_near(one.angle, other.angle, 1e-9);
    assert_near(kwi_distance3(one.points[0], one.points[1]), one.distance, 1e-12);
    kw_feature_destroy(a);
    kw_feature_destroy(b);
    return one;
}

#define assert_place(got, x, y, z) assert_near(kwi_distance3(got, P(x, y, z)), 0, 1e-9)

TEST(edges_have_their_shapes_and_lengths) {
    kw_feature_desc desc =
        expect(edge_of(CURVE(POINTS_2D(0, 0, 0.3, 0.4, 2.4, 3.2, 3, 4)), NULL), KW_SHAPE_LINE, 5);
    assert_place(desc.center, 1.5, 2, 0);
    assert_place(desc.axis, 0.6, 0.8, 0);
    const double sweeps[] = {2, 90, -200, 360};
    for (size_t i = 0; i < KWI_COUNT_OF(sweeps); i++) {
        kw_curve *arc = NULL;
        assert_ok(kw_curve_make_arc(P(0, 0, 0), 7, 20, sweeps[i], &arc, &last_error));
        assert_ok(kw_curve_elevate(arc, 2, &last_error));
        desc = expect(edge_of(arc, TURNED), KW_SHAPE_CIRCLE, 7 * fabs(sweeps[i]) * KWI_PI / 180);
        assert_place(desc.center, 100, -200, 50);
        assert_near(desc.radius, 7, 1e-9);
        assert_near(desc.angle, fabs(sweeps[i]), 1e-8);
        assert_near(kwi_dot3(desc.axis, P(0.48, -0.64, 0.6)), sweeps[i] > 0 ? 1 : -1, 1e-12);
    }
    /* An ellipse of half axes 1 and 1 + e is pi (2 + e) round, but for pi e^2 / 8. */
    const double stretched[16] = {1, [5] = 1.00002, [10] = 1, [15] = 1};
    expect(edge_of(make_circle(0, 0, 1), stretched), KW_SHAPE_FREE_FORM, KWI_PI * 2.00002);
    expect(point_at(P(1, 2, 3)), KW_SHAPE_POINT, 0);
}

TEST(faces_have_their_shapes_and_areas) {
    kw_feature_desc desc = expect(face_of(washer(0), TURNED), KW_SHAPE_PLANE, 4 - KWI_PI / 4);
    assert_place(desc.axis, 0.48, -0.64, 0.6);
    desc = expect(face_of(make_sphere(), TURNED), KW_SHAPE_SPHERE, 4 * KWI_PI);
    assert_place(desc.center, 100, -200, 50);
    assert_near(desc.radius, 1, 1e-12);
    for (int degrees = 10; degrees <= 360; degrees += 175) {
        const double turn = degrees * KWI_PI / 180;
        desc = expect(face_of(revolved(line(P(3, 0, -4), P(3, 0, 4)), degrees), TURNED),
                      KW_SHAPE_CYLINDER, 24 * turn);
        assert_near(desc.radius, 3, 1e-9);
        assert_place(desc.center, 100, -200, 50);
        desc = expect(face_of(revolved(line(P(3, 0, 4), P(6, 0, 8)), degrees), TURNED),
                      KW_SHAPE_CONE, 4.5 * 5 * turn);
        assert_place(desc.center, 100, -200, 50);
        assert_place(desc.axis, 0.48, -0.64, 0.6);
        assert_near(desc.angle, 2 * atan(0.75) * 180 / KWI_PI, 1e-8);
    }
    kw_curve *ring = NULL;
    assert_ok(kw_curve_make_elliptic_arc(P(5, 0, 0), P(2, 0, 0), P(0, 0, 2), 0, 360, &ring, NULL));
    expect(face_of(revolved(ring, 360), NULL), KW_SHAPE_FREE_FORM, 40 * KWI_PI * KWI_PI);
}

TEST(distances_keep_to_ends_and_trim_loops) {
    kw_comparison found = compare(point_at(P(0.1, 0, 0.3)), face_of(washer(0), NULL));
    assert_near(found.distance, 0.5, 1e-12);
    assert_near(found.center_distance, 0.3, 1e-12);
    assert_false(found.has_angle);
    found = compare(face_of(washer(0), NULL), face_of(washer(2), MOVED(0.3, 0.1, 0)));
    assert_near(found.distance, 2, 1e-12);
    found = compare(face_of(washer(0), NULL), face_of(washer(4), MOVED(5, 0.5, 0)));
    assert_near(found.distance, 5, 1e-12);
    assert_near(found.center_distance, 4, 1e-12);
    found = compare(face_of(washer(1), NULL), face_of(tube(0.2, 3), MOVED(0.03, 0.04, 0)));
    assert_near(found.distance, 0.25, 1e-12);
    assert_near(found.angle, 90, 1e-9);
    assert_false(found.has_center_distance);
    found = compare(face_of(tube(1, 2), NULL), face_of(tube(2, 5), MOVED(12, 5, -1)));
    assert_near(found.distance, 10, 1e-12);
    assert_near(found.center_distance, 13, 1e-12);
    found = compare(face_of(make_sphere(), NULL), face_of(make_sphere(), TURNED));
    assert_near(found.distance, sqrt(52500) - 2, 1e-12);
    found = compare(edge_of(make_circle(0, 0, 1), NULL), edge_of(make_circle(0.3, -0.4, 3), NULL));
    assert_near(found.distance, 1.5, 1e-12);
    assert_near(found.center_distance, 0.5, 1e-12);
    found = compare(face_of(make_sphere(), NULL), edge_of(line(P(0, 0.1, 0), P(3, 2, 1)), NULL));
    assert_near(found.distance, 0, 1e-9);
}

TEST(angles_open_toward_the_features) {
    for (int degrees = 15; degrees < 180; degrees += 30) {
        const double c = cos(degrees * KWI_PI / 180), s = sin(degrees * KWI_PI / 180);
        kw_comparison found = compare(edge_of(line(P(2, 0, 0), P(0, 0, 0)), NULL),
                                      edge_of(line(P(0, 0, 3), P(c, s, 3)), NULL));
        assert_near(found.angle, degrees, 1e-9);
        assert_near(found.center_distance, 3, 1e-12);
        const double hinged[16] = {c, 0, s, 0, 0, 1, 0, 0, -s, 0, c, 0, c, 0, s, 1};
        found = compare(face_of(make_square(0), MOVED(1, 0, 0)), face_of(make_square(0), hinged));
        assert_near(found.angle, degrees, 1e-9);
        assert_near(found.distance, 0, 1e-9);
    }
}

TEST(no_samples_of_random_splines_are_nearer_than_their_distance) {
    random_source random = {3};
    for (int round = 0; round < 30; round++) {
        kw_curve *curve = random_curve(&random, 1 + round % 5, RATIONAL | SPATIAL);
        kw_surface *surface = random_surface(&random, 2 + round % 2, 3, RATIONAL);
        assert_ok(kw_curve_transform(curve, MOVED(0.5, 0, 2), &last_error));
        double least = INFINITY, domain[3][2], on_curve[200][3], on_surface[3];
        kw_curve_domain(curve, domain[2]);
        kw_surface_domain(surface, KW_U, domain[0]);
        kw_surface_domain(surface, KW_V, domain[1]);
        for (int i = 0; i < 200; i++) {
            kw_curve_evaluate(curve, random_between(&random, domain[2][0], domain[2][1]),
                              on_curve[i], NULL);
        }
        for (int i = 0; i < 2000; i++) {
            const double u = random_between(&random, domain[0][0], domain[0][1]);
            kw_surface_evaluate(surface, u, random_between(&random, domain[1][0], domain[1][1]),
                                on_surface, NULL, NULL);
            for (int k = 0; k < 200; k++) {
                least = fmin(least, kwi_distance3(on_curve[k], on_surface));
            }
        }
        assert_at_most(compare(edge_of(curve, NULL), face_of(surface, NULL)).distance, least);
    }
}

/* Points two pixels beside a point of the scene. */
static kw_feature *snap_near(kw_picker *picker, const kw_view *view, const double point[3],
                             kw_snap_kind kind) {
    double pixel[2];
    kw_snap snap = KW_SNAP_INIT;
    kw_feature *feature = NULL;
    assert_true(kw_view_project(view, point, pixel));
    assert_ok(
        kw_picker_snap(picker, view, pixel[0] + 1.6, pixel[1] + 1.2, 6, &snap, &feature, NULL));
    assert_int_equal(snap.kind, kind);
    assert_true(!feature == (kind == KW_SNAP_NONE));
    assert_true(kind < KW_SNAP_CENTER || kwi_distance3(snap.point, point) < 1e-6);
    return feature;
}

TEST(a_polyline_snaps_side_by_side_and_arc_by_arc) {
    const kw_polyline_desc slot = {sizeof slot, POINTS_2D(0, 0, 2, 0, 4, 0, 4, 2, 0, 2),
                                   .bulges = DOUBLES(0, 0, 1, 0, 0), .closed = true};
    kw_curve *curve = NULL;
    kw_picker *picker = NULL;
    assert_ok(kw_curve_make_polyline(&slot, &curve, &last_error));
    kw_scene *scene = scene_of(curve, NULL);
    assert_ok(kw_picker_create(scene, &picker, &last_error));
    const kw_view view = VIEW(.span = 8, AT(2, 1, 0));
    expect(snap_near(picker, &view, P(1, 0, 0), KW_SNAP_EDGE), KW_SHAPE_LINE, 4);
    expect(snap_near(picker, &view, P(0, 1, 0), KW_SNAP_EDGE), KW_SHAPE_LINE, 2);
    expect(snap_near(picker, &view, P(5, 1, 0), KW_SNAP_EDGE), KW_SHAPE_CIRCLE, KWI_PI);
    expect(snap_near(picker, &view, P(4, 2, 0), KW_SNAP_END), KW_SHAPE_POINT, 0);
    expect(snap_near(picker, &view, P(4, 1, 0), KW_SNAP_CENTER), KW_SHAPE_POINT, 0);
    snap_near(picker, &view, P(2, 1, 0), KW_SNAP_NONE);
    kw_picker_destroy(picker);
    kw_scene_destroy(scene);
}

static bool is_placed(__attribute__((unused)) void *user, const kw_pick *spline) {
    return spline->depth > 0;
}

TEST(faces_snap_where_objects_put_them_and_hide_edges) {
    kw_scene *scene = with_surface(NULL, make_square(1), NULL);
    kw_scene *part = with_surface(add_part(scene, "washer"), washer(0), NULL);
    add_object(scene, OBJECT(part, .matrix = {2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 2, 0, 0, 1}));
    kw_picker *picker = NULL;
    assert_ok(kw_picker_create(scene, &picker, &last_error));
    const kw_view view = VIEW(.span = 9, AT(2, 0, 0), ORBIT(10, 80), .perspective = 30);
    const kw_feature_desc rim =
        expect(snap_near(picker, &view, P(2.6, 0.8, 0), KW_SNAP_EDGE), KW_SHAPE_CIRCLE, 2 * KWI_PI);
    assert_near(rim.radius, 1, 1e-9);
    expect(snap_near(picker, &view, P(2, 0, 0), KW_SNAP_CENTER), KW_SHAPE_POINT, 0);
    expect(snap_near(picker, &view, P(4, 2, 0), KW_SNAP_END), KW_SHAPE_POINT, 0);
    expect(snap_near(picker, &view, P(3.4, 1.4, 0), KW_SNAP_FACE), KW_SHAPE_PLANE, 16 - KWI_PI);
    expect(snap_near(picker, &view, P(0, 0, 0), KW_SNAP_FACE), KW_SHAPE_PLANE, 4);
    kw_picker_set_filter(picker, is_placed, NULL);
    expect(snap_near(picker, &view, P(0, 0, 0), KW_SNAP_EDGE), KW_SHAPE_LINE, 4);
    assert_ok(kw_scene_set_sections(scene, &(kw_section){{2, 0, 0}, 5.2}, 1, &last_error));
    expect(snap_near(picker, &view, P(2.6, -0.8, 0), KW_SNAP_END), KW_SHAPE_POINT, 0);
    snap_near(picker, &view, P(4, 2, 0), KW_SNAP_NONE);
    kw_picker_destroy(picker);
    kw_scene_destroy(scene);
}

TEST(nonsense_is_refused) {
    kw_feature *feature = NULL, *origin = point_at(P(0, 0, 0));
    kw_curve *arch = make_arch();
    assert_refused(kw_feature_from_point(P(0, NAN, 0), &feature, &last_error), KW_ERROR_ARGUMENT,
                   "not a number");
    assert_refused(kw_feature_from_curve(arch, (double[16]){1, [3] = 1}, &feature, &last_error),
                   KW_ERROR_ARGUMENT, "not affine");
    feature = face_of(with_loop(make_square(0), make_circle(5, 5, 1)), NULL);
    assert_refused(
        kw_feature_compare(origin, feature, &(kw_comparison)KW_COMPARISON_INIT, &last_error),
        KW_ERROR_ARGUMENT, "keep nothing");
    kw_feature_destroy(feature);
    kw_feature_destroy(origin);
    kw_curve_destroy(arch);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edges_have_their_shapes_and_lengths),
        cmocka_unit_test(faces_have_their_shapes_and_areas),
        cmocka_unit_test(distances_keep_to_ends_and_trim_loops),
        cmocka_unit_test(angles_open_toward_the_features),
        cmocka_unit_test(no_samples_of_random_splines_are_nearer_than_their_distance),
        cmocka_unit_test(a_polyline_snaps_side_by_side_and_arc_by_arc),
        cmocka_unit_test(faces_snap_where_objects_put_them_and_hide_edges),
        cmocka_unit_test(nonsense_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
