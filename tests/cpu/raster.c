/* The rasteriser's own promises: the caller's pixels, tiles and threads.
 * tests/gpu holds its pictures to de Boor, as it does the shaders'. */
#include "tests/support/support.h"

#include "cpu/base/image.h"
#include "cpu/raster/rasterizer.h"

#include <signal.h>
#include <stdatomic.h>

#define RGBA(r, g, b, a) .has_color = true, .color = {r, g, b, a}

static kw_image picture(kw_rasterizer *rasterizer, kw_view view, const kw_draw_options *options) {
    kw_image image;
    assert_ok(kw_rasterizer_render(rasterizer, &view, options, &image, &last_error));
    return image;
}

static void assert_same_and_free(const kw_image *expected, kw_image other) {
    assert_memory_equal(expected->pixels, other.pixels, kwi_pixel_count(&other) * sizeof(kw_color));
    kw_image_free(&other);
}

/* Strokes of three widths, opaque and not, before and behind placed solids and a trimmed sheet. */
static kw_scene *make_jumble(int curves) {
    random_source random = {11};
    kw_scene *scene =
        with_surface(NULL, with_loop(make_square(0), make_circle(0.5, 0.5, 0.45)), NULL);
    kw_scene *ball = with_surface(add_part(scene, "ball"), make_sphere(), NULL);
    for (int i = 0; i < 3; i++) {
        add_object(scene, OBJECT(ball, .matrix = {0.4, 0, 0, 0, 0, 0.4, 0, 0, 0, 0, 0.4, 0,
                                                  0.7 * i - 0.7, 0.2 * i, 0.1, 1}));
    }
    for (int i = 0; i < curves; i++) {
        scene_take(scene, random_curve(&random, 2 + i % 4, SPATIAL | RATIONAL),
                   STYLE(.width = i == 1 ? 21 : 1 + i % 2,
                         RGBA((uint8_t)(i / 3 * 40), 0, 90, i % 5 == 1 ? 120 : 255)));
    }
    return scene;
}

TEST(any_number_of_threads_draws_the_same_bytes) {
    kw_scene *scene = make_jumble(60);
    kw_rasterizer *rasterizer = rasterizer_of(scene);
    const kw_view view = VIEW(.width = 530, .height = 300, .span = 3, ORBIT(30, 35));
    kw_image one = picture(rasterizer, view, OPTIONS(.threads = 1, .tolerance = 0.05));
    assert_int_equal(rasterizer->chunks.count, 2);
    static const int counts[] = {7, 2, 1000, 3};
    for (size_t i = 0; i < KWI_COUNT_OF(counts); i++) {
        assert_same_and_free(
            &one, picture(rasterizer, view, OPTIONS(.threads = counts[i], .tolerance = 0.05)));
        assert_true(rasterizer->chunks.of_surfaces > 1 &&
                    rasterizer->chunks.count > rasterizer->chunks.of_surfaces + 1);
    }
    kw_image_free(&one);
    kw_rasterizer_destroy(rasterizer);
    kw_scene_destroy(scene);
}

typedef struct shared_scene {
    const kw_scene *scene;
    kw_view view;
    kw_image images[3];
} shared_scene;

static void draw_shared_scene(void *user, size_t task) {
    shared_scene *shared = user;
    kw_rasterizer *rasterizer = NULL;
    if (kw_rasterizer_create(shared->scene, &rasterizer, NULL) == KW_OK) {
        kw_rasterizer_render(rasterizer, &shared->view, OPTIONS(.threads = 2),
                             &shared->images[task], NULL);
    }
    kw_rasterizer_destroy(rasterizer);
}

TEST(several_rasterizers_may_read_one_scene_at_once) {
    kw_scene *scene = make_jumble(6);
    shared_scene shared = {scene, .view = VIEW(.span = 3, ORBIT(30, 35))};
    kwi_parallel_for(3, 3, draw_shared_scene, &shared);
    for (int i = 2; i >= 0; i--) {
        assert_non_null(shared.images[i].pixels);
        assert_same_and_free(&shared.images[0], shared.images[i]);
    }
    kw_scene_destroy(scene);
}

typedef struct tally {
    atomic_int runs[40], at_work[KWI_MOST_THREADS], faults;
    int threads;
} tally;

static void count_task(void *user, size_t task, int worker) {
    tally *counts = user;
    counts->faults += worker >= counts->threads || counts->at_work[worker]++ != 0;
    counts->runs[task]++;
    counts->at_work[worker]--;
}

