/* STEP and IGES as drawn: their parts and objects, held to the flat reading of the same file. */
#include "tests/io/cad_support.h"

#include "cpu/scene/solids.h"
#include "io/json/json.h"

#include <knotwork/solids.h>

/* #906 is green. */
#define GREEN                                                                                      \
    "#900=COLOUR_RGB('',0.,1.,0.);#901=FILL_AREA_STYLE_COLOUR('',#900);"                           \
    "#902=FILL_AREA_STYLE('',(#901));#903=SURFACE_STYLE_FILL_AREA(#902);"                          \
    "#904=SURFACE_SIDE_STYLE('',(#903));#905=SURFACE_STYLE_USAGE(.BOTH.,#904);"                    \
    "#906=PRESENTATION_STYLE_ASSIGNMENT((#905));"

/* Two of the pair of pegs: the instances #166 and #171. */
#define CRATE                                                                                      \
    "#160=PRODUCT('crate','crate','',(#2));#161=PRODUCT_DEFINITION_FORMATION('','',#160);"         \
    "#162=PRODUCT_DEFINITION('','',#161,#3);#163=PRODUCT_DEFINITION_SHAPE('','',#162);"            \
    "#164=SHAPE_REPRESENTATION('',(#13,#20),#6);#165=SHAPE_DEFINITION_REPRESENTATION(#163,#164);"  \
    "#166=NEXT_ASSEMBLY_USAGE_OCCURRENCE('1','left','',#162,#62,$);"                               \
    "#167=PRODUCT_DEFINITION_SHAPE('','',#166);#169=(REPRESENTATION_RELATIONSHIP('','',#64,#164)"  \
    "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#68)SHAPE_REPRESENTATION_RELATIONSHIP());"    \
    "#170=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#169,#167);"                                      \
    "#171=NEXT_ASSEMBLY_USAGE_OCCURRENCE('2','right','',#162,#62,$);"                              \
    "#172=PRODUCT_DEFINITION_SHAPE('','',#171);#174=(REPRESENTATION_RELATIONSHIP('','',#64,#164)"  \
    "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#73)SHAPE_REPRESENTATION_RELATIONSHIP());"    \
    "#175=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#174,#172);"

static kw_surface_style surface_style(const kw_scene *scene, size_t index) {
    kw_surface_style style = KW_SURFACE_STYLE_INIT;
    kw_scene_surface_style(scene, index, &style);
    return style;
}

static void assert_same_surface(const kw_scene *a, const kw_scene *b, size_t index) {
    double us[2], vs[2], points[2][3], normals[2][3];
    kw_surface_domain(kw_scene_surface(a, index), KW_U, us);
    kw_surface_domain(kw_scene_surface(a, index), KW_V, vs);
    const double u = us[0] + 0.3 * (us[1] - us[0]), v = vs[0] + 0.6 * (vs[1] - vs[0]);
    for (int i = 0; i < 2; i++) {
        assert_ok(kw_surface_evaluate(kw_scene_surface(i ? b : a, index), u, v, points[i],
                                      normals[i], &last_error));
    }
    for (int c = 0; c < 3; c++) {
        assert_near(points[0][c], points[1][c], 1e-11);
        assert_near(normals[0][c], normals[1][c], 1e-11);
    }
    const kw_surface_style styles[2] = {surface_style(a, index), surface_style(b, index)};
    assert_int_equal(styles[0].has_color, styles[1].has_color);
    assert_memory_equal(&styles[0].color, &styles[1].color, sizeof(kw_color));
}

/* Leaves the tree in `last`. `colors` has a letter for each placed surface: its strongest channel,
 * or '-' for no colour. */
static void load_tree(size_t part_count, const char *colors) {
    kw_scene *flat = NULL, *expanded = NULL;
    assert_ok(kw_scene_load_memory(file.bytes, file.size, "flat", NULL, &flat, &last_error));
    assert_int_equal(kw_scene_part_count(flat), 0);
    assert_ok(
        load_bytes(file.bytes, file.size, (kw_load_options){.as_drawn = true, .strict = true}));
    assert_ok(kw_scene_flatten(last.scene, &expanded, &last_error));
    assert_int_equal(kw_scene_surface_count(expanded), kw_scene_surface_count(flat));
    assert_int_equal(kw_scene_curve_count(expanded), kw_scene_curve_count(flat));
    char found[32] = "";
    for (size_t i = 0; i < kw_scene_surface_count(flat); i++) {
        assert_same_surface(flat, expanded, i);
        const kw_color c = surface_style(flat, i).color;
        found[i] = "-rgb"[c.a == 0 ? 0 : c.r > c.g ? 1 : 2 + (c.b > c.g)];
    }
    for (size_t i = 0; i < kw_scene_curve_count(flat); i++) {
        double domain[2], p[3];
        kw_curve_domain(kw_scene_curve(flat, i), domain);
        assert_ok(kw_curve_evaluate(kw_scene_curve(flat, i), domain[1], p, &last_error));
        assert_point(kw_scene_curve(expanded, i), domain[1], p[0], p[1], p[2], 1e-11);
    }
    assert_string_equal(found, colors);
    assert_int_equal(kw_scene_part_count(last.scene), part_count);
    kw_scene_destroy(flat);
    kw_scene_destroy(expanded);
}

