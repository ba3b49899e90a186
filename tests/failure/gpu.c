/* knotwork::gpu with too little memory, of the CPU's or of the GPU's. */
#include "tests/failure/sweep.h"
#include "tests/gpu/gpu_support.h"

#define GLEW_NO_GLU
#include <GL/glew.h>

static kw_error *const error = &last_error;

/* A GL call that runs out does nothing, and the next glGetError says so. */
static bool gl_ran_out;

static bool gl_runs_out(void) {
    const bool now = runs_out();
    gl_ran_out |= now;
    return now;
}

/* The linker's --wrap gives these their names. NOLINTBEGIN */
GLenum __real_glGetError(void);
void __real_glTexImage2D(GLenum, GLint, GLint, GLsizei, GLsizei, GLint, GLenum, GLenum,
                         const void *);

GLenum __wrap_glGetError(void) {
    const bool pending = gl_ran_out;
    gl_ran_out = false;
    return pending ? GL_OUT_OF_MEMORY : __real_glGetError();
}

void __wrap_glTexImage2D(GLenum target, GLint level, GLint inner, GLsizei width, GLsizei height,
                         GLint border, GLenum format, GLenum type, const void *pixels) {
    if (!gl_runs_out()) {
        __real_glTexImage2D(target, level, inner, width, height, border, format, type, pixels);
    }
}
/* NOLINTEND */

/* Later functions are pointers that GLEW fills. */
#define SCARCE(name, parameters, arguments)                                                        \
    static __typeof__(gl##name) real_##name;                                                       \
    static void scarce_##name parameters {                                                         \
        if (!gl_runs_out()) {                                                                      \
            real_##name arguments;                                                                 \
        }                                                                                          \
    }
#define SWAP_IN(name) (real_##name = gl##name, gl##name = scarce_##name)

SCARCE(BufferData, (GLenum to, GLsizeiptr size, const void *bytes, GLenum use),
       (to, size, bytes, use))
SCARCE(BufferSubData, (GLenum to, GLintptr at, GLsizeiptr size, const void *bytes),
       (to, at, size, bytes))
SCARCE(GenerateMipmap, (GLenum to), (to))
SCARCE(RenderbufferStorage, (GLenum to, GLenum format, GLsizei width, GLsizei height),
       (to, format, width, height))
SCARCE(TexImage2DMultisample,
       (GLenum to, GLsizei samples, GLenum format, GLsizei width, GLsizei height, GLboolean fixed),
       (to, samples, format, width, height, fixed))

static int open_scarce_gpu(void **state) {
    const int result = open_gpu(state);
    SWAP_IN(BufferData);
    SWAP_IN(BufferSubData);
    SWAP_IN(GenerateMipmap);
    SWAP_IN(RenderbufferStorage);
    SWAP_IN(TexImage2DMultisample);
    return result;
}

#define QUICK OPTIONS(.threads = 1, .tolerance = 2)

static kw_drawing *drawing;
static kw_view view;

static void drop_drawing(void) {
    kw_drawing_destroy(drawing);
    drawing = NULL;
}

static kw_status render(void) {
    const kw_status status =
        drawing ? KW_OK : kw_drawing_create(renderer, work.in.scene, &drawing, error);
    return status == KW_OK ? kw_drawing_render(drawing, &view, QUICK, &work.image, error) : status;
}

static void start_drawing(void) {
    drop_drawing();
    drawing = drawing_of(work.in.scene);
}

static void draw_once(kw_view seen) {
    start_drawing();
    kw_image image;
    assert_ok(kw_drawing_render(drawing, &seen, QUICK, &image, error));
    kw_image_free(&image);
}

static void draw_and_move_points(void) {
    draw_once(view);
    assert_ok(kw_scene_move_curve_point(work.in.scene, 0, 1, DOUBLES(-2, 3, 0), error));
    assert_ok(kw_scene_move_surface_point(work.in.scene, 1, 2, DOUBLES(2, -3, 1), error));
}

static void draw_and_swap_splines(void) {
    draw_once(view);
    assert_ok(kw_scene_remove_curve(work.in.scene, 0, error));
    assert_ok(kw_scene_remove_surface(work.in.scene, 0, error));
    scene_take(work.in.scene, make_circle(-1, -1, 1), STYLE(.width = 2));
    with_surface(work.in.scene, with_loop(make_square(1), make_circle(0.5, 0.5, 0.4)), NULL);
}

