/* What the tests share: cmocka, assertions on numbers and errors, and seeded random splines. */
#ifndef KNOTWORK_TESTS_SUPPORT_H
#define KNOTWORK_TESTS_SUPPORT_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "cpu/base/array.h"
#include "cpu/base/vector.h"

#include <knotwork/fills.h>
#include <knotwork/objects.h>
#include <knotwork/raster.h>
#include <knotwork/sections.h>

#define TEST(name) static void name(__attribute__((unused)) void **state)

/* Calls under test write their errors here. */
extern kw_error last_error;

#define assert_ok(call) check_status(call, KW_OK, "", __FILE__, __LINE__)
#define assert_refused(call, status, words) check_status(call, status, words, __FILE__, __LINE__)
#define assert_near(got, expected, within) check_near(got, expected, within, __FILE__, __LINE__)
#define assert_at_most(got, most) check_at_most(got, most, __FILE__, __LINE__)
#define assert_contains(text, words) check_contains(text, words, __FILE__, __LINE__)

/* The curve passes (x, y, z) at u. */
#define assert_point(curve, u, x, y, z, within)                                                    \
    check_point(curve, u, (const double[3]){x, y, z}, within, __FILE__, __LINE__)

void check_status(kw_status got, kw_status expected, const char *words, const char *file, int line);
void check_near(double got, double expected, double within, const char *file, int line);
void check_at_most(double got, double most, const char *file, int line);
void check_contains(const char *text, const char *words, const char *file, int line);
void check_point(const kw_curve *curve, double u, const double expected[3], double within,
                 const char *file, int line);

/* CURVE(.degree = 2, POINTS_2D(0, 0, 1, 1, 2, 0), WEIGHTS(1, 2, 1), KNOTS(0, 0, 0, 1, 1, 1)) */
#define DOUBLES(...) ((const double[]){__VA_ARGS__})
#define POINTS_OF(n, ...)                                                                          \
    .dimension = (n), .points = DOUBLES(__VA_ARGS__),                                              \
    .point_count = KWI_COUNT_OF(DOUBLES(__VA_ARGS__)) / (n)
#define POINTS_2D(...) POINTS_OF(2, __VA_ARGS__)
#define POINTS_3D(...) POINTS_OF(3, __VA_ARGS__)
#define WEIGHTS(...) .weights = DOUBLES(__VA_ARGS__)
#define KNOTS(...)                                                                                 \
    .knots.values = DOUBLES(__VA_ARGS__), .knots.count = KWI_COUNT_OF(DOUBLES(__VA_ARGS__))
#define CURVE_DESC(...) (&(kw_curve_desc){.size = sizeof(kw_curve_desc), __VA_ARGS__})
#define CURVE(...) make_curve(CURVE_DESC(__VA_ARGS__))
#define STYLE(...) (&(kw_curve_style){.size = sizeof(kw_curve_style), __VA_ARGS__})

kw_curve *make_curve(const kw_curve_desc *desc);

/* The cubic Bezier (0,0) (1,2) (3,2) (4,0), whose middle is (2, 1.5). */
kw_curve *make_arch(void);

/* Four rational quarters on the knots 0 to 4, anticlockwise from (x + radius, y). */
kw_curve *make_circle(double x, double y, double radius);

/* SURFACE(.point_count = {2, 2}, .points = DOUBLES(...)) */
#define SURFACE(...) make_surface(&(kw_surface_desc){.size = sizeof(kw_surface_desc), __VA_ARGS__})
#define SURFACE_STYLE(...) (&(kw_surface_style){.size = sizeof(kw_surface_style), __VA_ARGS__})
kw_surface *make_surface(const kw_surface_desc *desc);

/* The unit sphere: u from 0 to 4 around the z axis, and v from 0 at the south pole to 2. */
kw_surface *make_sphere(void);

/* x = 2u - 1 and y = 2v - 1 on [0,1] by [0,1], at the height z. */
kw_surface *make_square(double z);

/* These take the loop's curve, or the surface, over. `scene` may be NULL for a new one. */
kw_surface *with_loop(kw_surface *surface, kw_curve *loop);
kw_scene *with_surface(kw_scene *scene, kw_surface *surface, const kw_surface_style *style);

