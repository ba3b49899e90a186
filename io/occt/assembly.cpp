#include "io/occt/assembly.h"

#include "io/occt/nurbs.h"

#include <BRepLib.hxx>
#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <OSD_Exception.hxx>
#include <OSD_Signal.hxx>
#include <Quantity_ColorRGBA.hxx>
#include <Standard_ErrorHandler.hxx>
#include <TDataStd_Name.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_MapOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DataMapOfShapeLabel.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>

#include <algorithm>
#include <cmath>
#include <optional>

std::string cause_of(const Standard_Failure &failure) {
    if (failure.IsKind(STANDARD_TYPE(OSD_Signal)) || failure.IsKind(STANDARD_TYPE(OSD_Exception))) {
        return "OpenCASCADE crashed on its data";
    }
    const char *message = failure.GetMessageString();
    return message && *message ? message : failure.DynamicType()->Name();
}

namespace {

static_assert(sizeof(gp_Pnt) == 3 * sizeof(double), "an array of points is read as doubles");

/* What a shape takes from those that hold it. */
struct Style {
    std::string name;
    std::optional<kw_color> face_color, curve_color;
    bool is_in_mirror = false;

    kwi_cad_style with(const std::optional<kw_color> &color) const {
        return {name.empty() ? nullptr : name.c_str(), color.has_value(),
                color.value_or(kw_color{})};
    }
};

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

bool is_mirror(const gp_Trsf &move) {
    return move.VectorialPart().Determinant() < 0;
}

/* "" for the names that OpenCASCADE makes up. */
std::string name_of(const TDF_Label &label) {
    Handle(TDataStd_Name) attribute;
    if (!label.FindAttribute(TDataStd_Name::GetID(), attribute)) {
        return "";
    }
    std::string name = TCollection_AsciiString(attribute->Get()).ToCString();
    name.erase(name.find_last_not_of(' ') + 1).erase(0, name.find_first_not_of(' '));
    const char *const kinds[] = {"ASSEMBLY", "COMPOUND", "SOLID", "SHELL", "FACE", "WIRE", "EDGE"};
    const bool is_kind = std::find(std::begin(kinds), std::end(kinds), name) != std::end(kinds);
    return is_kind || name.rfind("=>", 0) == 0 ? "" : name;
}

class Sender {
  public:
    Sender(const TDF_Label &root, const kwi_cad_request &given)
        : request(given), colors(XCAFDoc_DocumentTool::ColorTool(root)) {
    }

    /* An instance's colour wins over its part's, and the part's name over the instance's, which is
     * often only a number. */
    void send_label(const TDF_Label &label, gp_Trsf placement, Style style) {
        TDF_Label part = label;
        if (XCAFDoc_ShapeTool::GetReferredShape(label, part)) {
            placement *= XCAFDoc_ShapeTool::GetLocation(label).Transformation();
        }
        if (is_left_out(label) || is_left_out(part)) {
            return;
        }
        take_colors(part, style);
        take_colors(label, style);
        take_name(label, style);
        take_name(part, style);
        TDF_LabelSequence children;
        if (XCAFDoc_ShapeTool::GetComponents(part, children)) {
            style.is_in_mirror = is_mirror(placement);
            for (const TDF_Label &child : children) {
                send_label(child, placement, style);
            }
            return;
        }
        labels.Clear();
        sent_edges.Clear();
        XCAFDoc_ShapeTool::GetSubShapes(part, children);
        for (const TDF_Label &child : children) {
            labels.Bind(XCAFDoc_ShapeTool::GetShape(child), child);
        }
        if (const TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(part); !shape.IsNull()) {
            send_shape(shape, placement, style);
        }
    }

  private:
    const kwi_cad_request &request;
    Handle(XCAFDoc_ColorTool) colors;
    XCAFDoc_DataMapOfShapeLabel labels; /* of the present part's solids, faces and edges */
    TopTools_MapOfShape sent_edges;     /* of the present instance */

    bool is_left_out(const TDF_Label &label) const {
        if (request.hidden_too || colors->IsVisible(label)) {
            return false;
        }
        const std::string name = name_of(label);
        request.lose(request.user, KWI_CAD_HIDDEN, name.empty() ? "it has no name" : name.c_str());
        return true;
    }

    static void take_name(const TDF_Label &label, Style &style) {
        if (std::string name = name_of(label); !name.empty()) {
            style.name = std::move(name);
        }
    }

