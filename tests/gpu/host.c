/* The renderer in someone else's frame: their framebuffer, depths, matrices, state and contexts. */
#include "tests/gpu/gpu_support.h"

#include "gpu/gl/api.h"

#include <EGL/egl.h>
#include <pthread.h>

enum {
    SIDE = 64
};

static GLuint framebuffer, attachments[2];

static void begin_frame(void) {
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glGenRenderbuffers(2, attachments);
    for (int depth = 0; depth < 2; depth++) {
        glBindRenderbuffer(GL_RENDERBUFFER, attachments[depth]);
        glRenderbufferStorage(GL_RENDERBUFFER, depth ? GL_DEPTH24_STENCIL8 : GL_RGBA8, 2 * SIDE,
                              2 * SIDE);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER,
                                  depth ? GL_DEPTH_STENCIL_ATTACHMENT : GL_COLOR_ATTACHMENT0,
                                  GL_RENDERBUFFER, attachments[depth]);
    }
    glViewport(10, 20, SIDE, SIDE);
    glClearBufferfv(GL_COLOR, 0, (const GLfloat[]){0, 0, 1, 1});
    glClearBufferfi(GL_DEPTH_STENCIL, 0, 1, 0);
}

static void end_frame(void) {
    glDeleteFramebuffers(1, &framebuffer);
    glDeleteRenderbuffers(2, attachments);
}

/* Rows count from the viewport's top. */
static kw_color color_at(int x, int y) {
    kw_color color;
    glReadPixels(10 + x, 20 + SIDE - 1 - y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &color);
    return color;
}

static double depth_at(int x, int y) {
    GLfloat depth = 0;
    glReadPixels(10 + x, 20 + SIDE - 1 - y, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
    return depth;
}

/* A red square in the plane z = 0, and a green line above its middle at z = 1. */
static kw_scene *square_and_line(void) {
    kw_scene *scene = with_surface(NULL, make_square(0),
                                   SURFACE_STYLE(.has_color = true, .color = {255, 0, 0, 255}));
    scene_take(scene, CURVE(POINTS_3D(-2, 0.5, 1, 2, 0.5, 1)),
               STYLE(.has_color = true, .color = {0, 255, 0, 255}, .width = 4));
    return scene;
}

/* gluPerspective(90, 1, 1, 9), with the object this far from the eye. */
static kw_view view_at(double distance) {
    return (kw_view){.size = sizeof(kw_view),
                     .width = SIDE,
                     .height = SIDE,
                     .model = {1, [5] = 1, [10] = 1, [14] = -distance, [15] = 1},
                     .projection = {1, [5] = 1, [10] = -1.25, [11] = -1, [14] = -2.25}};
}

static double window_depth(double distance) {
    return (1.25 - 2.25 / distance + 1) / 2;
}

static void draw(kw_drawing *drawing, kw_view view, const kw_draw_options *options) {
    assert_ok(kw_drawing_draw(drawing, &view, options, &last_error));
}

TEST(the_viewport_gets_the_rendered_image) {
    kw_scene *scenes[] = {square_and_line(), with_surface(NULL, make_sphere(), NULL),
                          scene_of(make_arch(), NULL)};
    begin_frame();
    for (size_t i = 0; i < KWI_COUNT_OF(scenes); i++) {
        kw_drawing *drawing = drawing_of(scenes[i]);
        kw_image image = picture_of(scenes[i], view_at(3), OPTIONS(.background = WHITE), ON_GPU);
        draw(drawing, view_at(3), OPTIONS(.background = WHITE));
        for (int pixel = 0; pixel < SIDE * SIDE; pixel += 7) {
            assert_int_equal(
                kwi_color_distance(color_at(pixel % SIDE, pixel / SIDE), image.pixels[pixel]), 0);
        }
        assert_int_equal(color_at(-1, 5).r + color_at(5, -1).r + color_at(SIDE, SIDE - 1).r, 0);
        assert_near(depth_at(32, 32), 1, 0);
        kw_image_free(&image);
        kw_drawing_destroy(drawing);
        kw_scene_destroy(scenes[i]);
    }
    end_frame();
}

TEST(splines_take_their_place_among_the_hosts_depths) {
    kw_scene *scene = square_and_line();
    kw_drawing *drawing = drawing_of(scene);
    begin_frame();
    glEnable(GL_SCISSOR_TEST); /* a wall over the left half, between the line and the square */
    glScissor(10, 20, SIDE / 2, SIDE);
    glClearBufferfv(GL_DEPTH, 0, (const GLfloat[]){(GLfloat)window_depth(2.5)});
    glDisable(GL_SCISSOR_TEST);
    draw(drawing, view_at(3), OPTIONS(.depth_test = true, .background = WHITE));
    assert_int_equal(color_at(28, 36).b, 255);
    assert_int_equal(color_at(28, 24).g, 255);
    assert_true(color_at(36, 36).r > 200 && color_at(36, 36).b < 30);
    assert_int_equal(color_at(60, 60).r, 0);
    assert_near(depth_at(36, 36), window_depth(3), 1e-6);
    assert_near(depth_at(28, 24), window_depth(2), 1e-6);
    assert_near(depth_at(60, 60), 1, 0);

    draw(drawing, view_at(6), OPTIONS(.depth_test = true)); /* a second copy, behind the first */
    assert_true(color_at(34, 28).r > 200 && color_at(34, 28).g < 30);
    assert_int_equal(color_at(44, 28).g, 255);
    assert_near(depth_at(44, 28), window_depth(5), 1e-6);

    kw_view parallel = view_at(3); /* glOrtho(-2, 2, -2, 2, 1, 9) */
    memcpy(parallel.projection, (double[16]){0.5, [5] = 0.5, [10] = -0.25, [14] = -1.25, [15] = 1},
           sizeof parallel.projection);
    draw(drawing, parallel, OPTIONS(.depth_test = true));
    assert_near(depth_at(36, 36), 2.0 / 8, 1e-6);
    assert_near(depth_at(36, 24), 1.0 / 8, 1e-6);
    end_frame();
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);
}

