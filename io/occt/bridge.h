/* All that passes between the io library and the OpenCASCADE module. The module takes types from
 * knotwork's headers, and calls nothing in its libraries. Names are the file's own bytes, which
 * need not be UTF-8. */
#ifndef KNOTWORK_IO_OCCT_BRIDGE_H
#define KNOTWORK_IO_OCCT_BRIDGE_H

#include <knotwork/io.h>
#include <knotwork/objects.h>

/* The number changes with the structs below, so that a stale module is refused. */
#define KWI_CAD_ENTRY "knotwork_occt_read_3"

typedef struct kwi_cad_curves {
    const kw_curve_desc *items;
    size_t count;
} kwi_cad_curves;

typedef struct kwi_cad_style {
    const char *name; /* or NULL */
    bool has_color;
    kw_color color;
} kwi_cad_style;

/* As kwi_brep_labels. */
typedef struct kwi_cad_labels {
    uint32_t face, face_count;
    double tolerance;
    const uint32_t *edges;
    size_t edge_count;
} kwi_cad_labels;

typedef struct kwi_cad_face {
    kw_surface_desc surface;
    const kwi_cad_curves *loops; /* in (u, v) */
    size_t loop_count;
    kwi_cad_curves edges; /* in space: those that no earlier face had */
    kwi_cad_labels labels;
} kwi_cad_face;

/* What the picture or the geometry loses. Those before KWI_CAD_MESH are faults of the file. */
typedef enum kwi_cad_loss {
    KWI_CAD_FACE, /* is missing, as with the next two */
    KWI_CAD_EDGE,
    KWI_CAD_CURVE,
    KWI_CAD_ENTITY, /* that gives a shape or its position is broken */
    KWI_CAD_LINK,   /* a part is in another file, which cannot be read */
    KWI_CAD_MESH,   /* a body has only triangles */
    KWI_CAD_HIDDEN, /* is marked as invisible */
    KWI_CAD_COLOR,  /* cannot be read */
    KWI_CAD_LOSS_KINDS,
} kwi_cad_loss;

/* A file's text, whole and unpacked. */
typedef struct kwi_cad_file {
    const char *path; /* absolute */
    const char *bytes;
    size_t size;
    bool is_utf8;
} kwi_cad_file;

/* What the callbacks are given lasts only for the call. They fill `error` if they fail. */
typedef struct kwi_cad_request {
    kw_format format;
    kwi_cad_file file;
    bool hidden_too;
    bool keeps_parts; /* or else each instance is a copy in `scene` */
    kw_scene *scene;  /* only to be passed back, as are parts */
    void *user;
    /* After a failure of these two the reading goes on, unless memory has run out. */
    kw_status (*add_face)(void *user, kw_scene *holder, const kwi_cad_face *face,
                          const kwi_cad_style *style);
    kw_status (*add_curve)(void *user, kw_scene *holder, const kw_curve_desc *curve,
                           const kwi_cad_style *style);
    /* A name that is taken gets a number. */
    kw_status (*add_part)(void *user, const char *name, kw_scene **part);
    kw_status (*add_object)(void *user, kw_scene *holder, const kw_object *object);
    /* The STEP file that the one at `from` calls `name`. It lasts until the next such call. */
    kw_status (*read_link)(void *user, const char *from, const char *name, kwi_cad_file *file);
    void (*lose)(void *user, kwi_cad_loss kind, const char *cause);
    kw_error *error;
} kwi_cad_request;

typedef kw_status kwi_cad_read_fn(const kwi_cad_request *request);

#endif
