/* An entity's or a layer's general properties: colour, line weight, transparency and line type. An
 * entity may take each from its layer (BYLAYER), or from the insert that places its block
 * (BYBLOCK). */
#ifndef KNOTWORK_IO_DXF_PROPERTIES_H
#define KNOTWORK_IO_DXF_PROPERTIES_H

#include "io/dxf/record.h"

#include <knotwork/scene.h>

enum {
    DXF_BY_LAYER = -1,
    DXF_BY_BLOCK = -2,
    DXF_DEFAULT = -3,
};

/* Each field is one of the above, or a value. */
typedef struct dxf_properties {
    int color;     /* 0xRRGGBB */
    int weight;    /* in hundredths of a millimetre */
    int alpha;     /* 0 to 255 */
    int line_type; /* an index into the drawing's. The default is solid */
} dxf_properties;

#define DXF_DEFAULT_PROPERTIES                                                                     \
    ((dxf_properties){DXF_DEFAULT, DXF_DEFAULT, DXF_DEFAULT, DXF_DEFAULT})

/* These give a colour as dxf_properties has it: of an AutoCAD Color Index; of the groups for a true
 * colour or else an index; and of one group that has its kind in the high byte. */
int kwi_dxf_indexed_color(int index);
int kwi_dxf_color(dxf_fields fields, int index_code, int true_code);
int kwi_dxf_packed_color(dxf_fields fields, int code, int otherwise);

/* The alpha of a transparency, as group 440 has it. */
int kwi_dxf_alpha(dxf_fields fields, int code);

/* The line type is left solid. */
dxf_properties kwi_dxf_read_properties(dxf_fields fields);
/* Resolves BYLAYER and BYBLOCK. `block` is the insert's, already resolved. */
dxf_properties kwi_dxf_inherit(dxf_properties own, dxf_properties layer, dxf_properties block);
kw_curve_style kwi_dxf_style(dxf_properties properties);

#endif
