/* What the statements so far have set, and the element that is being read. */
#ifndef KNOTWORK_IO_OBJ_STATE_H
#define KNOTWORK_IO_OBJ_STATE_H

#include "cpu/base/array.h"
#include "io/layers.h"
#include "io/obj/statements.h"
#include "io/reader.h"
#include "io/text/buffer.h"
#include "io/trim_loop.h"

typedef KWI_ARRAY(double) obj_numbers;

/* A broken vertex keeps its place, so that later indexes stay right. */
typedef struct obj_vertex {
    double position[3], weight;
    size_t broken_line; /* 0 if it is sound */
} obj_vertex;

typedef KWI_ARRAY(obj_vertex) obj_vertices;

typedef enum obj_basis {
    OBJ_NO_BASIS,
    OBJ_BSPLINE,
    OBJ_BEZIER,
    OBJ_CARDINAL,
    OBJ_TAYLOR,
    OBJ_MATRIX,
} obj_basis;

/* The attributes of one parameter direction. Each is zero or empty until it is set. */
typedef struct obj_direction {
    int degree, step;
    obj_numbers matrix;     /* of `bmat` */
    obj_numbers parameters; /* of the open element, as is the range */
    double range[2];
} obj_direction;

/* The numbers of a control point: x, y and z, then these. */
enum {
    OBJ_WEIGHT = 3,
    OBJ_UV = 4,
    OBJ_POINT_SIZE = 6,
};

/* A `trim` or a `hole` of the open surface. */
typedef KWI_ARRAY(obj_statement) obj_loops;

typedef enum obj_element {
    OBJ_NO_ELEMENT,
    OBJ_CURVE,
    OBJ_TRIM_CURVE,
    OBJ_SURFACE,
    OBJ_SKIPPED, /* its body is passed over */
} obj_element;

typedef struct obj_state {
    kwi_reader *reader;
    kw_error *error;
    obj_vertices vertices, texture_vertices, parameter_vertices;
    kwi_trim_loop trim_curves; /* every `curv2`, with NULL for a broken one */
    kwi_buffer name, layer;
    kwi_layer_choice layers;
    bool layer_wanted;

    obj_basis basis;
    bool rational;
    obj_direction along[2];

    obj_element element;   /* the one that is open */
    obj_statement opening; /* its first statement */
    obj_numbers points;    /* OBJ_POINT_SIZE numbers each, in the file's order */
    size_t textured;       /* how many of them have a texture vertex */
    obj_loops loops;
    double points_made; /* so far, by kwi_obj_count_made */

    size_t faces, dots, colors, unknown, first_unknown_line; /* left out */
    size_t broken, ranges_cut; /* statements that are skipped, and ranges cut to their domain */
    kw_error first_fault;
} obj_state;

/* state.c: each takes the words after the keyword. */
kw_status kwi_obj_read_vertex(obj_state *state, obj_text words, size_t line);
kw_status kwi_obj_read_flat_vertex(obj_state *state, obj_text words, size_t line,
                                   obj_vertices *list);
kw_status kwi_obj_read_basis(obj_state *state, obj_text words);
kw_status kwi_obj_read_name(obj_state *state, obj_text words, kwi_buffer *name);
kw_status kwi_obj_read_layer(obj_state *state, obj_text words);

/* "u" or "v" and a list of numbers. */
kw_status kwi_obj_read_list(obj_state *state, obj_text words, obj_numbers *along_u,
                            obj_numbers *along_v);

/* The place in a list of `count` that an index names, from 1 or from the end. */
kw_status kwi_obj_find(obj_text word, size_t count, const char *thing, size_t *index,
                       kw_error *error);

/* Sets `points` from a list of vertex indexes. */
kw_status kwi_obj_gather(obj_state *state, obj_text words, obj_element element);

/* Counts control points that the file does not list one by one, before they are made. Past the
 * limit it fails. */
kw_status kwi_obj_count_made(obj_state *state, double points);

void kwi_obj_state_free(obj_state *state);

/* elements.c */
kw_status kwi_obj_read_polyline(obj_state *state, obj_text words);
kw_status kwi_obj_start_element(obj_state *state, obj_text words, obj_element element);
kw_status kwi_obj_finish_element(obj_state *state, obj_element element);

/* loops.c */
kw_status kwi_obj_add_loops(obj_state *state, kw_surface *surface);

/* bases.c: the open element as a B-spline, which for a curve has one point along v. */
typedef struct obj_spline {
    obj_numbers points; /* OBJ_POINT_SIZE numbers each, with v running fastest */
    obj_numbers knots[2];
    size_t count[2];
    int degree[2];
    bool homogeneous;
} obj_spline;
kw_status kwi_obj_make_spline(obj_state *state, int directions, obj_spline *spline);

#endif
