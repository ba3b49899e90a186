/* A dimension style, as dimensions, leaders and tolerance frames use it, with the text and the
 * arrowheads that it gives. */
#ifndef KNOTWORK_IO_DXF_FIGURES_DIMENSION_STYLE_H
#define KNOTWORK_IO_DXF_FIGURES_DIMENSION_STYLE_H

#include "io/dxf/text/lettering.h"
#include "io/text/buffer.h"

/* A variable's value is its group code in a DIMSTYLE. */
typedef enum dxf_dimension_variable {
    DIMPOST = 3,
    DIMAPOST = 4,
    DIMSCALE = 40,
    DIMASZ = 41,
    DIMEXO = 42,
    DIMEXE = 44,
    DIMRND = 45,
    DIMDLE = 46,
    DIMTP = 47,
    DIMTM = 48,
    DIMFXL = 49,
    DIMTOL = 71,
    DIMLIM = 72,
    DIMTIH = 73,
    DIMTOH = 74,
    DIMSE1 = 75,
    DIMSE2 = 76,
    DIMTAD = 77,
    DIMZIN = 78,
    DIMAZIN = 79,
    DIMTXT = 140,
    DIMTSZ = 142,
    DIMALTF = 143,
    DIMLFAC = 144,
    DIMTFAC = 146,
    DIMGAP = 147,
    DIMALT = 170,
    DIMALTD = 171,
    DIMTOFL = 172,
    DIMSAH = 173,
    DIMCLRD = 176,
    DIMCLRE = 177,
    DIMCLRT = 178,
    DIMADEC = 179,
    DIMDEC = 271,
    DIMTDEC = 272,
    DIMAUNIT = 275,
    DIMFRAC = 276,
    DIMLUNIT = 277,
    DIMDSEP = 278,
    DIMFXLON = 290,
    DIMTXSTY = 340,
    DIMLDRBLK = 341,
    DIMBLK = 342,
    DIMBLK1 = 343,
    DIMBLK2 = 344,
    DIMLWD = 371,
    DIMLWE = 372,
} dxf_dimension_variable;

/* A variable comes from the entity's overrides, its DIMSTYLE, the header if there is no such
 * style, or AutoCAD's default. */
typedef struct dxf_dimension_style {
    dxf_drawing *drawing;
    dxf_fields overrides, record;
} dxf_dimension_style;

dxf_dimension_style kwi_dxf_dimension_style(dxf_drawing *drawing, dxf_record entity);

double kwi_dxf_dim(const dxf_dimension_style *style, dxf_dimension_variable variable);
int kwi_dxf_dim_integer(const dxf_dimension_style *style, dxf_dimension_variable variable);
dxf_text kwi_dxf_dim_text(const dxf_dimension_style *style, dxf_dimension_variable variable);

/* Times DIMSCALE. */
double kwi_dxf_dim_length(const dxf_dimension_style *style, dxf_dimension_variable variable);

/* Gives the drawing's entity the colour of a variable. */
void kwi_dxf_use_dim_color(const dxf_dimension_style *style, dxf_dimension_variable variable);

/* MTEXT in the style's font and height. */
dxf_lettering kwi_dxf_dim_lettering(const dxf_dimension_style *style, dxf_text source);

/* The name of the arrowhead's block, which is empty for the usual one. */
dxf_text kwi_dxf_dim_arrow(const dxf_dimension_style *style, dxf_dimension_variable variable);

/* arrowheads.c: one at the origin of `tip`, which points along its x axis. */
kw_status kwi_dxf_add_arrowhead(dxf_drawing *drawing, dxf_text name, double size,
                                const dxf_transform *tip);

/* The same at the start of a leader, which lies in the plane. */
kw_status kwi_dxf_add_arrowhead_at(dxf_drawing *drawing, dxf_text name, double size,
                                   const dxf_transform *plane, const kw_curve *leader);

/* dimension_text.c: appends the MTEXT for a length, or an angle in degrees. `given` is the entity's
 * own text, in which "<>" stands for the measurement, and `symbol` is such as "R". */
void kwi_dxf_write_dimension(const dxf_dimension_style *style, dxf_text given, const char *symbol,
                             double value, bool is_angle, kwi_buffer *text);

#endif
