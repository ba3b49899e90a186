/* Vertices, attributes and names. */
#include "io/obj/state.h"

#include "io/text/decode.h"
#include "io/text/number.h"

#include <string.h>

static kw_status parse_vertex(obj_state *state, obj_text words, obj_vertex *vertex) {
    double values[7] = {0, 0, 0, 1};
    size_t count = 0;
    for (obj_text word; kwi_obj_next_word(&words, &word); count++) {
        KWI_TRY(kwi_obj_number(word, &values[count < 6 ? count : 6], state->error));
    }
    /* Six or seven numbers are a position and a colour. */
    if (count < 2 || count == 5 || count > 7) {
        return KWI_FAIL(state->error, KW_ERROR_FORMAT,
                        "expected x, y, z and perhaps a weight, not a list of %zu", count);
    }
    state->colors += count > 4;
    *vertex = (obj_vertex){{values[0], values[1], values[2]}, count == 4 ? values[3] : 1, 0};
    return KW_OK;
}

kw_status kwi_obj_read_vertex(obj_state *state, obj_text words, size_t line) {
    obj_vertex vertex = {.broken_line = line};
    const kw_status status = parse_vertex(state, words, &vertex);
    return KWI_PUSH(state->vertices, vertex) ? status : KWI_NO_MEMORY(state->error);
}

/* `vp` is u, v and a weight, and `vt` is u, v and a depth. A fault shows where it is used. */
kw_status kwi_obj_read_flat_vertex(obj_state *state, obj_text words, size_t line,
                                   obj_vertices *list) {
    double values[3] = {0, 0, 1};
    size_t count = 0;
    bool is_valid = true;
    for (obj_text word; is_valid && kwi_obj_next_word(&words, &word); count++) {
        is_valid = count < 3 && kwi_obj_number(word, &values[count], NULL) == KW_OK;
    }
    const obj_vertex vertex = {{values[0], values[1], 0}, values[2], is_valid && count ? 0 : line};
    return KWI_PUSH(*list, vertex) ? KW_OK : KWI_NO_MEMORY(state->error);
}

kw_status kwi_obj_read_basis(obj_state *state, obj_text words) {
    static const char *const names[] = {[OBJ_BSPLINE] = "bspline",
                                        [OBJ_BEZIER] = "bezier",
                                        [OBJ_CARDINAL] = "cardinal",
                                        [OBJ_TAYLOR] = "taylor",
                                        [OBJ_MATRIX] = "bmatrix"};
    obj_text word;
    state->rational = kwi_obj_next_word(&words, &word) && kwi_obj_is(word, "rat");
    if (state->rational) {
        kwi_obj_next_word(&words, &word);
    }
    for (state->basis = OBJ_MATRIX; state->basis != OBJ_NO_BASIS; state->basis--) {
        if (kwi_obj_is(word, names[state->basis])) {
            return KW_OK;
        }
    }
    return KWI_FAIL(state->error, KW_ERROR_FORMAT,
                    "expected bspline, bezier, cardinal, taylor or bmatrix, not \"%.*s\"",
                    OBJ_QUOTE(word));
}

kw_status kwi_obj_read_name(obj_state *state, obj_text words, kwi_buffer *name) {
    name->size = 0;
    for (obj_text word; kwi_obj_next_word(&words, &word);) {
        const size_t size = (size_t)(word.end - word.at);
        kwi_buffer_add_text(name, name->size ? " " : "");
        if (kwi_is_utf8(word.at, size)) {
            kwi_buffer_add(name, word.at, size);
        } else {
            KWI_TRY(kwi_decode(word.at, size, state->reader->is_utf8 ? "UTF-8" : "CP1252", name,
                               state->error));
        }
    }
    return kwi_buffer_status(name, state->error);
}

kw_status kwi_obj_read_layer(obj_state *state, obj_text words) {
    KWI_TRY(kwi_obj_read_name(state, words, &state->layer));
    state->layer_wanted =
        kwi_layer_choose(&state->layers, state->layer.size ? state->layer.bytes : NULL);
    return KW_OK;
}

