/* One product's faces and curves, converted and sent to the io library. */
#ifndef KNOTWORK_IO_OCCT_SHAPES_H
#define KNOTWORK_IO_OCCT_SHAPES_H

#include "io/occt/bridge.h"
#include "io/occt/nurbs.h"
#include "io/occt/products.h"
#include "io/occt/versions.h"

#include <TopTools_IndexedMapOfShape.hxx>
#include <TopTools_MapOfShape.hxx>

/* A solid, or a shell that is in none, while its faces are sent. */
struct Body {
    explicit Body(const TopoDS_Shape &shape);

    uint32_t face_count = 0, next_face = 0;
    TopTools_IndexedMapOfShape edges; /* numbered from 1 */
};

/* What a shape takes from all that holds it. */
struct Inherited {
    gp_Trsf placement;
    bool is_in_mirror = false; /* as place_face takes it */
    bool is_repeated = false;  /* it will be sent again, so its conversion is worth keeping */
    Body *body = nullptr;
    std::string name;
    Colors colors;
    std::vector<const Recoloring *> recolorings; /* later ones win */
};

inline bool is_mirror(const gp_Trsf &move) {
    return move.VectorialPart().Determinant() < 0;
}

inline kw_color color_of(uint32_t rgba) {
    return {static_cast<uint8_t>(rgba >> 24), static_cast<uint8_t>(rgba >> 16),
            static_cast<uint8_t>(rgba >> 8), static_cast<uint8_t>(rgba)};
}

/* Whether it is hidden and is not asked for. If so that is reported. */
bool is_left_out(const kwi_cad_request &request, const Attributes &attributes);

class ShapeSender {
  public:
    explicit ShapeSender(const kwi_cad_request &given) : request(given) {
    }

    void send(const Product &from, const Inherited &inherited, kw_scene *to);

  private:
    const kwi_cad_request &request;
    NCollection_DataMap<TopoDS_Shape, Face, OrientedShapeHasher> converted;

    /* Of the present call of `send`. */
    const Product *product = nullptr;
    kw_scene *holder = nullptr;
    TopTools_MapOfShape sent_edges;

    template <typename Work>
    void attempt(kwi_cad_loss kind, const Inherited &from, const Work &work);
    void check(kw_status status) const;
    Face placed_face(const TopoDS_Face &shape, const Inherited &from);
    void send_face(const TopoDS_Face &shape, const Inherited &from);
    void send_shape(const TopoDS_Shape &shape, Inherited from);
};

#endif
