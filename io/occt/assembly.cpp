#include "io/occt/assembly.h"

#include "io/occt/report.h"
#include "io/occt/shapes.h"

#include <TopoDS_Iterator.hxx>
#include <gp_Ax2.hxx>

#include <algorithm>
#include <cassert>
#include <map>
#include <tuple>
#include <utility>

namespace {

/* Where the walk down the instances has come to. */
struct Context : Inherited {
    std::vector<Override> overrides; /* with what is left of their paths */
};

/* The scene or the part that is being filled. */
struct Holder {
    kw_scene *scene;
    bool has_objects = false;
    /* A scene's own splines come before its objects, so those that follow one get a part. */
    kw_scene *late_splines = nullptr;
};

/* How the splines under a product come by their colours. */
struct ColorUse {
    bool inherits_face = false, inherits_curve = false; /* some take the product's */
    bool has_own = false;                               /* some do not */

    /* Adds what is under something that has `colors` of its own. */
    void add(const ColorUse &inner, const Colors &colors) {
        inherits_face |= inner.inherits_face && !colors.face;
        inherits_curve |= inner.inherits_curve && !colors.curve;
        has_own |= inner.has_own || (inner.inherits_face && colors.face) ||
                   (inner.inherits_curve && colors.curve);
    }
};

ColorUse color_use_of(const Product &product, const TopoDS_Shape &shape) {
    ColorUse inner{shape.ShapeType() == TopAbs_FACE, shape.ShapeType() == TopAbs_EDGE}, use;
    if (!inner.inherits_face && !inner.inherits_curve) {
        for (TopoDS_Iterator child(shape); child.More(); child.Next()) {
            inner.add(color_use_of(product, child.Value()), {});
        }
    }
    const Attributes *own = product.subshapes.Seek(shape);
    use.add(inner, own ? own->colors : Colors{});
    return use;
}

/* Passes into an instance. Its colour wins over its product's, and the product's name over its
 * own, which is often only a number. */
void enter(const Instance &instance, Context &context) {
    const Product &product = *instance.product;
    context.placement *= instance.location;
    context.colors = instance.colors.over(product.colors.over(context.colors));
    context.name = instance.name.empty() ? context.name : instance.name;
    context.name = product.name.empty() ? context.name : product.name;
    std::vector<Override> reached = instance.overrides;
    for (const auto &[path, recoloring] : context.overrides) {
        assert(!path.empty());
        if (path[0] == &instance) {
            reached.push_back({{path.begin() + 1, path.end()}, recoloring});
        }
    }
    context.overrides.clear();
    for (const Override &next : reached) {
        const TopoDS_Shape &shape = next.recoloring->shape;
        if (!next.path.empty()) {
            context.overrides.push_back(next);
        } else if (shape.IsNull() || shape.IsPartner(product.shape)) {
            context.colors = next.recoloring->colors.over(context.colors);
        } else {
            context.recolorings.push_back(next.recoloring);
        }
    }
}

class AssemblySender {
  public:
    explicit AssemblySender(const kwi_cad_request &given) : request(given), shapes(given) {
    }

    void send(const Product &file) {
        /* A file of one body needs no tree. */
        if (file.instances.size() == 1 && !has_objects(*file.instances[0]->product)) {
            only_body = file.instances[0];
        }
        Holder top{request.scene};
        fill(file, {}, top);
        place_late_splines(top);
    }

  private:
    /* A product is one part, except where an object cannot give an instance its colours, or where
     * it is mirrored. This is all that tells such variants apart. */
    using Variant = std::tuple<const Product *, bool, Rgba, Rgba, std::vector<const void *>>;

    const kwi_cad_request &request;
    ShapeSender shapes;
    const Instance *only_body = nullptr;
    std::map<Variant, kw_scene *> parts;
    std::map<const Product *, ColorUse> color_uses;

    /* OpenCASCADE also makes products of what is only a group of shapes, or a loose surface. */
    bool is_object(const Instance &instance) const {
        const Product &product = *instance.product;
        const TopAbs_ShapeEnum kind =
            product.shape.IsNull() ? TopAbs_COMPOUND : product.shape.ShapeType();
        const bool is_loose =
            kind == TopAbs_FACE || (request.format == KW_FORMAT_IGES && kind > TopAbs_SOLID);
        const bool is_group =
            product.use_count == 1 && product.name.empty() && instance.name.empty();
        return request.keeps_parts && &instance != only_body && !is_loose && !is_group;
    }

    bool has_objects(const Product &product) const {
        return request.keeps_parts &&
               std::any_of(product.instances.begin(), product.instances.end(),
                           [&](const Instance *inner) {
                               return is_object(*inner) || has_objects(*inner->product);
                           });
    }

