/* Parts of curves and surfaces as NURBS of the lowest degree, with their change of parameter. */
#include "io/occt/nurbs.h"

#include <GeomAdaptor_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <GeomConvert.hxx>
#include <GeomConvert_ApproxCurve.hxx>
#include <GeomConvert_ApproxSurface.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_Conic.hxx>
#include <Geom_ElementarySurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SweptSurface.hxx>
#include <Geom_TrimmedCurve.hxx>

#include <algorithm>
#include <cmath>

/* On a rational quadratic arc of angle d with the weights 1, cos(d/2), 1, the point at s in [-1,1]
 * is at the angle a from the middle, where tan(a/2) = s tan(d/4). A hyperbola has tanh for tan. */
double ParameterMap::operator()(double parameter) const {
    if (kind == SAME) {
        return parameter;
    }
    const double middle = first + (std::floor((parameter - first) / step) + 0.5) * step;
    const double half = (parameter - middle) / 2;
    const double s = kind == CIRCULAR ? std::tan(half) / std::tan(step / 4)
                                      : std::tanh(half) / std::tanh(step / 4);
    return middle + s * step / 2;
}

Curve make_line(const gp_Pnt &start, const gp_Pnt &end, Interval range) {
    return {{1, {range.first, range.first, range.last, range.last}, {}}, {start, end}, {1, 1}};
}

