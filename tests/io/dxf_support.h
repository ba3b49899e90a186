/* Small drawings for the DXF tests. Each space in their text stands for a line's end, and each `
 * for a space. */
#ifndef KNOTWORK_TESTS_IO_DXF_SUPPORT_H
#define KNOTWORK_TESTS_IO_DXF_SUPPORT_H

#include "tests/support/support.h"

#include <knotwork/fills.h>
#include <knotwork/io.h>

#define SECTION(name, content) "0 SECTION 2 " name " " content "0 ENDSEC "
#define ENTITIES(content) SECTION("ENTITIES", content) "0 EOF "
#define BLOCK(name, content) "0 BLOCK 2 " name " " content "0 ENDBLK "
#define LINE "0 LINE 10 0 20 0 11 1 21 0 "
#define ARCH "0 SPLINE 71 3 10 0 20 0 10 1 20 2 10 3 20 2 10 4 20 0 "

/* The result of the last load. */
typedef struct loaded {
    kw_scene *scene;
    char warnings[4096]; /* one a line */
} loaded;
extern loaded last;

kw_status load_bytes(const void *bytes, size_t size, kw_load_options options);
kw_status load_with(const char *text, kw_load_options options);
kw_status try_load(const char *text);

/* It must give that many curves, and no warning. */
void load(const char *text, size_t curve_count);

/* Reads it as drawn. It must give no warning. */
void draw(const char *text);

/* The reference's colour at a point of the last scene, as 0xRRGGBB. The paper is white. */
unsigned color_at(double x, double y);
#define assert_ink(x, y) assert_int_not_equal(color_at(x, y), 0xffffff)
#define assert_blank(x, y) assert_int_equal(color_at(x, y), 0xffffff)

/* The last scene's bounds in x and y. */
#define assert_box(x0, y0, x1, y1, within)                                                         \
    check_box(DOUBLES(x0, y0, x1, y1), within, __FILE__, __LINE__)
void check_box(const double expected[4], double within, const char *file, int line);

kw_fill fill_at(size_t index);
kw_object object_at(size_t index);
const kw_curve *curve_at(size_t index);
kw_curve_style style_at(size_t index);

#endif
