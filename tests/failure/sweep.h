/* Fails each allocation of a call in turn.
 *
 * A call works on `work`, whose inputs are new copies of `given` in each round. It must give what
 * it gives with all of its memory, bit for bit. Or it must fail with KW_ERROR_MEMORY, leave `work`
 * as it was, and give that result when it is tried again. LeakSanitizer looks for the leaks. */
#ifndef KNOTWORK_TESTS_FAILURE_SWEEP_H
#define KNOTWORK_TESTS_FAILURE_SWEEP_H

#include "tests/support/support.h"

#include <knotwork/mesh.h>

typedef struct workpieces {
    kw_curve *curve;
    kw_surface *surface;
    kw_scene *scene;
} workpieces;

typedef struct workbench {
    workpieces in, out, second_out;
    kw_mesh *mesh;
    kw_image image;
    uint64_t noted;
} workbench;

extern workpieces given;
extern workbench work;

/* Adds to the result. What a failed call noted does not count. */
void note(const void *bytes, size_t size);

/* Whether this is the allocation that must fail. The C library's all ask. */
bool runs_out(void);

/* `prepare` runs before the call in each round, with all the memory that it wants. */
#define SWEEP_AFTER(prepare, call)                                                                 \
    for (begin_sweep(#call); begin_attempt();) {                                                   \
        (void)(is_new_round() && ((prepare), true));                                               \
        check_outcome((start_counting(), (call)));                                                 \
    }
#define SWEEP(call) SWEEP_AFTER((void)0, call)

void begin_sweep(const char *call);
bool begin_attempt(void);
bool is_new_round(void);
void start_counting(void);
void check_outcome(kw_status status);

/* Destroys `given` afterwards. */
#define SWEEP_TEST(name) cmocka_unit_test_teardown(name, clear_given)
int clear_given(void **state);

/* Curves with names, colours and a range; a textured sphere; a trimmed sheet with an edge. */
kw_scene *make_mixed_scene(void);
kw_surface *make_trimmed_sheet(void);

/* A peg and a curve in the part "peg", placed twice in "pair", which is placed with a colour; and
 * the part "spare", which nothing places. */
kw_scene *make_assembly(void);

/* Within 2 of the origin: a dashed circle, a hatched ring, and a solid ring in the part "letter",
 * which is placed between the two. */
kw_scene *make_drawing(void);
kw_scene *make_cutaway(void); /* a ball under glass, with a section and a light */

#endif