namespace {

/* For offsets, which have no exact form: in millimetres, as is the most that is accepted. */
constexpr double APPROXIMATION = 1e-5, WORST_APPROXIMATION = 1e-2;
constexpr int APPROXIMATION_DEGREE = 5, MAX_SPANS = 1000;

/* Equal spans of at most a quarter turn. */
Basis conic_basis(ParameterMap::Kind kind, Interval range) {
    const double spans = std::max(1.0, std::ceil(range.length() / M_PI_2 - 1e-2));
    if (!(spans <= MAX_SPANS)) {
        throw Standard_Failure("an arc has no end");
    }
    Basis basis{2, {range.first}, {kind, range.first, range.length() / spans}};
    for (int i = 0; i < static_cast<int>(spans); i++) {
        basis.knots.insert(basis.knots.end(), 2, range.at(i / spans));
    }
    basis.knots.insert(basis.knots.end(), 3, range.last);
    return basis;
}

/* Control point i of a conic is its point at this parameter, moved from the centre by 1/weight. */
double conic_parameter(const Basis &basis, size_t i) {
    return basis.map.first + static_cast<double>(i) * basis.map.step / 2;
}

double conic_weight(const Basis &basis, size_t i) {
    const double half = i % 2 == 1 ? basis.map.step / 2 : 0;
    return basis.map.kind == ParameterMap::CIRCULAR ? std::cos(half) : std::cosh(half);
}

Curve convert_conic(const Handle(Geom_Curve) & conic, ParameterMap::Kind kind, Interval range) {
    const gp_Pnt center = Handle(Geom_Conic)::DownCast(conic)->Location();
    Curve result{conic_basis(kind, range), {}, {}};
    for (size_t i = 0; i < result.basis.point_count(); i++) {
        const double weight = conic_weight(result.basis, i);
        const gp_Pnt point = conic->Value(conic_parameter(result.basis, i));
        result.points.push_back(point.Scaled(center, 1 / weight));
        result.weights.push_back(weight);
    }
    return result;
}

Curve convert_parabola(const Handle(Geom_Curve) & parabola, Interval range) {
    const auto [first, last] = range;
    const gp_Pnt start = parabola->Value(first);
    const gp_Pnt middle = start.Translated(parabola->DN(first, 1) * (range.length() / 2));
    return {{2, {first, first, first, last, last, last}, {}},
            {start, middle, parabola->Value(last)},
            {1, 1, 1}};
}

/* Keeps a cut inside the domain, and moves it to a knot that is so near as to leave a sliver. */
Interval cut_for(Interval range, const NCollection_Array1<double> &knots, Interval domain,
                 bool periodic) {
    if (periodic) {
        range.last = std::min(range.last, range.first + domain.length());
    } else {
        range = {std::max(range.first, domain.first), std::min(range.last, domain.last)};
    }
    if (!(range.length() > 0)) {
        throw Standard_Failure("its bounds are outside the spline's domain");
    }
    const double near = 1e-7 * range.length();
    for (const double knot : knots) {
        range.first = std::abs(knot - range.first) < near ? knot : range.first;
        range.last = std::abs(knot - range.last) < near ? knot : range.last;
    }
    return range;
}

/* A cut from a periodic spline can come back whole periods away from where it was asked for. */
Basis spline_basis(int degree, const NCollection_Array1<double> &knots, double first,
                   double period) {
    Basis basis{degree, {knots.begin(), knots.end()}, {}};
    const double shift = period * std::round((first - knots(knots.Lower() + degree)) / period);
    for (double &knot : basis.knots) {
        knot += shift;
    }
    return basis;
}

Curve cut_spline(const Handle(Geom_BSplineCurve) & whole, Interval range) {
    const auto spline = Handle(Geom_BSplineCurve)::DownCast(whole->Copy());
    const Interval domain{spline->FirstParameter(), spline->LastParameter()};
    range = cut_for(range, spline->Knots(), domain, spline->IsPeriodic());
    if (spline->IsPeriodic() || range.first > domain.first || range.last < domain.last) {
        spline->Segment(range.first, range.last);
    }
    Curve result{
        spline_basis(spline->Degree(), spline->KnotSequence(), range.first, domain.length()),
        {spline->Poles().begin(), spline->Poles().end()},
        {}};
    for (int i = 1; i <= spline->NbPoles(); i++) {
        result.weights.push_back(spline->Weight(i));
    }
    return result;
}

Surface cut_spline(const Handle(Geom_BSplineSurface) & whole, const UvBox &part) {
    const auto spline = Handle(Geom_BSplineSurface)::DownCast(whole->Copy());
    UvBox domain{};
    spline->Bounds(domain[0].first, domain[0].last, domain[1].first, domain[1].last);
    const Interval u = cut_for(part[0], spline->UKnots(), domain[0], spline->IsUPeriodic());
    const Interval v = cut_for(part[1], spline->VKnots(), domain[1], spline->IsVPeriodic());
    if (spline->IsUPeriodic() || spline->IsVPeriodic() || u.length() < domain[0].length() ||
        v.length() < domain[1].length()) {
        spline->Segment(u.first, u.last, v.first, v.last);
    }
    Surface result;
    result.bases = {
        spline_basis(spline->UDegree(), spline->UKnotSequence(), u.first, domain[0].length()),
        spline_basis(spline->VDegree(), spline->VKnotSequence(), v.first, domain[1].length())};
    for (int i = 1; i <= spline->NbUPoles(); i++) {
        for (int j = 1; j <= spline->NbVPoles(); j++) {
            result.points.push_back(spline->Pole(i, j));
            result.weights.push_back(spline->Weight(i, j));
        }
    }
    return result;
}

Surface revolve(const Curve &profile, const gp_Ax1 &axis, Interval angles) {
    Surface result{{conic_basis(ParameterMap::CIRCULAR, angles), profile.basis}, {}, {}};
    const gp_XYZ origin = axis.Location().XYZ(), along = axis.Direction().XYZ();
    for (size_t i = 0; i < result.bases[0].point_count(); i++) {
        const double weight = conic_weight(result.bases[0], i);
        const double angle = conic_parameter(result.bases[0], i);
        for (size_t j = 0; j < profile.points.size(); j++) {
            const gp_Pnt &point = profile.points[j];
            const gp_Pnt foot = origin + along * along.Dot(point.XYZ() - origin);
            result.points.push_back(point.Rotated(axis, angle).Scaled(foot, 1 / weight));
            result.weights.push_back(weight * profile.weights[j]);
        }
    }
    return result;
}

Surface extrude(const Curve &profile, const gp_Vec &direction, Interval range) {
    Surface result{{profile.basis, make_line({}, {}, range).basis}, {}, {}};
    for (size_t i = 0; i < profile.points.size(); i++) {
        for (const double distance : {range.first, range.last}) {
            result.points.push_back(profile.points[i].Translated(direction * distance));
            result.weights.push_back(profile.weights[i]);
        }
    }
    return result;
}

template <typename Approximation> void require_close(const Approximation &approximation) {
    if (!approximation.HasResult() || !(approximation.MaxError() <= WORST_APPROXIMATION)) {
        throw Standard_Failure("no spline was found within 0.01 mm of an offset");
    }
}

} // namespace

