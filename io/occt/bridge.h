/* All that passes between the io library and the OpenCASCADE module. The module takes types from
 * knotwork's headers, and calls nothing in its libraries. */
#ifndef KNOTWORK_IO_OCCT_BRIDGE_H
#define KNOTWORK_IO_OCCT_BRIDGE_H

#include <knotwork/io.h>

/* The number changes with the structs below, so that a stale module is refused. */
#define KWI_CAD_ENTRY "knotwork_occt_read_1"

typedef struct kwi_cad_curves {
    const kw_curve_desc *items;
    size_t count;
} kwi_cad_curves;

typedef struct kwi_cad_style {
    const char *name; /* UTF-8, or NULL */
    bool has_color;
    kw_color color;
} kwi_cad_style;

typedef struct kwi_cad_face {
    kw_surface_desc surface;
    const kwi_cad_curves *loops;
    size_t loop_count;
    kwi_cad_curves edges;
} kwi_cad_face;

typedef enum kwi_cad_loss {
    KWI_CAD_ENTITY, /* is broken in the file */
    KWI_CAD_FACE,   /* cannot be converted, as with the next two */
    KWI_CAD_EDGE,
    KWI_CAD_CURVE,
    KWI_CAD_PART,   /* is in another file, which cannot be read */
    KWI_CAD_HIDDEN, /* is marked as invisible */
    KWI_CAD_LOSS_KINDS,
} kwi_cad_loss;

/* What the callbacks are given lasts only for the call. */
typedef struct kwi_cad_request {
    kw_format format;
    const char *bytes;
    size_t size;
    const char *name;
    bool hidden_too;
    void *user;
    /* These fill `error` if they fail. The reading goes on, unless memory has run out. */
    kw_status (*add_face)(void *user, const kwi_cad_face *face, const kwi_cad_style *style);
    kw_status (*add_curve)(void *user, const kw_curve_desc *curve, const kwi_cad_style *style);
    void (*lose)(void *user, kwi_cad_loss kind, const char *cause);
    kw_error *error;
} kwi_cad_request;

typedef kw_status kwi_cad_read_fn(const kwi_cad_request *request);

#endif
