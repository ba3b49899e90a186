/* Small STEP and IGES files for the tests, made in `file`. */
#ifndef KNOTWORK_TESTS_IO_CAD_SUPPORT_H
#define KNOTWORK_TESTS_IO_CAD_SUPPORT_H

#include "io/file.h"
#include "tests/io/dxf_support.h"

static kwi_buffer file;

/* Replaces the first `old`. */
static inline void edit(const char *old, const char *new) {
    const char *at = strstr(file.bytes, old);
    assert_non_null(at);
    kwi_buffer edited = {0};
    kwi_buffer_print(&edited, "%.*s%s%s", (int)(at - file.bytes), file.bytes, new,
                     at + strlen(old));
    kwi_buffer_free(&file);
    file = edited;
}

static inline void add_entities(const char *text) {
    edit("ENDSEC;\nEND-ISO", "<here>\nENDSEC;\nEND-ISO");
    edit("<here>", text);
}

static inline void start_from_pegs(void) {
    file.size = 0;
    assert_ok(kwi_system_read(PROJECT_ROOT "/tests/io/pegs.step", &file, &last_error));
}

static inline kw_status load_pegs(const char *old, const char *new, bool strict) {
    start_from_pegs();
    edit(old, new);
    return load_bytes(file.bytes, file.size, (kw_load_options){.strict = strict});
}

typedef struct entity {
    const char *data;   /* one record, which starts with the type */
    const char *status; /* Default: visible and independent */
    int matrix, color, form;
} entity;

#define USUAL_START "1H,,1H;,"
#define PART "00010000"
#define ARCH_126 "126,3,3,0,0,1,0,0,0,0,0,1,1,1,1,1,1,1,1,0,0,0,1,2,0,3,2,0,4,0,0,0,1;"
#define IGES(start, unit, ...) write_iges(start, unit, (const entity[]){__VA_ARGS__, {0}})

/* Entity i, from 0, is number 2 i + 1. Its data is broken into records after commas. */
static inline void write_iges(const char *start, const char *unit, const entity *entities) {
    kwi_buffer data = {0};
    char global[73];
    int count = 0, lines = 0;
    file.size = 0;
    snprintf(global, sizeof global, "%s,,,,32,308,15,308,15,,1.,%s,1,1.,,1E-7,9.,,,11,0;", start,
             unit);
    kwi_buffer_print(&file, "%72sS      1\n%-72sG      1\n", "", global);
    for (const entity *e = entities; e->data; e++, count += 2) {
        const int first = lines + 1;
        const long type = strtol(e->data, NULL, 10);
        for (const char *at = e->data; *at;) {
            int length = (int)strnlen(at, 64);
            while (at[length] && at[length - 1] != ',') {
                length--;
            }
            kwi_buffer_print(&data, "%-64.*s%8dP%7d\n", length, at, count + 1, ++lines);
            at += length;
        }
        kwi_buffer_print(&file, "%8ld%8d%32s%8d%8s%sD%7d\n%8ld%8s%8d%8d%8d%32sD%7d\n", type, first,
                         "", e->matrix, "", e->status ? e->status : "00000000", count + 1, type, "",
                         e->color, lines + 1 - first, e->form, "", count + 2);
    }
    kwi_buffer_print(&file, "%sS      1G      1D%7dP%7d%40sT      1\n", data.bytes, count, lines,
                     "");
    kwi_buffer_free(&data);
}

#define BALL                                                                                       \
    {.data = "110,0,0,0,0,1,0;", .status = PART}, {                                                \
        .data = "100,0,0,0,0,-1,0,1;", .status = PART                                              \
    }

#endif
