/* Each set of the rasteriser's kernels that this processor can run. Other tests use the fastest. */
#include "tests/support/support.h"

#include "cpu/raster/rasterizer.h"
#include "cpu/validate/validate.h"

typedef struct kernel_test {
    const kwi_raster_kernels *kernels;
    int views;
} kernel_test;

static bool require_pass(void *user, const kw_trial *trial) {
    kernel_test *test = user;
    if (!trial->report->passed || trial->report->vertices == 0) {
        fail_msg("%s fails with %s", trial->name, test->kernels->instructions);
    }
    test->views++;
    return true;
}

static kw_status validate_with_kernels(void *user, const kw_trial *trial, kw_error *error) {
    kw_rasterizer *rasterizer = NULL;
    KWI_TRY(kw_rasterizer_create(trial->scene, &rasterizer, error));
    rasterizer->kernels = ((const kernel_test *)user)->kernels;
    const kwi_tested_renderer tested = kwi_rasterizer_under_test(rasterizer);
    kw_camera camera = *trial->camera;
    camera.width = 97; /* the image ends inside a span, both ways */
    camera.height = 71;
    const kw_status status =
        kwi_run_trial(&tested, trial->name, &camera, NULL, require_pass, user, error);
    kw_rasterizer_destroy(rasterizer);
    return status;
}

TEST(each_set_of_kernels_passes_the_self_test) {
    const kwi_raster_kernels *sets[KWI_MOST_KERNEL_SETS];
    for (int i = 0, count = kwi_usable_kernels(sets); i < count; i++) {
        kernel_test test = {sets[i], 0};
        assert_ok(kwi_self_test(validate_with_kernels, &test, &last_error));
        assert_true(test.views >= 30);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_set_of_kernels_passes_the_self_test),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
