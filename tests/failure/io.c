/* knotwork::io with too little memory. */
#include "tests/failure/sweep.h"
#include "tests/io/dxf_support.h"
#include "tests/io/scratch.h"

#include <knotwork/picture.h>

#include <jansson.h>

static kw_error *const error = &last_error;

/* The linker's --wrap gives these their names. NOLINTBEGIN */
void *__real_malloc(size_t size);
void *__real_libdeflate_alloc_compressor(int level);

void *__wrap_libdeflate_alloc_compressor(int level) {
    return runs_out() ? NULL : __real_libdeflate_alloc_compressor(level);
}
/* NOLINTEND */

/* jansson is a shared library, which --wrap misses. Its lexer (2.14) doubles a buffer from 16 bytes
 * to fit the longest token, and drops a byte unawares if that fails, so those sizes are spared. */
static void *allocate_for_jansson(size_t size) {
    const bool may_be_the_token = size > 16 && (size & (size - 1)) == 0;
    return may_be_the_token ? __real_malloc(size) : malloc(size);
}

static void note_warning(__attribute__((unused)) void *user, const char *message) {
    note(message, strlen(message));
}

static kw_status read_file(const char *path) {
    const kw_load_options options = {sizeof options, .on_warning = note_warning};
    return kw_scene_load(path, &options, &work.out.scene, error);
}

/* Reads the text with each `stand_in` replaced. */
static void sweep_text(const char *path, const char *text, char stand_in, char meant) {
    char copy[4096];
    assert_true((size_t)snprintf(copy, sizeof copy, "%s", text) < sizeof copy);
    for (char *at = copy; (at = strchr(at, stand_in));) {
        *at = meant;
    }
    assert_ok(save_text(copy, path));
    SWEEP(read_file(path));
}

#define sweep_json(text) sweep_text("in.json", text, '\'', '"')
#define sweep_lines(path, text) sweep_text(path, text, '|', '\n')

TEST(reading_json) {
    assert_ok(kw_image_save(&(kw_image){1, 1, &(kw_color)WHITE}, "dot.png", error));
    sweep_json("{'knotwork':1,'units':'mm','odd':1,'curves':[{'name':'Fr\xe4se, with a long name',"
               "'points':[[0,0],[1,0.12345678901234567]],'weights':[1,2],'knots':[0,1],"
               "'multiplicities':[2,2],'colors':['red','blue']}],"
               "'surfaces':[{'points':[[[0,0,0],[0,1,1]],[[2,0,0],[2,1,1]]],'texture':'dot.png',"
               "'uv':[[[0,0],[0,1]],[[1,0],[1,1]]],'edges':[{'points':[[0,0],[2,0]]}],"
               "'trim':[[{'points':[[0,0],[1,0],[1,1]]}]]}]}");
    sweep_json(
        "{'surfaces':[{'points':[[[0,0],[0,1]],[[1,0],[1,1]]],'solid':{'edges':[1,2,3,4]}}]}");
    sweep_json(
        "{'objects':[{'part':'pair','name':'left'}],'parts':[{'name':'pair','objects':"
        "[{'part':'bar'},{'part':'bar'}]},{'name':'bar','curves':[{'points':[[0,0],[1,0]]}]}]}");
    sweep_json("{'curves':[{'points':[[0,0],[1,0]],'dash':[2,1]}],'fills':[{'name':'wall','loops':"
               "[[{'points':[[0,0],[1,0],[1,1]]}]],'hatches':[{'direction':[1,1],'offset':[0,1],"
               "'dash':[1,2]}]}]}");
    sweep_json("{'shape':{'data':[{'degree':1,'knotvector':[0,0,1,1],'control_points':"
               "{'points':[[0,0],[4,0]],'weights':[1,3]}}]}}");
    sweep_json("{'shape':{'type':'surface','data':[{'degree_u':1,'degree_v':1,'size_u':2,"
               "'size_v':2,'knotvector_u':[0,0,1,1],'knotvector_v':[0,0,1,1],'control_points':"
               "{'points':[[0,0,0],[0,1,0],[1,0,0],[1,1,1]]},'trims':{'data':[{'type':'spline',"
               "'degree':1,'knotvector':[0,0,1,2,3,3],'control_points':"
               "{'points':[[0.2,0.2],[0.8,0.2],[0.5,0.8],[0.2,0.2]]}}]}}]}}");
    sweep_json("{'degree':1,'knots':[0,0,1,1],'dimension':4,'control_points':[0,0,0,1,4,2,6,2]}");
}

