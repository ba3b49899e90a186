/* STEP as it comes: linked, packed, with meshes, and with faults that matter or do not. */
#include "tests/io/cad_support.h"
#include "tests/io/scratch.h"

#include <libdeflate.h>
#include <sys/stat.h>

static kw_status load_strictly(void) {
    return load_bytes(file.bytes, file.size, (kw_load_options){.strict = true});
}

static void assert_is_whole(const char *warning) {
    assert_ok(load_strictly());
    assert_int_equal(kw_scene_surface_count(last.scene), 6);
    if (*warning) {
        assert_contains(last.warnings, warning);
    } else {
        assert_string_equal(last.warnings, "");
    }
}

TEST(transparency_becomes_alpha) {
    start_from_pegs();
    edit("('',(#83));", "('',(#83,#900));");
    add_entities("#900=SURFACE_STYLE_RENDERING_WITH_PROPERTIES(.NORMAL_SHADING.,#80,(#901));"
                 "#901=SURFACE_STYLE_TRANSPARENT(0.6);");
    assert_is_whole("");
    kw_scene *flat = NULL;
    kw_surface_style style = KW_SURFACE_STYLE_INIT;
    assert_ok(kw_scene_flatten(last.scene, &flat, &last_error));
    kw_scene_surface_style(flat, 0, &style);
    assert_true(style.color.b == 153 && style.color.a == 102);
    kw_scene_destroy(flat);
}

TEST(faults_that_lose_nothing_get_no_warning) {
    static const char *const added[] = {
        "#900=SURFACE_STYLE_RENDERING(.ODD.,#80);",
        "#900=CURVE_STYLE('',#901,POSITIVE_LENGTH_MEASURE(0.1),#80);#901=COLOUR_RGB('',0.,0.,0.);",
        "#900=TEXT_STYLE_FOR_DEFINED_FONT(#999);#901=DRAUGHTING_PRE_DEFINED_CURVE_FONT();",
        "#900=FLATNESS_TOLERANCE('','',$,$);#901=PLUS_MINUS_TOLERANCE(#1,#1);",
        "#900=PERSON('a' 'b',,);",
        "#900=PLANE('',#999);#901=ADVANCED_FACE('',(),#900,.T.);", /* in no shape */
    };
    static const char *const changed[][2] = {
        {"FILE_NAME('pegs','',(''),(''),'','','')", "FILE_NAME('pegs',$,'me',$)"},
        {"'2;1');", "'2;1',,);"},
        {"PRODUCT('pegs','pegs','',(#2))", "PRODUCT('pegs','pegs',$,(#999))"},
        {"APPLICATION_CONTEXT('')", "APPLICATION_CONTEXT()"},
        {"((#85))", "((#85,#999))"},
        {"('',(#13,#49),#6);", "('',(#13,#49,#900),#6);#900=ANNOTATION_NOVELTY('');"},
    };
    for (size_t i = 0; i < sizeof added / sizeof *added; i++) {
        start_from_pegs();
        add_entities(added[i]);
        assert_is_whole("");
    }
    for (size_t i = 0; i < sizeof changed / sizeof *changed; i++) {
        start_from_pegs();
        edit(changed[i][0], changed[i][1]);
        assert_is_whole("");
    }
}

TEST(faults_that_lose_shape_or_position_are_refused_when_strict) {
    static const char *const cases[][3] = {
        {"(#34,#42,#47)", "(#34,#42,#999)", "the closed shell #48"},
        {"('','',#13,#20)", "('','',#13,#999)", "the item defined transformation #73"},
        {"((#4,#5))", "((#999,#5))", "#6"},
        {"SI_UNIT(.CENTI.,", "SI_UNIT(.SOME.,", "#4"},
        {"(#74,#72);", "(#74 #72));", "is not valid STEP"},
        {"('',(#13,#49),#6);", "('',(#13,#49,#900),#6);#900=NOVEL_SOLID('');",
         "#900 is of a type that is not read, NOVEL_SOLID"},
    };
    /* OpenCASCADE 7.6 then converts none of the part's faces, and 8.0 loses one of its instances.
     */
    assert_refused(load_pegs("(#53,#54);", "(#999,#54);", true), KW_ERROR_FORMAT, "missing");
    assert_true(strstr(last_error.message, "3 faces cannot be converted, and are missing") ||
                strstr(last_error.message, "the shape definition representation #55"));
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_refused(load_pegs(cases[i][0], cases[i][1], true), KW_ERROR_FORMAT, cases[i][2]);
    }
}

TEST(a_lost_colour_or_name_is_only_a_warning) {
    start_from_pegs();
    edit("0.2,0.4,0.6", "0.2,$,0.6");
    assert_is_whole("1 colour cannot be read");
    edit("(.BOTH.,#94)", "(.BOTH.,$)");
    assert_is_whole("2 colours cannot be read");
    edit("(.BOTH.,#84)", "($,#84)");
    assert_is_whole("2 colours cannot be read");
    start_from_pegs();
    edit("Two pegs", "Zwei D\xfc"
                     "bel"); /* a header is shown nowhere */
    assert_is_whole("");
    edit("D\\X2\\00FC\\X0\\bel", "Fr\xe4se");
    assert_is_whole("unknown code page");
    assert_contains(last.warnings, "Fräse");
}

