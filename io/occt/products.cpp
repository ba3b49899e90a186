#include "io/occt/products.h"

#include "io/occt/names.h"
#include "io/occt/report.h"

#include <Quantity_ColorRGBA.hxx>
#include <TDF_LabelSequence.hxx>
#include <TDataStd_Name.hxx>
#include <TopExp_Explorer.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>

#include <algorithm>
#include <cmath>

Rgba rgba_of(const Quantity_Color &color, double opacity) {
    double channels[4] = {0, 0, 0, opacity >= 0 && opacity <= 1 ? opacity : 1};
    color.Values(channels[0], channels[1], channels[2], Quantity_TOC_sRGB);
    uint32_t rgba = 0;
    for (const double channel : channels) {
        rgba = rgba << 8 | static_cast<uint8_t>(std::lround(255 * channel));
    }
    return rgba;
}

Handle(TDocStd_Document) make_document() {
    Handle(TDocStd_Document) document = new TDocStd_Document("BinXCAF");
    XCAFDoc_DocumentTool::Set(document->Main(), false);
    XCAFDoc_DocumentTool::SetLengthUnit(document, 0.001); /* in metres */
    return document;
}

namespace {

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
    return is_kind || name.rfind("=>", 0) == 0 ? "" : unescape_bytes(name);
}

Attributes attributes_of(const TDF_Label &label) {
    const Handle(XCAFDoc_ColorTool) tool = XCAFDoc_DocumentTool::ColorTool(label);
    const auto color = [&](XCAFDoc_ColorType type) {
        Quantity_ColorRGBA found;
        const bool has_color =
            tool->GetColor(label, type, found) || tool->GetColor(label, XCAFDoc_ColorGen, found);
        return has_color ? rgba_of(found.GetRGB(), type == XCAFDoc_ColorSurf ? found.Alpha() : 1)
                         : std::nullopt;
    };
    return {name_of(label),
            {color(XCAFDoc_ColorSurf), color(XCAFDoc_ColorCurv)},
            !tool->IsVisible(label)};
}

size_t count_items(const TopoDS_Shape &shape) {
    size_t count = 0;
    for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next()) {
        count++;
    }
    for (TopExp_Explorer curve(shape, TopAbs_EDGE, TopAbs_FACE); curve.More(); curve.Next()) {
        count++;
    }
    return count;
}

bool holds(const Instance &outer, const Instance *inner) {
    const std::vector<const Instance *> &list = outer.product->instances;
    return std::find(list.begin(), list.end(), inner) != list.end();
}

} // namespace

void DocumentReader::link(const TDF_Label &label, Product &file) {
    Product *product = &file;
    if (file.instances.size() == 1 && file.instances[0]->location.Form() == gp_Identity) {
        /* The graph owns it, and it is not constant. */
        product = const_cast<Product *>(file.instances[0]->product);
    }
    const Attributes outer = attributes_of(label);
    product->name = outer.name.empty() ? product->name : outer.name;
    product->colors = product->colors.over(outer.colors);
    product->is_hidden |= outer.is_hidden;
    products.Bind(label, product);
}

Product &DocumentReader::read_product(const TDF_Label &label) {
    if (Product *const *known = products.Seek(label)) {
        return **known;
    }
    Product &product = graph.products.emplace_back();
    static_cast<Attributes &>(product) = attributes_of(label);
    TDF_LabelSequence children;
    if (XCAFDoc_ShapeTool::GetComponents(label, children)) {
        for (const TDF_Label &child : children) {
            add_instance(child, product);
        }
    } else {
        product.shape = XCAFDoc_ShapeTool::GetShape(label);
        product.item_count = count_items(product.shape);
        XCAFDoc_ShapeTool::GetSubShapes(label, children);
        for (const TDF_Label &child : children) {
            product.subshapes.Bind(XCAFDoc_ShapeTool::GetShape(child), attributes_of(child));
        }
    }
    products.Bind(label, &product);
    return product;
}

/* Each file was held to the limits before OpenCASCADE expanded it. Links multiply those counts. */
void DocumentReader::add_instance(const TDF_Label &label, Product &assembly) {
    Instance &instance = graph.instances.emplace_back();
    TDF_Label placed = label;
    if (XCAFDoc_ShapeTool::GetReferredShape(label, placed)) {
        static_cast<Attributes &>(instance) = attributes_of(label);
        instance.location = XCAFDoc_ShapeTool::GetLocation(label).Transformation();
    }
    Product &product = read_product(placed);
    product.use_count++;
    instance.product = &product;
    instances.Bind(label, &instance);
    assembly.instances.push_back(&instance);
    assembly.item_count += std::max<size_t>(product.item_count, 1); /* placing takes time too */
    assembly.height = std::max(assembly.height, product.height + 1);
    if (assembly.height > KW_MAX_CAD_DEPTH) {
        throw Refusal{KW_ERROR_LIMIT, "the assembly is nested past the limit of " +
                                          std::to_string(KW_MAX_CAD_DEPTH) + " deep"};
    }
    if (assembly.item_count > KW_MAX_CAD_ITEMS) {
        throw Refusal{KW_ERROR_LIMIT, "the assembly expands past the limit of " +
                                          std::to_string(KW_MAX_CAD_ITEMS) + " faces and curves"};
    }
}

Product &DocumentReader::read(const Handle(TDocStd_Document) & document) {
    TDF_LabelSequence roots;
    XCAFDoc_DocumentTool::ShapeTool(document->Main())->GetFreeShapes(roots);
    Product &file = graph.products.emplace_back();
    for (const TDF_Label &root : roots) {
        add_instance(root, file);
    }
    return file;
}

void DocumentReader::add_override(const std::vector<TDF_Label> &path,
                                  const Recoloring &recoloring) {
    std::vector<Instance *> steps;
    for (const TDF_Label &label : path) {
        if (!instances.IsBound(label)) {
            return; /* it is not placed, so there is nothing to colour */
        }
        steps.push_back(instances.Find(label));
    }
    if (steps.size() > 1 && !holds(*steps[0], steps[1])) {
        std::reverse(steps.begin(), steps.end());
    }
    if (!recolorings.IsBound(recoloring.shape)) {
        recolorings.Bind(recoloring.shape, {});
    }
    std::vector<const Recoloring *> &known = recolorings.ChangeFind(recoloring.shape);
    auto same = std::find_if(known.begin(), known.end(), [&](const Recoloring *other) {
        return other->colors == recoloring.colors;
    });
    if (same == known.end()) {
        same = known.insert(same, &graph.recolorings.emplace_back(recoloring));
    }
    steps.at(0)->overrides.push_back({{steps.begin() + 1, steps.end()}, *same});
}
