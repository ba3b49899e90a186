/* What the parts of the DXF writer share. */
#ifndef KNOTWORK_IO_DXF_WRITE_H
#define KNOTWORK_IO_DXF_WRITE_H

#include "cpu/base/array.h"
#include "io/dxf/names.h"
#include "io/writers.h"

/* The handles of the objects that others point to. */
enum {
    DXF_ROOT = 1,
    DXF_GROUPS,
    DXF_PLOT_STYLES,
    DXF_PLOT_STYLE,
    DXF_MODEL_SPACE,
    DXF_PAPER_SPACE,
    DXF_FIRST_FREE_HANDLE,
};

typedef struct dxf_output {
    kwi_writer *writer;
    size_t next_handle; /* each object of the file has a number of its own */
    dxf_names layers;   /* which point into `owned` */
    KWI_ARRAY(char *) owned;
    kwi_buffer entities; /* that section's text, which is made before the tables can be */
    kwi_buffer property_groups,
        name_groups; /* the present curve's groups before and after its geometry */
} dxf_output;

/* Adds SPLINEs with clamped knots, no gaps and positive weights that are exactly this range. */
kw_status kwi_dxf_write_splines(dxf_output *output, const kw_curve *curve, const double range[2]);

/* Writes the whole file, around the entities. */
void kwi_dxf_write_sections(dxf_output *output);

/* The groups `code`, `code` + 10 and `code` + 20. */
static inline void kwi_dxf_write_point(kwi_buffer *out, int code, const double point[3]) {
    for (int c = 0; c < 3; c++) {
        kwi_buffer_print(out, "%d\n%s\n", code + 10 * c, KWI_NUMBER(point[c]));
    }
}

#endif
