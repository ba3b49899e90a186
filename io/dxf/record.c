#include "io/dxf/record.h"

#include "cpu/base/vector.h"
#include "io/text/ascii.h"

#include <string.h>

/* Each group is read into the list's next place, and most stay there. */
kw_status kwi_dxf_read_record(dxf_stream *stream, dxf_group *next, dxf_groups *groups,
                              dxf_groups *extras, kw_error *error) {
    bool in_braces = false, embedded = false, ours = false;
    if (!KWI_RESERVE(*groups, groups->count + 1)) {
        return KWI_NO_MEMORY(error);
    }
    dxf_group *group = &groups->items[groups->count];
    *group = *next;
    do {
        embedded |= group->code == 101; /* another object's groups, to the record's end */
        ours = group->code == 1001 ? kwi_dxf_is(group->text, "KNOTWORK") : ours;
        const bool wanted = group->code < 1000 || (ours && group->code == DXF_NAME_GROUP);
        const bool was_in_braces = in_braces;
        if (group->code == 102) {
            in_braces = group->text.length > 0 && group->text.start[0] == '{';
        }
        groups->count += !in_braces && !was_in_braces && !embedded && wanted;
        if ((extras && (embedded || group->code >= 1000) && !KWI_PUSH(*extras, *group)) ||
            !KWI_RESERVE(*groups, groups->count + 1)) {
            return KWI_NO_MEMORY(error);
        }
        group = &groups->items[groups->count];
        KWI_TRY(kwi_dxf_next_group(stream, group, error));
    } while (group->code > 0);
    *next = *group;
    return KW_OK;
}

static dxf_fields copy_finite(dxf_fields from, dxf_group *to) {
    dxf_group *end = to;
    for (const dxf_group *group = from.begin; group < from.end; group++) {
        if (isfinite(group->number)) {
            *end++ = *group;
        }
    }
    return (dxf_fields){to, end};
}

dxf_record *kwi_dxf_copy_record(dxf_record record) {
    const size_t own = (size_t)(record.fields.end - record.fields.begin);
    const size_t extra = (size_t)(record.extras.end - record.extras.begin);
    dxf_record *copy = malloc(sizeof *copy + (own + extra) * sizeof(dxf_group));
    if (copy) {
        dxf_group *groups = (dxf_group *)(copy + 1);
        *copy = (dxf_record){copy_finite(record.fields, groups),
                             copy_finite(record.extras, groups + own)};
    }
    return copy;
}

dxf_fields kwi_dxf_no_fields(void) {
    static const dxf_group nothing[1];
    return (dxf_fields){nothing, nothing};
}

kw_status kwi_dxf_check_numbers(const dxf_stream *stream, dxf_fields fields, kw_error *error) {
    for (const dxf_group *group = fields.begin; group < fields.end; group++) {
        if (!isfinite(group->number)) {
            return KWI_FAIL(error, KW_ERROR_FORMAT,
                            "group %d at %s %zu (\"%.*s\") is not a finite number", group->code,
                            kwi_dxf_place_unit(stream), group->place, DXF_SHOW(group->text));
        }
    }
    return KW_OK;
}

const dxf_group *kwi_dxf_find(dxf_fields fields, int code) {
    while (fields.begin < fields.end && fields.begin->code != code) {
        fields.begin++;
    }
    return fields.begin;
}

double kwi_dxf_number(dxf_fields fields, int code, double otherwise) {
    const dxf_group *group = kwi_dxf_find(fields, code);
    return group < fields.end ? group->number : otherwise;
}

int kwi_dxf_integer(dxf_fields fields, int code, int otherwise) {
    const double number = kwi_dxf_number(fields, code, otherwise);
    return isnan(number) ? otherwise : (int)kwi_clamp(number, -INT32_MAX, INT32_MAX);
}

dxf_text kwi_dxf_text(dxf_fields fields, int code, const char *otherwise) {
    const dxf_group *group = kwi_dxf_find(fields, code);
    const bool given = group < fields.end && group->text.length > 0;
    return given ? group->text : (dxf_text){otherwise, strlen(otherwise)};
}

uint64_t kwi_dxf_handle(dxf_fields fields, int code) {
    static const char digits[] = "0123456789abcdef";
    const dxf_text text = kwi_dxf_text(fields, code, "");
    uint64_t handle = 0;
    for (size_t i = 0; i < text.length; i++) {
        const char *digit = text.start[i] ? strchr(digits, kwi_lower(text.start[i])) : NULL;
        if (!digit) {
            return 0;
        }
        handle = handle << 4 | (uint64_t)(digit - digits);
    }
    return handle;
}

dxf_fields kwi_dxf_section(dxf_fields fields, int code, const char *name) {
    for (dxf_fields part; kwi_dxf_next_part(&fields, code, &part);) {
        if (kwi_dxf_is(part.begin->text, name)) {
            return (dxf_fields){part.begin + 1, part.end};
        }
    }
    return (dxf_fields){fields.end, fields.end};
}

void kwi_dxf_point(dxf_fields fields, int code, double point[3]) {
    for (int c = 0; c < 3; c++) {
        point[c] = kwi_dxf_number(fields, code + 10 * c, 0);
    }
}

unsigned kwi_dxf_flags(dxf_fields fields) {
    return (unsigned)kwi_dxf_integer(fields, 70, 0);
}

bool kwi_dxf_next_part(dxf_fields *rest, int code, dxf_fields *part) {
    const dxf_group *first = kwi_dxf_find(*rest, code);
    if (first == rest->end) {
        return false;
    }
    rest->begin = kwi_dxf_find((dxf_fields){first + 1, rest->end}, code);
    *part = (dxf_fields){first, rest->begin};
    return true;
}

kw_status kwi_dxf_gather_numbers(dxf_fields fields, int code, dxf_numbers *list, kw_error *error) {
    list->count = 0;
    for (const dxf_group *group = fields.begin; group < fields.end; group++) {
        if (group->code == code && !KWI_PUSH(*list, group->number)) {
            return KWI_NO_MEMORY(error);
        }
    }
    return KW_OK;
}

kw_status kwi_dxf_push_point(dxf_numbers *list, const double point[3], kw_error *error) {
    if (!KWI_RESERVE(*list, list->count + 3)) {
        return KWI_NO_MEMORY(error);
    }
    memcpy(list->items + list->count, point, 3 * sizeof *point);
    list->count += 3;
    return KW_OK;
}

kw_status kwi_dxf_complete_rectangle(dxf_numbers *list, kw_error *error) {
    if (list->count != 6) {
        return KW_OK;
    }
    const double *p = list->items;
    const double others[3][3] = {{p[3], p[1], p[2]}, {p[3], p[4], p[2]}, {p[0], p[4], p[2]}};
    list->count = 3;
    for (int i = 0; i < 3; i++) {
        KWI_TRY(kwi_dxf_push_point(list, others[i], error));
    }
    return KW_OK;
}

kw_status kwi_dxf_gather_points(dxf_fields fields, int code, dxf_numbers *list, kw_error *error) {
    list->count = 0;
    for (dxf_fields part; kwi_dxf_next_part(&fields, code, &part);) {
        double point[3];
        kwi_dxf_point(part, code, point);
        KWI_TRY(kwi_dxf_push_point(list, point, error));
    }
    return KW_OK;
}
