#include "io/occt/wires.h"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRep_Tool.hxx>
#include <BndLib_Add2dCurve.hxx>
#include <Bnd_Box2d.hxx>
#include <Geom2dAdaptor_Curve.hxx>
#include <ShapeFix_Edge.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include <algorithm>
#include <cmath>
#include <utility>

namespace {

constexpr double ROUGH = 1e-6, VERY_ROUGH = 1e-2; /* of an edge's length */
constexpr double SEAM_OVERLAP = 1e-3;             /* of a period: any less is the file's rounding */
constexpr int MAX_TURNS = 10000;

double sum_of_gaps(const std::vector<Pcurve> &pcurves) {
    double sum = 0;
    for (size_t i = 0; i < pcurves.size(); i++) {
        sum += pcurves[i].at(1).Distance(pcurves[(i + 1) % pcurves.size()].at(0));
    }
    return sum;
}

/* Edges need not be stored in order. The stored order wins unless it is clearly worse, since going
 * to the nearest start can pass over an edge that is shorter than the gaps. */
void put_in_order(std::vector<Pcurve> &pcurves, double size) {
    const double gaps = sum_of_gaps(pcurves);
    if (gaps <= 1e-4 * size) {
        return;
    }
    std::vector<Pcurve> chain = pcurves;
    for (auto next = chain.begin() + 1; next != chain.end(); ++next) {
        const gp_Pnt2d end = (next - 1)->at(1);
        std::iter_swap(next, std::min_element(next, chain.end(), [&](auto &a, auto &b) {
                           return a.at(0).SquareDistance(end) < b.at(0).SquareDistance(end);
                       }));
    }
    if (sum_of_gaps(chain) < gaps / 2) {
        pcurves = chain;
    }
}

/* A file's curve in (u, v), or the one that OpenCASCADE makes where there is none, can be far
 * rougher than the edge, which opens a gap to the next face. Then the pcurve follows the edge
 * itself, unless that is off the surface too, or passes a pole, where (u, v) jumps. */
void project_edge_if_better(Pcurve &pcurve, const TopoDS_Edge &edge, const TopoDS_Face &face) {
    constexpr int PROBES =
        29; /* a prime, so that they miss evenly spaced knots, where a fit is exact */
    if (!BRep_Tool::IsGeometric(edge) || !BRep_Tool::SameRange(edge) ||
        BRep_Tool::Degenerated(edge) || BRep_Tool::IsClosed(edge, face)) {
        return;
    }
    /* A pcurve along u or v is often the surface's own border, so it takes more to give it up. */
    const gp_Vec2d whole(pcurve.at(0), pcurve.at(1)), start(pcurve.at(0), pcurve.at(0.4));
    const double along_u = std::abs(whole.X()) + std::abs(start.X());
    const double along_v = std::abs(whole.Y()) + std::abs(start.Y());
    const bool is_along = std::min(along_u, along_v) <= 1e-8 * std::max(along_u, along_v);
    Pcurve better = pcurve;
    better.edge = new BRepAdaptor_Curve(edge);
    better.surface = new BRepAdaptor_Surface(face, false);
    double before = 0, after = 0, shift = 0, across = 0, length = 0, flat_length = 0;
    for (int i = 0; i <= PROBES; i++) {
        const double t = pcurve.range.at(1.0 * i / PROBES);
        const double last = pcurve.range.at(std::max(i - 1.0, 0.0) / PROBES);
        const gp_Pnt2d rough = pcurve.value(t), foot = better.value(t);
        const gp_Pnt target = better.edge->Value(t);
        before += target.Distance(better.surface->Value(rough.X(), rough.Y())) / PROBES;
        after += target.Distance(better.surface->Value(foot.X(), foot.Y())) / PROBES;
        const gp_Vec2d move(rough, foot);
        across = std::max(across, std::abs(along_u < along_v ? move.X() : move.Y()));
        shift = std::max(shift, foot.Distance(rough));
        length += target.Distance(better.edge->Value(last));
        flat_length += rough.Distance(pcurve.value(last));
    }
    const bool is_rough = is_along ? across > VERY_ROUGH * flat_length : before > ROUGH * length;
    if (is_rough && after < before / 2 && shift < flat_length / 4) {
        pcurve = better;
    }
}

void add_to_box(const Pcurve &pcurve, Bnd_Box2d &box) {
    constexpr int STEPS = 128;
    if (!pcurve.edge) {
        BndLib_Add2dCurve::AddOptimal(pcurve.curve, pcurve.range.first, pcurve.range.last, 0, box);
        return;
    }
    gp_XY before = pcurve.at(0).XY(), here = pcurve.at(1.0 / STEPS).XY();
    box.Add(gp_Pnt2d(before));
    for (int i = 2; i <= STEPS; i++) {
        /* A curve passes its samples by about an eighth of their second difference. */
        const gp_XY next = pcurve.at(1.0 * i / STEPS).XY();
        box.Add(gp_Pnt2d(here - (before - here * 2 + next) / 4));
        before = std::exchange(here, next);
    }
    box.Add(gp_Pnt2d(here));
}

Wire read_wire(const TopoDS_Shape &shape, const TopoDS_Face &face) {
    Wire wire{};
    Bnd_Box2d box;
    for (TopExp_Explorer at(shape.Oriented(TopAbs_FORWARD), TopAbs_EDGE); at.More(); at.Next()) {
        const TopoDS_Edge &edge = TopoDS::Edge(at.Current());
        Pcurve pcurve{};
        pcurve.source = edge;
        pcurve.reversed = edge.Orientation() == TopAbs_REVERSED;
        if (!pcurve.reversed && edge.Orientation() != TopAbs_FORWARD) {
            continue; /* it lies on the face and bounds nothing */
        }
        pcurve.curve = BRep_Tool::CurveOnSurface(edge, face, pcurve.range.first, pcurve.range.last);
        if (!pcurve.curve && !BRep_Tool::Degenerated(edge)) {
            ShapeFix_Edge().FixAddPCurve(edge, face, false, BRep_Tool::Tolerance(edge));
            pcurve.curve =
                BRep_Tool::CurveOnSurface(edge, face, pcurve.range.first, pcurve.range.last);
            if (!pcurve.curve) {
                throw Standard_Failure("an edge cannot be projected onto the surface");
            }
        }
        if (pcurve.curve && pcurve.range.length() > 0) {
            project_edge_if_better(pcurve, edge, face);
            add_to_box(pcurve, box);
            wire.pcurves.push_back(pcurve);
        }
    }
    if (!wire.pcurves.empty()) {
        box.SetGap(0);
        box.Get(wire.box[0].first, wire.box[1].first, wire.box[0].last, wire.box[1].last);
        put_in_order(wire.pcurves, std::min(wire.box[0].length(), wire.box[1].length()));
    }
    return wire;
}

/* What the wires span along one direction. Where that is more than a period, because a hole crosses
 * the seam or lies a turn away, it is one period, and the wires are repeated to cover it. */
Interval span_of(std::vector<Wire> &wires, size_t direction, double period) {
    Interval all = wires[0].box[direction], widest = all;
    for (const Wire &wire : wires) {
        const Interval &own = wire.box[direction];
        all = {std::min(all.first, own.first), std::max(all.last, own.last)};
        widest = own.length() > widest.length() ? own : widest;
    }
    if (period == 0 || all.length() <= period * (1 + SEAM_OVERLAP)) {
        return all;
    }
    if (!(all.length() < MAX_TURNS * period)) {
        throw Standard_Failure("its border winds round the surface without end");
    }
    std::vector<Wire> copies;
    for (const Wire &wire : wires) {
        const auto [first, last] = wire.box[direction];
        const long lowest = std::lround(std::ceil((widest.first - last) / period + SEAM_OVERLAP));
        const long highest =
            std::lround(std::floor((widest.first - first) / period + 1 - SEAM_OVERLAP));
        for (long turn = lowest; turn <= std::max(lowest, highest); turn++) {
            const double shift = static_cast<double>(turn) * period;
            const gp_Vec2d move = direction == 0 ? gp_Vec2d(shift, 0) : gp_Vec2d(0, shift);
            copies.push_back(wire);
            copies.back().box[direction] = {first + shift, last + shift};
            for (Pcurve &pcurve : copies.back().pcurves) {
                pcurve.curve = Handle(Geom2d_Curve)::DownCast(pcurve.curve->Translated(move));
            }
        }
    }
    wires = copies;
    return {widest.first, widest.first + period};
}

} // namespace

