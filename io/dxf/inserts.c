/* The entities that place a block: INSERT, the dimensions and ACAD_TABLE. */
#include "cpu/base/vector.h"
#include "io/dxf/entities.h"

static dxf_insert one_copy(dxf_transform transform) {
    return (dxf_insert){.transform = transform, .scale = {1, 1, 1}, .columns = 1, .rows = 1};
}

static kw_status keep_insert(dxf_drawing *drawing, const dxf_insert *insert) {
    dxf_insert *kept = malloc(sizeof *kept);
    if (!kept) {
        return KWI_NO_MEMORY(drawing->error);
    }
    *kept = *insert;
    return kwi_dxf_add_item(drawing, DXF_INSERT, kept);
}

static kw_status add_insert(dxf_drawing *drawing, dxf_fields entity, dxf_insert *insert) {
    KWI_TRY(kwi_dxf_block_index(drawing, kwi_dxf_text(entity, 2, ""), &insert->block));
    return keep_insert(drawing, insert);
}

kw_status kwi_dxf_add_symbol(dxf_drawing *drawing, size_t block, const dxf_transform *transform) {
    dxf_insert insert = one_copy(*transform);
    insert.block = block;
    insert.is_symbol = true;
    return keep_insert(drawing, &insert);
}

static void translate_to(dxf_transform *transform, dxf_fields entity, int code) {
    double point[3];
    kwi_dxf_point(entity, code, point);
    kwi_dxf_translate(transform, point[0], point[1], point[2]);
}

/* Copies with no space between them are one copy. */
static int copies(int count, double spacing) {
    return count > 1 && spacing != 0 ? count : 1;
}

kw_status kwi_dxf_read_insert(dxf_drawing *drawing, dxf_fields entity) {
    dxf_insert insert = one_copy(kwi_dxf_ocs(entity));
    translate_to(&insert.transform, entity, 10);
    kwi_dxf_rotate(&insert.transform, kwi_dxf_number(entity, 50, 0));
    for (int c = 0; c < 3; c++) {
        const double scale = kwi_dxf_number(entity, 41 + c, 1);
        insert.scale[c] = scale != 0 ? scale : 1; /* some writers put 0 for "not scaled" */
    }
    insert.spacing[0] = kwi_dxf_number(entity, 44, 0);
    insert.spacing[1] = kwi_dxf_number(entity, 45, 0);
    insert.columns = copies(kwi_dxf_integer(entity, 70, 1), insert.spacing[0]);
    insert.rows = copies(kwi_dxf_integer(entity, 71, 1), insert.spacing[1]);
    return add_insert(drawing, entity, &insert);
}

/* Its block is drawn in the world's coordinates, and a copy of it is moved by group 12. A
 * dimension with no block has no stored picture. */
kw_status kwi_dxf_read_dimension(dxf_drawing *drawing, dxf_fields entity) {
    if (kwi_dxf_text(entity, 2, "").length == 0) {
        return kwi_dxf_add_item(drawing, DXF_UNDRAWN, NULL);
    }
    dxf_transform moved = kwi_dxf_ocs(entity);
    translate_to(&moved, entity, 12);
    dxf_insert insert = one_copy(kwi_dxf_identity());
    kwi_dxf_translate(&insert.transform, moved.m[12], moved.m[13], moved.m[14]);
    return add_insert(drawing, entity, &insert);
}

kw_status kwi_dxf_read_table(dxf_drawing *drawing, dxf_fields entity) {
    dxf_insert insert = one_copy(kwi_dxf_ocs(entity));
    translate_to(&insert.transform, entity, 10);
    double across[3];
    kwi_dxf_point(entity, 11, across);
    (void)kwi_dxf_turn_to(&insert.transform, across);
    return add_insert(drawing, entity, &insert);
}