static void look_at_everything(void) {
    given.scene = make_mixed_scene();
    view = VIEW(.width = 16, .height = 12, .span = 7, AT(1, 0, 0), ORBIT(20, 50));
}

TEST(the_first_frame) {
    look_at_everything();
    SWEEP_AFTER(drop_drawing(), render());
}

TEST(a_frame_after_edits_or_at_a_new_size) {
    look_at_everything();
    SWEEP_AFTER(draw_and_move_points(), render());
    SWEEP_AFTER(draw_and_swap_splines(), render());
    SWEEP_AFTER(draw_once(VIEW(.width = 4, .height = 4, .span = 7)), render());
}

static void draw_and_edit_objects(void) {
    draw_once(view);
    kw_scene *scene = work.in.scene;
    const kw_scene *peg = kw_scene_find_part(scene, "peg");
    assert_ok(kw_scene_set_object(scene, kw_scene_object_id(scene, 0), OBJECT(peg, SHIFT(1, 0, 0)),
                                  error));
    add_object(scene, OBJECT(kw_scene_find_part(scene, "spare"), .highlighted = true));
}

TEST(objects_and_their_edits) {
    given.scene = make_assembly();
    view = VIEW(.width = 16, .height = 12, .span = 12, AT(0, 0, 1), ORBIT(20, 50));
    SWEEP_AFTER(start_drawing(), render());
    SWEEP_AFTER(draw_and_edit_objects(), render());
}

TEST(a_deep_zoom) {
    given.scene = with_surface(scene_of(make_arch(), NULL), make_trimmed_sheet(), NULL);
    view = VIEW(.width = 16, .height = 12, .span = 1e-6, AT(2, 1.5, 0));
    SWEEP_AFTER(start_drawing(), render());
    view = VIEW(.width = 16, .height = 12, .span = 1e-6, AT(2, -0.2, 0));
    SWEEP_AFTER(start_drawing(), render());
}

static void note_place(__attribute__((unused)) void *user, const kw_place *place) {
    note(DOUBLES(place->u, place->v, place->x, place->y), 4 * sizeof(double));
}

static kw_status validate(void) {
    kw_report report = KW_REPORT_INIT;
    const kw_validate_outputs outputs = {sizeof outputs, .heat_map = &work.image};
    const kw_status status = kw_validate(drawing, &view, QUICK, &outputs, &report, error);
    assert_true(status != KW_OK || (report.passed && report.vertices > 0));
    return status;
}

TEST(capturing_and_validating) {
    given.scene = with_surface(scene_of(make_arch(), NULL), make_trimmed_sheet(), NULL);
    view = VIEW(.width = 8, .height = 8, .span = 5, AT(2, 0, 0));
    SWEEP_AFTER(start_drawing(),
                kw_drawing_capture(drawing, &view, QUICK, note_place, NULL, error));
    SWEEP_AFTER(start_drawing(), validate());
}

TEST(fills_and_dashes) {
    given.scene = make_drawing();
    view = VIEW(.width = 16, .height = 12, .span = 4);
    SWEEP_AFTER(drop_drawing(), render());
    SWEEP_AFTER(start_drawing(), validate());
}

TEST(sections_and_glass) {
    given.scene = make_cutaway();
    view = VIEW(.width = 16, .height = 12, .span = 4, ORBIT(20, 30));
    SWEEP_AFTER(drop_drawing(), render());
    SWEEP_AFTER(start_drawing(), validate());
}

static kw_status make_renderer(void) {
    kw_renderer *made = NULL;
    const kw_status status = kw_renderer_create(&made, error);
    assert_true((status == KW_OK) == (made != NULL));
    kw_renderer_destroy(made);
    return status;
}

TEST(making_a_renderer) {
    SWEEP(make_renderer());
}

static int clear_drawing(void **state) {
    drop_drawing();
    return clear_given(state);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(the_first_frame, clear_drawing),
        cmocka_unit_test_teardown(a_frame_after_edits_or_at_a_new_size, clear_drawing),
        cmocka_unit_test_teardown(objects_and_their_edits, clear_drawing),
        cmocka_unit_test_teardown(a_deep_zoom, clear_drawing),
        cmocka_unit_test_teardown(capturing_and_validating, clear_drawing),
        cmocka_unit_test_teardown(fills_and_dashes, clear_drawing),
        cmocka_unit_test_teardown(sections_and_glass, clear_drawing),
        cmocka_unit_test(making_a_renderer),
    };
    return cmocka_run_group_tests(tests, open_scarce_gpu, close_gpu);
}
