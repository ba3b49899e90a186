/* Surfaces in the scene file, OBJ, geomdl JSON and patch lists. */
#include "tests/io/dxf_support.h"
#include "tests/io/scratch.h"

#include <sys/stat.h>

/* Apostrophes stand for JSON's quotes. */
static kw_status read_text(const char *text) {
    char copy[4096];
    assert_true((size_t)snprintf(copy, sizeof copy, "%s", text) < sizeof copy);
    for (char *at = copy; (at = strchr(at, '\''));) {
        *at = '"';
    }
    return load_bytes(copy, strlen(copy), (kw_load_options){.strict = true});
}

static void note_warning(void *user, const char *message) {
    snprintf(user, 512, "%s", message);
}

/* Saves the last scene and loads that file. */
static void pass_through(const char *path) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_save(last.scene, path, NULL, &last_error));
    assert_ok(kw_scene_load(path,
                            &(kw_load_options){.size = sizeof(kw_load_options), .strict = true},
                            &scene, &last_error));
    kw_scene_destroy(last.scene);
    last.scene = scene;
}

static void assert_at(double u, double v, double x, double y, double z) {
    double point[3];
    assert_ok(kw_surface_evaluate(kw_scene_surface(last.scene, 0), u, v, point, NULL, &last_error));
    assert_near(hypot(hypot(point[0] - x, point[1] - y), point[2] - z), 0, 1e-14);
}

static bool keeps(double u, double v) {
    return kw_surface_keeps(kw_scene_surface(last.scene, 0), u, v);
}

static kw_surface_style first_style(void) {
    kw_surface_style style = KW_SURFACE_STYLE_INIT;
    kw_scene_surface_style(last.scene, 0, &style);
    return style;
}

/* (2u, 2v, 2v(1-v)) */
#define VAULT "'points':[[[0,0,0],[0,1,1],[0,2,0]],[[2,0,0],[2,1,1],[2,2,0]]]"
#define SCENE(keys) "{'surfaces':[{" VAULT keys "}]}"
#define SQUARE(a, b)                                                                               \
    "[{'degree':1,'points':[[" #a "," #a "],[" #b "," #a "],[" #b "," #b "],[" #a "," #b "],[" #a  \
    "," #a "]]}]"
#define EVERYTHING                                                                                 \
    SCENE(",'name':'n','color':'red','range':[[0.05,1],[0,0.95]],'weights':[[1,1,1],[3,3,3]],"     \
          "'uv':[[[0,0],[0,1],[0,2]],[[0.1,0],[1,1],[1,2]]],'colors':[['red','red','red'],['blue'" \
          ",'blue',[0.1,0,1]]],"                                                                   \
          "'edges':[{'points':[[0,0,0],[2,0,0]]}],'trim':[" SQUARE(0.3, 0.7) "," SQUARE(           \
              0.4, 0.6) "," SQUARE(0.1, 0.9) "]")

static void assert_everything(void) {
    kw_surface_desc desc = KW_SURFACE_DESC_INIT;
    kw_surface_describe(kw_scene_surface(last.scene, 0), &desc);
    assert_at(0.5, 0.25, 1.5, 0.5, 0.375);
    assert_near(desc.uv[6], 0.1, 0);
    assert_near(first_style().range[KW_V][1], 0.95, 0);
    assert_string_equal(first_style().name, "n");
    assert_true(!keeps(0.07, 0.5) && keeps(0.2, 0.5) && !keeps(0.35, 0.5) && keeps(0.5, 0.5));
}

TEST(a_scene_file_keeps_all_of_a_surface) {
    assert_ok(read_text(EVERYTHING));
    pass_through("once.json");
    assert_everything();
    assert_int_equal(kw_surface_edge_count(kw_scene_surface(last.scene, 0)), 1);
    pass_through("twice.json");
    kwi_buffer once = {0};
    assert_ok(kwi_system_read("once.json", &once, &last_error));
    assert_contains(once.bytes, "[0.1, 0, 1, 1]");
    assert_file_holds("twice.json", once.bytes);
    kwi_buffer_free(&once);
    assert_ok(read_text(SCENE(",'knots':['uniform',[0,4]],'multiplicities':[null,[3,3]]")));
    assert_at(0.5, 1, 1, 0.5, 0.375);
}

