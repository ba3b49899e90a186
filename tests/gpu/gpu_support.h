/* What the tests that draw share. With TEST_RASTERIZER in the environment, the rasteriser stands in
 * for the shaders in subject_of, picture_of and assert_valid. */
#ifndef KNOTWORK_TESTS_GPU_SUPPORT_H
#define KNOTWORK_TESTS_GPU_SUPPORT_H

#include "tests/support/support.h"

#include "cpu/base/image.h"

#include <knotwork/io.h>
#include <knotwork/raster.h>
#include <knotwork/reference.h>
#include <knotwork/validate.h>

/* Set while the tests of RUN_GPU_TESTS run. */
extern kw_context *context;
extern kw_renderer *renderer;

int open_gpu(void **state);
int close_gpu(void **state);
#define RUN_GPU_TESTS(tests) cmocka_run_group_tests(tests, open_gpu, close_gpu)

typedef enum back_end {
    ON_GPU,
    ON_CPU,
    BACK_ENDS
} back_end;

kw_drawing *drawing_of(const kw_scene *scene);

/* A scene in the renderer under test, which is one of the first two. */
typedef struct subject {
    kw_drawing *drawing;
    kw_rasterizer *rasterizer;
    struct kwi_tessellation *tessellation; /* to plant faults in */
} subject;

subject subject_of(const kw_scene *scene);
struct kwi_tested_renderer subject_under_test(const subject *opened);
void subject_close(const subject *opened);
kw_image subject_picture(const subject *opened, kw_view view, const kw_draw_options *options);
kw_report subject_report(const subject *opened, kw_view view, const kw_draw_options *options,
                         const kw_validate_outputs *outputs);
kw_image picture_of(const kw_scene *scene, kw_view view, const kw_draw_options *options,
                    back_end chosen);

/* A failure leaves NAME-gpu.png, NAME-cpu.png and NAME-difference.png in the test's folder. */
kw_report assert_valid(const char *name, const kw_scene *scene, kw_view view,
                       const kw_draw_options *options);

/* The largest difference in any channel of any pixel. */
int image_distance(const kw_image *one, const kw_image *other);

/* From 0 to 1. */
double alpha_at(const kw_image *image, int x, int y);

#endif
