#include "bench/peers/occt_shape.h"

#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <IGESControl_Reader.hxx>
#include <Message.hxx>
#include <Poly_Triangulation.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

struct occt_curve {
    GeomAdaptor_Curve adaptor;
};

occt_curve *occt_curve_open(const kw_curve_desc *desc) {
    const int count = static_cast<int>(desc->point_count), degree = desc->degree;
    TColgp_Array1OfPnt poles(1, count);
    for (int i = 0; i < count; i++) {
        const double *point = desc->points + 3 * i;
        poles(i + 1) = gp_Pnt(point[0], point[1], point[2]);
    }
    const TColStd_Array1OfReal knots(desc->knots.values[degree], 1, count - degree + 1);
    TColStd_Array1OfInteger repeats(1, knots.Length());
    repeats.Init(1);
    repeats.ChangeFirst() = repeats.ChangeLast() = degree + 1;
    return new occt_curve{GeomAdaptor_Curve(new Geom_BSplineCurve(poles, knots, repeats, degree))};
}

void occt_curve_evaluate(const occt_curve *self, const double *parameters, size_t count,
                         double *points) {
    gp_Pnt point;
    for (size_t i = 0; i < count; i++) {
        self->adaptor.D0(parameters[i], point);
        point.Coord(points[3 * i], points[3 * i + 1], points[3 * i + 2]);
    }
}

void occt_curve_close(occt_curve *self) {
    delete self;
}

static occt_part *read_part(XSControl_Reader &&reader, const char *path) {
    if (reader.ReadFile(path) != IFSelect_RetDone || reader.TransferRoots() == 0) {
        return nullptr;
    }
    return new occt_part{reader.OneShape()};
}

occt_part *occt_part_open(const char *path) {
    Message::DefaultMessenger()->ChangePrinters().Clear(); /* or it prints on standard output */
    occt_part *part = read_part(STEPControl_Reader(), path);
    return part ? part : read_part(IGESControl_Reader(), path);
}

void occt_part_close(occt_part *self) {
    delete self;
}

void occt_part_mesh(occt_part *self, double deflection) {
    const double default_angle = 0.5;
    const BRepMesh_IncrementalMesh mesher(self->shape, deflection, false, default_angle, true);
}

occt_mesh occt_part_survey(const occt_part *self) {
    occt_mesh found{};
    Bnd_Box box;
    for (TopExp_Explorer faces(self->shape, TopAbs_FACE); faces.More(); faces.Next()) {
        TopLoc_Location place;
        const auto &mesh = BRep_Tool::Triangulation(TopoDS::Face(faces.Current()), place);
        found.faces++;
        if (mesh.IsNull()) {
            found.bare_faces++;
            continue;
        }
        found.triangles += static_cast<size_t>(mesh->NbTriangles());
        found.deflection = Max(found.deflection, mesh->Deflection());
        for (int i = 1; i <= mesh->NbNodes(); i++) {
            box.Add(mesh->Node(i).Transformed(place.Transformation()));
        }
    }
    found.diagonal = Sqrt(box.SquareExtent());
    return found;
}
