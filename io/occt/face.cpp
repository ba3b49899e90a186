/* A face's wires as trim loops, in the parameters of the NURBS that stands for its surface. */
#include "io/occt/wires.h"

#include <BRep_Tool.hxx>
#include <Geom2dAdaptor_Curve.hxx>
#include <GeomAPI.hxx>
#include <TopoDS.hxx>
#include <gp_Pln.hxx>

#include <algorithm>
#include <cmath>

namespace {

constexpr double TOLERANCE = 1e-7; /* of the face's rectangle, each way */
constexpr int SAMPLES =
    8; /* in each smooth span, to tell a straight pcurve from a cubic or a conic */

/* Maps pcurves into the NURBS's parameters. */
struct Reparameterization {
    UvBox part;
    std::array<ParameterMap, 2> maps;

    gp_XYZ map_point(const gp_Pnt2d &point) const {
        return {maps[0](point.X()), maps[1](point.Y()), 0};
    }
    double size_of(const gp_XYZ &step) const {
        return std::max(std::abs(step.X()) / part[0].length(),
                        std::abs(step.Y()) / part[1].length());
    }
};

/* Whether coordinate 1 (u) or 2 (v) stays at `value`. */
bool stays_at(const Pcurve &pcurve, const Reparameterization &mapping, int coordinate,
              double value) {
    const double near = TOLERANCE * mapping.part[coordinate == 1 ? 0 : 1].length();
    const std::vector<double> breaks = pcurve.breaks();
    for (size_t i = 1; i < breaks.size(); i++) {
        for (int k = 0; k <= SAMPLES; k++) {
            const double t = Interval{breaks[i - 1], breaks[i]}.at(1.0 * k / SAMPLES);
            if (!(std::abs(pcurve.value(t).Coord(coordinate) - value) <= near)) {
                return false;
            }
        }
    }
    return true;
}

/* The side that a pcurve runs along, anticlockwise from that of the least v, or else -1. */
int side_of(const Pcurve &pcurve, const Reparameterization &mapping) {
    const auto [u, v] = mapping.part;
    const double values[4] = {v.first, u.last, v.last, u.first};
    for (int side = 0; side < 4; side++) {
        if (stays_at(pcurve, mapping, 2 - side % 2, values[side])) {
            return side;
        }
    }
    return -1;
}

/* For a closed wire that runs only along the borders, and along all four, the edges of the sides as
 * in Face. For any other, none. */
std::vector<TopoDS_Edge> sides_of_rectangle(const Wire &wire, const Reparameterization &mapping) {
    const auto [u, v] = mapping.part;
    std::vector<TopoDS_Edge> edges(4);
    std::array<int, 4> counts{};
    double area = 0;
    for (const Pcurve &pcurve : wire.pcurves) {
        const int found = side_of(pcurve, mapping);
        if (found < 0) {
            return {};
        }
        const auto side = static_cast<size_t>(found);
        edges[side] = counts[side]++ == 0 ? pcurve.source : TopoDS_Edge();
        const gp_XY center(u.at(0.5), v.at(0.5));
        area += (pcurve.at(0).XY() - center).Crossed(pcurve.at(1).XY() - center) / 2;
    }
    return std::abs(area) > 0.999 * u.length() * v.length() ? edges : std::vector<TopoDS_Edge>();
}

/* The cubic through the pcurve's points at 0, s, 1 - s and 1 of `range`, and its error. These nodes
 * are Chebyshev's, stretched to reach the ends, and the error peaks near the three probes. */
double fit_cubic(const Pcurve &pcurve, const Reparameterization &mapping, Interval range,
                 std::array<gp_XYZ, 4> &p) {
    const auto exact = [&](double t) { return mapping.map_point(pcurve.value(range.at(t))); };
    const double s = 1 - M_SQRT1_2, r = 1 - s, near = 3 * r * r * s, far = 3 * r * s * s;
    p[0] = exact(0);
    p[3] = exact(1);
    const gp_XYZ a = exact(s) - p[0] * (r * r * r) - p[3] * (s * s * s);
    const gp_XYZ b = exact(r) - p[0] * (s * s * s) - p[3] * (r * r * r);
    p[1] = (a * near - b * far) / (near * near - far * far);
    p[2] = (b * near - a * far) / (near * near - far * far);
    double error = 0;
    for (const double t : {0.117, 0.5, 0.883}) {
        const double q = 1 - t;
        const gp_XYZ got = p[0] * (q * q * q) + p[1] * (3 * q * q * t) + p[2] * (3 * q * t * t) +
                           p[3] * (t * t * t);
        error = std::max(error, mapping.size_of(got - exact(t)));
    }
    return error;
}

/* Each cubic is made about as long as it can be: the error goes with the length's fourth power.
 * The step aims 10% short so that it seldom fails, and stretches 5% to leave no sliver. */
Curve fit_cubics(const Pcurve &pcurve, const Reparameterization &mapping) {
    const std::vector<double> breaks = pcurve.breaks();
    const double shortest = 1e-5 * pcurve.range.length();
    Curve curve{{3, std::vector<double>(4, breaks[0]), {}}, {}, {}};
    curve.points.emplace_back(mapping.map_point(pcurve.value(breaks[0])));
    double at = breaks[0], step = pcurve.range.length();
    for (const double stop : breaks) {
        while (at < stop) {
            const double end = at + 1.05 * step >= stop || at + step <= at ? stop : at + step;
            std::array<gp_XYZ, 4> p;
            const double error = fit_cubic(pcurve, mapping, {at, end}, p);
            const bool is_done = error <= TOLERANCE || step <= shortest || at + step <= at;
            const double growth = std::min(0.9 * std::pow(TOLERANCE / error, 0.25), 1e3);
            step = std::max(shortest, (end - at) * growth);
            if (is_done) {
                curve.points.insert(curve.points.end(), p.begin() + 1, p.end());
                curve.basis.knots.insert(curve.basis.knots.end(), 3, end);
                at = end;
            }
        }
    }
    curve.basis.knots.push_back(at);
    curve.weights.assign(curve.points.size(), 1);
    return curve;
}

Curve convert_pcurve(const Pcurve &pcurve, const Reparameterization &mapping) {
    const gp_Pnt2d start = pcurve.at(0);
    if (stays_at(pcurve, mapping, 1, start.X()) || stays_at(pcurve, mapping, 2, start.Y())) {
        return make_line(mapping.map_point(start), mapping.map_point(pcurve.at(1)));
    }
    const bool is_exact = !pcurve.edge && mapping.maps[0].kind == ParameterMap::SAME &&
                          mapping.maps[1].kind == ParameterMap::SAME &&
                          Geom2dAdaptor_Curve(pcurve.curve).GetType() <= GeomAbs_BSplineCurve;
    Curve curve = is_exact ? convert_curve(GeomAPI::To3d(pcurve.curve, gp_Pln()), pcurve.range)
                           : fit_cubics(pcurve, mapping);
    if (pcurve.reversed) {
        std::vector<double> &knots = curve.basis.knots;
        std::reverse(curve.points.begin(), curve.points.end());
        std::reverse(curve.weights.begin(), curve.weights.end());
        std::reverse(knots.begin(), knots.end());
        std::transform(knots.begin(), knots.end(), knots.begin(), [](double t) { return 0 - t; });
    }
    return curve;
}

void swap_directions(Face &face) {
    const Surface old = face.surface;
    const size_t rows = old.bases[0].point_count(), columns = old.bases[1].point_count();
    face.surface.bases = {old.bases[1], old.bases[0]};
    for (size_t i = 0; i < old.points.size(); i++) {
        face.surface.points[i % columns * rows + i / columns] = old.points[i];
        face.surface.weights[i % columns * rows + i / columns] = old.weights[i];
    }
    if (face.loops.empty()) {
        std::reverse(face.edges.begin(), face.edges.end());
    }
    for (Loop &loop : face.loops) {
        for (Curve &curve : loop) {
            for (gp_Pnt &point : curve.points) {
                point.SetCoord(point.Y(), point.X(), 0);
            }
        }
    }
}

} // namespace

