/* A face's borders in the parameters of OpenCASCADE's own surface. */
#ifndef KNOTWORK_IO_OCCT_WIRES_H
#define KNOTWORK_IO_OCCT_WIRES_H

#include "io/occt/nurbs.h"

#include <Adaptor3d_Curve.hxx>
#include <Adaptor3d_Surface.hxx>
#include <Geom2d_Curve.hxx>
#include <TopoDS_Edge.hxx>
#include <gp_Pnt2d.hxx>

/* An edge as a curve in (u, v). */
struct Pcurve {
    TopoDS_Edge source;
    Handle(Geom2d_Curve) curve;
    Interval range;
    bool reversed; /* the wire runs along it backwards */
    /* If these are set, `curve` is only a first guess at the foot of the edge on the surface. */
    Handle(Adaptor3d_Curve) edge;
    Handle(Adaptor3d_Surface) surface;

    gp_Pnt2d value(double parameter) const;
    /* From 0 to 1 in the wire's direction. */
    gp_Pnt2d at(double share) const {
        return value(range.at(reversed ? 1 - share : share));
    }
    /* The parameters between which it is smooth. */
    std::vector<double> breaks() const;
};

/* A closed chain of edges: the outer border, or a hole. */
struct Wire {
    std::vector<Pcurve> pcurves;
    UvBox box;
};

std::vector<Wire> read_wires(const TopoDS_Face &face);

/* The part of the surface that the face needs. Wires may be moved by periods, and repeated. */
UvBox uv_box_of(std::vector<Wire> &wires, const Handle(Geom_Surface) & surface);

#endif
