/* A pass applies one change to every spline of a scene, and builds a new scene of the results. A
 * piece is one of the splines that --split or --extract cuts from another. */
#ifndef KNOTWORK_CLI_CHANGES_PASS_H
#define KNOTWORK_CLI_CHANGES_PASS_H

#include "cli/changes/changes.h"
#include "cli/tree/usage.h"

#include <knotwork/reshape.h>

typedef struct change_pass {
    const change_list *list;
    const change *change;
    const kw_scene *from; /* the holder being read: the scene, or one of its parts */
    kw_scene *to;         /* its counterpart in the new scene */
    size_t curves_put;    /* into `to`, over those of `from` that it started with */
    double stretch; /* the most that a placement lengthens it; errors in the world grow by that */
    double *knots;  /* of --insert-knots */
    size_t knot_count;
    bool follows_split;               /* a parameter then lies in only some of the pieces */
    bool keeps_outward;               /* the matrix mirrors, so surfaces are reversed as well */
    size_t pieces_hit, pieces_missed; /* by that parameter */
    size_t pieces_left_out;           /* since none of the drawn range is in them */
    kw_removal measured;              /* the knots removed, and the largest error */
    kw_error error;
} change_pass;

/* Gives the new holder its next curve. */
kw_status put_curve(change_pass *work, const kw_curve *curve, const kw_curve_style *style);

/* Whether a spline with this domain is a piece that the change's parameter misses. */
bool misses_piece(change_pass *work, const double domain[2]);

/* Cuts `range` to a piece's domain. Returns false if the piece is to be left out. */
bool cut_range(change_pass *work, const double domain[2], double range[2]);

/* Whether the matrix mirrors faces from a CAD file, whose normals meshing trusts. */
bool turns_faces_inside_out(const kw_scene *scene, const double matrix[16]);

bool is_affine(const double matrix[16]);

/* Whether the change is given in world coordinates, and objects' matrices cannot take it on. */
bool needs_flat_scene(const change *step, const kw_scene *scene);

/* Multiplies the matrices of the scene's own objects by an affine one, from the left. */
kw_status transform_objects(kw_scene *scene, const double matrix[16], kw_error *error);

/* Keeps the scene's own view on what it showed. */
void transform_camera(kw_scene *scene, const double matrix[16]);

/* `numbers` has the new number of each of the old holder's curves, and then the new count. A fill
 * or an object stays before the same curve, and a fill is transformed as curves are. */
kw_status change_fill(change_pass *work, const size_t *numbers, size_t index);
kw_status keep_objects_in_order(change_pass *work, const size_t *numbers);

/* These make the changed scene's dashes and paper follow its curves, or warn that they don't. */
outcome change_dashes(const change *step, const char *name, kw_scene *scene);
outcome transform_paper(const change *step, const char *name, kw_scene *scene);

bool changes_curves(change_kind kind);
bool changes_surfaces(change_kind kind);

/* Adds what the curve at `index` becomes, and steps past any that it joins. */
kw_status change_curve(change_pass *work, size_t *index);

/* Adds what one surface becomes. */
kw_status change_surface(change_pass *work, size_t index);

/* Adds the surface that a curve sweeps out. */
kw_status sweep_curve(change_pass *work, const kw_curve *curve, const kw_curve_style *style);

#endif