TEST(a_pool_runs_each_task_once_on_a_worker_of_its_own) {
    kwi_pool pool = {0};
    for (int round = 0; round < 400; round++) {
        tally counts = {.threads = 1 + round % 7};
        const size_t count = (size_t)round % 41;
        kwi_pool_expect(&pool, round % 3 > 0);
        kwi_pool_run(&pool, count, counts.threads, count_task, &counts);
        for (size_t i = 0; i < KWI_COUNT_OF(counts.runs); i++) {
            assert_int_equal(counts.runs[i], i < count);
        }
        assert_int_equal(counts.faults, 0);
    }
    assert_int_equal(pool.started, 6);
    kwi_pool_free(&pool);
}

#ifndef _WIN32
static void note_signal_mask(void *user) {
    pthread_sigmask(SIG_BLOCK, NULL, user);
}
/* Or an interrupt could end the process while a file is being saved under blocked signals. */
TEST(its_threads_take_no_signals) {
    sigset_t theirs, ours;
    kwi_thread thread = {.run = note_signal_mask, .user = &theirs};
    assert_true(kwi_thread_start(&thread));
    kwi_thread_join(&thread);
    note_signal_mask(&ours);
    assert_true(sigismember(&theirs, SIGTERM) && !sigismember(&theirs, SIGSEGV));
    assert_false(sigismember(&ours, SIGTERM));
}
#endif

/* A larger image has the tiles' borders elsewhere in the drawing. Rounding to the tile's own
 * coordinates may turn a sample here or there, where a border that showed would be a line. */
TEST(the_borders_of_tiles_do_not_show) {
    kw_scene *scene = make_jumble(8);
    kw_rasterizer *rasterizer = rasterizer_of(scene);
    const kw_draw_options *options = OPTIONS(.background = WHITE);
    kw_image inner =
        picture(rasterizer,
                VIEW(.width = 480, .height = 420, .span = 4, AT(0, 0, 0), ORBIT(30, 35)), options);
    kw_image outer =
        picture(rasterizer,
                VIEW(.width = 600, .height = 474, .span = 5, AT(0, 0, 0), ORBIT(30, 35)), options);
    int unlike = 0;
    for (int i = 0; i < 480 * 420; i++) {
        unlike +=
            kwi_color_distance(inner.pixels[i], *kwi_pixel(&outer, i % 480 + 60, i / 480 + 27)) > 1;
    }
    assert_at_most(unlike, 5);
    kw_image_free(&inner);
    kw_image_free(&outer);
    kw_rasterizer_destroy(rasterizer);
    kw_scene_destroy(scene);
}

enum {
    WIDTH = 275, /* a tile, and no whole number of vectors */
    HEIGHT = 70,
    STRIDE = 4 * WIDTH + 7
};

static uint8_t pattern_at(size_t byte) {
    return (uint8_t)(byte * 37 % 251);
}

/* `alone` is the picture on a clear buffer. The others start at an odd address. */
static void check_layout(kw_rasterizer *rasterizer, const kw_view *view, kw_color background,
                         const kw_color *alone, bool upward, kw_pixel_order order) {
    static uint8_t bytes[1 + STRIDE * HEIGHT];
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = pattern_at(i);
    }
    const kw_pixel_buffer buffer = {sizeof buffer,
                                    bytes + 1 + (upward ? STRIDE * (HEIGHT - 1) : 0),
                                    WIDTH,
                                    HEIGHT,
                                    upward ? -STRIDE : STRIDE,
                                    order};
    assert_ok(kw_rasterizer_draw(rasterizer, view, OPTIONS(.background = background), &buffer,
                                 &last_error));
    assert_int_equal(bytes[0], pattern_at(0));
    for (size_t i = 0; i + 1 < sizeof bytes; i++) {
        const size_t x = i % STRIDE / 4, y = upward ? HEIGHT - 1 - i / STRIDE : i / STRIDE;
        const kw_color over = x < WIDTH ? alone[y * WIDTH + x] : (kw_color){0};
        const uint8_t channels[2][4] = {{over.r, over.g, over.b, over.a},
                                        {over.b, over.g, over.r, over.a}};
        const double expected =
            channels[order][i % STRIDE % 4] + pattern_at(i + 1) * (1 - over.a / 255.0);
        assert_near(bytes[i + 1], expected, 0.5);
    }
}

