/* OpenCASCADE's curves, surfaces and faces as plain NURBS. All of these throw if they fail. */
#ifndef KNOTWORK_IO_OCCT_NURBS_H
#define KNOTWORK_IO_OCCT_NURBS_H

#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <gp_Pnt.hxx>

#include <array>
#include <vector>

struct Interval {
    double first, last;
    double length() const {
        return last - first;
    }
    double at(double share) const {
        return first + share * length();
    }
};

/* From the parameter of OpenCASCADE's geometry to that of the NURBS which stands for it. */
struct ParameterMap {
    enum Kind {
        SAME,
        CIRCULAR,
        HYPERBOLIC
    } kind = SAME;
    double first = 0, step = 0; /* a conic's spans start at first + k step, in both parameters */
    double operator()(double parameter) const;
};

/* One direction of a spline. */
struct Basis {
    int degree = 1;
    std::vector<double> knots;
    ParameterMap map;
    size_t point_count() const {
        return knots.size() - static_cast<size_t>(degree) - 1;
    }
};

struct Curve {
    Basis basis;
    std::vector<gp_Pnt> points;
    std::vector<double> weights;
};

struct Surface {
    std::array<Basis, 2> bases;
    std::vector<gp_Pnt> points; /* in kw_surface_desc's order */
    std::vector<double> weights;
};

using Loop = std::vector<Curve>;
using UvBox = std::array<Interval, 2>;

struct Face {
    Surface surface;
    std::vector<Loop> loops;
    /* The edge of each curve of the loops. With no loops, that of each side, in the order of
     * kwi_brep_labels; it is null for a side that has several. */
    std::vector<TopoDS_Edge> edges;
};

Curve make_line(const gp_Pnt &start, const gp_Pnt &end, Interval range = {0, 1});
Curve convert_curve(Handle(Geom_Curve) curve, Interval range);

/* Without the wrappers that only limit it, and offsets that have a simpler form. */
Handle(Geom_Surface) basis_surface(Handle(Geom_Surface) surface);
Surface convert_surface(const Handle(Geom_Surface) & basis_geometry, const UvBox &part);

/* In its surface's own coordinates and directions, until it is placed. */
Face convert_face(const TopoDS_Face &face);

/* Moves what `face` was converted to by `placement`, with Su x Sv pointing out of the material. A
 * mirror turns Su x Sv over, so this must know of one on what holds the face. One on the face
 * itself is a part of its definition. */
void place_face(Face &converted, const TopoDS_Face &face, const gp_Trsf &placement,
                bool is_in_mirror);

#endif
