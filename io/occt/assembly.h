/* From the product structure to the scene: as flat copies, or as parts and objects. Both give the
 * splines in one order and with the same parameters, so that an index means the same in either. */
#ifndef KNOTWORK_IO_OCCT_ASSEMBLY_H
#define KNOTWORK_IO_OCCT_ASSEMBLY_H

#include "io/occt/bridge.h"
#include "io/occt/products.h"

/* `file` is what DocumentReader::read gave. */
void send_assembly(const Product &file, const kwi_cad_request &request);

#endif
