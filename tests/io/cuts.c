/* A sample of each format, cut at every length. STEP and IGES are cut in cad.c. */
#include "tests/support/support.h"

#include "io/file.h"

#include <knotwork/io.h>

#include <glob.h>
#include <unistd.h>

typedef struct cut {
    const char *path;
    const kwi_buffer *file;
    size_t size;
    const kw_scene *whole, *part;
    int new_warnings; /* beyond those that the whole file gets */
} cut;

static void count_warning(void *count, const char *message) {
    (void)message;
    ++*(int *)count;
}

/* From a copy of the exact size, so that a sanitizer sees any read past its end. */
static kw_scene *load_start(const char *path, const char *bytes, size_t size, int *warnings) {
    const kw_load_options options = {
        .size = sizeof options, .on_warning = count_warning, .user = warnings};
    char *copy = memcpy(kwi_allocate(size, 1), bytes, size);
    kw_scene *scene = NULL;
    const kw_status status = kw_scene_load_memory(copy, size, path, &options, &scene, &last_error);
    free(copy);
    if (status != KW_OK) {
        assert_refused(status, KW_ERROR_FORMAT, path);
        assert_null(scene);
    }
    return scene;
}

/* `is_sound` judges each cut that loads. */
static void cut_each(const char *pattern, bool (*is_sound)(const cut *)) {
    glob_t found;
    assert_int_equal(chdir(PROJECT_ROOT "/fuzz/seeds"), 0);
    assert_int_equal(glob(pattern, 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *path = found.gl_pathv[i];
        kwi_buffer file = {0};
        int warnings = 0;
        assert_ok(kwi_system_read(path, &file, &last_error));
        kw_scene *whole = load_start(path, file.bytes, file.size, &warnings);
        assert_non_null(whole);
        for (size_t size = 0; size < file.size; size++) {
            cut made = {path, &file, size, whole, NULL, -warnings};
            kw_scene *part = load_start(path, file.bytes, size, &made.new_warnings);
            made.part = part;
            if (part && !is_sound(&made)) {
                fail_msg("the first %zu bytes of %s pass for a sound file", size, path);
            }
            kw_scene_destroy(part);
        }
        kw_scene_destroy(whole);
        kwi_buffer_free(&file);
    }
    globfree(&found);
}

static bool loses_only(const cut *made, const char *letters) {
    return made->size + strspn(made->file->bytes + made->size, letters) == made->file->size;
}

static bool has_every_spline(const cut *made) {
    return kw_scene_curve_count(made->part) == kw_scene_curve_count(made->whole) &&
           kw_scene_surface_count(made->part) == kw_scene_surface_count(made->whole);
}

static bool is_whole_or_warns(const cut *made) {
    return has_every_spline(made) && (loses_only(made, "\n") || made->new_warnings > 0);
}

TEST(formats_with_an_end_mark_notice_every_cut) {
    cut_each("dxf/*", is_whole_or_warns);
    cut_each("json/*.json", is_whole_or_warns);
}

static bool loses_only_digits(const cut *made) {
    return has_every_spline(made) && loses_only(made, ".0123456789\n");
}

TEST(a_patch_list_notices_every_cut_before_its_last_number) {
    cut_each("patches/*", loses_only_digits);
}

/* Any `l` is whole after two indexes. */
static bool has_only_whole_elements(const cut *made) {
    size_t ends = 0, lines = 0, trims = 0;
    for (const char *at = made->file->bytes; at + 4 <= made->file->bytes + made->size; at++) {
        ends += strncmp(at, "\nend", 4) == 0;
        lines += strncmp(at, "\nl ", 3) == 0;
        trims += strncmp(at, "\ncurv2", 6) == 0;
    }
    const size_t count = kw_scene_curve_count(made->part) + kw_scene_surface_count(made->part);
    const size_t written = ends + lines - trims;
    return count == written || (count < written && made->new_warnings > 0);
}

TEST(obj_keeps_the_elements_before_the_cut) {
    cut_each("obj/*", has_only_whole_elements);
}

/* The curve passes through the rows that are left, so it starts where the whole one does. */
static bool starts_alike_or_warns(const cut *made) {
    kw_curve_desc whole = KW_CURVE_DESC_INIT, part = KW_CURVE_DESC_INIT;
    kw_curve_describe(kw_scene_curve(made->whole, 0), &whole);
    kw_curve_describe(kw_scene_curve(made->part, 0), &part);
    return made->new_warnings > 0 ||
           (whole.points[0] == part.points[0] && whole.points[1] == part.points[1]);
}

TEST(a_point_list_keeps_the_rows_before_the_cut) {
    cut_each("points/*", starts_alike_or_warns);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(formats_with_an_end_mark_notice_every_cut),
        cmocka_unit_test(a_patch_list_notices_every_cut_before_its_last_number),
        cmocka_unit_test(obj_keeps_the_elements_before_the_cut),
        cmocka_unit_test(a_point_list_keeps_the_rows_before_the_cut),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
