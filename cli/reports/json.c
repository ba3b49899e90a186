#include "cli/reports/json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

json_t *number_json(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *count_json(size_t count) {
    return json_integer((json_int_t)count);
}

json_t *point_json(const double point[3]) {
    return json_pack("[ooo]", number_json(point[0]), number_json(point[1]), number_json(point[2]));
}

json_t *text_json(const char *text) {
    if (!text) {
        return json_null();
    }
    json_t *value = json_string(text);
    char *mended = value ? NULL : strdup(text);
    if (mended) {
        make_printable(mended);
        value = json_string(mended);
        free(mended);
    }
    return value;
}

json_t *object_json(const json_member *members) {
    json_t *report = json_object();
    bool whole = true;
    for (; members->key; members++) {
        whole = json_object_set_new(report, members->key, members->value) == 0 && whole;
    }
    if (!whole) {
        json_decref(report);
    }
    return whole ? report : NULL;
}

json_t *append_json(json_t *list, json_t *value) {
    if (json_array_append_new(list, value) != 0) {
        json_decref(list);
        return NULL;
    }
    return list;
}

size_t count_at(const json_t *object, const char *key) {
    return (size_t)json_integer_value(json_object_get(object, key));
}

void add_to_count(json_t *object, const char *key, size_t amount) {
    json_t *count = json_object_get(object, key);
    json_integer_set(count, json_integer_value(count) + (json_int_t)amount);
}

outcome print_json(json_t *report) {
    char *text = report ? json_dumps(report, JSON_INDENT(2) | JSON_ENSURE_ASCII) : NULL;
    json_decref(report);
    if (!text) {
        return NO_MEMORY();
    }
    puts(text);
    free(text);
    return DONE;
}
