/* A record is the floats of one Bezier segment or patch, in texels of four as a buffer texture has
 * them. A store holds the records of all parts, and knows which the GPU has yet to be sent. */
#ifndef KNOTWORK_TESSELLATE_RECORD_STORE_H
#define KNOTWORK_TESSELLATE_RECORD_STORE_H

#include "cpu/scene/scene.h"

typedef struct kwi_texel {
    float v[4];
} kwi_texel;
typedef KWI_ARRAY(kwi_texel) kwi_texels;

/* Far beyond any view, and yet a float can hold its product with a magnification. */
#define KWI_LARGEST_STORED 1e30

/* For a uniform: still finite after a few sums. */
static inline float kwi_to_float(double value) {
    return (float)kwi_clamp(value, -1e37, 1e37);
}

/* Writes homogeneous points as offsets from `origin`, times `scale`. The weights are brought near 1
 * by a power of two, which changes no digit: a point that two patches share stays the same in both.
 */
void kwi_write_points(const double *points, size_t count, const double origin[3], double scale,
                      kwi_texel *texels);

typedef struct kwi_index_range {
    size_t first, end;
} kwi_index_range;

/* The coordinates of a scene's records: world = origin + scale * stored. The scale is a power of
 * two near the scene's size, so that floats neither overflow nor vanish. */
typedef struct kwi_record_space {
    double origin[3], scale;
} kwi_record_space;

/* For the scene's own splines, without its objects; or for what is in a box. */
kwi_record_space kwi_record_space_of(const kw_scene *scene);
kwi_record_space kwi_record_space_of_box(const kwi_box *box);

/* Whether a space that was chosen before some edits is still about as precise as `best`. Rounding
 * in double goes with its largest coordinate, and so do welds: 8 times their 0.002 px is in bounds.
 */
bool kwi_record_space_serves(const kwi_record_space *space, const kwi_record_space *best);

typedef struct kwi_record_store {
    kwi_texels texels;
    size_t sent;                        /* the GPU has the texels before this one ... */
    KWI_ARRAY(kwi_index_range) changed; /* ... except for these */
} kwi_record_store;

/* Adds room for `count` texels, and gives the place of the first. False if memory runs out. */
bool kwi_store_extend(kwi_record_store *store, size_t count, size_t *first);

/* Writes texels, and notes them if they differ from those that were there. */
void kwi_store_put(kwi_record_store *store, size_t first, const kwi_texel *texels, size_t count);

/* Notes that texels were overwritten. */
void kwi_store_touch(kwi_record_store *store, size_t first, size_t count);

void kwi_store_free(kwi_record_store *store);

#endif
