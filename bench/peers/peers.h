/* The peers that draw. Each prepares what no camera changes once, outside the timing. */
#ifndef KNOTWORK_BENCH_PEERS_PEERS_H
#define KNOTWORK_BENCH_PEERS_PEERS_H

#include "bench/ours.h"
#include "bench/sheet.h"

/* Cubic curves as Beziers in the plane, with their colours. All have as many segments. */
typedef struct outlines {
    const kw_scene *scene;
    size_t curves, segments;
    float (*points)[4][2];
    kw_color *colors;
    bool colored;
    camera_fn *camera;
    const void *camera_user;
} outlines;
outlines outlines_open(const kw_scene *scene, const ours *like);
void outlines_close(outlines *self);

/* Sets fixed-function GL up for smooth lines. The caller pops the attributes. */
void push_smooth_lines(void);
void load_view(const kw_view *view);

/* How a peer was set, and its worst error then in pixels. */
typedef struct matched {
    char setting[80];
    double error;
} matched;

/* Draws the scene's curves, or else the hills, in the fastest way that meets our tolerance. */
typedef struct glu_peer glu_peer;
glu_peer *glu_open(const kw_scene *scene, const ours *like, matched *match);
void glu_frame(void *user, int turn);
void glu_close(glu_peer *self);

/* OpenCASCADE's mesh of a STEP or IGES file, at our tolerance in our first view. `scene` is
 * knotwork's reading of that file. */
typedef struct mesh_peer mesh_peer;
mesh_peer *mesh_open(const char *path, const kw_scene *scene, const ours *like, matched *match);
void mesh_frame(void *user, int turn);
void mesh_close(mesh_peer *self);

typedef struct stroker stroker; /* Cairo */
stroker *stroker_open(const outlines *shapes, matched *match);
void stroker_frame(void *user, int turn);
kw_image stroker_picture(const stroker *self);
void stroker_close(stroker *self);

/* Cairo on a sheet, whose dashed curves the stroker was opened with. */
typedef struct sheet_painter {
    const stroker *cairo;
    const sheet *plan;
} sheet_painter;
void sheet_painter_frame(void *user, int turn);

/* The plain alternative: flattens on the CPU each frame, and uploads smooth lines. */
typedef struct flattener flattener;
flattener *flattener_open(const outlines *shapes, matched *match);
void flattener_frame(void *user, int turn);
size_t flattener_bytes(const flattener *self);
void flattener_close(flattener *self);

#endif
