/* The limits on input, which docs/limits.md explains. A later release may raise them. */
#ifndef KNOTWORK_LIMITS_H
#define KNOTWORK_LIMITS_H

/* Past these, a value is KW_ERROR_ARGUMENT, or in a file KW_ERROR_FORMAT. */
#define KW_MAX_DEGREE 25
#define KW_MAX_COORDINATE 1e150 /* so that a squared length is still a finite double */

/* Past the rest, a call fails with KW_ERROR_LIMIT. */
#define KW_MAX_POINTS 50000000 /* of a curve, a surface or a point list */

#define KW_MAX_FILE_SIZE 4294967296LL     /* in bytes */
#define KW_MAX_STREAM_SIZE 1073741824LL   /* of a pipe or a device, which may never end */
#define KW_MAX_UNPACKED_SIZE 1073741824LL /* of a file in gzip or ZIP, such as .stpZ */
#define KW_MAX_JSON_DEPTH 2048            /* jansson's own */

/* The blocks of a DXF file, and all that they expand to. */
#define KW_MAX_BLOCK_DEPTH 256
#define KW_MAX_EXPANDED_SEGMENTS 20000000
#define KW_MAX_EXPANDED_ENTITIES 80000000
#define KW_MAX_EXPANDED_POINTS 100000000

/* The entities of a STEP or IGES file, and the faces and curves that its assemblies expand to. */
#define KW_MAX_CAD_DEPTH 1024
#define KW_MAX_CAD_ITEMS 10000000

/* What the objects of a scene, or of one part, expand to. */
#define KW_MAX_PART_DEPTH 256
#define KW_MAX_PLACEMENTS 4000000
#define KW_MAX_PLACED_SPLINES 100000000
#define KW_MAX_FLAT_POINTS 100000000 /* when they are copied out */

#define KW_MAX_DASH_LENGTHS 256 /* in one pattern */
#define KW_MAX_HATCHES 4096     /* families of lines in one fill */
#define KW_MAX_CLIP_POINTS 4096

#define KW_MAX_SECTIONS 6
#define KW_MAX_LIGHTS 8

#define KW_MAX_IMAGE_SIDE 65535
#define KW_MAX_IMAGE_PIXELS 500000000 /* of an image, and of a scene file's textures together */
#define KW_MAX_TEXTURE_SIDE 16384

#define KW_MAX_PAGE_SEGMENTS 10000000 /* of SVG, PDF or EPS, unless it has only plain curves */

#define KW_MAX_MESH_TRIANGLES 10000000 /* counted before trimming */
#define KW_MAX_SURFACE_PIECES 1048576  /* that one view cuts its surfaces into */

#endif