    void take_color(const TDF_Label &label, XCAFDoc_ColorType type,
                    std::optional<kw_color> &color) const {
        Quantity_ColorRGBA found;
        if (colors->GetColor(label, type, found) ||
            colors->GetColor(label, XCAFDoc_ColorGen, found)) {
            const auto byte = [](double x) { return static_cast<uint8_t>(std::lround(255 * x)); };
            double r = 0, g = 0, b = 0;
            found.GetRGB().Values(r, g, b, Quantity_TOC_sRGB);
            color = kw_color{byte(r), byte(g), byte(b), 255};
        }
    }

    void take_colors(const TDF_Label &label, Style &style) const {
        take_color(label, XCAFDoc_ColorSurf, style.face_color);
        take_color(label, XCAFDoc_ColorCurv, style.curve_color);
    }

    /* Counts a failure as a loss, so that the rest is still read. */
    template <typename Work> void attempt(kwi_cad_loss kind, const Style &style, const Work &work) {
        try {
            OCC_CATCH_SIGNALS
            work();
        } catch (const Standard_Failure &failure) {
            const std::string place = style.name.empty() ? "" : "in " + style.name + ": ";
            request.lose(request.user, kind, (place + cause_of(failure)).c_str());
        }
    }

    void require(kw_status status) const {
        if (status == KW_ERROR_MEMORY) {
            throw std::bad_alloc();
        }
        if (status != KW_OK) {
            throw Standard_Failure(request.error->message);
        }
    }

    void send_face(const TopoDS_Face &shape, const gp_Trsf &placement, const Style &style) {
        const Face face = convert_face(shape, placement, style.is_in_mirror);
        std::vector<Curve> edges;
        for (TopExp_Explorer at(shape, TopAbs_EDGE); at.More(); at.Next()) {
            const TopoDS_Edge &edge = TopoDS::Edge(at.Current());
            if (!BRep_Tool::Degenerated(edge) && !BRepTools::IsReallyClosed(edge, shape) &&
                sent_edges.Add(edge)) {
                attempt(KWI_CAD_EDGE, style,
                        [&] { edges.push_back(convert_edge(edge, placement)); });
            }
        }
        std::vector<std::vector<kw_curve_desc>> pcurves;
        std::vector<kwi_cad_curves> loops;
        for (const Loop &loop : face.loops) {
            pcurves.push_back(describe(loop));
            loops.push_back({pcurves.back().data(), loop.size()});
        }
        const std::vector<kw_curve_desc> borders = describe(edges);
        const kwi_cad_face sent{
            describe(face.surface), loops.data(), loops.size(), {borders.data(), borders.size()}};
        const kwi_cad_style sent_style = style.with(style.face_color);
        require(request.add_face(request.user, &sent, &sent_style));
    }

    void send_curve(const TopoDS_Edge &edge, const gp_Trsf &placement, const Style &style) const {
        const Curve curve = convert_edge(edge, placement);
        const kw_curve_desc desc = describe(curve);
        const kwi_cad_style sent_style = style.with(style.curve_color);
        require(request.add_curve(request.user, &desc, &sent_style));
    }

    void send_shape(const TopoDS_Shape &shape, const gp_Trsf &placement, Style style) {
        if (const TDF_Label *label = labels.Seek(shape)) {
            if (is_left_out(*label)) {
                return;
            }
            take_colors(*label, style);
            take_name(*label, style);
        }
        if (shape.ShapeType() == TopAbs_FACE) {
            attempt(KWI_CAD_FACE, style, [&] { send_face(TopoDS::Face(shape), placement, style); });
        } else if (shape.ShapeType() != TopAbs_EDGE) {
            style.is_in_mirror = is_mirror(placement * shape.Location().Transformation());
            for (TopoDS_Iterator child(shape); child.More(); child.Next()) {
                send_shape(child.Value(), placement, style);
            }
        } else if (!BRep_Tool::Degenerated(TopoDS::Edge(shape))) {
            attempt(KWI_CAD_CURVE, style,
                    [&] { send_curve(TopoDS::Edge(shape), placement, style); });
        }
    }
};

} // namespace

void send_document(const TDF_Label &root, const kwi_cad_request &request) {
    TDF_LabelSequence shapes;
    XCAFDoc_DocumentTool::ShapeTool(root)->GetFreeShapes(shapes);
    Sender sender(root, request);
    for (const TDF_Label &shape : shapes) {
        sender.send_label(shape, {}, {});
    }
}
