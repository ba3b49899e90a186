/* Many threads read one scene, and each gets what one thread alone gets. `scripts/test --threads`
 * runs this under ThreadSanitizer. cmocka's assertions are for the main thread only. */
#include "tests/io/scratch.h"

#include <knotwork/guides.h>
#include <knotwork/measure.h>
#include <knotwork/pick.h>
#include <knotwork/reference.h>

#include <pthread.h>

#define SCENE PROJECT_ROOT "/tests/io/version1/scene.json"

enum {
    READERS = 6,
    WIDTH = 96,
    HEIGHT = 72
};

typedef struct reader {
    const kw_scene *scene;
    const kw_view *view;
    int number;
    kw_error error;
    uint64_t digest; /* FNV-1a of every result */
    size_t picked;
} reader;

/* Returns true, to stand in a chain of calls. */
static bool note(reader *self, const void *result, size_t size) {
    for (size_t i = 0; i < size; i++) {
        self->digest = (self->digest ^ ((const uint8_t *)result)[i]) * 0x100000001b3;
    }
    return true;
}

static bool evaluate_and_measure(reader *self) {
    kw_error *error = &self->error;
    bool done = true;
    for (size_t i = 0; done && i < kw_scene_curve_count(self->scene); i++) {
        const kw_curve *curve = kw_scene_curve(self->scene, i);
        double u[64], points[3 * 64], length;
        kw_nearest nearest;
        done = !kw_curve_divide(curve, NULL, 64, u, error) &&
               !kw_curve_evaluate_many(curve, u, 64, points, error) &&
               !kw_curve_evaluate(curve, u[9], points, error) &&
               !kw_curve_length(curve, NULL, &length, error) &&
               !kw_curve_nearest(curve, NULL, DOUBLES(1, 2, 3), &nearest, error) &&
               note(self, points, sizeof points) && note(self, &length, sizeof length) &&
               note(self, nearest.point, sizeof nearest.point);
    }
    for (size_t i = 0; done && i < kw_scene_surface_count(self->scene); i++) {
        const kw_surface *surface = kw_scene_surface(self->scene, i);
        const bool kept = kw_surface_keeps(surface, 1, 1.2);
        double values[2][3];
        done = !kw_surface_evaluate(surface, 0.3, 0.6, values[0], values[1], error) &&
               note(self, values, sizeof values) && note(self, &kept, sizeof kept);
    }
    double box[2][3];
    return done && kw_scene_bounds(self->scene, box[0], box[1]) && note(self, box, sizeof box);
}

static bool pick(reader *self) {
    kw_picker *picker = NULL;
    bool done = !kw_picker_create(self->scene, &picker, &self->error);
    for (int x = 0; done && x < WIDTH; x += 8) {
        kw_pick found = KW_PICK_INIT;
        done = !kw_picker_pick(picker, self->view, x, HEIGHT / 2.0, 2, &found, &self->error) &&
               note(self, found.point, sizeof found.point);
        self->picked += found.found;
    }
    kw_picker_destroy(picker);
    return done;
}

static bool note_file(reader *self, const char *path) {
    kwi_buffer content = {0};
    const bool done =
        !kwi_system_read(path, &content, &self->error) && note(self, content.bytes, content.size);
    kwi_buffer_free(&content);
    return done;
}

static bool render(reader *self) {
    char path[32];
    snprintf(path, sizeof path, "%d.png", self->number);
    kw_image image = {0};
    const bool done = !kw_reference_render(self->scene, self->view, OPTIONS(.threads = 2), &image,
                                           &self->error) &&
                      !kw_image_save(&image, path, &self->error) && note_file(self, path);
    kw_image_free(&image);
    return done;
}

static bool save(reader *self) {
    const char *const formats[] = {"json", "dxf", "obj", "svg", "eps", "csv", "stl"};
    bool done = true;
    for (size_t i = 0; done && i < KWI_COUNT_OF(formats); i++) {
        char path[32];
        snprintf(path, sizeof path, "%d.%s", self->number, formats[i]);
        done = !kw_scene_save(self->scene, path, NULL, &self->error) && note_file(self, path);
    }
    return done;
}

static bool copy_with_guides(reader *self) {
    kw_scene *copy = NULL;
    double box[2][3];
    const bool done =
        !kw_scene_copy(self->scene, &copy, &self->error) &&
        !kw_scene_add_guides(copy, self->scene, KW_GUIDE_EDGES | KW_GUIDE_COMB, &self->error) &&
        kw_scene_bounds(copy, box[0], box[1]) && note(self, box, sizeof box);
    kw_scene_destroy(copy);
    return done;
}

