/* knotwork::cpu with too little memory. */
#include "tests/failure/sweep.h"

#include <knotwork/basis.h>
#include <knotwork/features.h>
#include <knotwork/guides.h>
#include <knotwork/make.h>
#include <knotwork/measure.h>
#include <knotwork/pick.h>
#include <knotwork/reference.h>
#include <knotwork/reshape.h>
#include <knotwork/solids.h>
#include <knotwork/surface_ops.h>

static kw_error *const error = &last_error;
static const double origin[3] = {0}, x_axis[3] = {1, 0, 0}, y_axis[3] = {0, 1, 0};
static const double projective[16] = {2, 0, 0, 0.01, 0, 1, 0, 0, 0, 0, 1, 0, 1, 2, 3, 1};
static double numbers[3 * 200];

static kw_status with_numbers(kw_status status) {
    note(numbers, sizeof numbers);
    memset(numbers, 0, sizeof numbers);
    return status;
}

TEST(making_curves) {
    kw_curve **made = &work.out.curve;
    SWEEP(kw_curve_make_line(origin, x_axis, made, error));
    SWEEP(kw_curve_make_arc(origin, 2, 10, 300, made, error));
    SWEEP(kw_curve_make_elliptic_arc(origin, x_axis, y_axis, 0, 360, made, error));
    SWEEP(kw_curve_make_arc_through(origin, x_axis, y_axis, made, error));
    SWEEP(kw_curve_make_parabola(origin, x_axis, y_axis, -1, 2, made, error));
    SWEEP(kw_curve_make_hyperbola(origin, x_axis, y_axis, -3, 3, made, error));
    SWEEP(kw_curve_make_conic(origin, x_axis, y_axis, 0.7, made, error));
    const kw_polyline_desc sides = {sizeof sides, POINTS_2D(0, 0, 1, 0, 1, 1),
                                    .bulges = DOUBLES(0, 1, 0), .closed = true};
    SWEEP(kw_curve_make_polyline(&sides, made, error));
}

TEST(fitting) {
    const kw_fit_desc ways[] = {
        {.degree = 4},
        {.method = KW_FIT_CATMULL_ROM},
        {.method = KW_FIT_LEAST_SQUARES, .control_points = 5},
        {.method = KW_FIT_LEAST_SQUARES, .tolerance = 0.05},
        {.method = KW_FIT_POLYGON},
        {.method = KW_FIT_GREVILLE},
    };
    const double points[] = {0, 0, 1, 2, 2, 3, 4, 3, 5, 1, 6, 0, 5, -2, 3, -3, 2, -2, 1, -2};
    for (size_t i = 0; i < 2 * KWI_COUNT_OF(ways); i++) {
        kw_fit_desc desc = ways[i / 2];
        desc.size = sizeof desc;
        desc.dimension = 2;
        desc.point_count = KWI_COUNT_OF(points) / 2;
        desc.points = points;
        desc.closed = i % 2;
        SWEEP(kw_curve_fit(&desc, &work.out.curve, error));
    }
}

static kw_status tabulate(const kw_basis *basis) {
    kw_basis_table *table = NULL;
    kw_status status =
        kw_basis_table_create(basis, DOUBLES(0.5, 3), 2, 1, KW_FROM_RIGHT, &table, error);
    if (status == KW_OK) {
        status = kw_basis_table_apply(table, basis->knots, 9, 1, numbers, error);
    }
    kw_basis_table_destroy(table);
    return with_numbers(status);
}

TEST(bases) {
    given.curve = make_circle(0, 0, 1);
    const kw_basis basis = kw_curve_basis(given.curve);
    SWEEP(kw_basis_graph(&basis, 3, &work.out.curve, error));
    SWEEP(kw_function_graph(&basis, basis.knots, 9, 1, &work.out.curve, error));
    SWEEP(tabulate(&basis));
}

static kw_status join_both_ways(bool fewest_knots) {
    const kw_curve *parts[] = {work.out.curve, work.second_out.curve};
    const kw_join_options options = {sizeof options, .fewest_knots = fewest_knots};
    kw_curve *joined = NULL;
    const kw_status status = kw_curve_join(parts, 2, &options, &joined, error);
    if (status == KW_OK) {
        kw_curve_destroy(work.in.curve);
        work.in.curve = joined;
    }
    assert_true(status == KW_OK || !joined);
    return status;
}

