/* Lettering: text in a drawing's styles, from its source to the items of a figure. */
#ifndef KNOTWORK_IO_DXF_TEXT_LETTERING_H
#define KNOTWORK_IO_DXF_TEXT_LETTERING_H

#include "io/dxf/drawing.h"
#include "io/dxf/text/typeset.h"

/* What is to be set. A zero takes its default: the style's value, or 1. */
typedef struct dxf_lettering {
    dxf_text source; /* in the file's encoding */
    bool is_mtext;
    dxf_record style; /* a STYLE */
    double width_factor;
    bool has_slant;
    double slant; /* in degrees from upright */
    dxf_text_box box;
} dxf_lettering;

/* The STYLE of this name, or else the standard one. */
dxf_record kwi_dxf_text_style(const dxf_drawing *drawing, dxf_text name);

/* Loads the fonts if the text has a letter. If there are none the result is empty, and the loss is
 * counted. Free the result even after a failure. */
kw_status kwi_dxf_set_text(dxf_drawing *drawing, const dxf_lettering *lettering, dxf_typeset *set);

/* Adds its glyphs and rules. `plane` is from its box to the block. */
kw_status kwi_dxf_add_typeset(dxf_drawing *drawing, const dxf_typeset *set,
                              const dxf_transform *plane);

/* An MTEXT's group 71: from 1 at the top left, by rows, to 9 at the bottom right. */
enum {
    DXF_TOP_LEFT = 1,
    DXF_MIDDLE_CENTRE = 5,
};

static inline dxf_justification kwi_dxf_justification_of(int attachment) {
    return (dxf_justification)((attachment - 1) % 3);
}

/* Moves the plane so that this point of the text's box is where its origin was. */
void kwi_dxf_attach(dxf_transform *plane, const dxf_typeset *set, int attachment);

/* A border around the text's box, as a fill of this colour or, for DXF_DEFAULT, a mask; or as a
 * frame. */
kw_status kwi_dxf_add_text_background(dxf_drawing *drawing, const dxf_typeset *set, double margin,
                                      int color, const dxf_transform *plane);
kw_status kwi_dxf_add_text_frame(dxf_drawing *drawing, const dxf_typeset *set, double margin,
                                 const dxf_transform *plane);

/* entities.c: a TEXT, an ATTRIB or an ATTDEF, which shows `value`. `outer` may be NULL. */
kw_status kwi_dxf_add_text_entity(dxf_drawing *drawing, dxf_record entity, dxf_text value,
                                  const dxf_transform *outer);

#endif