/* Gauss-Newton steps on |S(u, v) - edge(t)|. From so near a guess, four reach rounding. They stop
 * at a pole, where the first fundamental form is singular. */
gp_Pnt2d Pcurve::value(double parameter) const {
    gp_Pnt2d foot = curve->Value(parameter);
    if (!edge) {
        return foot;
    }
    const gp_Pnt target = edge->Value(parameter);
    for (int i = 0; i < 4; i++) {
        gp_Pnt point;
        gp_Vec su, sv;
        surface->D1(foot.X(), foot.Y(), point, su, sv);
        const gp_Vec miss(point, target);
        const double e = su.Dot(su), f = su.Dot(sv), g = sv.Dot(sv), determinant = e * g - f * f;
        if (!(determinant > 1e-14 * (e + g) * (e + g))) {
            break;
        }
        const double a = miss.Dot(su), b = miss.Dot(sv);
        foot.Translate(gp_Vec2d(a * g - b * f, b * e - a * f) / determinant);
    }
    return foot;
}

std::vector<double> Pcurve::breaks() const {
    const auto of = [](const auto &path) {
        NCollection_Array1<double> found(1, path.NbIntervals(GeomAbs_CN) + 1);
        path.Intervals(found, GeomAbs_CN);
        return std::vector<double>(found.begin(), found.end());
    };
    return edge ? of(*edge) : of(Geom2dAdaptor_Curve(curve, range.first, range.last));
}

std::vector<Wire> read_wires(const TopoDS_Face &face) {
    std::vector<Wire> wires;
    for (TopExp_Explorer at(face, TopAbs_WIRE); at.More(); at.Next()) {
        if (Wire wire = read_wire(at.Current(), face); !wire.pcurves.empty()) {
            wires.push_back(std::move(wire));
        }
    }
    return wires;
}

UvBox uv_box_of(std::vector<Wire> &wires, const Handle(Geom_Surface) & surface) {
    UvBox part{};
    surface->Bounds(part[0].first, part[0].last, part[1].first, part[1].last);
    const Handle(Geom_Surface) basis_geometry = basis_surface(surface);
    const double periods[2] = {basis_geometry->IsUPeriodic() ? basis_geometry->UPeriod() : 0,
                               basis_geometry->IsVPeriodic() ? basis_geometry->VPeriod() : 0};
    for (size_t i = 0; i < 2; i++) {
        if (!wires.empty()) {
            const Interval span = span_of(wires, i, periods[i]);
            part[i] = periods[i] > 0 ? span
                                     : Interval{std::max(span.first, part[i].first),
                                                std::min(span.last, part[i].last)};
        }
        if (!(part[i].length() > 0 && part[i].length() < Precision::Infinite() / 4)) {
            throw Standard_Failure("it has no area, or no border");
        }
    }
    return part;
}
