/* A record is a group 0, which names its type, and the groups up to the next one. */
#ifndef KNOTWORK_IO_DXF_RECORD_H
#define KNOTWORK_IO_DXF_RECORD_H

#include "cpu/base/array.h"
#include "io/dxf/groups.h"

/* The only extended data among a record's own groups: the name that knotwork gave a curve. */
#define DXF_NAME_GROUP 1000

/* A run of groups: all of a record's, or some. */
typedef struct dxf_fields {
    const dxf_group *begin, *end;
} dxf_fields;

typedef KWI_ARRAY(dxf_group) dxf_groups;
typedef KWI_ARRAY(double) dxf_numbers;

/* A record's own groups, and after them its embedded object and its extended data. */
typedef struct dxf_record {
    dxf_fields fields, extras;
} dxf_record;

/* Adds the record that `next` starts to `groups` and `extras`, without applications' own data, and
 * leaves the group after it in `next`. `extras` may be NULL. */
kw_status kwi_dxf_read_record(dxf_stream *stream, dxf_group *next, dxf_groups *groups,
                              dxf_groups *extras, kw_error *error);

/* One block to free, or NULL. A number that is not finite is left out. */
dxf_record *kwi_dxf_copy_record(dxf_record record);

dxf_fields kwi_dxf_no_fields(void);

static inline bool kwi_dxf_is_empty(dxf_fields fields) {
    return fields.begin == fields.end;
}

/* Refuses a value that should be a finite number and is not. */
kw_status kwi_dxf_check_numbers(const dxf_stream *stream, dxf_fields fields, kw_error *error);

/* Each of these looks for the first group with the code. */
const dxf_group *kwi_dxf_find(dxf_fields fields, int code); /* or fields.end */
double kwi_dxf_number(dxf_fields fields, int code, double otherwise);
int kwi_dxf_integer(dxf_fields fields, int code, int otherwise);
dxf_text kwi_dxf_text(dxf_fields fields, int code, const char *otherwise);

uint64_t kwi_dxf_handle(dxf_fields fields, int code); /* or 0 */

static inline bool kwi_dxf_has(dxf_fields fields, int code) {
    return kwi_dxf_find(fields, code) < fields.end;
}

/* What follows the group with this code and text, up to the next with the code: a subclass, a
 * header's variable or an application's extended data. Empty, at the end, if there is none. */
dxf_fields kwi_dxf_section(dxf_fields fields, int code, const char *name);

/* The coordinates at code, code + 10 and code + 20. Missing ones are 0. */
void kwi_dxf_point(dxf_fields fields, int code, double point[3]);

/* Group 70. */
unsigned kwi_dxf_flags(dxf_fields fields);

/* Takes from `rest` the next group with the code, and what follows it up to another such. */
bool kwi_dxf_next_part(dxf_fields *rest, int code, dxf_fields *part);

/* Replace the list with every number, or every point, that has the code. */
kw_status kwi_dxf_gather_numbers(dxf_fields fields, int code, dxf_numbers *list, kw_error *error);
kw_status kwi_dxf_gather_points(dxf_fields fields, int code, dxf_numbers *list, kw_error *error);

kw_status kwi_dxf_push_point(dxf_numbers *list, const double point[3], kw_error *error);

/* If the list has just two points, makes it the four corners of the rectangle between them. */
kw_status kwi_dxf_complete_rectangle(dxf_numbers *list, kw_error *error);

#endif
