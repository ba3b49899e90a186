/* Walks the statements, and decides what a fault costs. */
#include "io/obj/obj.h"
#include "io/obj/state.h"

#include <limits.h>

static const char ignored[] = "vn s mg usemtl mtllib usemap maplib bevel c_interp d_interp "
                              "lod shadow_obj trace_obj ctech stech con scrv sp";

/* A vertex must come before anything that is not OBJ. */
bool kwi_obj_recognise(const char *bytes, size_t size) {
    obj_stream stream = {{bytes, bytes + size}, 0};
    for (obj_statement next; kwi_obj_next_statement(&stream, &next);) {
        if (kwi_obj_is(next.keyword, "v")) {
            obj_text word;
            double x = 0;
            return kwi_obj_next_word(&next.words, &word) && kwi_obj_number(word, &x, NULL) == KW_OK;
        }
        if (!kwi_obj_is(next.keyword, ignored) &&
            !kwi_obj_is(next.keyword, "o g cstype deg vt vp curv2 parm end step bmat")) {
            break;
        }
    }
    return false;
}

/* Turns the failure of a statement into a warning, where that is allowed. */
static kw_status tolerate(obj_state *state, kw_status status, size_t line, obj_text keyword) {
    if (status == KW_OK || status == KW_ERROR_MEMORY) {
        return status;
    }
    kwi_error_prefix(state->error, "line %zu: %.*s", line, OBJ_QUOTE(keyword));
    if (state->reader->options.strict || status == KW_ERROR_LIMIT) {
        return status;
    }
    if (state->broken++ == 0) {
        state->first_fault = *state->error;
    }
    if (state->broken <= KWI_MAX_WARNINGS) {
        kwi_warn(state->reader, "%s; it is skipped", state->error->message);
    }
    return KW_OK;
}

static kw_status close_element(obj_state *state, bool has_end) {
    const obj_element element = state->element;
    state->element = OBJ_NO_ELEMENT;
    if (element == OBJ_NO_ELEMENT || element == OBJ_SKIPPED) {
        return KW_OK;
    }
    const kw_status status = has_end ? kwi_obj_finish_element(state, element)
                                     : KWI_FAIL(state->error, KW_ERROR_FORMAT, "it has no `end`");
    return tolerate(state, status, state->opening.line, state->opening.keyword);
}

static kw_status read_element(obj_state *state, const obj_statement *next) {
    const obj_element element = kwi_obj_is(next->keyword, "surf")   ? OBJ_SURFACE
                                : kwi_obj_is(next->keyword, "curv") ? OBJ_CURVE
                                                                    : OBJ_TRIM_CURVE;
    state->element = OBJ_SKIPPED;
    state->opening = *next;
    if (state->layer_wanted || element == OBJ_TRIM_CURVE) {
        KWI_TRY(kwi_obj_start_element(state, next->words, element));
        state->element = element;
    }
    return KW_OK;
}

static kw_status read_parameters(obj_state *state, obj_text words) {
    const obj_element element = state->element;
    if (element == OBJ_NO_ELEMENT) {
        return KWI_FAIL(state->error, KW_ERROR_FORMAT, "no `curv` or `surf` is open");
    }
    if (element != OBJ_SKIPPED) {
        state->element = OBJ_SKIPPED; /* if the list is broken */
        KWI_TRY(kwi_obj_read_list(state, words, &state->along[KW_U].parameters,
                                  &state->along[KW_V].parameters));
        state->element = element;
    }
    return KW_OK;
}

static kw_status keep_loop(obj_state *state, const obj_statement *next) {
    if (state->element == OBJ_SURFACE) {
        return KWI_PUSH(state->loops, *next) ? KW_OK : KWI_NO_MEMORY(state->error);
    }
    return state->element == OBJ_SKIPPED
               ? KW_OK
               : KWI_FAIL(state->error, KW_ERROR_FORMAT, "no `surf` is open");
}

/* Curves have no use for the second, and some files give them a 0 there. */
static kw_status read_counts(const obj_state *state, obj_text words, int most, int *u, int *v) {
    *u = *v = 0;
    KWI_TRY(kwi_obj_take_count(&words, most, u, state->error));
    (void)kwi_obj_take_count(&words, most, v, NULL);
    return KW_OK;
}

