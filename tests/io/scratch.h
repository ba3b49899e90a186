/* A folder of its own for a test program, as its working directory. */
#ifndef KNOTWORK_TESTS_IO_SCRATCH_H
#define KNOTWORK_TESTS_IO_SCRATCH_H

#include "tests/support/support.h"

#include "io/file.h"

#include <knotwork/io.h>

#include <ftw.h>
#include <unistd.h>

static inline int enter_scratch_folder(void **state) {
    static char folder[] = "scratch-XXXXXX";
    *state = mkdtemp(folder);
    return *state ? chdir(folder) : -1;
}

static inline int remove_entry(const char *path, const struct stat *facts, int kind,
                               struct FTW *walk) {
    (void)facts, (void)kind, (void)walk;
    return remove(path);
}

static inline int leave_scratch_folder(void **state) {
    return chdir("..") == 0 ? nftw(*state, remove_entry, 8, FTW_DEPTH | FTW_PHYS) : -1;
}

static inline kw_status save_text(const char *text, const char *path) {
    return kw_file_save(text, strlen(text), path, &last_error);
}

/* `check` must hold for a scene file, and again once it has been saved. */
static inline void check_before_and_after_saving(const char *path,
                                                 void (*check)(const kw_scene *)) {
    const kw_load_options strictly = {sizeof strictly, .strict = true};
    kw_scene *scene = NULL, *again = NULL;
    assert_ok(kw_scene_load(path, &strictly, &scene, &last_error));
    check(scene);
    assert_ok(kw_scene_save(scene, "saved.json", NULL, &last_error));
    assert_ok(kw_scene_load("saved.json", NULL, &again, &last_error));
    check(again);
    kw_scene_destroy(scene);
    kw_scene_destroy(again);
}

static inline void assert_file_holds(const char *path, const char *text) {
    kwi_buffer content = {0};
    assert_ok(kwi_system_read(path, &content, &last_error));
    assert_string_equal(content.bytes, text);
    kwi_buffer_free(&content);
}

#endif