static kw_object object_in(const char *part, size_t index) {
    const kw_scene *holder = part ? kw_scene_find_part(last.scene, part) : last.scene;
    kw_object object = KW_OBJECT_INIT;
    assert_non_null(holder);
    assert_true(kw_scene_object(holder, kw_scene_object_id(holder, index), &object));
    return object;
}

TEST(each_product_is_one_part) {
    start_from_pegs();
    add_entities(CRATE);
    load_tree(3, "bbrbbrbbrbbr");
    assert_string_equal(last.warnings, "");
    assert_string_equal(kw_part_name(object_in(NULL, 0).part), "crate");
    assert_string_equal(object_in("crate", 1).name, "right");
    assert_near(object_in("crate", 1).matrix[12], 50, 1e-12);
    assert_string_equal(kw_part_name(object_in("pegs", 1).part), "Dübel");
    assert_int_equal(kw_scene_surface_count(object_in("pegs", 1).part), 3);
}

TEST(products_of_one_name_are_numbered) {
    start_from_pegs();
    add_entities(CRATE);
    edit("'crate','crate'", "'crate','pegs'");
    edit("D\\X2\\00FC\\X0\\bel", "pegs");
    load_tree(3, "bbrbbrbbrbbr");
    assert_string_equal(kw_part_name(object_in("pegs (2)", 0).part), "pegs (3)");
}

static void cut_to_one_body(void) {
    start_from_pegs();
    *strstr(file.bytes, "/* The assembly") = '\0';
    file.size = strlen(file.bytes);
    kwi_buffer_add_text(&file, "ENDSEC;\nEND-ISO-10303-21;\n");
}

TEST(one_body_is_a_plain_scene) {
    cut_to_one_body();
    load_tree(0, "---");
    /* Many writers give the product only a frame, and relate that to the body. */
    edit("(#53,#54);", "(#53,#56);#56=SHAPE_REPRESENTATION('',(#13),#6);"
                       "#57=SHAPE_REPRESENTATION_RELATIONSHIP('','',#56,#54);");
    load_tree(0, "---");
}

/* In millimetres. Every edge must be one that the file numbered. */
static void assert_labelled_peg(const kw_scene *holder) {
    kwi_topology topology;
    assert_ok(kwi_scene_topology(holder, &topology, &last_error));
    assert_int_equal(topology.shells.count, 1);
    for (size_t i = 0; i < topology.coedges.count; i++) {
        const kwi_coedge *coedges = topology.coedges.items;
        assert_int_not_equal(coedges[i].label, 0);
        assert_int_equal(coedges[i].label, coedges[coedges[i].partner].label);
    }
    kwi_topology_free(&topology);
    kw_solids *solids = NULL;
    double volume = 0, area = 0;
    assert_ok(kw_scene_find_solids(holder, &solids, &last_error));
    assert_ok(kw_solids_measure(solids, 0, NULL, &volume, &area, &last_error));
    assert_near(volume / (2000 * KWI_PI), 1, 1e-6);
    assert_near(area / (100 * (5 + sqrt(2)) * KWI_PI), 1, 1e-6);
    kw_solids_destroy(solids);
}

static void save_and_load(const char *start) {
    kwi_writer writer = {.scene = last.scene, .name = "a.json", .error = &last_error};
    assert_ok(kwi_json_write(&writer));
    assert_contains(writer.text.bytes, start);
    assert_ok(load_bytes(writer.text.bytes, writer.text.size, (kw_load_options){.strict = true}));
    kwi_buffer_free(&writer.text);
}

TEST(the_topology_of_step_is_used_and_saved) {
    start_from_pegs();
    load_tree(2, "bbrbbr");
    assert_labelled_peg(kw_scene_find_part(last.scene, "Dübel"));
    save_and_load("\"knotwork\": 2");
    assert_labelled_peg(kw_scene_find_part(last.scene, "Dübel"));

    cut_to_one_body();
    edit("#47=ADVANCED_FACE('',(#45),#46,.T.);",
         "#47=ADVANCED_FACE('',(#45),#57,.T.);"
         "#57=PLANE('',#58);#58=AXIS2_PLACEMENT_3D('',#59,#12,#11);"
         "#59=CARTESIAN_POINT('',(0.,0.,3.));");
    edit("ELLIPSE('',#17,1.4142135623730951,1.)", "CIRCLE('',#58,1.)");
    load_tree(0, "---");
    save_and_load("\"knotwork\": 2");
    const kw_surface *tube = kw_scene_surface(last.scene, 1);
    assert_int_equal(kw_surface_loop_count(tube), 0);
    assert_int_equal(tube->labels.edges.items[1], tube->labels.edges.items[3]); /* the seam */
    assert_int_equal(tube->labels.edges.items[0],
                     kw_scene_surface(last.scene, 0)->labels.edges.items[0]);

    assert_ok(load_bytes(file.bytes, file.size, (kw_load_options){0}));
    save_and_load("\"knotwork\": 1");
}