Curve convert_curve(Handle(Geom_Curve) curve, Interval range) {
    if (!(range.length() > 0 && range.length() < Precision::Infinite() / 4)) {
        throw Standard_Failure("a curve is empty or has no end");
    }
    while (const auto trimmed = Handle(Geom_TrimmedCurve)::DownCast(curve)) {
        curve = trimmed->BasisCurve();
    }
    const Handle(GeomAdaptor_Curve) part = new GeomAdaptor_Curve(curve, range.first, range.last);
    switch (part->GetType()) {
    case GeomAbs_Line:
        return make_line(curve->Value(range.first), curve->Value(range.last), range);
    case GeomAbs_Circle:
    case GeomAbs_Ellipse:
        return convert_conic(curve, ParameterMap::CIRCULAR, range);
    case GeomAbs_Hyperbola:
        return convert_conic(curve, ParameterMap::HYPERBOLIC, range);
    case GeomAbs_Parabola:
        return convert_parabola(curve, range);
    case GeomAbs_BezierCurve:
    case GeomAbs_BSplineCurve:
        return cut_spline(GeomConvert::CurveToBSplineCurve(curve), range);
    default:
        const GeomConvert_ApproxCurve fit(part, APPROXIMATION, GeomAbs_C1, MAX_SPANS,
                                          APPROXIMATION_DEGREE);
        require_close(fit);
        return cut_spline(fit.Curve(), range);
    }
}

Handle(Geom_Surface) basis_surface(Handle(Geom_Surface) surface) {
    while (const auto trimmed = Handle(Geom_RectangularTrimmedSurface)::DownCast(surface)) {
        surface = trimmed->BasisSurface();
    }
    const auto offset = Handle(Geom_OffsetSurface)::DownCast(surface);
    return offset && offset->Surface() ? basis_surface(offset->Surface()) : surface;
}

Surface convert_surface(const Handle(Geom_Surface) & basis_geometry, const UvBox &part) {
    const auto [u, v] = part;
    const Handle(GeomAdaptor_Surface) kind =
        new GeomAdaptor_Surface(basis_geometry, u.first, u.last, v.first, v.last);
    if (const auto elementary = Handle(Geom_ElementarySurface)::DownCast(basis_geometry)) {
        const gp_Ax3 &frame = elementary->Position();
        if (kind->GetType() == GeomAbs_Plane) {
            return extrude(convert_curve(basis_geometry->VIso(0), u), frame.YDirection(), v);
        }
        /* The frame may be left-handed. */
        const gp_Ax1 axis(frame.Location(), frame.XDirection().Crossed(frame.YDirection()));
        return revolve(convert_curve(basis_geometry->UIso(0), v), axis, u);
    }
    if (const auto swept = Handle(Geom_SweptSurface)::DownCast(basis_geometry)) {
        return kind->GetType() == GeomAbs_SurfaceOfRevolution
                   ? revolve(convert_curve(swept->BasisCurve(), v), kind->AxeOfRevolution(), u)
                   : extrude(convert_curve(swept->BasisCurve(), u), swept->Direction(), v);
    }
    if (kind->GetType() == GeomAbs_BSplineSurface) {
        return cut_spline(kind->BSpline(), part);
    }
    if (kind->GetType() == GeomAbs_BezierSurface) {
        return cut_spline(GeomConvert::SurfaceToBSplineSurface(basis_geometry), part);
    }
    const GeomConvert_ApproxSurface fit(kind, APPROXIMATION, GeomAbs_C1, GeomAbs_C1,
                                        APPROXIMATION_DEGREE, APPROXIMATION_DEGREE, MAX_SPANS, 1);
    require_close(fit);
    return cut_spline(fit.Surface(), part);
}