/* These append the faces of a solid to a scene, or to a new one for NULL. The box has six, with
 * Su x Sv outward: at the least x, y and z, and then at the most. */
kw_scene *with_box(kw_scene *scene, const double low[3], const double high[3]);

/* The peg is x^2 + y^2 <= 1 and 0 <= z <= 2 + x: a tube, and two trimmed squares whose circles have
 * other knots and ends. Its volume is 2 pi, and its area (5 + sqrt(2)) pi. */
kw_scene *with_peg(kw_scene *scene);

/* make_square in a colour. */
kw_scene *with_sheet(kw_scene *scene, double z, kw_color color);

/* These return the scene. The first adds a section to those that it has. `light` may be NULL. */
kw_scene *cut_by(kw_scene *scene, double x, double y, double z, double offset);
kw_scene *lit_by(kw_scene *scene, double ambient, const kw_light *light);

/* These take the curve over. */
kw_scene *scene_of(kw_curve *curve, const kw_curve_style *style);
void scene_take(kw_scene *scene, kw_curve *curve, const kw_curve_style *style);

/* add_object(scene, OBJECT(part, SHIFT(1, 0, 0), COLORED(255, 0, 0))) */
#define OBJECT(...) (&(kw_object){.size = sizeof(kw_object), .part = __VA_ARGS__})
#define SHIFT(x, y, z) .matrix = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1}
#define COLORED(r, g, b) .has_color = true, .color = {r, g, b, 255}
kw_scene *add_part(kw_scene *scene, const char *name);
kw_object_id add_object(kw_scene *holder, const kw_object *object);

/* VIEW(.span = 3, AT(1, 2, 0), ORBIT(30, 25)): 320 by 240 and from above, unless it says more. */
#define AT(x, y, z) .has_center = true, .center = {x, y, z}
#define ORBIT(az, el) .has_orbit = true, .azimuth = (az), .elevation = (el)
#define VIEW(...) make_view((kw_camera){.size = sizeof(kw_camera), __VA_ARGS__})
#define OPTIONS(...) (&(kw_draw_options){.size = sizeof(kw_draw_options), __VA_ARGS__})
#define WHITE                                                                                      \
    { 255, 255, 255, 255 }

kw_view make_view(kw_camera camera);

/* The same numbers on every machine. Any seed will do. */
typedef struct random_source {
    uint64_t state;
} random_source;

double random_between(random_source *random, double low, double high);
int random_below(random_source *random, int count);

typedef enum curve_traits {
    RATIONAL = 1, /* weights from 0.22 to 4.5 */
    UNCLAMPED = 2,
    SPATIAL = 4,
} curve_traits;

/* Points within 1 of the origin each way, on uneven knots with some repeats but no gap. */
kw_curve *random_curve(random_source *random, int degree, unsigned traits);

/* Open on its left side, which a fill closes. */
kw_curve *make_rectangle(double left, double bottom, double right, double top);

/* with_fill(NULL, make_circle(0, 0, 1), NULL, FILL(.before = 1)): each curve is a loop, and is
 * taken over. `scene`, `second` and `style` may be NULL. */
#define FILL(...) (&(kw_fill){.size = sizeof(kw_fill), __VA_ARGS__})
#define DASH(...) .dash = DOUBLES(__VA_ARGS__), .dash_count = KWI_COUNT_OF(DOUBLES(__VA_ARGS__))
#define HATCH(...) .hatches = &(const kw_hatch){.origin = __VA_ARGS__}, .hatch_count = 1
kw_scene *with_fill(kw_scene *scene, kw_curve *first, kw_curve *second, const kw_fill *style);

/* A curve, dashed or not, or a fill that may be hatched or a mask, within about 1 of the origin. */
void add_random_mark(random_source *random, kw_scene *holder);

/* Four such, and two slanted objects among them that place two more in the part "symbol". */
kw_scene *random_drawing(random_source *random);

/* A bumpy sheet over the square from -1 to 1, with a few spans each way. */
kw_surface *random_surface(random_source *random, int degree_u, int degree_v, unsigned traits);

kw_rasterizer *rasterizer_of(const kw_scene *scene);

#endif