static void cut_in_two(void) {
    assert_ok(kw_curve_split(work.in.curve, 0.4, &work.out.curve, &work.second_out.curve, error));
    assert_ok(kw_curve_elevate(work.out.curve, 1, error));
}

TEST(reshaping_curves) {
    kw_curve **curve = &work.in.curve;
    for (kw_knot_kind kind = KW_KNOTS_CLAMPED; kind <= KW_KNOTS_PERIODIC; kind++) {
        clear_given(NULL);
        given.curve = CURVE(POINTS_2D(0, 0, 1, 2, 3, 2, 4, 0, 2, -1), WEIGHTS(1, 2, 1, 1.5, 1),
                            .knots.kind = kind);
        SWEEP(kw_curve_copy(*curve, &work.out.curve, error));
        SWEEP(kw_curve_set_domain(*curve, 2, 5, error));
        SWEEP(kw_curve_insert_knot(*curve, 0.3, 2, error));
        SWEEP(kw_curve_refine(*curve, DOUBLES(0.7, 0.1), 2, error));
        SWEEP(kw_curve_subdivide(*curve, 2, error));
        SWEEP(kw_curve_transform(*curve, projective, error));
        SWEEP(kw_curve_clamp(*curve, error));
        SWEEP(kw_curve_extract(*curve, 0.1, 0.9, &work.out.curve, error));
        SWEEP(kw_curve_split(*curve, 0.3, &work.out.curve, &work.second_out.curve, error));
        SWEEP(kw_curve_to_bezier(*curve, error));
        SWEEP(kw_curve_elevate(*curve, 2, error));
        SWEEP(with_numbers(kw_curve_reduce(*curve, 1, numbers, error)));
        SWEEP_AFTER(cut_in_two(), join_both_ways(false));
        SWEEP_AFTER(cut_in_two(), join_both_ways(true));
        assert_ok(kw_curve_insert_knot(given.curve, 0.3, 2, error));
        SWEEP(kw_curve_remove_knot(*curve, 0.3, 2, 0, NULL, error));
        SWEEP(kw_curve_simplify(*curve, 0, NULL, error));
    }
}

static bool note_vertex(__attribute__((unused)) void *user, const kw_vertex *vertex) {
    note(vertex->point, sizeof vertex->point);
    return true;
}

static bool note_cubic(__attribute__((unused)) void *user, const kw_cubic *cubic) {
    note(cubic->u, sizeof cubic->u);
    return true;
}

/* With no room for its table it takes another way, on which the last digits differ. */
static kw_status evaluate_many(const kw_curve *curve, const double *parameters, size_t count) {
    double points[200][3] = {0};
    const kw_status status = kw_curve_evaluate_many(curve, parameters, count, points[0], error);
    for (size_t i = 0; status == KW_OK && i < count; i++) {
        assert_point(curve, parameters[i], points[i][0], points[i][1], 0, 1e-12);
    }
    return status;
}

TEST(measuring) {
    const kw_curve *curve = given.curve = make_circle(0, 0, 1);
    double parameters[200];
    for (int i = 0; i < 200; i++) {
        parameters[i] = i * 37 % 200 / 50.0;
    }
    SWEEP(evaluate_many(curve, parameters, 200));
    SWEEP(with_numbers(kw_curve_derivatives(curve, 0.5, 40, KW_FROM_LEFT, numbers, error)));
    SWEEP(with_numbers(kw_curve_length(curve, NULL, numbers, error)));
    SWEEP(with_numbers(kw_curve_parameters_at_lengths(curve, NULL, parameters, 5, numbers, error)));
    SWEEP(with_numbers(kw_curve_divide(curve, NULL, 5, numbers, error)));
    SWEEP(kw_curve_polyline(curve, NULL, note_vertex, NULL, error));
    SWEEP(kw_curve_cubics(curve, NULL, note_cubic, NULL, error));
}