    ColorUse color_use(const Product &product) {
        if (const auto known = color_uses.find(&product); known != color_uses.end()) {
            return known->second;
        }
        ColorUse use = product.shape.IsNull() ? ColorUse{} : color_use_of(product, product.shape);
        for (const Instance *inner : product.instances) {
            use.add(color_use(*inner->product), inner->colors.over(inner->product->colors));
            use.has_own |= !inner->overrides.empty();
        }
        return color_uses[&product] = use;
    }

    /* Gives the context the product's own colours wherever an object can make up for that. The
     * result is the colour that the object then needs. */
    Rgba move_color_to_object(const Product &product, Context &context) {
        const ColorUse use = color_use(product);
        Colors &colors = context.colors;
        colors.face = use.inherits_face ? colors.face : product.colors.face;
        colors.curve = use.inherits_curve ? colors.curve : product.colors.curve;
        const bool is_one_color =
            !use.has_own && context.overrides.empty() && context.recolorings.empty() &&
            (!use.inherits_face || !use.inherits_curve || colors.face == colors.curve);
        if (colors == product.colors || !is_one_color) {
            return {};
        }
        const Rgba color = use.inherits_face ? colors.face : colors.curve;
        colors = product.colors;
        return color;
    }

    kw_scene *add_part(const std::string &name) const {
        kw_scene *part = nullptr;
        require(request, request.add_part(request.user, name.c_str(), &part));
        return part;
    }

    /* The part is filled before anything places it, so that no totals above it need updating. */
    kw_scene *part_for(const Product &product, const Context &context) {
        std::vector<const void *> styles(context.recolorings.begin(), context.recolorings.end());
        for (const Override &pending : context.overrides) {
            styles.insert(styles.end(), pending.path.begin(), pending.path.end());
            styles.push_back(pending.recoloring);
        }
        const bool mirrored = is_mirror(context.placement);
        kw_scene *&part =
            parts[{&product, mirrored, context.colors.face, context.colors.curve, styles}];
        if (!part) {
            const std::string name = context.name.empty() ? "part" : context.name;
            Holder holder{add_part(mirrored ? name + " (mirrored)" : name)};
            fill(product, context, holder);
            place_late_splines(holder);
            part = holder.scene;
        }
        return part;
    }

    void place_late_splines(Holder &holder) const {
        if (holder.late_splines) {
            kw_object object{};
            object.size = sizeof object;
            object.part = std::exchange(holder.late_splines, nullptr);
            require(request, request.add_object(request.user, holder.scene, &object));
        }
    }

    /* A mirror goes into the part, whose faces swap u and v to point outward as in a flat copy. */
    void add_object(const Instance &instance, Context context, Holder &holder) {
        gp_Trsf matrix = std::exchange(context.placement, {});
        if (is_mirror(matrix)) {
            context.placement.SetMirror(gp_Ax2({0, 0, 0}, {1, 0, 0}));
            matrix *= context.placement;
        }
        const Rgba color = move_color_to_object(*instance.product, context);
        place_late_splines(holder);
        kw_object object{};
        object.size = sizeof object;
        object.name = instance.name.empty() ? nullptr : instance.name.c_str();
        object.part = part_for(*instance.product, context);
        for (int i = 0; i < 16; i++) {
            object.matrix[i] = i % 4 < 3 ? matrix.Value(1 + i % 4, 1 + i / 4) : i == 15;
        }
        object.has_color = color.has_value();
        object.color = color_of(color.value_or(0));
        require(request, request.add_object(request.user, holder.scene, &object));
        holder.has_objects = true;
    }

    void fill(const Product &product, Context context, Holder &holder) {
        if (!product.shape.IsNull() && product.item_count > 0) {
            if (holder.has_objects && !holder.late_splines) {
                holder.late_splines = add_part("loose geometry");
            }
            shapes.send(product, context, holder.has_objects ? holder.late_splines : holder.scene);
        }
        context.is_in_mirror = is_mirror(context.placement);
        for (const Instance *instance : product.instances) {
            if (is_left_out(request, *instance) || is_left_out(request, *instance->product)) {
                continue;
            }
            Context inner = context;
            enter(*instance, inner);
            if (is_object(*instance)) {
                add_object(*instance, inner, holder);
            } else {
                inner.is_repeated |= instance->product->use_count > 1;
                fill(*instance->product, inner, holder);
            }
        }
    }
};

} // namespace

void send_assembly(const Product &file, const kwi_cad_request &request) {
    AssemblySender(request).send(file);
}
