#include "bench/screws.h"

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRep_Builder.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <STEPControl_Writer.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
#include <gp_Circ.hxx>

#include <cmath>
#include <iterator>

namespace {

TopoDS_Shape turned_body() {
    /* Radius and height, from the tip to the top of the head. */
    static const double profile[][2] = {{0, -10},  {2.2, -10}, {3, -9.2},  {3, -3},  {2.4, -2.4},
                                        {3, -1.8}, {3, 0},     {3.4, 0.6}, {3.4, 3}, {4.4, 4},
                                        {6, 4},    {6, 9},     {5, 10},    {0, 10}};
    const size_t fillet = 8, count = std::size(profile); /* the side under the head is an arc */
    BRepBuilderAPI_MakeWire wire;
    for (size_t i = 0; i < count; i++) {
        const double *a = profile[i], *b = profile[(i + 1) % count];
        const gp_Pnt from(a[0], 0, a[1]), to(b[0], 0, b[1]);
        const gp_Circ arc(gp_Ax2(gp_Pnt(b[0], 0, a[1]), gp::DY()), 1);
        wire.Add(i == fillet ? BRepBuilderAPI_MakeEdge(arc, from, to).Edge()
                             : BRepBuilderAPI_MakeEdge(from, to).Edge());
    }
    return BRepPrimAPI_MakeRevol(BRepBuilderAPI_MakeFace(wire.Wire()).Face(), gp::OZ()).Shape();
}

TopoDS_Shape screw() {
    BRepBuilderAPI_MakePolygon hexagon;
    for (int i = 0; i < 6; i++) {
        hexagon.Add(gp_Pnt(3 * std::cos(i * M_PI / 3), 3 * std::sin(i * M_PI / 3), 6));
    }
    hexagon.Close();
    BRepPrimAPI_MakePrism socket(BRepBuilderAPI_MakeFace(hexagon.Wire()).Face(), gp_Vec(0, 0, 5));
    return TopExp_Explorer(BRepAlgoAPI_Cut(turned_body(), socket.Shape()).Shape(), TopAbs_SOLID)
        .Current();
}

} // namespace

bool write_screws(const char *path, int count) {
    const TopoDS_Shape part = screw();
    const BRep_Builder builder;
    TopoDS_Compound assembly;
    builder.MakeCompound(assembly);
    const int columns = static_cast<int>(std::ceil(std::sqrt(count)));
    for (int i = 0; i < count; i++) {
        const int row = i / columns;
        const double angle = static_cast<double>(i) * i; /* no two neighbours are alike */
        gp_Trsf matrix;
        matrix.SetRotation(gp_Ax1(gp::Origin(), gp_Dir(std::cos(angle), std::sin(angle), 0)),
                           std::sin(1.7 * angle));
        matrix.SetTranslationPart(gp_Vec(i % columns, row, 0) * SCREW_SPACING);
        builder.Add(assembly, part.Moved(matrix));
    }
    Message::DefaultMessenger()->ChangePrinters().Clear(); /* or it prints on standard output */
    STEPControl_Writer writer;
    Interface_Static::SetIVal("write.step.assembly", count > 1);
    return writer.Transfer(count > 1 ? assembly : part, STEPControl_AsIs) == IFSelect_RetDone &&
           writer.Write(path) == IFSelect_RetDone;
}