TEST(a_fill_takes_its_place_among_the_hosts_depths) {
    kw_scene *scene = with_fill(NULL, make_circle(0, 0, 2), make_circle(0, 0, 0.5),
                                FILL(.has_color = true, .color = {255, 0, 0, 255}));
    kw_drawing *drawing = drawing_of(scene);
    begin_frame();
    glEnable(GL_SCISSOR_TEST); /* a wall over the left half, in front of it */
    glScissor(10, 20, SIDE / 2, SIDE);
    glClearBufferfv(GL_DEPTH, 0, (const GLfloat[]){(GLfloat)window_depth(2.5)});
    glDisable(GL_SCISSOR_TEST);
    draw(drawing, view_at(3), OPTIONS(.depth_test = true));
    assert_int_equal(color_at(20, 32).b, 255);
    assert_int_equal(color_at(44, 32).r, 255);
    assert_int_equal(color_at(33, 32).b, 255);
    assert_near(depth_at(44, 32), window_depth(3), 1e-6);
    assert_near(depth_at(33, 32), 1, 0);
    end_frame();
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);
}

/* Every state that the specification numbers in these ranges, so that the list is not the
 * renderer's own. A name that is not a state is an error, and leaves its zeros. */
static uint64_t hash_of_state(void) {
    static const GLenum ranges[][2] = {
        {0x0B00, 0x0E00}, {0x2A00, 0x2A03}, {0x3000, 0x3008}, {0x8000, 0x8E28}, {0x8E29, 0x9400}};
    uint64_t hash = 0;
    const GLint active = kwi_gl_integer(GL_ACTIVE_TEXTURE);
    for (size_t range = 0; range < KWI_COUNT_OF(ranges); range++) {
        for (GLenum name = ranges[range][0]; name < ranges[range][1]; name++) {
            GLfloat values[512] = {0};
            GLint bits[4];
            glGetFloatv(name, values);
            memcpy(bits, values, sizeof bits);
            const bool is_free_memory =
                (name >= 0x87FB && name <= 0x87FD) || (name >= 0x9047 && name <= 0x904B);
            for (int i = 0; i < 4 && !is_free_memory; i++) {
                hash = hash * 1099511628211U + (uint32_t)bits[i];
            }
        }
    }
    for (GLuint index = 0; index < 16; index++) {
        static const GLenum indexed[] = {GL_VIEWPORT,
                                         GL_COLOR_WRITEMASK,
                                         GL_BLEND_SRC_RGB,
                                         GL_BLEND_EQUATION_ALPHA,
                                         GL_BLEND,
                                         GL_SCISSOR_TEST,
                                         GL_IMAGE_BINDING_NAME,
                                         GL_IMAGE_BINDING_LEVEL,
                                         GL_IMAGE_BINDING_FORMAT};
        static const GLenum of_unit[] = {GL_TEXTURE_BINDING_2D, GL_TEXTURE_BINDING_BUFFER,
                                         GL_TEXTURE_BINDING_2D_MULTISAMPLE, GL_SAMPLER_BINDING};
        glActiveTexture(GL_TEXTURE0 + index);
        for (size_t i = 0; i < KWI_COUNT_OF(indexed); i++) {
            GLint values[4] = {0};
            glGetIntegeri_v(indexed[i], index, values);
            values[3] += kwi_gl_integer(of_unit[i % KWI_COUNT_OF(of_unit)]) +
                         1000 * glIsEnabledi(indexed[i], index);
            for (int c = 0; c < 4; c++) {
                hash = hash * 1099511628211U + (uint32_t)values[c];
            }
        }
    }
    glActiveTexture((GLenum)active);
    (void)kwi_gl_check("", NULL);
    return hash;
}