TEST(surfaces) {
    const kw_curve *curve = given.curve = make_arch();
    given.surface = make_trimmed_sheet();
    assert_ok(kw_surface_add_edge(given.surface, curve, error));
    kw_surface **surface = &work.in.surface, **made = &work.out.surface;
    kw_surface_desc desc = KW_SURFACE_DESC_INIT;
    kw_surface_describe(given.surface, &desc);
    SWEEP(kw_surface_create(&desc, made, error));
    SWEEP(kw_surface_copy(*surface, made, error));
    SWEEP(kw_surface_add_loop(*surface, (const kw_curve *[]){curve, curve}, 2, error));
    SWEEP(kw_surface_add_edge(*surface, curve, error));
    SWEEP(with_numbers(kw_surface_derivatives(*surface, 0.3, 0.4, 5, numbers, error)));
    SWEEP(kw_surface_transform(*surface, projective, error));
    SWEEP(kw_surface_transpose(*surface, error));
    SWEEP(kw_surface_make_extrusion(curve, y_axis, made, error));
    SWEEP(kw_surface_make_revolution(curve, origin, x_axis, 270, made, error));
    for (kw_direction way = KW_U; way <= KW_V; way++) {
        SWEEP(kw_surface_reverse(*surface, way, error));
        SWEEP(kw_surface_insert_knot(*surface, way, 0.3, 1, error));
        SWEEP(kw_surface_refine(*surface, way, DOUBLES(0.6, 0.2), 2, error));
        SWEEP(kw_surface_subdivide(*surface, way, 2, error));
        SWEEP(kw_surface_elevate(*surface, way, 2, error));
        SWEEP(kw_surface_clamp(*surface, way, error));
        SWEEP(kw_surface_to_bezier(*surface, way, error));
        SWEEP(kw_surface_extract(*surface, way, 0.2, 0.7, made, error));
        SWEEP(kw_surface_split(*surface, way, 0.5, made, &work.second_out.surface, error));
        SWEEP(kw_surface_isocurve(*surface, way, 0.3, &work.out.curve, error));
    }
}

TEST(scenes) {
    given = (workpieces){make_arch(), make_trimmed_sheet(), make_mixed_scene()};
    kw_scene **scene = &work.in.scene;
    const kw_curve_style *pen = STYLE(.name = "new", .layer = "other");
    const kw_surface_style *style = SURFACE_STYLE(.name = "new", .texture_path = "new.png",
                                                  .texture = &(kw_image){1, 1, &(kw_color)WHITE});
    SWEEP(kw_scene_create(&work.out.scene, error));
    SWEEP(kw_scene_copy(*scene, &work.out.scene, error));
    SWEEP(kw_scene_insert_curve(*scene, 1, given.curve, pen, error));
    SWEEP(kw_scene_replace_curve(*scene, 1, given.curve, pen, error));
    SWEEP(kw_scene_set_curve_style(*scene, 0, pen, error));
    SWEEP(kw_scene_move_curve_point(*scene, 0, 1, y_axis, error));
    SWEEP(kw_scene_remove_curve(*scene, 0, error));
    SWEEP(kw_scene_insert_surface(*scene, 1, given.surface, style, error));
    SWEEP(kw_scene_replace_surface(*scene, 0, given.surface, style, error));
    SWEEP(kw_scene_set_surface_style(*scene, 0, style, error));
    SWEEP(kw_scene_move_surface_point(*scene, 0, 1, y_axis, error));
    SWEEP(kw_scene_remove_surface(*scene, 0, error));
    const kw_scene_settings settings = {sizeof settings, .units = "mm"};
    SWEEP(kw_scene_set_settings(*scene, &settings, error));
}

TEST(guides) {
    given.scene = make_mixed_scene();
    kw_scene **scene = &work.in.scene;
    const unsigned of_curves = KW_GUIDE_POLYGON | KW_GUIDE_KNOTS | KW_GUIDE_HULL | KW_GUIDE_COMB;
    SWEEP(kw_scene_add_guides(*scene, *scene, of_curves | KW_GUIDE_STORED_EDGES, error));
    SWEEP(kw_scene_add_curve_guides(*scene, given.scene, 0, of_curves, error));
    SWEEP(
        kw_scene_add_surface_guides(*scene, *scene, 1, KW_GUIDE_EDGES | KW_GUIDE_ISOLINES, error));
}

TEST(meshes) {
    given.scene = make_mixed_scene();
    const kw_mesh_options coarse = {sizeof coarse, .tolerance = 0.2};
    SWEEP(kw_surface_mesh(kw_scene_surface(given.scene, 1), &coarse, &work.mesh, error));
    SWEEP(kw_scene_mesh(work.in.scene, &coarse, &work.mesh, error));
}

static kw_scene *part_named(const char *name) {
    return kw_scene_find_part(work.in.scene, name);
}

