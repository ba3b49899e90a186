#include "io/occt/shapes.h"

#include "io/occt/report.h"

#include <BRepLib.hxx>
#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Standard_ErrorHandler.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>

#include <algorithm>

namespace {

static_assert(sizeof(gp_Pnt) == 3 * sizeof(double), "an array of points is read as doubles");

kwi_cad_style style_of(const std::string &name, const Rgba &rgba) {
    return {name.empty() ? nullptr : name.c_str(), rgba.has_value(),
            rgba ? color_of(*rgba) : kw_color{}};
}

kw_knots describe(const Basis &basis) {
    return {basis.knots.data(), nullptr, basis.knots.size(), KW_KNOTS_CLAMPED};
}

kw_curve_desc describe(const Curve &curve) {
    kw_curve_desc desc{};
    desc.size = sizeof desc;
    desc.degree = curve.basis.degree;
    desc.point_count = curve.points.size();
    desc.points = curve.points[0].XYZ().GetData();
    desc.weights = curve.weights.data();
    desc.knots = describe(curve.basis);
    return desc;
}

std::vector<kw_curve_desc> describe(const std::vector<Curve> &curves) {
    std::vector<kw_curve_desc> descs;
    descs.reserve(curves.size());
    for (const Curve &curve : curves) {
        descs.push_back(describe(curve));
    }
    return descs;
}

kw_surface_desc describe(const Surface &surface) {
    kw_surface_desc desc{};
    desc.size = sizeof desc;
    for (size_t i = 0; i < 2; i++) {
        desc.degree[i] = surface.bases[i].degree;
        desc.point_count[i] = surface.bases[i].point_count();
        desc.knots[i] = describe(surface.bases[i]);
    }
    desc.points = surface.points[0].XYZ().GetData();
    desc.weights = surface.weights.data();
    return desc;
}

Curve convert_edge(const TopoDS_Edge &edge, const gp_Trsf &placement) {
    BRepLib::BuildCurve3d(edge); /* if it has only a curve on a surface */
    TopLoc_Location location;
    Interval range{};
    const Handle(Geom_Curve) geometry = BRep_Tool::Curve(edge, location, range.first, range.last);
    if (!geometry) {
        throw Standard_Failure("it has no curve in space");
    }
    Curve curve = convert_curve(geometry, range);
    const gp_Trsf move = placement * location.Transformation();
    for (gp_Pnt &point : curve.points) {
        point.Transform(move);
    }
    return curve;
}

/* A shell of one face is how some writers keep a loose surface. */
bool is_body(const TopoDS_Shape &shape) {
    return shape.ShapeType() == TopAbs_SOLID ||
           (shape.ShapeType() == TopAbs_SHELL && shape.NbChildren() > 1);
}

/* The result points into `numbers`. */
kwi_cad_labels label_face(const TopoDS_Face &shape, const Face &face, const Inherited &from,
                          std::vector<uint32_t> &numbers) {
    for (const TopoDS_Edge &edge : face.edges) {
        const int number = edge.IsNull() ? 0 : from.body->edges.FindIndex(edge);
        numbers.push_back(static_cast<uint32_t>(number));
    }
    double tolerance = 0; /* a vertex's is at least that of its edges */
    for (TopExp_Explorer at(shape, TopAbs_VERTEX); at.More(); at.Next()) {
        tolerance = std::max(tolerance, BRep_Tool::Tolerance(TopoDS::Vertex(at.Current())));
    }
    return {from.body->next_face++, from.body->face_count,
            tolerance * std::abs(from.placement.ScaleFactor()), numbers.data(), numbers.size()};
}

} // namespace

Body::Body(const TopoDS_Shape &shape) {
    for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next()) {
        face_count++;
    }
    TopExp::MapShapes(shape, TopAbs_EDGE, edges);
}

bool is_left_out(const kwi_cad_request &request, const Attributes &attributes) {
    if (request.hidden_too || !attributes.is_hidden) {
        return false;
    }
    const std::string &name = attributes.name;
    request.lose(request.user, KWI_CAD_HIDDEN, name.empty() ? "it has no name" : name.c_str());
    return true;
}

