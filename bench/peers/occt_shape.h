/* The inside of occt_part, for the C++ files. */
#ifndef KNOTWORK_BENCH_PEERS_OCCT_SHAPE_H
#define KNOTWORK_BENCH_PEERS_OCCT_SHAPE_H

#include "bench/peers/occt.h"

#include <TopoDS_Shape.hxx>

struct occt_part {
    TopoDS_Shape shape;
};

#endif
