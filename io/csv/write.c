/* Polylines as a table, a row a vertex. */
#include "io/text/ascii.h"
#include "io/writers.h"

#include <knotwork/measure.h>

#include <string.h>

typedef struct table {
    kwi_buffer *out;
    kwi_buffer labels; /* the curve's name and layer, as fields */
    size_t curve, parts;
} table;

/* A spreadsheet runs a field that starts like a formula, even inside quotes. */
static void add_field(kwi_buffer *out, const char *text) {
    if (text && *text) {
        const char *first = kwi_skip_space(text, text + strlen(text));
        const bool formula = (*first && strchr("=+-@", *first)) || *text == '\t' || *text == '\r';
        kwi_buffer_add_text(out, formula ? "\"'" : "\"");
        for (; *text; text++) {
            kwi_buffer_add(out, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
        }
        kwi_buffer_add_text(out, "\"");
    }
    kwi_buffer_add_text(out, ",");
}

static bool add_row(void *user, const kw_vertex *vertex) {
    table *rows = user;
    rows->parts += vertex->starts;
    kwi_buffer_print(rows->out, "%zu,%zu,%s%s,%s,%s,%s\n", rows->curve, rows->parts - 1,
                     rows->labels.bytes, KWI_NUMBER(vertex->u), KWI_NUMBER(vertex->point[0]),
                     KWI_NUMBER(vertex->point[1]), KWI_NUMBER(vertex->point[2]));
    return !rows->out->failed;
}

static kw_status add_curve(kwi_writer *writer, size_t index, const kw_curve_style *style) {
    table rows = {.out = &writer->text, .curve = index};
    add_field(&rows.labels, style->name);
    add_field(&rows.labels, style->layer);
    const kw_measure_options options = {.size = sizeof options,
                                        .tolerance = writer->options.tolerance,
                                        .has_range = true,
                                        .range = {style->range[0], style->range[1]}};
    kw_status status = kwi_buffer_status(&rows.labels, writer->error);
    if (status == KW_OK) {
        status = kw_curve_polyline(kw_scene_curve(writer->scene, index), &options, add_row, &rows,
                                   writer->error);
    }
    kwi_buffer_free(&rows.labels);
    KWI_TRY(kwi_buffer_status(&writer->text, writer->error));
    if (status != KW_OK) {
        kwi_error_prefix(writer->error, "curve %zu", index);
    }
    return status;
}

kw_status kwi_write_csv(kwi_writer *writer) {
    kwi_warn_of_surfaces(writer, "CSV");
    kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
    kw_scene_get_settings(writer->scene, &settings);
    bool lost = settings.units || kwi_has_view(writer->scene);
    kwi_buffer_add_text(&writer->text, "curve,part,name,layer,u,x,y,z\n");
    for (size_t i = 0; i < kw_scene_curve_count(writer->scene); i++) {
        const kw_curve_style style = kwi_resolved_style(writer->scene, i);
        lost |= style.has_color || style.width != KW_DEFAULT_WIDTH;
        KWI_TRY(add_curve(writer, i, &style));
    }
    if (lost) {
        kwi_writer_warn(writer, "CSV holds no colours, widths, units or view");
    }
    return KW_OK;
}
