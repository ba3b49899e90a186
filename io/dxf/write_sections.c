/* The header, tables, blocks and objects that a DXF R2007 file must have. */
#include "cpu/base/vector.h"
#include "io/dxf/write.h"
#include "io/units.h"

/* More than the handles of everything here but the layers. */
enum {
    FIXED_HANDLES = 32
};

static void add_header(dxf_output *output, const double low[3], const double high[3]) {
    kwi_buffer *out = &output->writer->text;
    kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
    kw_scene_get_settings(output->writer->scene, &settings);
    const int unit = kwi_unit_named(settings.units).code;
    const bool imperial = (unit >= 1 && unit <= 3) || (unit >= 8 && unit <= 10) || unit >= 21;
    if (settings.units && unit == 0) {
        kwi_writer_warn(output->writer, "DXF has no unit \"%s\"; " KWI_UNITS_HINT, settings.units);
    }
    kwi_buffer_print(
        out,
        "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1021\n9\n$DWGCODEPAGE\n3\nANSI_1252\n"
        "9\n$HANDSEED\n5\n%zX\n9\n$INSUNITS\n70\n%d\n9\n$MEASUREMENT\n70\n%d\n"
        "9\n$LWDISPLAY\n290\n1\n9\n$EXTMIN\n",
        output->next_handle + output->owned.count + FIXED_HANDLES, unit, !imperial);
    kwi_dxf_write_point(out, 10, low);
    kwi_buffer_add_text(out, "9\n$EXTMAX\n");
    kwi_dxf_write_point(out, 10, high);
    kwi_buffer_add_text(out, "0\nENDSEC\n0\nSECTION\n2\nCLASSES\n0\nENDSEC\n");
}

typedef struct table {
    dxf_output *output;
    const char *type, *subclass;
    size_t handle;
    int handle_code;
} table;

/* Ends the table before it, unless it is the first. */
static void begin_table(table *current, const char *type, const char *subclass, size_t count) {
    dxf_output *output = current->output;
    kwi_buffer_add_text(&output->writer->text, current->type ? "0\nENDTAB\n" : "");
    *current = (table){output, type, subclass, output->next_handle++, 5};
    kwi_buffer_print(&output->writer->text,
                     "0\nTABLE\n2\n%s\n5\n%zX\n330\n0\n100\nAcDbSymbolTable\n70\n%zu\n", type,
                     current->handle, kwi_min_size(count, INT16_MAX));
}

/* A `handle` of 0 takes the next one. */
static void add_record(const table *owner, size_t handle, const char *name, const char *groups) {
    kwi_buffer_print(&owner->output->writer->text,
                     "0\n%s\n%d\n%zX\n330\n%zX\n100\nAcDbSymbolTableRecord\n"
                     "100\nAcDb%sTableRecord\n2\n%s\n70\n0\n%s",
                     owner->type, owner->handle_code,
                     handle ? handle : owner->output->next_handle++, owner->handle, owner->subclass,
                     name, groups);
}

static void add_tables(dxf_output *output, const double low[3], const double high[3]) {
    static const char *const line_types[] = {"ByBlock", "ByLayer", "Continuous"};
    kwi_buffer *out = &output->writer->text;
    table current = {.output = output};
    kwi_buffer_add_text(out, "0\nSECTION\n2\nTABLES\n");

    /* The drawing opens whole, seen from above, in a 3:2 window with a tenth to spare. */
    const double height = 1.1 * kwi_max(high[1] - low[1], (high[0] - low[0]) / 1.5);
    begin_table(&current, "VPORT", "Viewport", 1);
    add_record(&current, 0, "*Active", "10\n0\n20\n0\n11\n1\n21\n1\n");
    kwi_buffer_print(out,
                     "12\n%s\n22\n%s\n16\n0\n26\n0\n36\n1\n17\n0\n27\n0\n37\n0\n40\n%s\n41\n1.5\n",
                     KWI_NUMBER((low[0] + high[0]) / 2), KWI_NUMBER((low[1] + high[1]) / 2),
                     KWI_NUMBER(height > 0 ? height : 1));

    begin_table(&current, "LTYPE", "Linetype", KWI_COUNT_OF(line_types));
    for (size_t i = 0; i < KWI_COUNT_OF(line_types); i++) {
        add_record(&current, 0, line_types[i], "3\n\n72\n65\n73\n0\n40\n0\n");
    }
    begin_table(&current, "LAYER", "Layer", output->owned.count);
    for (size_t i = 0; i < output->owned.count; i++) {
        add_record(&current, 0, output->owned.items[i], "62\n7\n6\nContinuous\n370\n-3\n");
        kwi_buffer_print(out, "390\n%X\n", DXF_PLOT_STYLE);
    }
    begin_table(&current, "STYLE", "TextStyle", 1);
    add_record(&current, 0, "Standard", "40\n0\n41\n1\n50\n0\n71\n0\n42\n2.5\n3\ntxt\n4\n\n");
    begin_table(&current, "VIEW", "View", 0);
    begin_table(&current, "UCS", "UCS", 0);
    begin_table(&current, "APPID", "RegApp", 2);
    add_record(&current, 0, "ACAD", "");
    add_record(&current, 0, "KNOTWORK", "");
    begin_table(&current, "DIMSTYLE", "DimStyle", 1);
    kwi_buffer_add_text(out, "100\nAcDbDimStyleTable\n");
    current.handle_code = 105;
    add_record(&current, 0, "Standard", "");
    begin_table(&current, "BLOCK_RECORD", "Block", 2);
    add_record(&current, DXF_MODEL_SPACE, "*Model_Space", "");
    add_record(&current, DXF_PAPER_SPACE, "*Paper_Space", "");
    kwi_buffer_add_text(out, "0\nENDTAB\n0\nENDSEC\n");
}