TEST(faults_name_the_surface_and_the_place) {
    static const char *const cases[][2] = {
        {"{'surfaces':[{'points':[[0,0],[1,1]]}]}", "surfaces[0].points[0]: expected a row"},
        {SCENE(",'weights':[[1,1,1],[1,1]]"), "surfaces[0].weights[1]: expected a list with one"},
        {SCENE(",'knots':[0,0,1,1]"), "surfaces[0].knots: expected a pair"},
        {SCENE(",'trim':[[{}]]"), "surfaces[0].trim[0][0]: the key"},
        {SCENE(",'texture':'none.png'"), "surfaces[0].texture: "},
        {"1\n1 1\n0 0 0\n0 1 0\n1 0 0\n", "truncated: a point should follow line 5"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_int_not_equal(read_text(cases[i][0]), KW_OK);
        assert_contains(last_error.message, cases[i][1]);
    }
}

TEST(a_texture_is_found_from_another_folder) {
    kw_color pixel = {1, 2, 3, 255};
    assert_ok(kw_image_save(&(kw_image){1, 1, &pixel}, "dot.png", &last_error));
    assert_int_equal(mkdir("below", 0700), 0);
    assert_ok(read_text(SCENE(",'texture':'dot.png'")));
    pass_through("below/scene.json");
    assert_int_equal(first_style().texture->pixels[0].b, 3);
    kwi_buffer text = {0};
    assert_ok(kwi_system_read("below/scene.json", &text, &last_error));
    assert_contains(text.bytes, "\"../dot.png\"");
    kwi_buffer_free(&text);
}

TEST(written_obj_nests_the_loops) {
    assert_ok(read_text(EVERYTHING));
    pass_through("out.obj");
    assert_everything();
    kwi_buffer text = {0};
    assert_ok(kwi_system_read("out.obj", &text, &last_error));
    assert_contains(text.bytes, "trim 0 1 2\ntrim 0 1 3\nhole 0 1 1\nend");
    kwi_buffer_free(&text);
    assert_ok(
        read_text("{'surfaces':[{'homogeneous':true,'points':[[[1,0,0,1],[0,1,0,0],[-1,0,0,1]],"
                  "[[1,0,2,1],[0,1,0,0],[-1,0,2,1]]]}]}"));
    pass_through("out.obj");
    assert_at(0.5, 0.25, 0.8, 0.6, 1);
}

#define OBJ_VAULT "v 0 0 0\nv 2 0 0\nv 0 1 1\nv 2 1 1\nv 0 2 0\nv 2 2 0\n"
#define OBJ_SURF "deg 1 2\nsurf 0 1 0 1 1 2 3 4 5 6\nparm u 0 1\nparm v 0 1\n"

TEST(obj_surfaces_run_along_u_first_in_every_basis) {
    assert_ok(read_text("vp .2 .2\nvp .8 .2\nvp .5 .8\ncstype bezier\ndeg 1\ncurv2 1 2 3 1\nparm u "
                        "0 1 2 3\nend\n" OBJ_VAULT OBJ_SURF "hole 3 0 -1\nend\n"));
    assert_at(0.5, 0.25, 1, 0.5, 0.375);
    assert_true(keeps(0.1, 0.5) && !keeps(0.5, 0.5));
    assert_ok(read_text(
        OBJ_VAULT "cstype bmatrix\nstep 1 2\nbmat u 1 -1 0 1\nbmat v 1 -2 1 0 2 -2 0 0 1\n" OBJ_SURF
                  "end\n"));
    assert_at(0.5, 0.25, 1, 0.5, 0.375);
    assert_refused(read_text(OBJ_VAULT "cstype bezier\n" OBJ_SURF "trim 0 1 4\nend\n"),
                   KW_ERROR_FORMAT, "line 9: surf: the trim on line 12: there is no curv2 4");
}

#define GEOMDL(sense)                                                                              \
    "{'shape':{'data':[{'degree_u':1,'degree_v':2,'size_u':2,'size_v':3,'knotvector_u':[0,0,1,1]," \
    "'knotvector_v':[0,0,0,1,1,1],'control_points':{'points':[[0,0,0],[0,1,1],[0,2,0],[2,0,0],[2," \
    "1,1],[2,2,0]]},"                                                                              \
    "'trims':{'data':[{'type':'container'," sense                                                  \
    "'data':[{'type':'freeform','points':[[0.2,0.2],[0.8,0.2],[0.8,0.8]]},"                        \
    "{'type':'freeform','points':[[0.2,0.2],[0.2,0.8],[0.8,0.8]]}]}]}}]}}"

TEST(a_geomdl_trim_is_a_hole_unless_it_is_reversed) {
    assert_ok(read_text(GEOMDL("")));
    assert_at(0.5, 0.25, 1, 0.5, 0.375);
    assert_true(keeps(0.1, 0.5) && !keeps(0.4, 0.5));
    assert_ok(read_text(GEOMDL("'reversed':1,")));
    assert_true(!keeps(0.1, 0.5) && keeps(0.4, 0.5));
}

#define ROW(x) #x " 0 0 " #x " 1 0 " #x " 2 0 " #x " 3 3\n"

TEST(patch_lists_come_in_three_forms) {
    assert_ok(read_text("1\n1 2\n0 0 0\n0 1 1\n0 2 0\n2 0 0\n2,0 1,0 1,0\n2, 2, 0\n"));
    assert_at(0.5, 0.25, 1, 0.5, 0.375);
    assert_ok(read_text("1\n" ROW(0) ROW(1) ROW(2) ROW(3)));
    assert_at(0.25, 0.5, 0.75, 1.5, 0.375);
    assert_ok(read_text("1\n1,1,2,2,1,1,2,2,3,3,4,4,3,3,4,4\n4\n0,0,0\n0,2,0\n4,0,0\n4,2,8\n"));
    assert_at(0.5, 0.5, 2, 1, 2);
    assert_at(1, 0, 4, 0, 0);
}

TEST(formats_for_curves_count_the_surfaces_they_leave_out) {
    static const char *const paths[] = {"a.dxf", "a.svg", "a.eps", "a.csv"};
    assert_ok(read_text(SCENE("")));
    for (size_t i = 0; i < 4; i++) {
        char warning[512] = "";
        const kw_save_options options = {
            .size = sizeof options, .on_warning = note_warning, .user = warning};
        assert_ok(kw_scene_save(last.scene, paths[i], &options, &last_error));
        assert_contains(warning, "1 surface is left out");
    }
}

TEST(dxf_gives_back_names_and_alpha) {
    assert_ok(
        read_text("{'curves':[{'points':[[0,0],[1,1]],'name':'Fräse','color':'#ff000080'}]}"));
    pass_through("out.dxf");
    assert_string_equal(style_at(0).name, "Fräse");
    assert_int_equal(style_at(0).color.a, 0x80);
    load(ENTITIES(LINE "1001 OTHER 1000 note "), 1);
    assert_null(style_at(0).name);
}

TEST(a_layer_picks_obj_surfaces_with_loops_from_any_group) {
    const char *text = "g hull\nvp .2 .2\nvp .8 .2\nvp .5 .8\ncstype bezier\ndeg 1\ncurv2 1 2 3 1\n"
                       "parm u 0 1 2 3\nend\n" OBJ_VAULT OBJ_SURF "end\n"
                       "g deck\n" OBJ_SURF "hole 0 3 1\nend\n";
    const char *const names[] = {"hull", "deck"};
    for (size_t i = 0; i < KWI_COUNT_OF(names); i++) {
        assert_ok(
            load_bytes(text, strlen(text),
                       (kw_load_options){.strict = true, .layers = &names[i], .layer_count = 1}));
        assert_int_equal(kw_scene_surface_count(last.scene), 1);
        assert_string_equal(first_style().layer, names[i]);
        assert_at(0.5, 0.25, 1, 0.5, 0.375);
        assert_int_equal(keeps(0.5, 0.5), i == 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_scene_file_keeps_all_of_a_surface),
        cmocka_unit_test(faults_name_the_surface_and_the_place),
        cmocka_unit_test(a_texture_is_found_from_another_folder),
        cmocka_unit_test(written_obj_nests_the_loops),
        cmocka_unit_test(obj_surfaces_run_along_u_first_in_every_basis),
        cmocka_unit_test(a_geomdl_trim_is_a_hole_unless_it_is_reversed),
        cmocka_unit_test(patch_lists_come_in_three_forms),
        cmocka_unit_test(formats_for_curves_count_the_surfaces_they_leave_out),
        cmocka_unit_test(dxf_gives_back_names_and_alpha),
        cmocka_unit_test(a_layer_picks_obj_surfaces_with_loops_from_any_group),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