static void style_pegs(const char *entities, bool has_red_top) {
    start_from_pegs();
    add_entities(GREEN CRATE);
    add_entities(entities);
    edit("(#87,#97)", has_red_top ? "(#87,#97,#910)" : "(#87,#910)");
    if (!has_red_top) {
        edit("#97=STYLED_ITEM('',(#96),#47);", "");
    }
}

#define OVERRIDE(item, context)                                                                    \
    "#910=CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM('',(#906)," item ",#87,(" context "));"

TEST(an_overriding_style_colours_only_its_instances) {
    style_pegs(OVERRIDE("#49", "#71"), false);
    load_tree(3, "bbbgggbbbggg");
    assert_true(object_in("pegs", 1).has_color);
    style_pegs(OVERRIDE("#49", "#74"), true); /* a face's own colour needs a variant */
    load_tree(4, "bbrggrbbrggr");
    style_pegs(OVERRIDE("#34", "#66"), true);
    load_tree(4, "gbrbbrgbrbbr");
    style_pegs(OVERRIDE("#49", "#174,#69"), false);
    load_tree(4, "bbbbbbgggbbb");
    style_pegs(OVERRIDE("#49", "#66,#171"), false);
    load_tree(4, "bbbbbbgggbbb");
}

#define BY_CONTEXT(occurrence)                                                                     \
    "#911=PRODUCT_DEFINITION_SHAPE('',''," occurrence ");#912=SHAPE_REPRESENTATION('',(#13),#6);"  \
    "#913=SHAPE_DEFINITION_REPRESENTATION(#911,#912);"                                             \
    "#914=PRESENTATION_STYLE_BY_CONTEXT((#905),#912);#910=STYLED_ITEM('',(#914),#49);"

TEST(a_style_by_context_colours_only_its_instances) {
    style_pegs(BY_CONTEXT("#66"), false);
    load_tree(3, "gggbbbgggbbb");
    style_pegs(
        "#915=SPECIFIED_HIGHER_USAGE_OCCURRENCE('','','',#162,#52,$,#166,#71);" BY_CONTEXT("#915"),
        false);
    load_tree(4, "bbbgggbbbbbb");
}

#define SQUARE_128 "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,1,0,0,0,1,0,1,1,0,0,1,0,1;"

TEST(subfigures_are_parts_and_loose_surfaces_keep_their_place) {
    IGES(USUAL_START, "2,2HMM", {.data = SQUARE_128, .color = 2}, BALL,
         {.data = "120,3,5,0,6.283185307179586;", .status = PART},
         {.data = "308,0,4Hball,1,7;", .status = "00000200"}, {.data = "408,9,0,0,0,1;"},
         {.data = "408,9,9,0,0,2;", .color = 3}, {.data = "124,-1,0,0,4,0,1,0,0,0,0,1,0;"},
         {.data = SQUARE_128, .matrix = 15, .color = 4}, {.data = ARCH_126},
         {.data = "408,9,0,5,0,1;", .matrix = 15});
    load_tree(3, "r-gb-");
    assert_int_equal(kw_scene_surface_count(last.scene), 1);
    assert_ptr_equal(object_in(NULL, 0).part, object_in(NULL, 1).part);
    assert_string_equal(kw_part_name(object_in(NULL, 3).part), "ball (mirrored)");
}

TEST(iges_names_are_decoded) {
    const char *const definitions[] = {"308,0,3Hb\xc3\xa4,1,1;", "308,0,2Hb\xe4,1,1;"};
    for (int i = 0; i < 2; i++) {
        IGES(USUAL_START, "2,2HMM", {.data = ARCH_126, .status = PART},
             {.data = definitions[i], .status = "00000200"}, {.data = "408,3,0,0,0,1;"},
             {.data = "408,3,1,0,0,1;"});
        load_tree(1, "");
        assert_non_null(kw_scene_find_part(last.scene, "bä"));
        assert_int_equal(strstr(last.warnings, "code page") != NULL, i);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_product_is_one_part),
        cmocka_unit_test(products_of_one_name_are_numbered),
        cmocka_unit_test(one_body_is_a_plain_scene),
        cmocka_unit_test(the_topology_of_step_is_used_and_saved),
        cmocka_unit_test(an_overriding_style_colours_only_its_instances),
        cmocka_unit_test(a_style_by_context_colours_only_its_instances),
        cmocka_unit_test(subfigures_are_parts_and_loose_surfaces_keep_their_place),
        cmocka_unit_test(iges_names_are_decoded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
