/* Mesa dressed as other drivers. CMake gives it another name and only OpenGL 4.1; here it gets a
 * GLEW that was built for another window system, little memory, and the limits of hardware. */
#include "tests/gpu/gpu_support.h"

#include "gpu/drawing.h"
#include "gpu/gl/vertex_probe.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>

static int flushes, largest_side = INT32_MAX;
static bool ran_out;

/* The linker's --wrap gives these their names. NOLINTBEGIN */
GLenum __real_glewInit(void), __real_glGetError(void);
void __real_glFlush(void);
void __real_glTexImage2D(GLenum, GLint, GLint, GLsizei, GLsizei, GLint, GLenum, GLenum,
                         const void *);

GLenum __wrap_glewInit(void) {
    __real_glewInit();
    return GLEW_ERROR_GL_VERSION_10_ONLY; /* as one for EGL says, under GLX */
}

void __wrap_glFlush(void) {
    flushes++;
    __real_glFlush();
}

GLenum __wrap_glGetError(void) {
    const bool pending = ran_out;
    ran_out = false;
    return pending ? GL_OUT_OF_MEMORY : __real_glGetError();
}

void __wrap_glTexImage2D(GLenum target, GLint level, GLint inner, GLsizei width, GLsizei height,
                         GLint border, GLenum format, GLenum type, const void *pixels) {
    ran_out |= width > largest_side;
    if (!ran_out) {
        __real_glTexImage2D(target, level, inner, width, height, border, format, type, pixels);
    }
}
/* NOLINTEND */

static int open_disguised_gpu(__attribute__((unused)) void **state) {
    assert_ok(kw_context_create(&context, &last_error));
    assert_ok(kw_renderer_create(&renderer, &last_error));
    assert_string_equal(renderer->driver.renderer, "Other");
    assert_contains(renderer->driver.version, "4.1");
    return 0;
}

TEST(a_surfaceless_driver_that_is_not_software_is_passed_over_when_software_is_asked_for) {
    assert_ptr_not_equal(eglGetCurrentDisplay(),
                         eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL));
}

TEST(the_loss_of_vertices_past_65535_is_found_under_any_name) {
    assert_true(renderer->driver.software);
    assert_in_range(renderer->limits.vertices, 1, 65535);

    kwi_gl_state host; /* and the probe passes a draw that is under the limit */
    kwi_gl_state_enter(&host, &renderer->features);
    glBindVertexArray(renderer->no_vertices);
    const kwi_probe_result result = kwi_probe_draw(&renderer->programs, &renderer->offscreen, 15);
    assert_ok(kwi_gl_state_leave(&host, KW_OK, "probing", &last_error));
    assert_int_equal(result, KWI_PROBE_WHOLE);
}

TEST(clip_control_is_honoured_as_an_extension) {
    kw_scene *scene = with_surface(scene_of(make_circle(0, 0.5, 1.2), NULL), make_sphere(), NULL);
    const kw_view view = VIEW(.width = 48, .height = 32, .span = 4);
    kw_image plain = picture_of(scene, view, NULL, ON_GPU);
    glClipControl(GL_UPPER_LEFT, GL_ZERO_TO_ONE);
    kw_image controlled = picture_of(scene, view, NULL, ON_GPU);
    assert_int_equal(kwi_gl_integer(GL_CLIP_ORIGIN), GL_UPPER_LEFT);
    assert_int_equal(kwi_gl_integer(GL_CLIP_DEPTH_MODE), GL_ZERO_TO_ONE);
    glClipControl(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
    assert_int_equal(image_distance(&plain, &controlled), 0);
    kw_image_free(&plain);
    kw_image_free(&controlled);
    kw_scene_destroy(scene);
}

TEST(tiles_shrink_to_the_memory_that_there_is) {
    kw_scene *scene = with_surface(scene_of(make_circle(0, 0, 1), NULL), make_sphere(), NULL);
    const kw_view view = VIEW(.width = 1100, .height = 8, .span = 2.2);
    const int side = renderer->tile_side;
    kw_drawing *drawing = drawing_of(scene);
    kw_image image;
    largest_side = 100;
    assert_int_equal(kw_drawing_render(drawing, &view, NULL, &image, &last_error), KW_ERROR_MEMORY);
    assert_int_equal(renderer->tile_side, side);
    largest_side = 300;
    assert_valid("small-tiles", scene, view, NULL);
    assert_int_equal(renderer->tile_side, 275);
    largest_side = INT32_MAX;
    renderer->tile_side = side;
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);
}

static PFNGLSHADERSOURCEPROC real_shader_source;
static int reversed_shaders;

