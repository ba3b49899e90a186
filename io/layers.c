#include "io/layers.h"

#include "io/text/ascii.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

kw_status kwi_layer_choice_start(kwi_layer_choice *choice, const kwi_reader *reader) {
    const size_t count = reader->options.layer_count;
    *choice = (kwi_layer_choice){.reader = reader,
                                 .is_found = count ? calloc(count, sizeof(bool)) : NULL};
    return count && !choice->is_found ? KWI_NO_MEMORY(reader->error) : KW_OK;
}

void kwi_layer_choice_free(kwi_layer_choice *choice) {
    free(choice->is_found);
    choice->is_found = NULL;
}

static const char *asked_name(const kw_load_options *options, size_t index) {
    return options->layers && options->layers[index] ? options->layers[index] : "";
}

static void note_known(kwi_layer_choice *choice, const char *name) {
    char quoted[264]; /* DXF allows 255 bytes */
    (void)snprintf(quoted, sizeof quoted, "\"%.255s\"", name);
    if (choice->has_others || strstr(choice->known, quoted)) {
        return;
    }
    const size_t length = strlen(choice->known), room = sizeof choice->known - length;
    if (snprintf(choice->known + length, room, "%s%s", length ? ", " : "", quoted) >= (int)room) {
        choice->known[length] = '\0';
        choice->has_others = true;
    }
}

bool kwi_layer_choose(kwi_layer_choice *choice, const char *name) {
    const kw_load_options *options = &choice->reader->options;
    bool is_wanted = options->layer_count == 0;
    if (is_wanted || !name) {
        return is_wanted || choice->keeps_unnamed;
    }
    note_known(choice, name);
    for (size_t i = 0; i < options->layer_count; i++) {
        if (kwi_compare_any_case(asked_name(options, i), name) == 0) {
            is_wanted = choice->is_found[i] = true;
        }
    }
    return is_wanted;
}

kw_status kwi_layer_choice_check(const kwi_layer_choice *choice, const char *whole) {
    const kw_load_options *options = &choice->reader->options;
    for (size_t i = 0; i < options->layer_count; i++) {
        if (!choice->is_found[i]) {
            return KWI_FAIL(choice->reader->error, KW_ERROR_FORMAT,
                            "there is no layer \"%.255s\"; the %s has %s%s", asked_name(options, i),
                            whole, choice->known[0] ? choice->known : "none",
                            choice->has_others ? " and others" : "");
        }
    }
    return KW_OK;
}
