/* Reads DXF drawings, text and binary. */
#ifndef KNOTWORK_IO_DXF_DXF_H
#define KNOTWORK_IO_DXF_DXF_H

#include "io/reader.h"

bool kwi_dxf_recognise(const char *bytes, size_t size);
kw_status kwi_dxf_read(kwi_reader *reader);

#endif
