#include "io/dxf/clips.h"

static int compare_inserts(const void *one, const void *other) {
    const uint64_t a = ((const dxf_clip *)one)->insert, b = ((const dxf_clip *)other)->insert;
    return (a > b) - (a < b);
}

static dxf_fields owner_of(const dxf_catalog *catalog, dxf_fields record, dxf_record_kind kind) {
    return kwi_dxf_by_handle(catalog, kind, kwi_dxf_text(record, 330, "")).fields;
}

static uint64_t insert_of(const dxf_catalog *catalog, dxf_fields filter) {
    const dxf_fields filters = owner_of(catalog, filter, DXF_DICTIONARY);
    return kwi_dxf_handle(owner_of(catalog, filters, DXF_DICTIONARY), 330);
}

const dxf_clip *kwi_dxf_clip_of(const dxf_clips *clips, uint64_t insert) {
    const dxf_clip wanted = {.insert = insert};
    return clips->count == 0
               ? NULL
               : bsearch(&wanted, clips->items, clips->count, sizeof wanted, compare_inserts);
}

static void note_inverted_clips(const dxf_catalog *catalog, dxf_clips *clips) {
    for (size_t i = 0; i < catalog->records[DXF_INVERTED_CLIP].count; i++) {
        const dxf_fields record = catalog->records[DXF_INVERTED_CLIP].items[i]->fields;
        const dxf_fields filter =
            owner_of(catalog, owner_of(catalog, record, DXF_DICTIONARY), DXF_SPATIAL_FILTER);
        const dxf_clip *clip = kwi_dxf_clip_of(clips, insert_of(catalog, filter));
        if (clip) {
            clips->items[clip - clips->items].inverted =
                kwi_dxf_section(record, 102, "ACAD_INVERTEDCLIP_ROUNDTRIP");
        }
    }
}

kw_status kwi_dxf_gather_clips(const dxf_drawing *drawing, dxf_clips *clips) {
    const dxf_catalog *catalog = &drawing->catalog;
    for (size_t i = 0; i < catalog->records[DXF_SPATIAL_FILTER].count; i++) {
        const dxf_fields filter = catalog->records[DXF_SPATIAL_FILTER].items[i]->fields;
        const dxf_clip clip = {insert_of(catalog, filter), filter, {filter.end, filter.end}};
        if (clip.insert != 0 && kwi_dxf_integer(filter, 71, 1) != 0 && !KWI_PUSH(*clips, clip)) {
            return KWI_NO_MEMORY(drawing->error);
        }
    }
    if (clips->count > 0) {
        qsort(clips->items, clips->count, sizeof *clips->items, compare_inserts);
    }
    note_inverted_clips(catalog, clips);
    return KW_OK;
}

/* The inverse of the insert's matrix as it was when the clip was made. It is the first of two
 * matrices that end the record, row by row; a front clipping plane may add a group 40 before. */
static dxf_transform to_block(dxf_fields filter) {
    enum {
        MATRIX_SIZE = 12
    };
    dxf_transform transform = kwi_dxf_identity();
    int left = 0;
    for (const dxf_group *group = filter.begin; group < filter.end; group++) {
        left += group->code == 40;
    }
    for (const dxf_group *group = filter.begin; group < filter.end && left > 0; group++) {
        const int i = group->code == 40 ? 2 * MATRIX_SIZE - left-- : -1;
        if (i >= 0 && i < MATRIX_SIZE) {
            transform.m[i % 4 * 4 + i / 4] = group->number;
        }
    }
    return transform;
}

kw_status kwi_dxf_clip_corners(const dxf_clip *clip, dxf_numbers *corners, kw_error *error) {
    const dxf_fields points = kwi_dxf_is_empty(clip->inverted) ? clip->filter : clip->inverted;
    KWI_TRY(kwi_dxf_gather_points(points, 10, corners, error));
    const dxf_transform transform = to_block(clip->filter);
    for (size_t i = 0; i < corners->count; i += 3) {
        kwi_dxf_apply(&transform, corners->items + i, corners->items + i);
    }
    return kwi_dxf_complete_rectangle(corners, error);
}
