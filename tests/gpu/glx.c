/* A host whose context comes from GLX, under Xvfb. */
#include "tests/gpu/gpu_support.h"

#include <GL/glx.h>

TEST(a_glx_context_is_drawn_in_and_never_taken_over) {
    Display *display = XOpenDisplay(NULL);
    assert_non_null(display);
    int count = 0;
    GLXFBConfig *configs = glXChooseFBConfig(
        display, 0, (const int[]){GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, None}, &count);
    assert_true(count > 0);
    const GLXPbuffer buffer = glXCreatePbuffer(
        display, configs[0], (const int[]){GLX_PBUFFER_WIDTH, 1, GLX_PBUFFER_HEIGHT, 1, None});
    GLXContext own = glXCreateNewContext(display, configs[0], GLX_RGBA_TYPE, NULL, True);
    assert_true(glXMakeContextCurrent(display, buffer, buffer, own));

    assert_int_equal(kw_context_create(&context, &last_error), KW_ERROR_OPENGL);
    assert_contains(last_error.message, "a GLX context is current");
    assert_null(context);
    assert_ptr_equal(glXGetCurrentContext(), own);

    kw_scene *scene = scene_of(make_circle(0, 0, 1), NULL);
    assert_ok(kw_renderer_create(&renderer, &last_error));
    assert_valid("glx", scene, VIEW(.width = 32, .height = 32, .span = 3), NULL);
    kw_renderer_destroy(renderer);
    kw_scene_destroy(scene);

    assert_true(glXMakeContextCurrent(display, None, None, NULL));
    assert_ok(kw_context_create(&context, &last_error));
    kw_context_destroy(context);
    glXDestroyContext(display, own);
    glXDestroyPbuffer(display, buffer);
    XFree((void *)configs);
    XCloseDisplay(display);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_glx_context_is_drawn_in_and_never_taken_over),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
