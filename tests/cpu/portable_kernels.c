/* The rasteriser's kernels for SSE2 or NEON, which on most x86 processors nothing else runs. */
#include "tests/support/support.h"

#include "cpu/raster/rasterizer.h"
#include "cpu/validate/validate.h"

static bool require_pass(void *user, const kw_trial *trial) {
    if (!trial->report->passed || trial->report->vertices == 0) {
        fail_msg("%s fails", trial->name);
    }
    ++*(int *)user;
    return true;
}

static kw_status validate_portable(void *user, const kw_trial *trial, kw_error *error) {
    kw_rasterizer *rasterizer = NULL;
    KWI_TRY(kw_rasterizer_create(trial->scene, &rasterizer, error));
    rasterizer->kernels = &kwi_portable_kernels;
    const kwi_tested_renderer tested = kwi_rasterizer_under_test(rasterizer);
    kw_camera camera = *trial->camera;
    camera.width = 96;
    camera.height = 72;
    const kw_status status =
        kwi_run_trial(&tested, trial->name, &camera, NULL, require_pass, user, error);
    kw_rasterizer_destroy(rasterizer);
    return status;
}

TEST(the_portable_kernels_pass_the_self_test) {
    int views = 0;
    assert_ok(kwi_self_test(validate_portable, &views, &last_error));
    assert_true(views >= 30);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_portable_kernels_pass_the_self_test),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
