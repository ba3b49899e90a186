/* Reports in JSON. As in jansson, NULL stands for a lack of memory, and spreads through json_pack.
 */
#ifndef KNOTWORK_CLI_REPORTS_JSON_H
#define KNOTWORK_CLI_REPORTS_JSON_H

#include "cli/messages.h"

#include <jansson.h>

/* null for an infinity or a NaN, which JSON cannot hold. */
json_t *number_json(double value);

json_t *count_json(size_t count);
json_t *point_json(const double point[3]);

/* null for NULL. Text that is not UTF-8 is made printable. */
json_t *text_json(const char *text);

typedef struct json_member {
    const char *key;
    json_t *value;
} json_member;

/* Takes the values over. The list ends with a zeroed entry. */
json_t *object_json(const json_member *members);

/* Takes the value over, and returns the list. If either is NULL, both are released. */
json_t *append_json(json_t *list, json_t *value);

/* An object's member that is a count. A missing one reads as 0. */
size_t count_at(const json_t *object, const char *key);
void add_to_count(json_t *object, const char *key, size_t amount);

/* Prints in ASCII, and releases the value. */
outcome print_json(json_t *report);

#endif