TEST(objects) {
    given = (workpieces){make_arch(), make_square(0), make_assembly()};
    kw_scene **scene = &work.in.scene, *part = NULL;
    const kw_object_id id = kw_scene_object_id(given.scene, 0);
    SWEEP(kw_scene_copy(*scene, &work.out.scene, error));
    SWEEP(kw_scene_copy(part_named("pair"), &work.out.scene, error));
    SWEEP(kw_scene_flatten(*scene, &work.out.scene, error));
    SWEEP(kw_scene_add_part(*scene, "new", &part, error));
    SWEEP(kw_scene_remove_part(*scene, part_named("spare"), error));
    SWEEP(kw_scene_add_object(part_named("peg"), OBJECT(part_named("spare"), .name = "new"), NULL,
                              error));
    SWEEP(kw_scene_set_object(*scene, id, OBJECT(part_named("spare"), .name = "new"), error));
    SWEEP(kw_scene_remove_object(*scene, id, error));
    SWEEP(kw_scene_add_curve(part_named("peg"), given.curve, NULL, error));
    SWEEP(kw_scene_add_surface(part_named("peg"), given.surface, NULL, error));
    SWEEP(kw_scene_mesh(*scene, &(kw_mesh_options){sizeof(kw_mesh_options), .tolerance = 0.5},
                        &work.mesh, error));
}

static kw_status measure_solids(void) {
    kw_solids *solids = NULL;
    kw_status status = kw_scene_find_solids(work.in.scene, &solids, error);
    if (status == KW_OK) {
        kw_solid solid = KW_SOLID_INIT;
        kw_solids_describe(solids, 0, &solid);
        assert_int_equal(solid.cavity_count, 1);
        note(solid.edge_faces, 2 * solid.edge_count * sizeof(size_t));
        status = kw_solids_measure(solids, 0, NULL, numbers, numbers + 1, error);
    }
    kw_solids_destroy(solids);
    return with_numbers(status);
}

/* A box with a peg for a cavity. Its lid is in two parts, whose loops leave their domains. */
TEST(solids) {
    kw_scene *scene = given.scene = with_box(NULL, DOUBLES(-2, -2, -1), DOUBLES(2, 2, 4));
    for (int half = 0; half < 2; half++) {
        kw_surface *lid = NULL;
        assert_ok(kw_surface_copy(kw_scene_surface(scene, 5), &lid, error));
        const double side = half ? 2 : -1;
        with_loop(lid, CURVE(.degree = 1, POINTS_2D(0.3, -1, side, -1, side, 2, 0.3, 2)));
        with_surface(scene, lid, NULL);
    }
    assert_ok(kw_scene_remove_surface(scene, 5, error));
    with_peg(scene);
    SWEEP(measure_solids());
}

static kw_picker *picker;

static kw_status pick_at(const double point[3]) {
    const kw_view view = VIEW(.span = 8);
    double pixel[2];
    assert_true(kw_view_project(&view, point, pixel));
    kw_pick pick = KW_PICK_INIT;
    kw_status status = picker ? KW_OK : kw_picker_create(work.in.scene, &picker, error);
    if (status == KW_OK) {
        status = kw_picker_pick(picker, &view, pixel[0], pixel[1], 2, &pick, error);
    }
    assert_true(status != KW_OK || pick.found);
    note(pick.point, sizeof pick.point);
    return status;
}

static void drop_picker(void) {
    kw_picker_destroy(picker);
    picker = NULL;
}

static void pick_and_edit(void) {
    drop_picker();
    assert_ok(pick_at(origin));
    scene_take(work.in.scene, make_circle(0, -2, 0.5), NULL);
    with_surface(work.in.scene, make_square(3), NULL);
}

TEST(picking) {
    given.scene = make_mixed_scene();
    SWEEP_AFTER(drop_picker(), pick_at(DOUBLES(2, 1.5, 0)));
    SWEEP_AFTER(drop_picker(), pick_at(DOUBLES(2, -0.6, 0)));
    SWEEP_AFTER(pick_and_edit(), pick_at(DOUBLES(0, -2.5, 0)));
    SWEEP_AFTER(pick_and_edit(), pick_at(DOUBLES(-0.9, -0.9, 3)));
    drop_picker();
    clear_given(NULL);
    given.scene = make_assembly();
    SWEEP_AFTER(drop_picker(), pick_at(DOUBLES(-3, -0.3, 0)));
    drop_picker();
}