static void add_block(dxf_output *output, unsigned owner, const char *name) {
    const char *space = owner == DXF_PAPER_SPACE ? "67\n1\n" : "";
    kwi_buffer_print(&output->writer->text,
                     "0\nBLOCK\n5\n%zX\n330\n%X\n100\nAcDbEntity\n%s8\n0\n100\nAcDbBlockBegin\n"
                     "2\n%s\n70\n0\n10\n0\n20\n0\n30\n0\n3\n%s\n1\n\n"
                     "0\nENDBLK\n5\n%zX\n330\n%X\n100\nAcDbEntity\n%s8\n0\n100\nAcDbBlockEnd\n",
                     output->next_handle, owner, space, name, name, output->next_handle + 1, owner,
                     space);
    output->next_handle += 2;
}

static void add_objects(kwi_buffer *out) {
    kwi_buffer_print(out,
                     "0\nSECTION\n2\nOBJECTS\n0\nDICTIONARY\n5\n%X\n330\n0\n100\nAcDbDictionary\n"
                     "281\n1\n3\nACAD_GROUP\n350\n%X\n3\nACAD_PLOTSTYLENAME\n350\n%X\n",
                     DXF_ROOT, DXF_GROUPS, DXF_PLOT_STYLES);
    kwi_buffer_print(out, "0\nDICTIONARY\n5\n%X\n330\n%X\n100\nAcDbDictionary\n281\n1\n",
                     DXF_GROUPS, DXF_ROOT);
    kwi_buffer_print(out,
                     "0\nACDBDICTIONARYWDFLT\n5\n%X\n330\n%X\n100\nAcDbDictionary\n281\n1\n"
                     "3\nNormal\n350\n%X\n100\nAcDbDictionaryWithDefault\n340\n%X\n",
                     DXF_PLOT_STYLES, DXF_ROOT, DXF_PLOT_STYLE, DXF_PLOT_STYLE);
    kwi_buffer_print(out, "0\nACDBPLACEHOLDER\n5\n%X\n330\n%X\n0\nENDSEC\n", DXF_PLOT_STYLE,
                     DXF_PLOT_STYLES);
}

void kwi_dxf_write_sections(dxf_output *output) {
    kwi_buffer *out = &output->writer->text;
    double low[3], high[3];
    if (!kw_scene_bounds(output->writer->scene, low, high)) {
        low[0] = low[1] = low[2] = high[0] = high[1] = high[2] = 0;
    }
    add_header(output, low, high);
    add_tables(output, low, high);
    kwi_buffer_add_text(out, "0\nSECTION\n2\nBLOCKS\n");
    add_block(output, DXF_MODEL_SPACE, "*Model_Space");
    add_block(output, DXF_PAPER_SPACE, "*Paper_Space");
    kwi_buffer_add_text(out, "0\nENDSEC\n0\nSECTION\n2\nENTITIES\n");
    kwi_buffer_add_text(out, output->entities.size > 0 ? output->entities.bytes : "");
    kwi_buffer_add_text(out, "0\nENDSEC\n");
    add_objects(out);
    kwi_buffer_add_text(out, "0\nEOF\n");
}
