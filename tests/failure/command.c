/* What the command leaves behind, and how it exits, when the system fails under it. */
#include "tests/cli/shell.h"

#include <signal.h>

#define SHIMMED                                                                                    \
    " LD_PRELOAD='" SHIM "' ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0 knotwork "
#define CONVERT SHIMMED "convert arch.json -o out/file.json"

static void start_with(const char *path) {
    assert_clean("mkdir out");
    put_file(path, "old");
}

/* The folder has that one file, and no hidden one. */
static void assert_left(const char *name_and_content) {
    assert_clean("ls -A out && cat out/*");
    assert_string_equal(printed, name_and_content);
}

TEST(a_full_disk_keeps_the_earlier_file) {
    start_with("out/file.json");
    assert_says(3, "FAULT=disk" CONVERT, "out/file.json: cannot be written");
    assert_left("file.json\nold");
    assert_says(3, "FAULT=disk FAULT_NAMED=1" CONVERT, "out/file.json: cannot be written");
    assert_left("file.json\nold");
    assert_says(3, "FAULT=disk" SHIMMED "render arch.json --backend cpu --size 8x8 -o out/new.png",
                "out/new.png: cannot be written");
    assert_left("file.json\nold");
}

TEST(a_full_standard_output_is_an_error) {
    assert_says(3, "knotwork info arch.json >/dev/full", "standard output");
    assert_says(3, "knotwork eval arch.json --at 0.5 >/dev/full", "standard output");
}

TEST(a_read_only_folder_or_file_is_left_alone) {
    start_with("out/file.json");
    const char *const protections[] = {"chmod 555 out; chmod 666 out/*",
                                       "chmod 777 out; chmod 444 out/*"};
    for (size_t i = 0; i < KWI_COUNT_OF(protections); i++) {
        assert_clean("chmod 755 .; chmod 644 arch.json");
        assert_clean(protections[i]);
        assert_exits(3, "FAULT=user" CONVERT);
        assert_contains(said, "out/file.json: cannot be written");
        assert_left("file.json\nold");
    }
}

static void assert_ended_by(int number, const char *line) {
    char whole[4096];
    snprintf(whole, sizeof whole, "FAULT_SIGNAL=%d %s; exit $?", number, line);
    assert_exits(128 + number, whole);
}

TEST(a_signal_in_a_write_keeps_the_earlier_file) {
    start_with("out/file.json");
    const int numbers[] = {SIGINT, SIGTERM};
    for (size_t i = 0; i < KWI_COUNT_OF(numbers); i++) {
        assert_ended_by(numbers[i], "FAULT=write" CONVERT);
        assert_left("file.json\nold");
    }
}

TEST(a_signal_waits_while_a_temporary_name_exists) {
    start_with("out/file.json");
    assert_ended_by(SIGINT, "FAULT=write FAULT_NAMED=1" CONVERT);
    assert_clean("knotwork convert arch.json -o whole.json && cmp whole.json out/file.json");
    /* The driver's threads must not take the signal either. */
    assert_ended_by(SIGTERM, "FAULT=rename" SHIMMED
                             "render arch.json --backend gpu --size 8x8 -o out/file.png");
    assert_clean("ls -A out && tail -c 8 out/file.png | head -c 4");
    assert_string_equal(printed, "file.json\nfile.png\nIEND");
}

TEST(a_gpu_with_no_memory_keeps_the_earlier_image) {
    start_with("out/file.png");
    assert_says(3, "FAULT=memory" SHIMMED "render arch.json --backend gpu -o out/file.png",
                "OpenGL ran out of memory");
    assert_says(3, "FAULT=memory" SHIMMED "validate arch.json --diff out/file.png",
                "OpenGL ran out of memory");
    assert_left("file.png\nold");
}

TEST(a_wrong_picture_fails_validation_with_status_1) {
    assert_exits(1, "FAULT=pixels" SHIMMED "validate arch.json --size 64x48 --json");
    const json_t *report = parse_json(printed);
    assert_true(json_is_false(json_object_get(report, "passed")));
    assert_true(number_at(report, "pixels_differing") > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SHELL_TEST(a_full_disk_keeps_the_earlier_file),
        SHELL_TEST(a_full_standard_output_is_an_error),
        SHELL_TEST(a_read_only_folder_or_file_is_left_alone),
        SHELL_TEST(a_signal_in_a_write_keeps_the_earlier_file),
        SHELL_TEST(a_signal_waits_while_a_temporary_name_exists),
        SHELL_TEST(a_gpu_with_no_memory_keeps_the_earlier_image),
        SHELL_TEST(a_wrong_picture_fails_validation_with_status_1),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
