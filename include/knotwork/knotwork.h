/* All of the API. A program links only the libraries whose functions it calls: knotwork::io for
 * io.h, knotwork::gpu for gpu.h and validate.h, and knotwork::cpu for the rest. core.h has the
 * conventions. */
#ifndef KNOTWORK_KNOTWORK_H
#define KNOTWORK_KNOTWORK_H

#include <knotwork/basis.h>
#include <knotwork/core.h>
#include <knotwork/curve.h>
#include <knotwork/evaluate.h>
#include <knotwork/features.h>
#include <knotwork/fills.h>
#include <knotwork/gpu.h>
#include <knotwork/guides.h>
#include <knotwork/io.h>
#include <knotwork/knots.h>
#include <knotwork/lighting.h>
#include <knotwork/make.h>
#include <knotwork/measure.h>
#include <knotwork/mesh.h>
#include <knotwork/objects.h>
#include <knotwork/pick.h>
#include <knotwork/picture.h>
#include <knotwork/raster.h>
#include <knotwork/reference.h>
#include <knotwork/reshape.h>
#include <knotwork/scene.h>
#include <knotwork/sections.h>
#include <knotwork/solids.h>
#include <knotwork/surface.h>
#include <knotwork/surface_ops.h>
#include <knotwork/validate.h>
#include <knotwork/view.h>

#endif