#define MESH(link)                                                                                 \
    "#900=COORDINATES_LIST('',3,((0.,0.,0.),(1.,0.,0.),(0.,1.,0.)));"                              \
    "#901=TRIANGULATED_FACE('',#900,3,(),$,(),((1,2,3)));"                                         \
    "#902=TESSELLATED_SOLID('',(#901)," link ");"                                                  \
    "#903=TESSELLATED_SHAPE_REPRESENTATION('',(#902),#6);"                                         \
    "#904=SHAPE_REPRESENTATION_RELATIONSHIP('','',#54,#903);"

TEST(a_mesh_is_called_one_unless_its_exact_shape_is_drawn) {
    start_from_pegs();
    add_entities(MESH("$"));
    assert_is_whole("1 body is a mesh (tessellated), and is not drawn: #902");
    assert_null(strstr(last.warnings, "broken"));
    start_from_pegs();
    add_entities(MESH("#49"));
    assert_is_whole("");
}

/* Adds a gzip member, or else bare deflate. */
static void add_packed(kwi_buffer *out, const char *bytes, size_t size, bool is_gzip) {
    struct libdeflate_compressor *packer = libdeflate_alloc_compressor(1);
    const size_t room = libdeflate_gzip_compress_bound(packer, size);
    assert_true(kwi_buffer_reserve(out, room));
    out->size += (is_gzip ? libdeflate_gzip_compress : libdeflate_deflate_compress)(
        packer, bytes, size, out->bytes + out->size, room);
    libdeflate_free_compressor(packer);
}

static void add_fields(kwi_buffer *out, size_t width, size_t count, const size_t *values) {
    for (size_t i = 0; i < width * count; i++) {
        kwi_buffer_add(out, &(uint8_t){(uint8_t)(values[i / width] >> (8 * (i % width)))}, 1);
    }
}

/* Each of the names holds `file`, and says that it has `size` bytes. */
static kwi_buffer zip(const char *const *names, size_t method, size_t size) {
    kwi_buffer out = {0}, directory = {0}, data = {0}, head = {0};
    method ? add_packed(&data, file.bytes, file.size, false)
           : kwi_buffer_add(&data, file.bytes, file.size);
    size_t count = 0;
    for (; names[count]; count++) {
        head.size = 0;
        add_fields(&head, 2, 5, (size_t[]){20, 0, method, 0, 0});
        add_fields(&head, 4, 4,
                   (size_t[]){libdeflate_crc32(0, file.bytes, file.size), data.size, size,
                              strlen(names[count])});
        kwi_buffer_add(&directory, "PK\1\2\24\0", 6);
        kwi_buffer_add(&directory, head.bytes, head.size);
        add_fields(&directory, 2, 7, (size_t[]){0, 0, 0, 0, 0, out.size, 0});
        kwi_buffer_add_text(&directory, names[count]);
        kwi_buffer_add_text(&out, "PK\3\4");
        kwi_buffer_add(&out, head.bytes, head.size);
        kwi_buffer_add_text(&out, names[count]);
        kwi_buffer_add(&out, data.bytes, data.size);
    }
    kwi_buffer_add_text(&directory, "PK\5\6");
    add_fields(&directory, 2, 9,
               (size_t[]){0, 0, count, count, directory.size - 4, 0, out.size, 0, 0});
    kwi_buffer_add(&out, directory.bytes, directory.size);
    kwi_buffer_free(&directory);
    kwi_buffer_free(&data);
    kwi_buffer_free(&head);
    return out;
}

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

static kw_status load_and_free(kwi_buffer packed) {
    const kw_status status = load_bytes(packed.bytes, packed.size, (kw_load_options){0});
    kwi_buffer_free(&packed);
    return status;
}

TEST(packed_files_are_read_and_every_cut_is_refused) {
    start_from_pegs();
    kwi_buffer packed[] = {
        {0},
        zip(NAMES("pegs"), 8, file.size),
        zip(NAMES("notes.txt", "a/pegs.STP", "__MACOSX/._pegs.STP"), 0, file.size),
        {0}};
    add_packed(&packed[0], file.bytes, file.size, true);
    add_packed(&packed[3], file.bytes, file.size - 50, true); /* two members */
    add_packed(&packed[3], file.bytes + file.size - 50, 50, true);
    for (size_t i = 0; i < 4; i++) {
        for (size_t size = 4; size < packed[i].size && i < 2; size++) {
            assert_refused(load_bytes(packed[i].bytes, size, (kw_load_options){0}), KW_ERROR_FORMAT,
                           "cut short");
        }
        assert_ok(load_and_free(packed[i]));
        assert_int_equal(kw_scene_surface_count(last.scene), 6);
    }
}

