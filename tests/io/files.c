/* Paths, pipes and links, and what a failure leaves behind. */
#include "tests/io/scratch.h"

#include <dirent.h>
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>

static int count_entries(const char *path) {
    DIR *folder = opendir(path);
    int count = -2;
    while (folder && readdir(folder)) {
        count++;
    }
    assert_true(folder && closedir(folder) == 0);
    return count;
}

TEST(replacing_a_file_keeps_its_permissions) {
    struct stat facts;
    assert_ok(save_text("a longer first text", "kept"));
    assert_int_equal(chmod("kept", 0660), 0);
    assert_ok(save_text("second", "kept"));
    assert_file_holds("kept", "second");
    assert_int_equal(stat("kept", &facts), 0);
    assert_int_equal(facts.st_mode & 0777, 0660);
}

TEST(links_are_followed_even_to_a_new_file) {
    assert_int_equal(mkdir("links", 0700), 0);
    assert_int_equal(symlink("target", "links/inner"), 0);
    assert_int_equal(symlink("links/inner", "outer"), 0);
    assert_ok(save_text("one", "outer"));
    assert_ok(save_text("two", "outer"));
    assert_file_holds("links/target", "two");
    assert_int_equal(count_entries("links"), 2);
    assert_int_equal(symlink("loop", "loop"), 0);
    assert_refused(save_text("x", "loop"), KW_ERROR_FILE, "form a loop");
}

TEST(bad_paths_are_named) {
    assert_refused(save_text("x", "no/out.png"), KW_ERROR_FILE,
                   "no/out.png: cannot be written: its folder does not exist");
    assert_refused(save_text("x", "."), KW_ERROR_FILE, "is a folder");
    assert_refused(save_text("x", ""), KW_ERROR_FILE, "empty");
    kw_scene *scene = NULL;
    assert_refused(kw_scene_load("gone.json", NULL, &scene, &last_error), KW_ERROR_FILE,
                   "gone.json: cannot be read: no such file");
    assert_refused(kw_scene_load(".", NULL, &scene, &last_error), KW_ERROR_FILE, "is a folder");
    assert_int_equal(kw_scene_load("gone.json", NULL, &scene, NULL), KW_ERROR_FILE);
    assert_null(scene);
}

TEST(a_failed_write_leaves_the_earlier_file_and_nothing_else) {
    assert_int_equal(mkdir("small", 0700), 0);
    assert_ok(save_text("old", "small/file"));
    struct rlimit before;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &before), 0);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, before.rlim_max}), 0);
    const kw_status status = save_text("more than four bytes", "small/file");
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &before), 0);
    assert_refused(status, KW_ERROR_SYSTEM, "too large");
    assert_file_holds("small/file", "old");
    assert_int_equal(count_entries("small"), 1);
}

static kw_status save_to_descriptor(const char *text, int descriptor) {
    char path[32];
    (void)snprintf(path, sizeof path, "/dev/fd/%d", descriptor);
    return save_text(text, path);
}

TEST(an_open_descriptor_is_written_where_it_stands) {
    const int file = open("log", O_WRONLY | O_CREAT | O_APPEND, 0600);
    assert_ok(save_to_descriptor("one ", file));
    assert_ok(save_to_descriptor("two", file));
    close(file);
    assert_file_holds("log", "one two");
}

TEST(a_named_pipe_gets_the_bytes) {
    assert_int_equal(mkfifo("pipe", 0600), 0);
    const int reader = open("pipe", O_RDONLY | O_NONBLOCK);
    assert_ok(save_text("through", "pipe"));
    char got[16] = "";
    assert_int_equal(read(reader, got, sizeof got - 1), 7);
    assert_string_equal(got, "through");
    close(reader);
}

TEST(a_closed_pipe_is_an_error_and_not_a_signal) {
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    close(ends[0]);
    assert_refused(save_to_descriptor("x", ends[1]), KW_ERROR_SYSTEM, "reader has gone");
    close(ends[1]);
}

TEST(a_dash_reads_standard_input) {
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    assert_ok(save_to_descriptor("{\"knotwork\": 3}", ends[1]));
    close(ends[1]);
    assert_int_equal(dup2(ends[0], STDIN_FILENO), STDIN_FILENO);
    kw_scene *scene = NULL;
    assert_refused(kw_scene_load("-", NULL, &scene, &last_error), KW_ERROR_FORMAT,
                   "standard input: the scene has version 3");
}

TEST(the_content_decides_the_format_and_then_the_name) {
    static const char *const cases[][3] = {
        {"a.dxf", "{\"knotwork\": 3}", "version 3"},
        {"b.JSON", "oops", "b.JSON: line 1"},
        {"c.txt", "oops", "format is unknown"},
        {"d.dxf", "", "empty"},
        {"e.json", "\xef\xbb\xbf \r\n", "empty"},
        {"f.dxf", "AC1032", "DWG"},
        {"g.json", "\x89PNG\r\n", "PNG"},
    };
    for (size_t i = 0; i < KWI_COUNT_OF(cases); i++) {
        kw_scene *scene = NULL;
        assert_ok(save_text(cases[i][1], cases[i][0]));
        assert_refused(kw_scene_load(cases[i][0], NULL, &scene, &last_error), KW_ERROR_FORMAT,
                       cases[i][2]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(replacing_a_file_keeps_its_permissions),
        cmocka_unit_test(links_are_followed_even_to_a_new_file),
        cmocka_unit_test(bad_paths_are_named),
        cmocka_unit_test(a_failed_write_leaves_the_earlier_file_and_nothing_else),
        cmocka_unit_test(an_open_descriptor_is_written_where_it_stands),
        cmocka_unit_test(a_named_pipe_gets_the_bytes),
        cmocka_unit_test(a_closed_pipe_is_an_error_and_not_a_signal),
        cmocka_unit_test(a_dash_reads_standard_input),
        cmocka_unit_test(the_content_decides_the_format_and_then_the_name),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
