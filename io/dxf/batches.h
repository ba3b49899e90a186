/* A file's records, a batch at a time. For a large file a second thread turns the bytes into the
 * next batches, which is half of the reading, while the caller uses the one in hand. */
#ifndef KNOTWORK_IO_DXF_BATCHES_H
#define KNOTWORK_IO_DXF_BATCHES_H

#include "cpu/base/system/system.h"
#include "io/dxf/record.h"

/* Where a record's groups and its extras end, among its batch's. */
typedef struct dxf_record_end {
    size_t groups, extras;
} dxf_record_end;

/* A POLYLINE and its vertices are one record. One that the file's end may have cut is left out. */
typedef struct dxf_batch {
    dxf_groups groups, extras;
    KWI_ARRAY(dxf_record_end) ends;
    size_t bytes_read; /* of the file, by its end */

    /* If it is the last: why. That is the EOF mark, or a fault. */
    bool is_last;
    bool fails_at_section_end; /* the fault is in an ENDSEC record, or just after one */
    kw_status status;
    kw_error error;
} dxf_batch;

enum {
    DXF_BATCHES = 4
};

/* It must not move once it is open. */
typedef struct dxf_batch_reader {
    dxf_stream stream;
    dxf_group next;
    bool keeps_extras;
    dxf_batch batches[DXF_BATCHES]; /* a ring */

    kwi_thread thread;
    kwi_monitor *monitor; /* NULL if there is no second thread; it guards what follows */
    size_t filled, taken;
    bool is_closing;
} dxf_batch_reader;

/* `first` is the group that was last read from the stream, and starts a record. */
void kwi_dxf_batches_open(dxf_batch_reader *reader, dxf_stream stream, dxf_group first,
                          bool keeps_extras);
void kwi_dxf_batches_close(dxf_batch_reader *reader);

/* It lasts until the next call. There is none after the last. */
const dxf_batch *kwi_dxf_next_batch(dxf_batch_reader *reader);

dxf_record kwi_dxf_batch_record(const dxf_batch *batch, size_t number);

#endif