TEST(other_archives_are_refused) {
    start_from_pegs();
    assert_refused(load_and_free(zip(NAMES("a.stp", "b.stp"), 8, file.size)), KW_ERROR_FORMAT,
                   "of 2 STEP or IGES files: unpack it first");
    assert_refused(load_and_free(zip(NAMES("a.xml", "b.xml"), 8, file.size)), KW_ERROR_FORMAT,
                   "a ZIP archive: unpack it first");
    assert_refused(load_and_free(zip(NAMES("a.stp"), 12, file.size)), KW_ERROR_FORMAT,
                   "other than deflate");
    assert_refused(load_and_free(zip(NAMES("a.stp"), 8, KW_MAX_UNPACKED_SIZE + 1)), KW_ERROR_LIMIT,
                   "unpacks past the limit of 1 GiB");
    kwi_buffer packed = zip(NAMES("a.stp"), 0, file.size);
    packed.bytes[100] ^= 1;
    assert_refused(load_and_free(packed), KW_ERROR_FORMAT, "damaged");
    packed = (kwi_buffer){0};
    add_packed(&packed, "0,0\n1,1\n", 8, true);
    assert_refused(load_and_free(packed), KW_ERROR_FORMAT, "gzip: unpack it first");
}

/* The pair of pegs, with an empty product in place of the peg, and its link. */
static void save_linking(const char *path, const char *link) {
    start_from_pegs();
    *strstr(file.bytes, "/* The solid is") = '\0';
    file.size = strlen(file.bytes);
    kwi_buffer_print(&file,
                     "#900=DOCUMENT_TYPE('');#901=DOCUMENT_FILE('%s','',$,#900,'',$);"
                     "#902=APPLIED_DOCUMENT_REFERENCE(#901,'',(#52));ENDSEC;END-ISO-10303-21;",
                     link);
    edit("ADVANCED_BREP_SHAPE_REPRESENTATION('',(#13,#49)", "SHAPE_REPRESENTATION('',(#13)");
    assert_ok(save_text(file.bytes, path));
}

static kw_status load_path(const char *path, bool as_drawn) {
    const kw_load_options options = {.size = sizeof options, .strict = true, .as_drawn = as_drawn};
    kw_scene_destroy(last.scene);
    return kw_scene_load(path, &options, &last.scene, &last_error);
}

TEST(links_are_found_from_the_file_that_has_them) {
    assert_int_equal(mkdir("top", 0777) | mkdir("top/sub", 0777), 0);
    start_from_pegs();
    kwi_buffer packed = {0};
    add_packed(&packed, file.bytes, file.size, true);
    assert_ok(kw_file_save(packed.bytes, packed.size, "top/sub/pegs.stpZ", &last_error));
    kwi_buffer_free(&packed);
    save_linking("top/a.stp", "sub\\\\b.stp");
    static const char *const links[] = {"pegs.stpZ", "pegs.stp", "C:\\\\work\\\\pegs.stpZ"};
    for (size_t i = 0; i < 3; i++) {
        save_linking("top/sub/b.stp", links[i]);
        assert_ok(load_path("top/a.stp", i > 0));
        assert_int_equal(kw_scene_placed_count(last.scene, KW_SURFACE), 24);
        assert_int_equal(kw_scene_part_count(last.scene), i > 0 ? 4 : 0);
    }
}

TEST(bad_links_are_named) {
    save_linking("a.stp", "b.stp");
    assert_refused(load_path("a.stp", true), KW_ERROR_FORMAT,
                   "1 part is missing, as its linked file cannot be read: b.stp: no such file");
    assert_ok(save_text("ISO-10303-21;\nHEADER;", "b.stp"));
    assert_refused(load_path("a.stp", true), KW_ERROR_FORMAT, "b.stp: the file is cut short");
    start_from_pegs();
    edit("(#34,#42,#47)", "(#34,#42,#999)");
    assert_ok(save_text(file.bytes, "b.stp"));
    assert_refused(load_path("a.stp", true), KW_ERROR_FORMAT, "in b.stp: the closed shell #48");
    save_linking("b.stp", "./a.stp");
    assert_refused(load_path("a.stp", true), KW_ERROR_FORMAT, "a.stp is a part of itself");
}

/* Each file has two of the next. */
TEST(the_limits_reach_through_links) {
    char path[16] = "", next[16] = "";
    for (int i = 0; i < 22; i++) {
        snprintf(path, sizeof path, "%d.stp", i);
        snprintf(next, sizeof next, "%d.stp", i + 1);
        save_linking(path, next);
    }
    start_from_pegs();
    assert_ok(save_text(file.bytes, next));
    assert_refused(load_path("0.stp", false), KW_ERROR_LIMIT, "expands past the limit");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(transparency_becomes_alpha),
        cmocka_unit_test(faults_that_lose_nothing_get_no_warning),
        cmocka_unit_test(faults_that_lose_shape_or_position_are_refused_when_strict),
        cmocka_unit_test(a_lost_colour_or_name_is_only_a_warning),
        cmocka_unit_test(a_mesh_is_called_one_unless_its_exact_shape_is_drawn),
        cmocka_unit_test(packed_files_are_read_and_every_cut_is_refused),
        cmocka_unit_test(other_archives_are_refused),
        cmocka_unit_test(links_are_found_from_the_file_that_has_them),
        cmocka_unit_test(bad_links_are_named),
        cmocka_unit_test(the_limits_reach_through_links),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
