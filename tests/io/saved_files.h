/* What the tests of the released scene files share. */
#ifndef KNOTWORK_TESTS_IO_SAVED_FILES_H
#define KNOTWORK_TESTS_IO_SAVED_FILES_H

#include "tests/io/scratch.h"

#define assert_values(got, ...)                                                                    \
    check_values(got, DOUBLES(__VA_ARGS__), KWI_COUNT_OF(DOUBLES(__VA_ARGS__)), __LINE__)
#define assert_knots(got, ...)                                                                     \
    (assert_int_equal((got).count, KWI_COUNT_OF(DOUBLES(__VA_ARGS__))),                            \
     assert_values((got).values, __VA_ARGS__))
#define assert_color(got, ...) assert_memory_equal(&(got), (&(kw_color){__VA_ARGS__}), 4)

static inline void check_values(const double *got, const double *expected, size_t count, int line) {
    _assert_true(got != NULL, "there are values", __FILE__, line);
    for (size_t i = 0; got && i < count; i++) {
        check_near(got[i], expected[i], 0, __FILE__, line);
    }
}

static inline kw_curve_style style_of(const kw_scene *scene, size_t index) {
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    kw_scene_curve_style(scene, index, &style);
    return style;
}

static inline void refuse_warning(void *user, const char *message) {
    (void)user;
    fail_msg("%s", message);
}

#endif