static void upset_state(void) {
    static const GLenum switches[] = {GL_CULL_FACE,           GL_DEPTH_TEST,
                                      GL_POLYGON_OFFSET_FILL, GL_DEPTH_CLAMP,
                                      GL_CLIP_DISTANCE0,      GL_COLOR_LOGIC_OP,
                                      GL_PRIMITIVE_RESTART,   GL_SAMPLE_ALPHA_TO_COVERAGE,
                                      GL_RASTERIZER_DISCARD};
    for (size_t i = 0; i < KWI_COUNT_OF(switches); i++) {
        glEnable(switches[i]);
    }
    GLuint names[3];
    glGenBuffers(1, &names[0]);
    glBindBuffer(GL_ARRAY_BUFFER, names[0]);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, names[0]);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, names[0]);
    glGenSamplers(1, &names[1]);
    glGenTextures(1, &names[2]);
    for (GLuint unit = 0; unit < 16; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glBindTexture(GL_TEXTURE_2D, names[2]);
        glBindSampler(unit, names[1]);
    }
    glEnablei(GL_BLEND, 1);
    glEnablei(GL_SCISSOR_TEST, 2);
    glBlendFunci(1, GL_DST_COLOR, GL_ZERO);
    glBlendEquationi(0, GL_FUNC_SUBTRACT);
    glColorMaski(3, GL_FALSE, GL_TRUE, GL_FALSE, GL_TRUE);
    glViewportIndexedf(1, 1, 2, 3, 4);
    glFrontFace(GL_CW);
    glDepthFunc(GL_NEVER);
    glDepthMask(GL_FALSE);
    glDepthRange(0.2, 0.7);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glPatchParameteri(GL_PATCH_VERTICES, 7);
    glPixelStorei(GL_PACK_ROW_LENGTH, 5);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 3);
}

static void upset_extensions(void) {
    GLuint buffer, texture;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_QUERY_BUFFER, buffer);
    glPixelStorei(GL_PACK_INVERT_MESA, GL_TRUE);
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_3D, texture);
    if (glBindImageTexture) {
        glBindImageTexture(1, texture, 2, GL_TRUE, 0, GL_WRITE_ONLY, GL_R32F);
    }
}

static void upset_fixed_function(void) {
    glEnable(GL_ALPHA_TEST);
    glAlphaFunc(GL_GREATER, 0.9F);
    glEnable(GL_POLYGON_STIPPLE);
    glPolygonStipple((const GLubyte[128]){0xAA});
    glPixelTransferf(GL_RED_SCALE, 0.5F);
    glPixelTransferf(GL_ALPHA_BIAS, 0.25F);
    glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
    glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_TRUE);
}

/* The context is a new one, so that the state goes with it. */
static void assert_state_changes_nothing(bool compatibility) {
    kw_scene *scene = square_and_line();
    scene_take(scene, make_circle(0, 0, 2), NULL); /* a second stroke */
    with_fill(scene, make_circle(2, 2, 0.5), NULL, FILL(.before = 1));
    with_surface(scene, make_square(1.5),
                 SURFACE_STYLE(.has_color = true, .color = {0, 0, 255, 90}));
    with_fill(scene, make_circle(2, 0, 0.7), NULL, NULL);
    with_fill(scene, make_circle(2, 0.5, 0.4), NULL, FILL(.is_mask = true, .before = 2));
    kw_color pixels[4] = {{255, 0, 0, 255}, {0, 255, 0, 255}, {0, 0, 255, 255}, {0, 0, 0, 255}};
    with_surface(scene, make_sphere(), SURFACE_STYLE(.texture = &(kw_image){2, 2, pixels}));
    const kw_view view = view_at(3);
    kw_image plain = picture_of(scene, view, NULL, ON_GPU), upset;
    kw_renderer *second = NULL;
    kw_drawing *drawing = NULL;
    EGLDisplay display = eglGetCurrentDisplay();
    EGLContext other = eglCreateContext(
        display, NULL, EGL_NO_CONTEXT,
        (const EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_OPENGL_PROFILE_MASK,
                         compatibility ? EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT
                                       : EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                         EGL_NONE});
    assert_true(other && eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, other));
    begin_frame();
    const uint64_t fresh = hash_of_state();
    if (compatibility) {
        upset_fixed_function();
    }
    upset_state();
    upset_extensions();
    glPolygonMode(compatibility ? GL_BACK : GL_FRONT_AND_BACK, GL_POINT);
    const uint64_t before = hash_of_state();
    assert_true(before != fresh);

    kw_report report = KW_REPORT_INIT;
    assert_ok(kw_renderer_create(&second, &last_error));
    assert_ok(kw_drawing_create(second, scene, &drawing, &last_error));
    draw(drawing, view, NULL);
    assert_int_equal(hash_of_state(), before);
    GLuint query;
    glGenQueries(1, &query);
    glBeginQuery(GL_ANY_SAMPLES_PASSED_CONSERVATIVE, query);
    draw(drawing, view, OPTIONS(.depth_test = true));
    glEndQuery(GL_ANY_SAMPLES_PASSED_CONSERVATIVE);
    assert_ok(kw_drawing_render(drawing, &view, NULL, &upset, &last_error));
    assert_ok(kw_validate(drawing, &view, NULL, NULL, &report, &last_error));
    kw_drawing_destroy(drawing);
    kw_renderer_destroy(second);
    assert_int_equal(hash_of_state(), before);
    assert_true(report.passed);
    assert_int_equal(image_distance(&plain, &upset), 0);

    assert_ok(kw_context_make_current(context, &last_error));
    eglDestroyContext(display, other);
    kw_image_free(&plain);
    kw_image_free(&upset);
    kw_scene_destroy(scene);
}