static kw_status read_statement(obj_state *state, const obj_statement *next) {
    const obj_text keyword = next->keyword;
    const obj_text words = next->words;
    obj_direction *u = &state->along[KW_U], *v = &state->along[KW_V];
    if (kwi_obj_is(keyword, "v")) {
        return kwi_obj_read_vertex(state, words, next->line);
    }
    if (kwi_obj_is(keyword, "vt vp")) {
        return kwi_obj_read_flat_vertex(state, words, next->line,
                                        kwi_obj_is(keyword, "vt") ? &state->texture_vertices
                                                                  : &state->parameter_vertices);
    }
    if (kwi_obj_is(keyword, "trim hole")) {
        return keep_loop(state, next);
    }
    if (kwi_obj_is(keyword, "l")) {
        return state->layer_wanted ? kwi_obj_read_polyline(state, words) : KW_OK;
    }
    if (kwi_obj_is(keyword, "curv curv2 surf")) {
        return read_element(state, next);
    }
    if (kwi_obj_is(keyword, "parm")) {
        return read_parameters(state, words);
    }
    if (kwi_obj_is(keyword, "cstype")) {
        return kwi_obj_read_basis(state, words);
    }
    if (kwi_obj_is(keyword, "deg")) {
        return read_counts(state, words, KW_MAX_DEGREE, &u->degree, &v->degree);
    }
    if (kwi_obj_is(keyword, "step")) {
        return read_counts(state, words, INT_MAX, &u->step, &v->step);
    }
    if (kwi_obj_is(keyword, "bmat")) {
        return kwi_obj_read_list(state, words, &u->matrix, &v->matrix);
    }
    if (kwi_obj_is(keyword, "o")) {
        return kwi_obj_read_name(state, words, &state->name);
    }
    if (kwi_obj_is(keyword, "g")) {
        return kwi_obj_read_layer(state, words);
    }
    if (kwi_obj_is(keyword, "f fo")) {
        state->faces++;
    } else if (kwi_obj_is(keyword, "p")) {
        state->dots++;
    } else if (!kwi_obj_is(keyword, ignored) && state->unknown++ == 0) {
        state->first_unknown_line = next->line;
    }
    return KW_OK;
}

static kw_status truncated(const obj_state *state, const char *what, size_t line) {
    return KWI_FAIL(state->error, KW_ERROR_FORMAT,
                    "the file is truncated: it ends inside the %s on line %zu", what, line);
}

static kw_status read_statements(obj_state *state) {
    const kwi_reader *reader = state->reader;
    obj_stream stream = {{reader->bytes, reader->bytes + reader->size}, 0};
    bool awaits_element = false;
    for (obj_statement next; kwi_obj_next_statement(&stream, &next);) {
        const bool is_end = kwi_obj_is(next.keyword, "end");
        if (is_end || kwi_obj_is(next.keyword, "curv curv2 surf l f cstype deg o g")) {
            KWI_TRY(close_element(state, is_end));
        }
        awaits_element = kwi_obj_is(next.keyword, "v cstype deg");
        const kw_status status = is_end ? KW_OK : read_statement(state, &next);
        if (status != KW_ERROR_MEMORY && (next.cut || (next.unended && status != KW_OK))) {
            return truncated(state, "statement", next.line);
        }
        KWI_TRY(tolerate(state, status, next.line, next.keyword));
    }
    if (state->element != OBJ_NO_ELEMENT) {
        return truncated(state, "element", state->opening.line);
    }
    if (awaits_element) {
        kwi_error_set(state->error, KW_ERROR_FORMAT,
                      "the file may be truncated: no element uses its last statement");
        if (reader->options.strict) {
            return KW_ERROR_FORMAT;
        }
        kwi_warn(reader, "%s", state->error->message);
    }
    return KW_OK;
}

/* Such as "2 polygon faces, 1 point element". */
static void list_left_out(const obj_state *state, kwi_buffer *list) {
    const struct {
        size_t count;
        const char *what;
    } kinds[] = {{state->faces, "polygon face"},
                 {state->dots, "point element"},
                 {state->colors, "vertex colour"},
                 {state->unknown, "unknown statement"}};
    for (size_t i = 0; i < KWI_COUNT_OF(kinds); i++) {
        if (kinds[i].count) {
            kwi_buffer_print(list, "%s%zu %s%s", list->size ? ", " : "", kinds[i].count,
                             kinds[i].what, kinds[i].count == 1 ? "" : "s");
        }
    }
    if (state->unknown) {
        kwi_buffer_print(list, " (from line %zu)", state->first_unknown_line);
    }
}

static kw_status conclude(const obj_state *state, const kwi_buffer *left_out) {
    const kwi_reader *reader = state->reader;
    KWI_TRY(kwi_buffer_status(left_out, state->error));
    KWI_TRY(kwi_layer_choice_check(&state->layers, "file"));
    if (kwi_has_read_nothing(reader)) {
        if (state->broken) {
            return KWI_FAIL(state->error, KW_ERROR_FORMAT, "no curve or surface can be read: %s",
                            state->first_fault.message);
        }
        return KWI_FAIL(state->error, KW_ERROR_FORMAT,
                        "there are no curves, lines or free-form surfaces%s%s",
                        left_out->size ? ", only " : "", left_out->size ? left_out->bytes : "");
    }
    if (state->broken > KWI_MAX_WARNINGS) {
        kwi_warn(reader, "%zu broken statements are skipped in all", state->broken);
    }
    if (state->ranges_cut) {
        kwi_warn(reader, "ranges that overshoot their spline's domain are cut to it: %zu",
                 state->ranges_cut);
    }
    if (left_out->size) {
        kwi_warn(reader, "not drawn: %s", left_out->bytes);
    }
    return KW_OK;
}

kw_status kwi_obj_read(kwi_reader *reader) {
    obj_state state = {
        .reader = reader,
        .error = reader->error,
        .layer_wanted = reader->options.layer_count == 0,
    };
    kwi_buffer left_out = {0};
    kw_status status = kwi_layer_choice_start(&state.layers, reader);
    if (status == KW_OK) {
        status = read_statements(&state);
    }
    if (status == KW_OK) {
        list_left_out(&state, &left_out);
        status = conclude(&state, &left_out);
    }
    kwi_buffer_free(&left_out);
    kwi_obj_state_free(&state);
    return status;
}
