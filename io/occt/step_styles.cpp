/* Styles of single instances. The CAx-IF's "Recommended Practices for Model Styling and
 * Organization" has two forms: a context_dependent_over_riding_styled_item that lists the
 * instances, and a presentation_style_by_context on a specified_higher_usage_occurrence. */
#include "io/occt/step.h"

#include <STEPConstruct_Styles.hxx>
#include <StepRepr_NextAssemblyUsageOccurrence.hxx>
#include <StepRepr_SpecifiedHigherUsageOccurrence.hxx>
#include <StepVisual_Colour.hxx>
#include <StepVisual_HArray1OfPresentationStyleAssignment.hxx>
#include <StepVisual_HArray1OfSurfaceStyleElementSelect.hxx>
#include <StepVisual_PresentationStyleAssignment.hxx>
#include <StepVisual_PresentationStyleByContext.hxx>
#include <StepVisual_SurfaceSideStyle.hxx>
#include <StepVisual_SurfaceStyleUsage.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <XSControl_WorkSession.hxx>

#include <algorithm>

namespace {

const char *const OCCURRENCE = "StepRepr_NextAssemblyUsageOccurrence";
const char *const HIGHER_OCCURRENCE = "StepRepr_SpecifiedHigherUsageOccurrence";

Entity first_of_kind(const std::vector<Entity> &list, const char *kind) {
    const auto found = std::find_if(list.begin(), list.end(),
                                    [&](const Entity &entity) { return entity->IsKind(kind); });
    return found == list.end() ? nullptr : *found;
}

/* The occurrence whose shape this represents: through a `link` and a product_definition_shape. */
Entity occurrence_of(const Interface_Graph &graph, const Entity &entity, const char *link,
                     const char *kind) {
    const Entity user = first_of_kind(users_of(graph, entity), link);
    const Entity shape =
        user ? first_of_kind(references_of(graph, user), "StepRepr_ProductDefinitionShape") : user;
    return shape ? first_of_kind(references_of(graph, shape), kind) : shape;
}

/* Adds the instances that an entity of a style's context names, outermost first. */
void add_context(const Interface_Graph &graph, const Entity &entity, std::vector<Entity> &context) {
    Entity found = entity;
    if (entity->IsKind("StepRepr_RepresentationRelationship")) {
        found = occurrence_of(graph, entity, "StepShape_ContextDependentShapeRepresentation",
                              OCCURRENCE);
    } else if (entity->IsKind("StepShape_ShapeRepresentation")) {
        found = occurrence_of(graph, entity, "StepShape_ShapeDefinitionRepresentation",
                              HIGHER_OCCURRENCE);
    }
    std::vector<Entity> steps;
    /* The bound on the length ends a cycle. */
    while (found && found->IsKind(HIGHER_OCCURRENCE) && steps.size() < KW_MAX_CAD_DEPTH) {
        const auto higher = Handle(StepRepr_SpecifiedHigherUsageOccurrence)::DownCast(found);
        steps.push_back(higher->NextUsage());
        found = higher->UpperUsage();
    }
    if (found && (found->IsKind(OCCURRENCE) || found->IsKind("StepRepr_MappedItem"))) {
        context.push_back(found);
        context.insert(context.end(), steps.rbegin(), steps.rend());
    }
}

/* The references are as parsed, so they have the kinds of context that OpenCASCADE rejects too. */
std::vector<Entity> context_of(const Interface_Graph &graph,
                               const Handle(StepVisual_StyledItem) & style) {
    const bool has_list = style->IsKind("StepVisual_ContextDependentOverRidingStyledItem");
    std::vector<Entity> listed, assigned;
    for (const Entity &entity : references_of(graph, style)) {
        if (entity->IsKind("StepVisual_PresentationStyleByContext")) {
            for (const Entity &inner : references_of(graph, entity)) {
                add_context(graph, inner, assigned);
            }
        } else if (has_list && entity != style->ItemAP242().Value()) {
            add_context(graph, entity, listed);
        }
    }
    return listed.empty() ? assigned : listed;
}

Colors colors_of(const STEPConstruct_Styles &styles, const Handle(StepVisual_StyledItem) & style) {
    Handle(StepVisual_Colour) surface, boundary, curve, rendering;
    double transparency = 0;
    bool is_component = false;
#if OCC_VERSION_HEX < 0x080000
    styles.GetColors(style, surface, boundary, curve, rendering, transparency, is_component);
#else
    STEPConstruct_RenderingProperties properties;
    styles.GetColors(style, surface, boundary, curve, properties, is_component);
    if (properties.IsDefined()) {
        rendering = STEPConstruct_Styles::EncodeColor(properties.SurfaceColor());
        transparency = properties.Transparency();
    }
#endif
    const auto decode = [](const Handle(StepVisual_Colour) & color, double opacity) {
        Quantity_Color value;
        return color && STEPConstruct_Styles::DecodeColor(color, value) ? rgba_of(value, opacity)
                                                                        : Rgba{};
    };
    return {decode(rendering ? rendering : surface, 1 - transparency),
            decode(curve ? curve : boundary, 1)};
}

} // namespace

void repair_styles(const XSControl_Reader &reader) {
    const Interface_Graph &graph = reader.WS()->Graph();
    for (int i = 1; i <= graph.Size(); i++) {
        const auto usage = Handle(StepVisual_SurfaceStyleUsage)::DownCast(graph.Entity(i));
        if (usage && !usage->Style()) {
            const Handle(StepVisual_SurfaceSideStyle) empty = new StepVisual_SurfaceSideStyle;
            empty->SetStyles(new StepVisual_HArray1OfSurfaceStyleElementSelect(1, 1));
            usage->SetStyle(empty);
        }
    }
}

std::vector<ContextStyle> take_context_styles(const XSControl_Reader &reader) {
    const Interface_Graph &graph = reader.WS()->Graph();
    const STEPConstruct_Styles styles(reader.WS());
    std::vector<ContextStyle> taken;
    for (int i = 1; i <= graph.Size(); i++) {
        const auto style = Handle(StepVisual_StyledItem)::DownCast(graph.Entity(i));
        if (!style || !style->Styles()) {
            continue;
        }
        const std::vector<Entity> context = context_of(graph, style);
        if (!context.empty()) {
            taken.push_back(
                {context, style->ItemAP242().Value(), colors_of(styles, style), {}, {}});
            const Handle(StepVisual_HArray1OfPresentationStyleAssignment) none =
                new StepVisual_HArray1OfPresentationStyleAssignment(1, 1);
            style->SetStyles(none);
        }
    }
    return taken;
}

bool locate_context_style(const STEPCAFControl_Reader &reader, ContextStyle &style) {
    const auto instance_label = [&](const TopoDS_Shape &shape) {
        const TDF_Label *label = reader.GetShapeLabelMap().Seek(shape);
        return label && XCAFDoc_ShapeTool::IsComponent(*label) ? label : nullptr;
    };
    for (const Entity &entity : style.context) {
        const TDF_Label *label = instance_label(shape_of(reader.Reader(), entity));
        if (!label) {
            return false;
        }
        style.path.push_back(*label);
    }
    style.shape = shape_of(reader.Reader(), style.item);
    if (style.item && style.item->IsKind("StepRepr_MappedItem")) {
        const TDF_Label *label = instance_label(style.shape);
        if (label && std::find(style.path.begin(), style.path.end(), *label) == style.path.end()) {
            style.path.push_back(*label);
        }
        style.shape = label ? TopoDS_Shape() : style.shape;
    }
    return !style.path.empty();
}
