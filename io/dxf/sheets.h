/* A drawing's sheets: its paper-space layouts, their paper, and their viewports. */
#ifndef KNOTWORK_IO_DXF_SHEETS_H
#define KNOTWORK_IO_DXF_SHEETS_H

#include "io/dxf/drawing.h"

typedef struct dxf_sheet {
    char *name; /* UTF-8 */
    size_t block;
    int tab;
    dxf_fields plot, layout; /* the two halves of its LAYOUT, which an old file lacks */
} dxf_sheet;
typedef KWI_ARRAY(dxf_sheet) dxf_sheets;

/* In the order of their tabs. Free the list even after a failure. */
kw_status kwi_dxf_list_sheets(const dxf_drawing *drawing, dxf_sheets *sheets);
void kwi_dxf_sheets_free(dxf_sheets *sheets);

/* The block of the sheet with this name, or of "Model". */
kw_status kwi_dxf_find_sheet(const dxf_sheets *sheets, const char *name, size_t *block,
                             kw_error *error);

/* Tells the caller of each sheet. `space` is the block that was read. */
void kwi_dxf_report_sheets(const dxf_drawing *drawing, const dxf_sheets *sheets, size_t space);

/* Puts the sheet's paper in the settings of the scene, which has what the sheet draws. */
kw_status kwi_dxf_set_paper(const dxf_drawing *drawing, const dxf_sheet *sheet);

/* viewports.c */

/* False for a viewport that is off, and for the one that stands for the sheet itself. */
bool kwi_dxf_shows_model(const dxf_block *sheet, size_t viewport);
size_t kwi_dxf_count_viewports(const dxf_block *sheet);

typedef struct dxf_model_view {
    dxf_transform to_paper;
    double scale; /* of the model on the paper */
    bool is_perspective, has_own_frame;
} dxf_model_view;

/* Also replaces `corners` with the points of its border, and freezes its layers. */
kw_status kwi_dxf_open_viewport(dxf_drawing *drawing, const dxf_block *sheet, size_t viewport,
                                dxf_model_view *view, dxf_numbers *corners);

#endif