TEST(it_blends_into_a_buffer_of_any_layout_and_touches_nothing_else) {
    kw_scene *scene = make_jumble(4);
    kw_rasterizer *rasterizer = rasterizer_of(scene);
    const kw_view view = VIEW(.width = WIDTH, .height = HEIGHT, .span = 5, AT(-1.5, 0, 0));
    static const kw_color backgrounds[] = {{0}, {200, 100, 0, 90}, {10, 220, 230, 255}};
    for (size_t i = 0; i < KWI_COUNT_OF(backgrounds); i++) {
        kw_image alone;
        assert_ok(kw_image_allocate(WIDTH, HEIGHT, &alone, &last_error));
        const kw_pixel_buffer plain = {sizeof plain, alone.pixels, WIDTH, .height = HEIGHT};
        const kw_draw_options *options = OPTIONS(.background = backgrounds[i]);
        assert_ok(kw_rasterizer_draw(rasterizer, &view, options, &plain, &last_error));
        check_layout(rasterizer, &view, backgrounds[i], alone.pixels, false, KW_PIXELS_BGRA);
        check_layout(rasterizer, &view, backgrounds[i], alone.pixels, true, KW_PIXELS_RGBA);
        kwi_image_unpremultiply(&alone);
        assert_same_and_free(&alone, picture(rasterizer, view, options));
        kw_image_free(&alone);
    }
    kw_rasterizer_destroy(rasterizer);
    kw_scene_destroy(scene);
}

/* Sparse tiles are drawn in the caller's pixels, unless those are BGRA. The strokes are grey, of
 * several widths, and cross every border. */
TEST(drawing_in_place_gives_the_same_bytes_and_stays_inside_the_image) {
    enum {
        SIDE = 280,
        MARGIN = 4
    };
    static kw_color pixels[2][SIDE][SIDE];
    random_source random = {2};
    kw_scene *scene = scene_of(make_circle(0, 0, 0.2), STYLE(COLORED(99, 99, 99)));
    for (int i = 0; i < 20; i++) {
        scene_take(scene, random_curve(&random, 3, 0),
                   STYLE(.width = 0.5 + i % 3, COLORED(9, 9, 9)));
    }
    kw_rasterizer *rasterizer = rasterizer_of(scene);
    for (int height = 63; height < 72; height++) {
        const kw_view view = VIEW(.width = 264, .height = height, .span = 1);
        memset(pixels, 77, sizeof pixels);
        for (int order = KW_PIXELS_RGBA; order <= KW_PIXELS_BGRA; order++) {
            const kw_pixel_buffer buffer = {sizeof buffer,   &pixels[order][MARGIN][MARGIN],
                                            view.width,      height,
                                            sizeof **pixels, (kw_pixel_order)order};
            assert_ok(kw_rasterizer_draw(rasterizer, &view, OPTIONS(.background = WHITE), &buffer,
                                         &last_error));
        }
        assert_memory_equal(pixels[0], pixels[1], sizeof *pixels);
        assert_int_equal(pixels[0][MARGIN + height][MARGIN].a, 77);
    }
    kw_rasterizer_destroy(rasterizer);
    kw_scene_destroy(scene);
}

TEST(a_buffer_that_does_not_fit_is_refused) {
    kw_scene *scene = scene_of(make_arch(), NULL);
    kw_rasterizer *rasterizer = rasterizer_of(scene);
    const kw_view view = VIEW(.width = 4, .height = 2, .span = 5);
    kw_color pixels[8];
#define DRAW(...)                                                                                  \
    kw_rasterizer_draw(rasterizer, &view, NULL, &(kw_pixel_buffer){__VA_ARGS__}, &last_error)
    const size_t size = sizeof(kw_pixel_buffer);
    assert_refused(DRAW(size, .width = 4, .height = 2), KW_ERROR_ARGUMENT, "no pixels");
    assert_refused(DRAW(.pixels = pixels), KW_ERROR_ARGUMENT, "size is not set");
    assert_refused(DRAW(size, pixels, 2, .height = 4), KW_ERROR_ARGUMENT,
                   "4x2, and the buffer 2x4");
    assert_refused(DRAW(size, pixels, 4, 2, .stride = -15), KW_ERROR_ARGUMENT, "-15 bytes");
    assert_refused(DRAW(size, pixels, 4, 2, .order = 2), KW_ERROR_ARGUMENT, "kw_pixel_order");
    kw_rasterizer_destroy(rasterizer);
    kw_scene_destroy(scene);
}

