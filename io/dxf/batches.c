#include "io/dxf/batches.h"

enum {
    BATCH_BYTES = 64 << 10, /* of the file; the ring then fits a core's cache */
    BYTES_FOR_A_THREAD = 256 << 10
};

static bool next_is(const dxf_batch_reader *reader, const char *type) {
    return reader->next.code == 0 && kwi_dxf_is(reader->next.text, type);
}

static kw_status refuse_truncation(const dxf_batch_reader *reader, kw_error *error) {
    return KWI_FAIL(error, KW_ERROR_FORMAT,
                    "the file is truncated: it ends near %s %zu, with no EOF mark",
                    kwi_dxf_place_unit(&reader->stream), reader->next.place);
}

static kw_status add_record(dxf_batch_reader *reader, dxf_batch *batch) {
    const bool has_vertices = next_is(reader, "POLYLINE");
    for (bool more = reader->next.code != DXF_END; more;
         more = has_vertices && next_is(reader, "VERTEX")) {
        KWI_TRY(kwi_dxf_read_record(&reader->stream, &reader->next, &batch->groups,
                                    reader->keeps_extras ? &batch->extras : NULL, &batch->error));
    }
    if (reader->next.code == DXF_END) {
        return refuse_truncation(reader, &batch->error);
    }
    return KWI_PUSH(batch->ends, (dxf_record_end){batch->groups.count, batch->extras.count})
               ? KW_OK
               : KWI_NO_MEMORY(&batch->error);
}

static void fill(dxf_batch_reader *reader, dxf_batch *batch) {
    const char *start = reader->stream.at;
    batch->groups.count = batch->extras.count = batch->ends.count = 0;
    while (batch->status == KW_OK && !next_is(reader, "EOF") &&
           reader->stream.at - start < BATCH_BYTES) {
        const bool ends_section = next_is(reader, "ENDSEC");
        batch->status = add_record(reader, batch);
        batch->fails_at_section_end = ends_section && batch->status != KW_OK;
    }
    batch->is_last = batch->status != KW_OK || next_is(reader, "EOF");
    batch->bytes_read = (size_t)(reader->stream.at - reader->stream.start);
}

/* The batch that was taken last is still in use. */
static void read_ahead(void *user) {
    dxf_batch_reader *reader = user;
    kwi_monitor_lock(reader->monitor);
    for (bool has_ended = false; !has_ended && !reader->is_closing;) {
        if (reader->filled + 1 - reader->taken == DXF_BATCHES) {
            kwi_monitor_wait(reader->monitor);
            continue;
        }
        dxf_batch *batch = &reader->batches[reader->filled % DXF_BATCHES];
        kwi_monitor_unlock(reader->monitor);
        fill(reader, batch);
        has_ended = batch->is_last;
        kwi_monitor_lock(reader->monitor);
        reader->filled++;
        kwi_monitor_wake_all(reader->monitor);
    }
    kwi_monitor_unlock(reader->monitor);
}

void kwi_dxf_batches_open(dxf_batch_reader *reader, dxf_stream stream, dxf_group first,
                          bool keeps_extras) {
    *reader = (dxf_batch_reader){.stream = stream,
                                 .next = first,
                                 .keeps_extras = keeps_extras,
                                 .thread = {.run = read_ahead, .user = reader}};
    if (stream.end - stream.at >= BYTES_FOR_A_THREAD && kwi_core_count() > 1) {
        reader->monitor = kwi_monitor_create();
    }
    if (reader->monitor && !kwi_thread_start(&reader->thread)) {
        kwi_monitor_destroy(reader->monitor);
        reader->monitor = NULL;
    }
}

void kwi_dxf_batches_close(dxf_batch_reader *reader) {
    if (reader->monitor) {
        kwi_monitor_lock(reader->monitor);
        reader->is_closing = true;
        kwi_monitor_wake_all(reader->monitor);
        kwi_monitor_unlock(reader->monitor);
        kwi_thread_join(&reader->thread);
        kwi_monitor_destroy(reader->monitor);
    }
    for (dxf_batch *batch = reader->batches; batch < reader->batches + DXF_BATCHES; batch++) {
        KWI_RELEASE(batch->groups);
        KWI_RELEASE(batch->extras);
        KWI_RELEASE(batch->ends);
    }
}

const dxf_batch *kwi_dxf_next_batch(dxf_batch_reader *reader) {
    if (!reader->monitor) {
        fill(reader, reader->batches);
        return reader->batches;
    }
    kwi_monitor_lock(reader->monitor);
    while (reader->taken == reader->filled) {
        kwi_monitor_wait(reader->monitor);
    }
    const dxf_batch *batch = &reader->batches[reader->taken++ % DXF_BATCHES];
    kwi_monitor_wake_all(reader->monitor);
    kwi_monitor_unlock(reader->monitor);
    return batch;
}

static dxf_fields fields_between(const dxf_groups *groups, size_t first, size_t end) {
    return first < end ? (dxf_fields){groups->items + first, groups->items + end}
                       : kwi_dxf_no_fields();
}

dxf_record kwi_dxf_batch_record(const dxf_batch *batch, size_t number) {
    const dxf_record_end start = number ? batch->ends.items[number - 1] : (dxf_record_end){0},
                         end = batch->ends.items[number];
    return (dxf_record){fields_between(&batch->groups, start.groups, end.groups),
                        fields_between(&batch->extras, start.extras, end.extras)};
}