/* Snaps to two places of the scene, and measures what it finds there. */
static kw_status measure_between(const double first[3], const double second[3]) {
    const kw_view view = VIEW(.span = 4);
    kw_feature *features[2] = {NULL, NULL};
    kw_comparison found = KW_COMPARISON_INIT;
    kw_status status = KW_OK;
    for (int i = 0; i < 2 && status == KW_OK; i++) {
        double pixel[2], size = 0;
        assert_true(kw_view_project(&view, i ? second : first, pixel));
        status = kw_picker_snap(picker, &view, pixel[0], pixel[1], 2, &(kw_snap)KW_SNAP_INIT,
                                &features[i], error);
        status = status == KW_OK ? kw_feature_measure(features[i], &size, error) : status;
        note(&size, sizeof size);
    }
    status = status == KW_OK ? kw_feature_compare(features[0], features[1], &found, error) : status;
    note(&found.distance, sizeof found.distance);
    kw_feature_destroy(features[0]);
    kw_feature_destroy(features[1]);
    return status;
}

static void start_picker(void) {
    drop_picker();
    assert_ok(pick_at(origin));
}

TEST(features) {
    given.scene = with_surface(scene_of(make_circle(0, 0, 1.45), NULL), make_square(0), NULL);
    SWEEP_AFTER(start_picker(), measure_between(DOUBLES(0.2, 0.3, 0), DOUBLES(1.45, 0, 0)));
    SWEEP_AFTER(start_picker(), measure_between(DOUBLES(1, 0.3, 0), DOUBLES(-1, 1, 0)));
    drop_picker();
}

static kw_status draw_fitted(void) {
    kw_camera camera = {sizeof camera, .width = 8, .height = 6};
    const kw_status status = kw_camera_fit(&camera, work.in.scene, error);
    if (status != KW_OK) {
        return status;
    }
    const kw_view view = make_view(camera);
    return kw_reference_render(work.in.scene, &view, OPTIONS(.threads = 1, .tolerance = 2),
                               &work.image, error);
}

TEST(the_reference_renderer) {
    given.scene = make_mixed_scene();
    SWEEP(draw_fitted());
    clear_given(NULL);
    given.scene = make_assembly();
    SWEEP(draw_fitted());
}

TEST(fills_and_dashes) {
    given = (workpieces){make_arch(), NULL, make_drawing()};
    kw_scene **scene = &work.in.scene;
    kw_fill fill = KW_FILL_INIT;
    assert_true(kw_scene_fill(given.scene, 0, &fill));
    fill.name = "new";
    SWEEP(kw_scene_insert_fill(*scene, 0, &fill, error));
    SWEEP(kw_scene_replace_fill(part_named("letter"), 0, &fill, error));
    SWEEP(kw_scene_remove_fill(*scene, 0, error));
    SWEEP(kw_scene_add_curve(*scene, given.curve, STYLE(DASH(1, 2)), error));
    SWEEP(kw_scene_set_curve_style(*scene, 0, STYLE(DASH(1, 2)), error));
    SWEEP(kw_scene_copy(*scene, &work.out.scene, error));
    SWEEP(kw_scene_flatten(*scene, &work.out.scene, error));
    const kw_clip clip = {sizeof clip, DOUBLES(-3, -3, 3, -2, 0.1, 0.1, -2, 3), .count = 4};
    SWEEP(kw_scene_add_clipped(*scene, given.scene, &clip, error));
    SWEEP(draw_fitted());
    SWEEP_AFTER(drop_picker(), pick_at(DOUBLES(0.75, 0, 0)));
    drop_picker();
}

TEST(sections_glass_and_lights) {
    given.scene = make_cutaway();
    SWEEP(kw_scene_set_lighting(work.in.scene, &(kw_lighting)KW_LIGHTING_INIT, error));
    SWEEP(kw_scene_copy(work.in.scene, &work.out.scene, error));
    SWEEP(draw_fitted());
    SWEEP_AFTER(drop_picker(), pick_at(DOUBLES(0, -0.2, -0.3)));
    drop_picker();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SWEEP_TEST(making_curves),
        SWEEP_TEST(fitting),
        SWEEP_TEST(bases),
        SWEEP_TEST(reshaping_curves),
        SWEEP_TEST(measuring),
        SWEEP_TEST(surfaces),
        SWEEP_TEST(scenes),
        SWEEP_TEST(guides),
        SWEEP_TEST(meshes),
        SWEEP_TEST(objects),
        SWEEP_TEST(solids),
        SWEEP_TEST(picking),
        SWEEP_TEST(features),
        SWEEP_TEST(the_reference_renderer),
        SWEEP_TEST(fills_and_dashes),
        SWEEP_TEST(sections_glass_and_lights),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
