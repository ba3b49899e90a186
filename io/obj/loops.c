/* A surface's `trim` and `hole`: lists of a start, an end and the index of a `curv2`. */
#include "cpu/base/vector.h"
#include "io/obj/state.h"

static kw_status read_curves(const obj_state *state, obj_text words, kwi_trim_loop *loop) {
    for (obj_text word; kwi_obj_next_word(&words, &word);) {
        double range[2], domain[2];
        for (int end = 0; end < 2; end++) {
            KWI_TRY(kwi_obj_number(word, &range[end], state->error));
            kwi_obj_next_word(&words, &word);
        }
        size_t index = 0;
        KWI_TRY(kwi_obj_find(word, state->trim_curves.count, "curv2", &index, state->error));
        const kw_curve *curve = state->trim_curves.items[index];
        if (!curve) {
            return KWI_FAIL(state->error, KW_ERROR_FORMAT, "it uses the broken curv2 %zu",
                            index + 1);
        }
        kw_curve_domain(curve, domain);
        for (int end = 0; end < 2; end++) { /* they are often written with fewer digits */
            range[end] = kwi_clamp(range[end], domain[0], domain[1]);
        }
        KWI_TRY(kwi_trim_loop_append(loop, curve, range, state->error));
    }
    return KW_OK;
}

/* Each mention of a `curv2` is a copy of it. Faults are left to read_curves. */
static double count_points(const obj_state *state, obj_text words) {
    double points = 0;
    obj_text word;
    for (size_t i = 0, index = 0; kwi_obj_next_word(&words, &word); i++) {
        if (i % 3 == 2 &&
            kwi_obj_find(word, state->trim_curves.count, "curv2", &index, NULL) == KW_OK &&
            state->trim_curves.items[index]) {
            kw_curve_desc desc = KW_CURVE_DESC_INIT;
            kw_curve_describe(state->trim_curves.items[index], &desc);
            points += (double)desc.point_count;
        }
    }
    return points;
}

kw_status kwi_obj_add_loops(obj_state *state, kw_surface *surface) {
    for (size_t i = 0; i < state->loops.count; i++) {
        KWI_TRY(kwi_obj_count_made(state, count_points(state, state->loops.items[i].words)));
    }
    if (state->loops.count > 0 && kwi_obj_is(state->loops.items[0].keyword, "hole")) {
        KWI_TRY(kwi_add_domain_loop(surface, state->error));
    }
    for (size_t i = 0; i < state->loops.count; i++) {
        const obj_statement *given = &state->loops.items[i];
        kwi_trim_loop loop = {0};
        kw_status status = read_curves(state, given->words, &loop);
        if (status == KW_OK) {
            status = kwi_trim_loop_finish(&loop, surface, state->error);
        }
        kwi_trim_loop_free(&loop);
        if (status != KW_OK) {
            kwi_error_prefix(state->error, "the %.*s on line %zu", OBJ_QUOTE(given->keyword),
                             given->line);
            return status;
        }
    }
    return KW_OK;
}
