/* OpenCASCADE reads the request's file, and what it has lost is reported. */
#ifndef KNOTWORK_IO_OCCT_READERS_H
#define KNOTWORK_IO_OCCT_READERS_H

#include "io/occt/bridge.h"
#include "io/occt/products.h"

/* These give what DocumentReader::read does. */
const Product &read_step(const kwi_cad_request &request, ProductGraph &graph);
const Product &read_iges(const kwi_cad_request &request, ProductGraph &graph);

#endif
