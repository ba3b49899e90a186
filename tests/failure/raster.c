/* The rasteriser with too little memory. */
#include "tests/failure/sweep.h"

#include <knotwork/guides.h>
#include <knotwork/raster.h>

#define QUICK OPTIONS(.threads = 1, .tolerance = 2)

static kw_error *const error = &last_error;
static kw_rasterizer *rasterizer;
static kw_view view;

static void drop_rasterizer(void) {
    kw_rasterizer_destroy(rasterizer);
    rasterizer = NULL;
}

static void start_rasterizer(void) {
    drop_rasterizer();
    assert_ok(kw_rasterizer_create(work.in.scene, &rasterizer, error));
}

static kw_status render(const kw_draw_options *options) {
    const kw_status status =
        rasterizer ? KW_OK : kw_rasterizer_create(work.in.scene, &rasterizer, error);
    return status == KW_OK ? kw_rasterizer_render(rasterizer, &view, options, &work.image, error)
                           : status;
}

TEST(the_first_frame) {
    given.scene = make_mixed_scene();
    view = VIEW(.width = 16, .height = 12, .span = 7, AT(1, 0, 0), ORBIT(20, 50));
    SWEEP_AFTER(drop_rasterizer(), render(QUICK));
    drop_rasterizer();
}

TEST(fills_and_dashes) {
    given.scene = make_drawing();
    view = VIEW(.width = 32, .height = 24, .span = 4);
    SWEEP_AFTER(drop_rasterizer(), render(QUICK));
    drop_rasterizer();
}

TEST(sections_glass_and_outlines) {
    given.scene = make_cutaway();
    view = VIEW(.width = 16, .height = 12, .span = 4, ORBIT(20, 30));
    SWEEP_AFTER(drop_rasterizer(),
                render(OPTIONS(.threads = 1, .tolerance = 2, .outlines = KW_OUTLINES_ALL)));
    drop_rasterizer();
}

TEST(back_edges) {
    given.scene = with_peg(NULL);
    assert_ok(kw_scene_add_guides(given.scene, given.scene, KW_GUIDE_EDGES, error));
    view = VIEW(.width = 24, .height = 24, .span = 4, ORBIT(20, 30));
    SWEEP_AFTER(start_rasterizer(), render(QUICK));
    drop_rasterizer();
}

/* Enough segments for an index. */
TEST(a_close_view_of_a_long_curve) {
    static double points[1200][2];
    for (size_t i = 0; i < KWI_COUNT_OF(points); i++) {
        points[i][0] = (double)i;
    }
    given.scene = scene_of(
        CURVE(.dimension = 2, .point_count = KWI_COUNT_OF(points), .points = (double *)points),
        NULL);
    view = VIEW(.width = 16, .height = 12, .span = 9, AT(500, 0, 0));
    SWEEP_AFTER(drop_rasterizer(), render(QUICK));
    drop_rasterizer();
}

/* Two tiles, and so a pool. */
TEST(objects_on_two_threads) {
    given.scene = make_assembly();
    view = VIEW(.width = 16, .height = 70, .span = 6, AT(0, 0, 1), ORBIT(20, 50));
    SWEEP_AFTER(start_rasterizer(), render(OPTIONS(.threads = 2, .tolerance = 2)));
    drop_rasterizer();
}

static kw_status draw_over_grey(void) {
    uint8_t bytes[16 * 12 * 4], grey[sizeof bytes];
    memset(bytes, 99, sizeof bytes);
    memset(grey, 99, sizeof grey);
    const kw_pixel_buffer buffer = {sizeof buffer, bytes, 16, .height = 12};
    const kw_status status = kw_rasterizer_draw(rasterizer, &view, QUICK, &buffer, error);
    assert_true((status == KW_OK) == (memcmp(bytes, grey, sizeof bytes) != 0));
    note(bytes, sizeof bytes);
    return status;
}

TEST(a_failure_leaves_the_callers_pixels) {
    given.scene = with_surface(scene_of(make_arch(), NULL), make_trimmed_sheet(), NULL);
    view = VIEW(.width = 16, .height = 12, .span = 5, AT(2, 0, 0));
    SWEEP_AFTER(start_rasterizer(), draw_over_grey());
    drop_rasterizer();
}

static void note_place(__attribute__((unused)) void *user, const kw_place *place) {
    note(DOUBLES(place->u, place->v, place->x, place->y), 4 * sizeof(double));
}

TEST(capturing) {
    given.scene = with_surface(scene_of(make_arch(), NULL), make_trimmed_sheet(), NULL);
    view = VIEW(.width = 8, .height = 8, .span = 5, AT(2, 0, 0));
    SWEEP_AFTER(start_rasterizer(),
                kw_rasterizer_capture(rasterizer, &view, QUICK, note_place, NULL, error));
    drop_rasterizer();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SWEEP_TEST(the_first_frame),
        SWEEP_TEST(fills_and_dashes),
        SWEEP_TEST(sections_glass_and_outlines),
        SWEEP_TEST(back_edges),
        SWEEP_TEST(a_close_view_of_a_long_curve),
        SWEEP_TEST(objects_on_two_threads),
        SWEEP_TEST(a_failure_leaves_the_callers_pixels),
        SWEEP_TEST(capturing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