/* "0,0\n" in gzip, which is unpacked before it is refused. */
static kw_status read_packed(void) {
    static const char packed[] = "\x1f\x8b\x08\0\0\0\0\0\0\3\1\4\0\xfb\xff"
                                 "0,0\n"
                                 "\xd4\x47\xab\xdf\4\0\0\0";
    const kw_status status =
        kw_scene_load_memory(packed, sizeof packed - 1, "a.gz", NULL, &work.out.scene, error);
    return status == KW_ERROR_FORMAT && strstr(error->message, "unpack it") ? KW_OK : status;
}

TEST(unpacking) {
    SWEEP(read_packed());
}

TEST(reading_dxf) {
    const char *drawing = SECTION("HEADER", "9 $DWGCODEPAGE 3 ANSI_1252 9 $INSUNITS 70 4 ")
        SECTION("TABLES", "0 LAYER 2 Fr\xe4se 62 1 0 LAYER 2 off 62 -3 ") SECTION(
            "BLOCKS", BLOCK("inner", ARCH) BLOCK("outer", "0 INSERT 2 inner 41 -1 " LINE))
            ENTITIES("0 INSERT 2 outer 8 Fr\xe4se 70 2 44 10 " LINE
                     "8 off 0 TEXT 1 a 0 INSERT 2 lost "
                     "0 CIRCLE 40 1 0 ARC 40 1 50 0 51 90 0 ELLIPSE 11 2 40 0.5 41 0 42 3 "
                     "0 SPLINE 71 3 11 0 21 0 11 1 21 2 11 3 21 0 "
                     "0 LWPOLYLINE 70 1 10 0 20 0 42 1 10 1 20 0 10 1 20 1 "
                     "0 POLYLINE 0 VERTEX 10 0 20 0 0 VERTEX 10 1 20 1 0 SEQEND "
                     "0 POLYLINE 70 16 71 2 72 2 0 VERTEX 70 64 10 0 20 0 0 VERTEX 70 64 10 1 20 0 "
                     "0 VERTEX 70 64 10 0 20 1 0 VERTEX 70 64 10 1 20 1 0 SEQEND "
                     "0 HATCH 91 1 92 2 72 0 73 1 93 3 10 0 20 0 10 1 20 0 10 1 20 1 97 0 ");
    sweep_text("in.dxf", drawing, ' ', '\n');
}

static kw_status read_as_drawn(const char *path, const char *layout) {
    const kw_load_options options = {sizeof options, .on_warning = note_warning, .as_drawn = true,
                                     .layout = layout};
    return kw_scene_load(path, &options, &work.out.scene, error);
}

TEST(reading_dxf_as_drawn) {
    SWEEP(read_as_drawn(PROJECT_ROOT "/fuzz/seeds/dxf/fills.dxf", NULL));
    SWEEP(read_as_drawn(PROJECT_ROOT "/fuzz/seeds/dxf/annotations.dxf", NULL));
    SWEEP(read_as_drawn(PROJECT_ROOT "/fuzz/seeds/dxf/sheet.dxf", "a"));
}

TEST(reading_obj_and_patches) {
    sweep_lines("in.obj",
                "o Fr\xe4se|g rim|v 0 0 0|v 1 2 0|v 3 2 0|v 4 0 1 2|vt 0 0|vp 0 0|vp 1 0|vp 1 1|"
                "l 1 2|f 1 2 3|cstype bezier|deg 3|curv 0 1 1 2 \\|3 4|parm u 0 1|end|"
                "cstype cardinal|curv 0 1 1 2 3 4|parm u 0 1|end|"
                "cstype rat bspline|deg 1|curv2 1 2 3 1|parm u 0 0 1 2 3 3|end|deg 1 1|"
                "surf 0 1 0 1 1/1 2/1 3/1 4/1|parm u 0 0 1 1|parm v 0 0 1 1|trim 0 2 1 2 3 1|end|");
    sweep_lines("in.bpt", "1|1 1|0 0 0|0 1 0|1 0 0|1 1 1|");
}

static kw_status read_points(const char *path) {
    kw_points *points = NULL;
    const kw_status status = kw_points_load(path, NULL, &points, error);
    if (points) {
        note(kw_points_values(points), 2 * kw_points_count(points) * sizeof(double));
    }
    assert_true(status == KW_OK || !points);
    kw_points_destroy(points);
    return status;
}

