/* STEP and IGES, through the OpenCASCADE module. */
#include "tests/io/cad_support.h"

#include <signal.h>

static void load_file(size_t surfaces, size_t curves) {
    assert_ok(load_bytes(file.bytes, file.size, (kw_load_options){.strict = true}));
    assert_int_equal(kw_scene_surface_count(last.scene), surfaces);
    assert_int_equal(kw_scene_curve_count(last.scene), curves);
}

static const kw_surface *surface_at(size_t index) {
    return kw_scene_surface(last.scene, index);
}

/* The integral of (p - from) . n / 3 over what is kept: a solid's volume, if its faces point out.
 * The samples are a Fibonacci lattice. */
static double volume_of(size_t first, size_t count, const double from[3]) {
    enum {
        SAMPLES = 4181,
        STRIDE = 2584
    };
    double volume = 0, us[2], vs[2], d[12];
    for (size_t i = first; i < first + count; i++) {
        kw_surface_domain(surface_at(i), KW_U, us);
        kw_surface_domain(surface_at(i), KW_V, vs);
        const double du = (us[1] - us[0]) / SAMPLES, dv = (vs[1] - vs[0]) / SAMPLES;
        for (int k = 0; k < SAMPLES; k++) {
            const double u = us[0] + (k + 0.5) * du, v = vs[0] + (k * STRIDE % SAMPLES + 0.5) * dv;
            assert_ok(kw_surface_derivatives(surface_at(i), u, v, 1, d, &last_error));
            for (int x = 0; x < 3 && kw_surface_keeps(surface_at(i), u, v); x++) {
                const int y = (x + 1) % 3, z = (x + 2) % 3;
                const double normal = d[6 + y] * d[3 + z] - d[6 + z] * d[3 + y];
                volume += (d[x] - from[x]) * normal * du * dv * SAMPLES / 3;
            }
        }
    }
    return volume;
}

/* The most that `miss` gives along the surface's loops, which it must have. */
static double worst_on_loops(const kw_surface *surface, double (*miss)(const double p[3])) {
    double worst = 0, domain[2], us[2], vs[2], uv[3], p[3];
    kw_surface_domain(surface, KW_U, us);
    kw_surface_domain(surface, KW_V, vs);
    assert_int_equal(kw_surface_loop_count(surface), 1);
    for (size_t i = 0; i < kw_surface_loop_size(surface, 0); i++) {
        const kw_curve *side = kw_surface_loop_curve(surface, 0, i);
        kw_curve_domain(side, domain);
        for (int k = 0; k < 200; k++) {
            assert_ok(
                kw_curve_evaluate(side, domain[0] + (domain[1] - domain[0]) * k / 200, uv, NULL));
            assert_ok(kw_surface_evaluate(surface, fmin(fmax(uv[0], us[0]), us[1]),
                                          fmin(fmax(uv[1], vs[0]), vs[1]), p, NULL, &last_error));
            worst = fmax(worst, miss(p));
        }
    }
    return worst;
}

/* From the base, the top or the seam. */
static double from_peg_border(const double p[3]) {
    return fabs(hypot(p[0], p[1]) - 10) +
           fmin(fmin(fabs(p[2]), fabs(p[2] - 20 - p[0])), hypot(p[0] - 10, p[1]));
}

TEST(an_assembly_is_placed_in_millimetres_and_faces_outward) {
    assert_ok(load_pegs("", "", true));
    load_file(6, 0);
    assert_string_equal(last.warnings, "");
    double low[3], high[3];
    kw_surface_bounds(surface_at(5), low, high);
    assert_near(low[0], 40, 1e-4);
    assert_near(low[2], -30, 1e-4);
    assert_near(volume_of(0, 3, DOUBLES(1, 2, 7)), 2000 * M_PI, 20);
    assert_near(volume_of(3, 3, DOUBLES(51, 2, -7)), 2000 * M_PI, 20);
    size_t edges = 0;
    for (size_t i = 0; i < 6; i++) {
        kw_surface_style style = KW_SURFACE_STYLE_INIT;
        kw_scene_surface_style(last.scene, i, &style);
        assert_string_equal(style.name, "Dübel");
        assert_memory_equal(&style.color, i % 3 == 2 ? "\xff\0\0\xff" : "\x33\x66\x99\xff", 4);
        edges += kw_surface_edge_count(surface_at(i));
    }
    assert_int_equal(edges, 4);
}

TEST(trim_loops_follow_a_cylinders_new_parameter) {
    assert_ok(load_pegs("", "", true));
    assert_int_equal(kw_surface_patch_count(surface_at(1)), 4);
    for (size_t i = 0; i < 3; i++) {
        assert_at_most(worst_on_loops(surface_at(i), from_peg_border), 1e-4);
    }
}