/* Counts a failure as a loss, so that the rest is still read. */
template <typename Work>
void ShapeSender::attempt(kwi_cad_loss kind, const Inherited &from, const Work &work) {
    try {
        OCC_CATCH_SIGNALS
        work();
    } catch (const Standard_Failure &failure) {
        Report{request, from.name}.lose(kind, cause_of(failure));
    }
}

void ShapeSender::check(kw_status status) const {
    if (status == KW_ERROR_MEMORY) {
        throw std::bad_alloc();
    }
    if (status != KW_OK) {
        throw Standard_Failure(request.error->message);
    }
}

Face ShapeSender::placed_face(const TopoDS_Face &shape, const Inherited &from) {
    const Face *known = converted.Seek(shape);
    Face face = known ? *known : convert_face(shape);
    if (!known && from.is_repeated) {
        converted.Bind(shape, face);
    }
    place_face(face, shape, from.placement, from.is_in_mirror);
    return face;
}

void ShapeSender::send_face(const TopoDS_Face &shape, const Inherited &from) {
    const Face face = placed_face(shape, from);
    std::vector<Curve> edges;
    for (TopExp_Explorer at(shape, TopAbs_EDGE); at.More(); at.Next()) {
        const TopoDS_Edge &edge = TopoDS::Edge(at.Current());
        if (!BRep_Tool::Degenerated(edge) && !BRepTools::IsReallyClosed(edge, shape) &&
            sent_edges.Add(edge)) {
            attempt(KWI_CAD_EDGE, from,
                    [&] { edges.push_back(convert_edge(edge, from.placement)); });
        }
    }
    std::vector<std::vector<kw_curve_desc>> pcurves;
    std::vector<kwi_cad_curves> loops;
    for (const Loop &loop : face.loops) {
        pcurves.push_back(describe(loop));
        loops.push_back({pcurves.back().data(), loop.size()});
    }
    const std::vector<kw_curve_desc> borders = describe(edges);
    std::vector<uint32_t> edge_numbers;
    const kwi_cad_face sent{describe(face.surface),
                            loops.data(),
                            loops.size(),
                            {borders.data(), borders.size()},
                            from.body ? label_face(shape, face, from, edge_numbers)
                                      : kwi_cad_labels{}};
    const kwi_cad_style style = style_of(from.name, from.colors.face);
    check(request.add_face(request.user, holder, &sent, &style));
}

void ShapeSender::send_shape(const TopoDS_Shape &shape, Inherited from) {
    if (const Attributes *own = product->subshapes.Seek(shape)) {
        if (is_left_out(request, *own)) {
            return;
        }
        from.colors = own->colors.over(from.colors);
        from.name = own->name.empty() ? from.name : own->name;
    }
    for (const Recoloring *recoloring : from.recolorings) {
        if (recoloring->shape.IsPartner(shape)) {
            from.colors = recoloring->colors.over(from.colors);
        }
    }
    if (shape.ShapeType() == TopAbs_FACE) {
        attempt(KWI_CAD_FACE, from, [&] { send_face(TopoDS::Face(shape), from); });
    } else if (shape.ShapeType() != TopAbs_EDGE) {
        from.is_in_mirror = is_mirror(from.placement * shape.Location().Transformation());
        std::optional<Body> body;
        if (request.keeps_parts && !from.body && is_body(shape)) {
            from.body = &body.emplace(shape);
        }
        for (TopoDS_Iterator child(shape); child.More(); child.Next()) {
            send_shape(child.Value(), from);
        }
    } else if (!BRep_Tool::Degenerated(TopoDS::Edge(shape))) {
        attempt(KWI_CAD_CURVE, from, [&] {
            const Curve curve = convert_edge(TopoDS::Edge(shape), from.placement);
            const kw_curve_desc desc = describe(curve);
            const kwi_cad_style style = style_of(from.name, from.colors.curve);
            check(request.add_curve(request.user, holder, &desc, &style));
        });
    }
}

void ShapeSender::send(const Product &from, const Inherited &inherited, kw_scene *to) {
    product = &from;
    holder = to;
    sent_edges.Clear();
    send_shape(from.shape, inherited);
}