TEST(reading_points) {
    sweep_lines("in.csv", "x;y;\"H\xf6he\"|0;0;1|1,5;2;1|3;;1|4;0;1|");
    SWEEP(read_points("in.csv"));
    sweep_lines("in.dat", "WING|3. 3.||0 0|0.5 0.1|1 0||0 0|0.5 -0.1|1 0|");
}

/* The file's bytes are the result. After a failure it must hold what it held before. */
static kw_status with_file(kw_status status, const char *path) {
    char bytes[4096];
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    size_t size = 0;
    do {
        size = fread(bytes, 1, sizeof bytes, file);
        assert_true(status == KW_OK || (size == 3 && memcmp(bytes, "old", 3) == 0));
        note(bytes, size);
    } while (size == sizeof bytes);
    fclose(file);
    return status;
}

static void sweep_writer(const char *path, bool mesh) {
    const kw_save_options options = {sizeof options, .on_warning = note_warning, .tolerance = 0.3,
                                     .mesh = mesh};
    SWEEP_AFTER((remove(path), assert_ok(save_text("old", path))),
                with_file(kw_scene_save(work.in.scene, path, &options, error), path));
}

TEST(writing_scenes) {
    given.scene = make_mixed_scene();
    const char *const paths[] = {"a.json", "a.dxf", "a.obj", "a.svg", "a.eps",
                                 "a.csv",  "a.stl", "a.glb", "a.pdf"};
    for (size_t i = 0; i < KWI_COUNT_OF(paths); i++) {
        sweep_writer(paths[i], false);
    }
    sweep_writer("a.obj", true);
}

TEST(writing_assemblies) {
    given.scene = make_assembly();
    sweep_writer("a.json", false);
    sweep_writer("a.glb", false);
    sweep_writer("a.obj", true);
}

static kw_status fit_and_adapt(kw_scene *scene) {
    kw_camera camera = KW_CAMERA_INIT;
    kw_scene *copy = NULL;
    kw_status status = kw_camera_fit_drawing(&camera, scene, NULL, error);
    note(&camera.span, sizeof camera.span);
    status = status == KW_OK ? kw_scene_copy(scene, &copy, error) : status;
    if (status == KW_OK) {
        const kw_color_options options = {.size = sizeof options, .monochrome = true};
        status = kw_scene_adapt_colors(copy, &options, error);
    }
    kw_scene_destroy(copy);
    return status;
}

static void sweep_picture(const char *path) {
    const kw_camera camera = {.size = sizeof camera, .width = 24, .height = 18};
    const kw_draw_options drawing = {.size = sizeof drawing, .threads = 1};
    SWEEP_AFTER(
        (remove(path), assert_ok(save_text("old", path))),
        with_file(kw_picture_save(work.in.scene, &camera, &drawing, path, NULL, error), path));
}

TEST(writing_drawings) {
    assert_ok(kw_scene_load(PROJECT_ROOT "/tests/cli/plan.json", NULL, &given.scene, &last_error));
    sweep_picture("a.svg");
    sweep_picture("a.pdf");
    sweep_writer("a.csv", false);
    sweep_writer("a.json", false);
    scene_take(given.scene, make_circle(1e6, 0, 1), NULL);
    SWEEP(fit_and_adapt(work.in.scene));
    kw_scene_destroy(given.scene);
    given.scene = with_surface(scene_of(make_arch(), NULL), make_square(1), NULL);
    sweep_picture("a.svg");
    sweep_picture("a.pdf");
}

TEST(images) {
    const kw_image image = {2, 1, (kw_color[]){{1, 2, 3, 4}, WHITE}};
    SWEEP(kw_image_allocate(3, 2, &work.image, error));
    SWEEP_AFTER(assert_ok(save_text("old", "a.png")),
                with_file(kw_image_save(&image, "a.png", error), "a.png"));
    SWEEP(kw_image_load("a.png", &work.image, error));
}

int main(void) {
    json_set_alloc_funcs(allocate_for_jansson, free);
    const struct CMUnitTest tests[] = {
        SWEEP_TEST(reading_json),
        SWEEP_TEST(reading_dxf),
        SWEEP_TEST(reading_dxf_as_drawn),
        SWEEP_TEST(reading_obj_and_patches),
        SWEEP_TEST(reading_points),
        SWEEP_TEST(writing_scenes),
        SWEEP_TEST(images),
        SWEEP_TEST(unpacking),
        SWEEP_TEST(writing_drawings),
        SWEEP_TEST(writing_assemblies),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