TEST(a_whole_rectangle_has_no_loops_and_a_mirror_keeps_the_outside) {
    IGES(USUAL_START, "2,2HMM", BALL, {.data = "120,1,3,0,6.283185307179586;", .status = PART},
         {.data = "308,0,4Hball,1,5;", .status = "00000200"}, {.data = "408,7,0,0,0,1;"},
         {.data = "408,7,9,0,0,2;"}, {.data = "124,-1,0,0,0,0,1,0,0,0,0,1,0;"},
         {.data = "408,7,0,0,0,1;", .matrix = 13});
    load_file(3, 0);
    const double unit = volume_of(0, 1, DOUBLES(0, 0, 0));
    assert_near(fabs(unit), 4 * M_PI / 3, 1e-2);
    assert_near(volume_of(1, 1, DOUBLES(9, 0, 0)), 8 * unit, 1e-2);
    assert_near(volume_of(2, 1, DOUBLES(0, 0, 0)), unit, 1e-2);
    assert_int_equal(kw_surface_loop_count(surface_at(0)), 0);
    assert_int_equal(kw_surface_edge_count(surface_at(0)), 0);
}

TEST(a_surfaces_own_matrix_defines_its_normal) {
    IGES(USUAL_START, "2,2HMM", {.data = "124,-1,0,0,0,0,1,0,0,0,0,1,0;"},
         {.data = "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,1,0,0,0,1,0,1,1,0,0,1,0,1;",
          .matrix = 1});
    load_file(1, 0);
    double point[3], normal[3];
    assert_ok(kw_surface_evaluate(surface_at(0), 0.5, 0.5, point, normal, &last_error));
    assert_near(point[0], -0.5, 1e-12);
    assert_near(normal[2], -1, 1e-12);
}

static void assert_is_arch(double scale) {
    double domain[2];
    kw_curve_domain(curve_at(0), domain);
    assert_point(curve_at(0), (domain[0] + domain[1]) / 2, 2 * scale, 1.5 * scale, 0, 1e-12);
    assert_point(curve_at(0), domain[1], 4 * scale, 0, 0, 1e-12);
}

#define FORTRAN_ARCH                                                                               \
    "126,3,3,0,0,1,0,0,0,0,0,1,1,1,1,1,1,1,1,0,0,0,1,2D0,0,30.D-1,2D0,0,4.0D0,0,0,0,1;"

TEST(iges_numbers_and_records_in_all_their_forms) {
    IGES(USUAL_START, "2,2HMM", {.data = FORTRAN_ARCH});
    load_file(0, 1);
    assert_is_arch(1);
    IGES(",,", "2,2HMM", {.data = FORTRAN_ARCH " a note"});
    kwi_buffer_add_text(&file, "\n\n");
    load_file(0, 1);
    assert_is_arch(1);
    for (char *at = file.bytes; (at = strchr(at, '\n'));) {
        *at = '\r';
    }
    load_file(0, 1);
    IGES(USUAL_START, "1,2HIN", {.data = ARCH_126, .color = 3});
    load_file(0, 1);
    assert_is_arch(25.4);
    assert_memory_equal(&(kw_color[]){style_at(0).color}, "\0\xff\0\xff", 4);
}

TEST(hidden_and_dependent_curves_are_left_out) {
    IGES(USUAL_START, "2,2HMM", {.data = ARCH_126},
         {.data = "110,0,0,0,1,1,1;", .status = "01000000"},
         {.data = "110,0,0,0,2,2,2;", .status = PART});
    load_file(0, 1);
    assert_is_arch(1);
    assert_contains(last.warnings, "1 hidden item is left out: D3");
    assert_ok(load_bytes(file.bytes, file.size, (kw_load_options){.all_layers = true}));
    assert_int_equal(kw_scene_curve_count(last.scene), 3);
}

TEST(only_iges_faults_that_shape_something_count) {
    IGES(USUAL_START, "2,2HMM", {.data = ARCH_126, .color = -99}, {.data = "212,1,x;"},
         {.data = "406,9,1;", .form = 15});
    load_file(0, 1);
    assert_string_equal(last.warnings, "");
    IGES(USUAL_START, "2,2HMM", {.data = ARCH_126}, {.data = "110,0,0,x;"});
    assert_refused(load_bytes(file.bytes, file.size, (kw_load_options){.strict = true}),
                   KW_ERROR_FORMAT, "the line D3");
}

