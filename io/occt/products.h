/* A file's product structure. A product is a shape, or an assembly of instances of other products.
 * The graph has no cycles, and takes in the files that are linked. */
#ifndef KNOTWORK_IO_OCCT_PRODUCTS_H
#define KNOTWORK_IO_OCCT_PRODUCTS_H

#include "io/occt/versions.h"

#include <NCollection_DataMap.hxx>
#include <Quantity_Color.hxx>
#include <TDF_Label.hxx>
#include <TDocStd_Document.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS_Shape.hxx>
#include <gp_Trsf.hxx>

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <vector>

using Rgba = std::optional<uint32_t>; /* 0xRRGGBBAA, in sRGB */

Rgba rgba_of(const Quantity_Color &color, double opacity);

struct Colors {
    Rgba face, curve;

    /* These, where they are set, and otherwise those of `base`. */
    Colors over(const Colors &base) const {
        return {face ? face : base.face, curve ? curve : base.curve};
    }
    bool operator==(const Colors &other) const {
        return face == other.face && curve == other.curve;
    }
};

/* What the file says of a product, an instance, or a solid, face or edge. */
struct Attributes {
    std::string name; /* "" for none */
    Colors colors;
    bool is_hidden = false;
};

/* New colours for one shape, or with a null shape for a whole instance. */
struct Recoloring {
    TopoDS_Shape shape;
    Colors colors;
};

struct Instance;
struct Product;

/* A recolouring that holds only in the context of an instance, and under it along `path`. */
struct Override {
    std::vector<const Instance *> path; /* outermost first */
    const Recoloring *recoloring;
};

struct Instance : Attributes {
    const Product *product = nullptr;
    gp_Trsf location;
    std::vector<Override> overrides;
};

struct Product : Attributes {
    TopoDS_Shape shape; /* null for an assembly */
    NCollection_DataMap<TopoDS_Shape, Attributes, TopTools_ShapeMapHasher> subshapes;
    std::vector<const Instance *> instances;
    size_t use_count = 0;  /* how many instances place it */
    size_t item_count = 0; /* the faces and curves that it expands to */
    int height = 0;        /* the most instances on a path down from it */
};

/* Owns all of the above. A deque keeps their addresses. */
struct ProductGraph {
    std::deque<Product> products;
    std::deque<Instance> instances;
    std::deque<Recoloring> recolorings;
};

Handle(TDocStd_Document) make_document();

/* Adds what is in one of OpenCASCADE's XCAF documents to the graph. */
class DocumentReader {
  public:
    explicit DocumentReader(ProductGraph &target) : graph(target) {
    }

    /* Before `read`: the empty product at `label` stands for what another file's `read` gave. */
    void link(const TDF_Label &label, Product &file);

    /* An unnamed assembly of all that nothing else places. Throws past the limits. */
    Product &read(const Handle(TDocStd_Document) & document);

    /* After `read`. `path` has the labels of instances, in order from either end. */
    void add_override(const std::vector<TDF_Label> &path, const Recoloring &recoloring);

  private:
    template <typename T> using LabelMap = NCollection_DataMap<TDF_Label, T, LabelHasher>;

    ProductGraph &graph;
    LabelMap<Product *> products;
    LabelMap<Instance *> instances;
    NCollection_DataMap<TopoDS_Shape, std::vector<const Recoloring *>, TopTools_ShapeMapHasher>
        recolorings; /* so that equal ones are stored once */

    Product &read_product(const TDF_Label &label);
    void add_instance(const TDF_Label &label, Product &assembly);
};

#endif
