/* Turns a meshed shape into the arrays that a CAD viewer uploads. */
#include "bench/peers/occt_shape.h"

#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Poly_Polygon3D.hxx>
#include <Poly_PolygonOnTriangulation.hxx>
#include <Poly_Triangulation.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopTools_MapOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Iterator.hxx>

#include <vector>

namespace {

struct batch {
    std::vector<mesh_vertex> vertices;
    std::vector<uint32_t> triangles, lines;
    std::vector<float> matrices;
    bool closed = false;
};

/* The distinct shapes under the compounds, and the places of each. */
struct leaves {
    TopTools_IndexedMapOfShape shapes;
    std::vector<std::vector<TopLoc_Location>> places;
};

void collect(const TopoDS_Shape &shape, leaves &found) {
    if (shape.ShapeType() == TopAbs_COMPOUND) {
        for (TopoDS_Iterator children(shape); children.More(); children.Next()) {
            collect(children.Value(), found);
        }
        return;
    }
    const auto number = static_cast<size_t>(found.shapes.Add(shape.Located({})));
    found.places.resize(static_cast<size_t>(found.shapes.Extent()));
    found.places[number - 1].push_back(shape.Location());
}

void add_vertex(batch &to, const gp_Pnt &point, const gp_Dir &normal) {
    mesh_vertex vertex{};
    for (int c = 0; c < 3; c++) {
        vertex.position[c] = static_cast<float>(point.Coord(c + 1));
        vertex.normal[c] = static_cast<float>(normal.Coord(c + 1));
    }
    to.vertices.push_back(vertex);
}

/* An edge that two faces share is drawn once, and a seam is not drawn. */
void add_face(batch &to, const TopoDS_Face &face, TopTools_MapOfShape &edges_drawn) {
    TopLoc_Location place;
    const Handle(Poly_Triangulation) &mesh = BRep_Tool::Triangulation(face, place);
    if (mesh.IsNull()) {
        return;
    }
    mesh->ComputeNormals();
    const bool reversed = face.Orientation() == TopAbs_REVERSED;
    const int before = static_cast<int>(to.vertices.size()) - 1; /* nodes count from 1 */
    for (int i = 1; i <= mesh->NbNodes(); i++) {
        const gp_Dir normal = mesh->Normal(i).Transformed(place);
        add_vertex(to, mesh->Node(i).Transformed(place), reversed ? -normal : normal);
    }
    for (int i = 1; i <= mesh->NbTriangles(); i++) {
        for (int k = 1; k <= 3; k++) {
            to.triangles.push_back(
                static_cast<uint32_t>(before + mesh->Triangle(i)(reversed ? 4 - k : k)));
        }
    }
    for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
        const TopoDS_Edge &edge = TopoDS::Edge(edges.Current());
        const auto &polygon = BRep_Tool::PolygonOnTriangulation(edge, mesh, place);
        if (polygon.IsNull() || BRep_Tool::Degenerated(edge) ||
            BRepTools::IsReallyClosed(edge, face) || !edges_drawn.Add(edge)) {
            continue;
        }
        for (int i = 1; i < polygon->NbNodes(); i++) {
            to.lines.push_back(static_cast<uint32_t>(before + polygon->Node(i)));
            to.lines.push_back(static_cast<uint32_t>(before + polygon->Node(i + 1)));
        }
    }
}

void add_shape(batch &to, const TopoDS_Shape &shape) {
    TopTools_MapOfShape edges_drawn;
    for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
        add_face(to, TopoDS::Face(faces.Current()), edges_drawn);
    }
    for (TopExp_Explorer loose(shape, TopAbs_EDGE, TopAbs_FACE); loose.More(); loose.Next()) {
        TopLoc_Location place;
        const auto &polygon = BRep_Tool::Polygon3D(TopoDS::Edge(loose.Current()), place);
        for (int i = 2; !polygon.IsNull() && i < 2 * polygon->NbNodes(); i++) {
            to.lines.push_back(static_cast<uint32_t>(to.vertices.size()));
            add_vertex(to, polygon->Nodes()((i + 1) / 2).Transformed(place), gp::DZ());
        }
    }
}

void add_instance(batch &to, const gp_Trsf &matrix) {
    for (int i = 0; i < 12; i++) {
        to.matrices.push_back(static_cast<float>(matrix.Value(i / 4 + 1, i % 4 + 1)));
    }
}

bool is_closed_solid(const TopoDS_Shape &shape) {
    bool closed = shape.ShapeType() == TopAbs_SOLID;
    for (TopExp_Explorer shells(shape, TopAbs_SHELL); closed && shells.More(); shells.Next()) {
        closed = BRep_Tool::IsClosed(shells.Current());
    }
    return closed;
}

void hand_over(const batch &made, mesh_batch_fn *take, void *user) {
    const mesh_batch given = {
        made.vertices.data(),  made.triangles.data(),     made.lines.data(),
        made.matrices.data(),  made.vertices.size(),      made.triangles.size() / 3,
        made.lines.size() / 2, made.matrices.size() / 12, made.closed};
    if (!made.vertices.empty()) {
        take(user, &given);
    }
}

} // namespace

void occt_part_batches(const occt_part *self, mesh_batch_fn *take, void *user) {
    leaves found;
    collect(self->shape, found);
    batch merged[2]; /* all that is placed only once: open, and closed */
    merged[1].closed = true;
    for (int i = 1; i <= found.shapes.Extent(); i++) {
        const TopoDS_Shape &shape = found.shapes(i);
        const std::vector<TopLoc_Location> &places = found.places[static_cast<size_t>(i - 1)];
        if (places.size() == 1) {
            add_shape(merged[is_closed_solid(shape)], shape.Located(places[0]));
            continue;
        }
        batch repeated;
        repeated.closed = is_closed_solid(shape);
        add_shape(repeated, shape);
        for (const TopLoc_Location &place : places) {
            add_instance(repeated, place);
        }
        hand_over(repeated, take, user);
    }
    for (batch &once : merged) {
        add_instance(once, gp_Trsf());
        hand_over(once, take, user);
    }
}
