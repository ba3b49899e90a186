#include "cli/arguments/values.h"

#include <knotwork/io.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

outcome refuse_value(const flag *self, const char *text) {
    return REFUSE("%s takes %s, not '%s'", self->name, self->value, text);
}

outcome read_switch(const flag *self, const char *text, void *field) {
    (void)self;
    (void)text;
    *(bool *)field = true;
    return DONE;
}

outcome read_text(const flag *self, const char *text, void *field) {
    (void)self;
    *(const char **)field = text;
    return DONE;
}

/* Returns what follows the finite number at the start of `text`, or NULL if there is none. */
static const char *scan_number(const char *text, double *number) {
    char *end = NULL;
    *number = strtod(text, &end);
    return end != text && isfinite(*number) ? end + strspn(end, " ") : NULL;
}

outcome read_number(const flag *self, const char *text, void *field) {
    double *number = field;
    const char *rest = scan_number(text, number);
    if (!rest || *rest || *number < self->low || *number > self->high) {
        return REFUSE("%s takes a number from %g to %g, not '%s'", self->name, self->low,
                      self->high, text);
    }
    return DONE;
}

outcome read_numbers(const flag *self, const char *text, size_t least, size_t most,
                     double *numbers) {
    memset(numbers, 0, most * sizeof *numbers);
    const char *rest = text;
    for (size_t count = 1; count <= most; count++) {
        rest = scan_number(rest, &numbers[count - 1]);
        if (rest && !*rest && count >= least) {
            return DONE;
        }
        if (!rest || *rest++ != ',') {
            break;
        }
    }
    return REFUSE("%s takes the finite number%s %s, not '%s'", self->name,
                  strchr(self->value, ',') ? "s" : "", self->value, text);
}

outcome read_choice(const flag *self, const char *text, void *field) {
    const char *choice = self->value;
    for (int place = 0; *choice; place++) {
        const size_t length = strcspn(choice, "|");
        if (strlen(text) == length && memcmp(choice, text, length) == 0) {
            *(int *)field = place;
            return DONE;
        }
        choice += length + (choice[length] == '|');
    }
    return refuse_value(self, text);
}

outcome read_color(const flag *self, const char *text, void *field) {
    optional_color *color = field;
    kw_error error;
    if (kw_color_parse(text, &color->value, &error) != KW_OK) {
        return REFUSE("%s: %s", self->name, error.message);
    }
    color->given = true;
    return DONE;
}

outcome read_number_list(const flag *self, const char *text, double **numbers, size_t *count) {
    *count = 1;
    for (const char *letter = text; *letter; letter++) {
        *count += *letter == ',';
    }
    *numbers = calloc(*count, sizeof **numbers);
    return *numbers ? read_numbers(self, text, *count, *count, *numbers) : NO_MEMORY();
}