kw_status kwi_obj_read_list(obj_state *state, obj_text words, obj_numbers *along_u,
                            obj_numbers *along_v) {
    obj_text word;
    if (!kwi_obj_next_word(&words, &word) || !kwi_obj_is(word, "u v")) {
        return KWI_FAIL(state->error, KW_ERROR_FORMAT, "expected u or v, not \"%.*s\"",
                        OBJ_QUOTE(word));
    }
    obj_numbers *list = kwi_obj_is(word, "u") ? along_u : along_v;
    list->count = 0;
    while (kwi_obj_next_word(&words, &word)) {
        double value = 0;
        KWI_TRY(kwi_obj_number(word, &value, state->error));
        if (!KWI_PUSH(*list, value)) {
            return KWI_NO_MEMORY(state->error);
        }
    }
    return KW_OK;
}

kw_status kwi_obj_find(obj_text word, size_t count, const char *thing, size_t *index,
                       kw_error *error) {
    int64_t number = 0;
    const char *after = kwi_parse_integer(word.at, word.end, &number);
    if (!after || (after < word.end && *after != '/')) {
        return KWI_FAIL(error, KW_ERROR_FORMAT, "expected a %s index, not \"%.*s\"", thing,
                        OBJ_QUOTE(word));
    }
    if (number == 0 || number > (int64_t)count || number < -(int64_t)count) {
        return KWI_FAIL(error, KW_ERROR_FORMAT,
                        "there is no %s %.*s among the %zu so far, which count from 1", thing,
                        OBJ_QUOTE(word), count);
    }
    *index = (size_t)(number > 0 ? number - 1 : (int64_t)count + number);
    return KW_OK;
}

static kw_status find_vertex(const obj_state *state, const obj_vertices *list, obj_text word,
                             obj_vertex *vertex) {
    const char *thing = list == &state->vertices           ? "vertex"
                        : list == &state->texture_vertices ? "texture vertex"
                                                           : "parameter vertex";
    size_t index = 0;
    KWI_TRY(kwi_obj_find(word, list->count, thing, &index, state->error));
    *vertex = list->items[index];
    if (vertex->broken_line) {
        return KWI_FAIL(state->error, KW_ERROR_FORMAT, "it uses the broken %s on line %zu", thing,
                        vertex->broken_line);
    }
    return KW_OK;
}

kw_status kwi_obj_gather(obj_state *state, obj_text words, obj_element element) {
    const obj_vertices *list =
        element == OBJ_TRIM_CURVE ? &state->parameter_vertices : &state->vertices;
    state->points.count = state->textured = 0;
    for (obj_text word; kwi_obj_next_word(&words, &word);) {
        obj_vertex vertex, texture = {0};
        KWI_TRY(find_vertex(state, list, word, &vertex));
        const char *slash = memchr(word.at, '/', (size_t)(word.end - word.at));
        if (element == OBJ_SURFACE && slash && slash + 1 < word.end && slash[1] != '/') {
            KWI_TRY(find_vertex(state, &state->texture_vertices, (obj_text){slash + 1, word.end},
                                &texture));
            state->textured++;
        }
        const double point[OBJ_POINT_SIZE] = {
            vertex.position[0],  vertex.position[1],
            vertex.position[2],  state->rational ? vertex.weight : 1,
            texture.position[0], texture.position[1]};
        for (int c = 0; c < OBJ_POINT_SIZE; c++) {
            if (!KWI_PUSH(state->points, point[c])) {
                return KWI_NO_MEMORY(state->error);
            }
        }
    }
    return KW_OK;
}

kw_status kwi_obj_count_made(obj_state *state, double points) {
    state->points_made += points;
    if (state->points_made > KW_MAX_POINTS) {
        return KWI_FAIL(state->error, KW_ERROR_LIMIT,
                        "trims and changes of basis would make %s points, past the limit of %d",
                        KWI_NUMBER(state->points_made), KW_MAX_POINTS);
    }
    return KW_OK;
}

void kwi_obj_state_free(obj_state *state) {
    KWI_RELEASE(state->vertices);
    KWI_RELEASE(state->texture_vertices);
    KWI_RELEASE(state->parameter_vertices);
    kwi_trim_loop_free(&state->trim_curves);
    for (int d = 0; d < 2; d++) {
        KWI_RELEASE(state->along[d].matrix);
        KWI_RELEASE(state->along[d].parameters);
    }
    KWI_RELEASE(state->points);
    KWI_RELEASE(state->loops);
    kwi_buffer_free(&state->name);
    kwi_buffer_free(&state->layer);
    kwi_layer_choice_free(&state->layers);
}
