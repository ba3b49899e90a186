/* What the writers of OBJ curves and surfaces share. */
#ifndef KNOTWORK_IO_OBJ_WRITE_H
#define KNOTWORK_IO_OBJ_WRITE_H

#include "io/obj/obj.h"

enum {
    OBJ_MAX_HALVINGS = 6 /* of the spans, to be rid of a zero weight: each doubles the points */
};

typedef enum obj_loss {
    LOST_COLORS,
    LOST_WIDTHS,
    LOST_TEXTURES,
    LOST_EDGES,
    LOST_UNITS,
    LOST_VIEW,
    LOST_CHARACTERS,
    LOST_ZERO_WEIGHTS,
    LOSS_COUNT,
} obj_loss;

typedef struct obj_writer {
    kwi_buffer *text;
    kw_error *error;
    /* How many `v`, `vt`, `vp` and `curv2` are written, since indexes count through the file. */
    size_t vertex_count, texture_vertex_count, parameter_vertex_count, trim_curve_count;
    const char *name, *layer; /* in force */
    bool lost[LOSS_COUNT];
} obj_writer;

void kwi_obj_write_names(obj_writer *out, const char *name, const char *layer);

/* A line of `count` coordinates, and then the weight unless that is NULL. */
void kwi_obj_write_vertex(obj_writer *out, const char *keyword, const double *point, int count,
                          const double *weight);

/* What comes before a word of a long list. */
const char *kwi_obj_separator(size_t index);

void kwi_obj_write_knots(obj_writer *out, kw_direction direction, const kw_knots *knots);

/* A `curv` with the range, or for NULL a `curv2`. */
kw_status kwi_obj_write_curve(obj_writer *out, const kw_curve *curve, const double range[2]);

kw_status kwi_obj_write_surface(obj_writer *out, const kw_scene *scene, size_t index);

static inline kw_status kwi_obj_refuse_zero_weight(const obj_writer *out) {
    return KWI_FAIL(out->error, KW_ERROR_ARGUMENT,
                    "OBJ cannot hold a zero weight, and inserting knots does not remove this one");
}

#endif
