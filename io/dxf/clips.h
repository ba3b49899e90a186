/* The boundaries of clipped inserts (XCLIP). An INSERT owns a dictionary, which owns another, which
 * owns a SPATIAL_FILTER. An inverted clip's boundary is two steps further down, in an XRECORD. */
#ifndef KNOTWORK_IO_DXF_CLIPS_H
#define KNOTWORK_IO_DXF_CLIPS_H

#include "io/dxf/drawing.h"

typedef struct dxf_clip {
    uint64_t insert; /* its handle */
    dxf_fields filter;
    dxf_fields inverted; /* its points, or no groups */
} dxf_clip;
typedef KWI_ARRAY(dxf_clip) dxf_clips;

/* Those that are switched on. The list is to be freed, even after a failure. */
kw_status kwi_dxf_gather_clips(const dxf_drawing *drawing, dxf_clips *clips);

/* NULL if the insert is not clipped. */
const dxf_clip *kwi_dxf_clip_of(const dxf_clips *clips, uint64_t insert);

/* Replaces `corners` with the boundary's points, in the block's coordinates. */
kw_status kwi_dxf_clip_corners(const dxf_clip *clip, dxf_numbers *corners, kw_error *error);

#endif