Face convert_face(const TopoDS_Face &face) {
    const TopoDS_Face forward = TopoDS::Face(face.Oriented(TopAbs_FORWARD));
    TopLoc_Location location;
    const Handle(Geom_Surface) surface = BRep_Tool::Surface(forward, location);
    if (!surface) {
        throw Standard_Failure("it has no surface");
    }
    std::vector<Wire> wires = read_wires(forward);
    const UvBox part = uv_box_of(wires, surface);
    Face result{convert_surface(basis_surface(surface), part), {}, {}};
    const Reparameterization mapping{part,
                                     {result.surface.bases[0].map, result.surface.bases[1].map}};
    if (wires.size() == 1) {
        result.edges = sides_of_rectangle(wires[0], mapping);
    }
    if (result.edges.empty()) {
        for (const Wire &wire : wires) {
            Loop &loop = result.loops.emplace_back();
            for (const Pcurve &pcurve : wire.pcurves) {
                loop.push_back(convert_pcurve(pcurve, mapping));
                result.edges.push_back(pcurve.source);
            }
        }
    }
    return result;
}

void place_face(Face &converted, const TopoDS_Face &face, const gp_Trsf &placement,
                bool is_in_mirror) {
    TopLoc_Location location;
    BRep_Tool::Surface(face, location);
    const gp_Trsf move = placement * location.Transformation();
    for (gp_Pnt &point : converted.surface.points) {
        point.Transform(move);
    }
    if ((face.Orientation() == TopAbs_REVERSED) != is_in_mirror) {
        swap_directions(converted);
    }
}