/* Each reader starts at another job, so that different calls overlap too. */
static void *read_scene(void *user) {
    bool (*const jobs[])(reader *) = {evaluate_and_measure, pick, render, save, copy_with_guides};
    reader *self = user;
    uint64_t sum = 0;
    for (size_t i = 0; i < KWI_COUNT_OF(jobs); i++) {
        self->digest = 0xcbf29ce484222325;
        if (!jobs[(i + (size_t)self->number) % KWI_COUNT_OF(jobs)](self)) {
            return NULL;
        }
        sum += self->digest;
    }
    self->digest = sum;
    return self;
}

TEST(many_threads_read_one_scene) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_load(SCENE, NULL, &scene, &last_error));
    const kw_view view =
        VIEW(.width = WIDTH, .height = HEIGHT, .span = 6, AT(1, 1, 1), ORBIT(30, 40));
    reader readers[READERS];
    pthread_t threads[READERS];
    void *finished[READERS];
    for (int i = 0; i < READERS; i++) {
        readers[i] = (reader){.scene = scene, .view = &view, .number = i};
        assert_int_equal(pthread_create(&threads[i], NULL, read_scene, &readers[i]), 0);
    }
    for (int i = 0; i < READERS; i++) {
        assert_int_equal(pthread_join(threads[i], &finished[i]), 0);
    }

    /* Last, so that it cannot fill a cache for the others. */
    reader alone = {.scene = scene, .view = &view, .number = READERS};
    assert_non_null(read_scene(&alone));
    assert_true(alone.picked > 0);
    for (int i = 0; i < READERS; i++) {
        assert_string_equal(readers[i].error.message, "");
        assert_non_null(finished[i]);
        assert_int_equal(readers[i].digest, alone.digest);
    }
    kw_scene_destroy(scene);
}

enum {
    LINES = 9000
};

/* Line i runs up from (i / 16, 0), with 16 lines of text to each. */
static void save_lines(const char *ending) {
    kwi_buffer text = {0};
    kwi_buffer_print(&text, "0\nSECTION\n2\nENTITIES\n");
    for (int i = 0; i < LINES; i++) {
        kwi_buffer_print(&text, "0\nLINE\n8\n0\n10\n%.4f\n20\n0\n30\n0\n11\n%.4f\n21\n200\n31\n0\n",
                         i / 16.0, i / 16.0);
    }
    kwi_buffer_print(&text, "%s", ending);
    assert_ok(kw_file_save(text.bytes, text.size, "lines.dxf", &last_error));
    kwi_buffer_free(&text);
}

/* Each step is large enough to start threads of its own. */
TEST(a_large_drawing_goes_whole_from_its_file_to_a_png) {
    kw_scene *scene = NULL;
    save_lines("0\nENDSEC\n0\nEOF\n");
    assert_ok(kw_scene_load("lines.dxf", NULL, &scene, &last_error));
    assert_int_equal(kw_scene_curve_count(scene), LINES);
    for (size_t i = 0; i < LINES; i++) {
        assert_point(kw_scene_curve(scene, i), 0, (double)i / 16, 0, 0, 0);
    }
    const kw_view view = VIEW(.width = 600, .height = 400, .span = 600, AT(300, 0, 0));
    kw_rasterizer *rasterizer = rasterizer_of(scene);
    kw_image image, back;
    assert_ok(kw_rasterizer_render(rasterizer, &view, NULL, &image, &last_error));
    assert_ok(kw_image_save(&image, "lines.png", &last_error));
    assert_ok(kw_image_load("lines.png", &back, &last_error));
    for (int x = 0; x < 560; x++) {
        assert_true(back.pixels[100 * 600 + x].a == 255 && back.pixels[300 * 600 + x].a == 0);
    }
    kw_image_free(&image);
    kw_image_free(&back);
    kw_rasterizer_destroy(rasterizer);
    kw_scene_destroy(scene);
}

TEST(a_fault_far_into_a_large_drawing_has_its_line) {
    kw_scene *scene = NULL;
    save_lines("0\nLINE\nten\n0\n");
    assert_refused(kw_scene_load("lines.dxf", NULL, &scene, &last_error), KW_ERROR_FORMAT,
                   "line 144007: \"ten\"");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(many_threads_read_one_scene),
        cmocka_unit_test(a_large_drawing_goes_whole_from_its_file_to_a_png),
        cmocka_unit_test(a_fault_far_into_a_large_drawing_has_its_line),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