/* What an earlier frame left in the workspaces must not show either. */
TEST(it_follows_edits_and_keeps_nothing_of_earlier_frames) {
    kw_scene *scene = make_jumble(5);
    kw_rasterizer *kept = rasterizer_of(scene);
    for (int edit = 0; edit < 5; edit++) {
        const kw_view view = VIEW(.width = 300 - 50 * edit, .height = 100 + 7 * edit, .span = 3,
                                  ORBIT(40 * edit, 30));
        const kw_draw_options *options = OPTIONS(.pixel_ratio = 1 + edit % 3);
        kw_rasterizer *fresh = rasterizer_of(scene);
        kw_image expected = picture(fresh, view, options);
        assert_same_and_free(&expected, picture(kept, view, options));
        kw_counters counters = KW_COUNTERS_INIT;
        kw_rasterizer_counters(kept, &counters);
        assert_int_equal(counters.patches, 1 + 8 + 8 * (size_t)(edit > 2));
        assert_true(counters.segments_drawn > 0 && counters.bytes_uploaded == 0);
        kw_image_free(&expected);
        kw_rasterizer_destroy(fresh);
        if (edit == 0) {
            assert_ok(kw_scene_move_curve_point(scene, 0, 1, DOUBLES(-1, 1, 1), &last_error));
        } else if (edit == 1) {
            assert_ok(kw_scene_remove_object(scene, kw_scene_object_id(scene, 1), &last_error));
        } else if (edit == 2) {
            with_surface(scene, make_sphere(), SURFACE_STYLE(RGBA(9, 99, 9, 255)));
        } else {
            assert_ok(kw_scene_remove_curve(scene, 2, &last_error));
        }
    }
    kw_rasterizer_destroy(kept);
    kw_scene_destroy(scene);
}

/* The sides of its cells, and their diagonals, run exactly through rows of samples. */
TEST(no_sample_falls_between_two_triangles) {
    kw_scene *scene = with_surface(NULL, make_sphere(), NULL);
    with_surface(scene, make_square(-2), NULL);
    kw_rasterizer *rasterizer = rasterizer_of(scene);
    for (int i = 0; i < 16; i++) {
        const double x = (i % 4 * 2 + 1) / 8.0 / 64, y = (i - i % 4 + 2) / 16.0 / 64;
        kw_image image =
            picture(rasterizer, VIEW(.width = 120, .height = 120, .span = 120 / 64.0, AT(x, y, 0)),
                    OPTIONS(.tolerance = 0.25));
        for (size_t k = 0; k < kwi_pixel_count(&image); k++) {
            assert_int_equal(image.pixels[k].a, 255);
        }
        kw_image_free(&image);
    }
    kw_rasterizer_destroy(rasterizer);
    kw_scene_destroy(scene);
}

/* A meshlet that is no nearer than any sample in its box is dropped whole, but not this one. */
TEST(a_translucent_face_shows_on_the_opaque_one_that_it_lies_in) {
    kw_scene *scene = with_surface(NULL, make_square(0), SURFACE_STYLE(RGBA(0, 0, 255, 255)));
    with_surface(scene, make_square(0), SURFACE_STYLE(RGBA(255, 0, 0, 128)));
    kw_rasterizer *rasterizer = rasterizer_of(scene);
    kw_image image = picture(rasterizer, VIEW(.width = 8, .height = 8, .span = 1), NULL);
    assert_true(image.pixels[0].b > 100);
    assert_near(image.pixels[0].r, image.pixels[0].b, 2);
    kw_image_free(&image);
    kw_rasterizer_destroy(rasterizer);
    kw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_number_of_threads_draws_the_same_bytes),
        cmocka_unit_test(several_rasterizers_may_read_one_scene_at_once),
        cmocka_unit_test(a_pool_runs_each_task_once_on_a_worker_of_its_own),
#ifndef _WIN32
        cmocka_unit_test(its_threads_take_no_signals),
#endif
        cmocka_unit_test(the_borders_of_tiles_do_not_show),
        cmocka_unit_test(it_blends_into_a_buffer_of_any_layout_and_touches_nothing_else),
        cmocka_unit_test(drawing_in_place_gives_the_same_bytes_and_stays_inside_the_image),
        cmocka_unit_test(a_buffer_that_does_not_fit_is_refused),
        cmocka_unit_test(it_follows_edits_and_keeps_nothing_of_earlier_frames),
        cmocka_unit_test(no_sample_falls_between_two_triangles),
        cmocka_unit_test(a_translucent_face_shows_on_the_opaque_one_that_it_lies_in),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
