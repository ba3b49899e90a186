#include "cli/arguments/lists.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static outcome refuse_count(const flag *self) {
    return REFUSE("%s takes at most %d numbers", self->name, MAX_LIST_LENGTH);
}

outcome read_repeated(const flag *self, const char *text, void *field) {
    number_list *list = field;
    if (list->count == MAX_LIST_LENGTH) {
        return refuse_count(self);
    }
    return read_numbers(self, text, 1, 1, &list->values[list->count++]);
}

outcome read_comma_list(const flag *self, const char *text, void *field) {
    number_list *list = field;
    list->count = 1;
    for (const char *comma = strchr(text, ','); comma; comma = strchr(comma + 1, ',')) {
        list->count++;
    }
    if (list->count > MAX_LIST_LENGTH) {
        return refuse_count(self);
    }
    return read_numbers(self, text, list->count, list->count, list->values);
}

outcome read_name(const flag *self, const char *text, void *field) {
    name_list *list = field;
    if (list->count == MAX_NAMES) {
        return REFUSE("%s can be given at most %d times", self->name, MAX_NAMES);
    }
    list->names[list->count++] = text;
    return DONE;
}

outcome read_index(const flag *self, const char *text, void *field) {
    if (((optional_index *)field)->given) {
        return REFUSE("%s can be given only once", self->name);
    }
    char *end = NULL;
    const double number = strtod(text, &end);
    if (*end || !(number >= self->low && number <= self->high) || number != floor(number)) {
        return REFUSE("%s takes a whole number from %.0f to %.0f, not '%s'", self->name, self->low,
                      self->high, text);
    }
    *(optional_index *)field = (optional_index){true, (size_t)number};
    return DONE;
}