TEST(an_unset_label_is_no_fault) {
    assert_ok(load_pegs("PLANE('',#17)", "PLANE($,#17)", true));
    assert_int_equal(kw_scene_surface_count(last.scene), 6);
}

TEST(a_broken_face_is_counted_and_the_rest_is_read) {
    assert_ok(load_pegs("PLANE('',#17)", "CYLINDRICAL_SURFACE('',#17,-1.)", false));
    assert_int_equal(kw_scene_surface_count(last.scene), 4);
    assert_contains(last.warnings, "1 face cannot be converted, and is missing: #47");
    assert_refused(load_bytes(file.bytes, file.size, (kw_load_options){.strict = true}),
                   KW_ERROR_FORMAT, "the cylindrical surface #46");
    assert_refused(load_pegs("#41=", "#41=)(", true), KW_ERROR_FORMAT, "missing");
}

TEST(what_holds_itself_is_refused) {
    assert_refused(load_pegs("'2','','',#62,#52", "'2','','',#52,#62", false), KW_ERROR_FORMAT,
                   "is a part of itself");
    assert_refused(
        load_pegs("CIRCLE('',#13,1.)", "TRIMMED_CURVE('',#23,(#21),(#21),.T.,.CARTESIAN.)", false),
        KW_ERROR_FORMAT, "#23 is a part of itself");
    IGES(USUAL_START, "2,2HMM", {.data = "402,1,1;", .form = 7});
    assert_refused(load_bytes(file.bytes, file.size, (kw_load_options){0}), KW_ERROR_FORMAT,
                   "D1 is a part of itself");
    IGES(USUAL_START, "2,2HMM", {.data = "308,0,1Ha,1,3;"}, {.data = "408,1,0,0,0,1;"},
         {.data = "408,1,0,0,0,1;"});
    assert_refused(load_bytes(file.bytes, file.size, (kw_load_options){0}), KW_ERROR_FORMAT,
                   "a part of itself");
}

/* Each level holds two instances of the one below, so there are 2^24 arches. */
TEST(subfigures_that_expand_too_far_are_refused) {
    enum {
        LEVELS = 24
    };
    char texts[2 * LEVELS][32];
    entity entities[2 * LEVELS + 2] = {{.data = ARCH_126}};
    for (int i = 0; i < 2 * LEVELS; i++) {
        snprintf(texts[i], sizeof texts[i], i % 2 ? "408,%d,0,0,0,1;" : "308,0,1Ha,2,%d,%d;",
                 2 * i + 1, 2 * i + 1);
        entities[i + 1].data = texts[i];
    }
    write_iges(USUAL_START, "2,2HMM", entities);
    assert_refused(load_bytes(file.bytes, file.size, (kw_load_options){0}), KW_ERROR_LIMIT,
                   "D95 expands past the limit of 10000000 faces and curves");
}

static void assert_every_cut_is_refused(void) {
    for (size_t size = 0; size < file.size - 1; size++) {
        assert_refused(load_bytes(file.bytes, size, (kw_load_options){0}), KW_ERROR_FORMAT,
                       size > 80 ? "cut short" : "");
    }
}

TEST(cut_files_say_so) {
    assert_ok(load_pegs("", "", true));
    assert_every_cut_is_refused();
    IGES(USUAL_START, "2,2HMM", {.data = ARCH_126});
    assert_every_cut_is_refused();
}

TEST(the_hosts_signal_handlers_are_put_back) {
    struct sigaction before, after;
    sigaction(SIGSEGV, NULL, &before);
    assert_ok(load_pegs("", "", true));
    sigaction(SIGSEGV, NULL, &after);
    assert_true(after.sa_handler == before.sa_handler);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_assembly_is_placed_in_millimetres_and_faces_outward),
        cmocka_unit_test(trim_loops_follow_a_cylinders_new_parameter),
        cmocka_unit_test(a_whole_rectangle_has_no_loops_and_a_mirror_keeps_the_outside),
        cmocka_unit_test(a_surfaces_own_matrix_defines_its_normal),
        cmocka_unit_test(iges_numbers_and_records_in_all_their_forms),
        cmocka_unit_test(hidden_and_dependent_curves_are_left_out),
        cmocka_unit_test(only_iges_faults_that_shape_something_count),
        cmocka_unit_test(an_unset_label_is_no_fault),
        cmocka_unit_test(a_broken_face_is_counted_and_the_rest_is_read),
        cmocka_unit_test(what_holds_itself_is_refused),
        cmocka_unit_test(subfigures_that_expand_too_far_are_refused),
        cmocka_unit_test(cut_files_say_so),
        cmocka_unit_test(the_hosts_signal_handlers_are_put_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