TEST(the_hosts_state_changes_nothing_and_is_left_as_it_was) {
    assert_state_changes_nothing(false);
}

TEST(nor_does_that_of_the_compatibility_profile) {
    assert_state_changes_nothing(true);
}

TEST(a_program_that_the_host_has_deleted_lasts_while_it_is_current) {
    kw_scene *scene = scene_of(make_arch(), NULL);
    kw_drawing *drawing = drawing_of(scene);
    const char *source = "#version 410 core\nvoid main() { gl_Position = vec4(0.0); }";
    const GLuint program = glCreateProgram(), shader = glCreateShader(GL_VERTEX_SHADER);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
    glLinkProgram(program);
    glUseProgram(program);
    glDeleteProgram(program);
    begin_frame();
    draw(drawing, view_at(3), NULL);
    assert_int_equal(glGetError(), GL_NO_ERROR);
    assert_int_equal(kwi_gl_integer(GL_CURRENT_PROGRAM), program);
    assert_true(glIsProgram(program));
    glUseProgram(0);
    assert_false(glIsProgram(program));
    end_frame();
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);
}

typedef struct painter {
    const kw_scene *scene;
    kw_image image;
    pthread_t thread;
} painter;

static void *paint(void *argument) {
    painter *self = argument;
    kw_context *own = NULL;
    kw_renderer *its_renderer = NULL;
    kw_drawing *drawing = NULL;
    const kw_view view = view_at(3);
    if (kw_context_create(&own, NULL) == KW_OK &&
        kw_renderer_create(&its_renderer, NULL) == KW_OK &&
        kw_drawing_create(its_renderer, self->scene, &drawing, NULL) == KW_OK) {
        kw_drawing_render(drawing, &view, NULL, &self->image, NULL);
    }
    kw_drawing_destroy(drawing);
    kw_renderer_destroy(its_renderer);
    kw_context_destroy(own);
    return NULL;
}

TEST(two_renderers_draw_one_scene_in_two_contexts_at_once) {
    kw_scene *scene = square_and_line();
    kw_image expected = picture_of(scene, view_at(3), NULL, ON_GPU);
    painter painters[2] = {{.scene = scene}, {.scene = scene}};
    for (int i = 0; i < 2; i++) {
        assert_int_equal(pthread_create(&painters[i].thread, NULL, paint, &painters[i]), 0);
    }
    for (int i = 0; i < 2; i++) {
        pthread_join(painters[i].thread, NULL);
        assert_non_null(painters[i].image.pixels);
        assert_int_equal(image_distance(&painters[i].image, &expected), 0);
        kw_image_free(&painters[i].image);
    }
    kw_image_free(&expected);
    kw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_viewport_gets_the_rendered_image),
        cmocka_unit_test(splines_take_their_place_among_the_hosts_depths),
        cmocka_unit_test(a_fill_takes_its_place_among_the_hosts_depths),
        cmocka_unit_test(the_hosts_state_changes_nothing_and_is_left_as_it_was),
        cmocka_unit_test(nor_does_that_of_the_compatibility_profile),
        cmocka_unit_test(a_program_that_the_host_has_deleted_lasts_while_it_is_current),
        cmocka_unit_test(two_renderers_draw_one_scene_in_two_contexts_at_once),
    };
    return RUN_GPU_TESTS(tests);
}