/* Runs each isoline from its end, so that every line's two vertices change places. */
static void GLAPIENTRY reverse_isolines(GLuint shader, GLsizei count, const GLchar *const *parts,
                                        const GLint *lengths) {
    assert_int_equal(count, 3);
    const bool reverses = strstr(parts[2], "layout(isolines") && strstr(parts[2], "group_x");
    const char *turn = "#define gl_TessCoord vec3(1.0 - gl_TessCoord.x, gl_TessCoord.yz)\n";
    reversed_shaders += reverses;
    real_shader_source(shader, 4,
                       (const GLchar *[]){parts[0], parts[1], reverses ? turn : "", parts[2]},
                       (const GLint[]){lengths[0], lengths[1], -1, lengths[2]});
}

TEST(a_lines_vertices_may_come_in_either_order) {
    kw_scene *scene = scene_of(make_circle(0, 0, 1), NULL);
    with_fill(scene, make_circle(0, 0, 0.8), NULL, FILL(.before = 1));
    kw_renderer *usual = renderer;
    real_shader_source = glShaderSource;
    glShaderSource = reverse_isolines;
    assert_ok(kw_renderer_create(&renderer, &last_error));
    assert_valid("reversed", scene, VIEW(.width = 96, .height = 96, .span = 2.2), NULL);
    assert_int_equal(reversed_shaders, 4); /* to draw and to capture, strokes and fills */
    glShaderSource = real_shader_source;
    kw_renderer_destroy(renderer);
    renderer = usual;
    kw_scene_destroy(scene);
}

/* Draws as for hardware, and gives the number of draws. */
static size_t draws_on_hardware(kw_scene *scene) {
    const kw_renderer saved = *renderer;
    renderer->driver.software = false;
    renderer->limits.vertices = renderer->curve_vertices = 1 << 20;
    renderer->unflushed_work = 0;
    flushes = 0;
    kw_drawing *drawing = drawing_of(scene);
    const kw_view view = VIEW(.width = 8, .height = 8, .span = 3);
    kw_image image;
    assert_ok(kw_drawing_render(drawing, &view, OPTIONS(.tolerance = 50), &image, &last_error));
    const size_t draws = drawing->counters.draws;
    renderer->driver = saved.driver;
    renderer->limits = saved.limits;
    renderer->curve_vertices = saved.curve_vertices;
    kw_image_free(&image);
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);
    return draws;
}

static kw_scene *colored_patches(int degree, int count) {
    enum {
        MOST = KWI_MAX_ORDER * KWI_MAX_ORDER
    };
    static double points[MOST][3], colors[MOST][4];
    const int order = degree + 1;
    kw_scene *scene = NULL;
    for (int patch = 0; patch < count; patch++) {
        for (int i = 0; i < order * order; i++) {
            const int row = i / order;
            memcpy(points[i], DOUBLES((double)row / degree, (double)(i % order) / degree, patch),
                   sizeof points[i]);
            memcpy(colors[i], DOUBLES(i % 2, 0, 1, 1), sizeof colors[i]);
        }
        kw_surface_desc desc = KW_SURFACE_DESC_INIT;
        desc.degree[KW_U] = desc.degree[KW_V] = degree;
        desc.point_count[KW_U] = desc.point_count[KW_V] = (size_t)order;
        desc.points = points[0];
        desc.colors = colors[0];
        kw_surface *surface = NULL;
        assert_ok(kw_surface_create(&desc, &surface, &last_error));
        scene = with_surface(scene, surface, NULL);
    }
    return scene;
}

TEST(hardware_gets_costly_work_in_several_submissions) {
    assert_int_equal(draws_on_hardware(colored_patches(3, 5)), 1);
    assert_int_equal(flushes, 0);
    assert_int_equal(draws_on_hardware(colored_patches(25, 5)), 5);
    assert_int_equal(flushes, 5);

    kw_scene *scene = scene_of(make_circle(0, 0, 1), STYLE(.width = 1000));
    for (int i = 0; i < 400; i++) {
        scene_take(scene, make_circle(0, 0, 1), STYLE(.width = 1000));
    }
    const size_t draws = draws_on_hardware(scene);
    assert_in_range(draws, 2, 4);
    assert_int_equal(flushes, draws);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            a_surfaceless_driver_that_is_not_software_is_passed_over_when_software_is_asked_for),
        cmocka_unit_test(the_loss_of_vertices_past_65535_is_found_under_any_name),
        cmocka_unit_test(clip_control_is_honoured_as_an_extension),
        cmocka_unit_test(tiles_shrink_to_the_memory_that_there_is),
        cmocka_unit_test(a_lines_vertices_may_come_in_either_order),
        cmocka_unit_test(hardware_gets_costly_work_in_several_submissions),
    };
    return cmocka_run_group_tests(tests, open_disguised_gpu, close_gpu);
}
