/* What the picture of a STEP file loses. OpenCASCADE complains of every entity that strays from its
 * schemas, and most of those are headers, styles, fonts and tolerances. So a complaint counts only
 * if a product's shape or position is built from that entity. */
#include "io/occt/step.h"

#include <Interface_InterfaceModel.hxx>
#include <StepBasic_ProductDefinition.hxx>
#include <StepData_UndefinedEntity.hxx>
#include <StepRepr_PropertyDefinition.hxx>
#include <StepRepr_Representation.hxx>
#include <StepShape_ShapeDefinitionRepresentation.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include <algorithm>
#include <cstdlib>
#include <cstring>

namespace {

bool is_any(const Entity &entity, std::initializer_list<const char *> kinds) {
    return std::any_of(kinds.begin(), kinds.end(),
                       [&](const char *kind) { return entity->IsKind(kind); });
}

/* The types of an entity that OpenCASCADE does not know, as the file spells them; or "". */
std::string unknown_types(const Entity &entity) {
    std::string types;
    for (auto at = Handle(StepData_UndefinedEntity)::DownCast(entity); at; at = at->Next()) {
        types += (types.empty() ? "" : " ") + std::string(at->StepType());
    }
    return types;
}

/* A pcurve is not: the edge is projected anew if that is lost. */
bool gives_shape(const Entity &entity) {
    const std::string_view type = entity->DynamicType()->Name();
    if (has_any(type, {"StepVisual_", "StepGeom_Pcurve"})) {
        return false;
    }
    if (is_any(entity, {"StepBasic_NamedUnit", "StepBasic_MeasureWithUnit"})) {
        return has_any(type, {"Length", "PlaneAngle", "_MeasureWithUnit"});
    }
    return is_any(
        entity, {"StepGeom_GeometricRepresentationItem", "StepShape_TopologicalRepresentationItem",
                 "StepShape_ShapeRepresentation", "StepRepr_MappedItem",
                 "StepRepr_RepresentationMap", "StepRepr_RepresentationContext",
                 "StepRepr_ShapeRepresentationRelationship", "StepRepr_ItemDefinedTransformation"});
}

/* Whether it gives a product its shape, or an instance its position; or gives a solid to something
 * that cannot be read. */
bool is_root(const Entity &entity) {
    const auto link = Handle(StepShape_ShapeDefinitionRepresentation)::DownCast(entity);
    const auto shape = link ? link->Definition().PropertyDefinition() : nullptr;
    if (link && !link->Definition().Value() && link->UsedRepresentation()) {
        return link->UsedRepresentation()->IsKind("StepShape_AdvancedBrepShapeRepresentation");
    }
    return (shape && shape->IsKind("StepRepr_ProductDefinitionShape") &&
            shape->Definition().ProductDefinition()) ||
           is_any(entity, {"StepRepr_NextAssemblyUsageOccurrence",
                           "StepShape_ContextDependentShapeRepresentation"});
}

/* Labels, and fields that only describe what the numbers already say. */
const char *shape_fault(const Handle(Interface_Check) & check) {
    return first_fault(check, {"not a quoted String", "name)", "description)",
                               "reference_designator)", "curve_form)", "surface_form)",
                               "knot_spec)", "self_intersect)", "closed_curve)", "u_closed)",
                               "v_closed)", "associated_geometry)", "master_representation)",
                               "transition)", "dimensions)", "space_dimension)", "uncertainty"});
}

bool loses_color(const Entity &entity, const Handle(Interface_Check) & check) {
    return entity->IsKind("StepVisual_ColourRgb")
               ? shape_fault(check) != nullptr
               : entity->IsKind("StepVisual_SurfaceStyleUsage") &&
                     first_fault(check, {"side)", "surface_side"});
}

/* Whether it may also hold annotations, or meshes, which are counted apart. */
bool is_list(const Entity &entity) {
    return !entity->IsKind("StepRepr_RepresentationItem") ||
           entity->IsKind("StepShape_GeometricSet");
}

bool names_exact_shape(std::string_view types) {
    return has_any(types, {"SOLID", "BREP", "SHELL", "FACE", "CURVE", "WIRE", "LENGTH_UNIT",
                           "TRANSFORMATION", "SHAPE_REPRESENTATION", "REPRESENTATION_CONTEXT"}) &&
           !has_any(types, {"TESSELLATED", "TRIANGULATED", "ANNOTATION", "STYLE", "SOLID_ANGLE"});
}

/* For such as "Parameter n0.3 (face_geometry) : Entity has illegal type". */
std::string in_plain_words(const std::string &fault) {
    const size_t open = fault.find('('), close = fault.find(')');
    if (fault.rfind("Parameter", 0) != 0 || close == std::string::npos || close < open) {
        return fault;
    }
    std::string field = fault.substr(open + 1, close - open - 1);
    field.erase(0, field.find('.') + 1); /* the name of the type that it comes from */
    std::replace(field.begin(), field.end(), '_', ' ');
    return "what it gives for its " + field + " is missing or not valid";
}

class LossFinder {
  public:
    LossFinder(const XSControl_Reader &given, const Report &to)
        : reader(given), report(to), graph(given.WS()->Graph()),
          results(given.WS()->TransferReader()->TransientProcess()) {
    }

    void report_shapes() const {
        /* The faces of a shape that no product has are missing too. */
        std::vector<bool> explained = no_marks(), in_shapes = no_marks(), in_products = no_marks();
        for (int i = 1; i <= graph.Size(); i++) {
            if (graph.Entity(i)->IsKind("StepShape_ShapeRepresentation")) {
                mark(graph.Entity(i), in_shapes);
            } else if (is_root(graph.Entity(i))) {
                mark(graph.Entity(i), in_products);
            }
        }
        for (int i = 1; i <= graph.Size(); i++) {
            const Entity &entity = graph.Entity(i);
            if (in_shapes[index(entity)] && entity->IsKind("StepShape_FaceSurface") &&
                !has_result(entity)) {
                report_face(entity, explained);
            }
        }
        for (int i = 1; i <= graph.Size(); i++) {
            const Entity &entity = graph.Entity(i);
            if (in_products[index(entity)] && !explained[index(entity)]) {
                if (const std::string fault = fault_of(entity); !fault.empty()) {
                    report.lose(KWI_CAD_ENTITY, fault);
                }
            }
        }
    }

    void report_meshes_and_colors() const {
        for (int i = 1; i <= graph.Size(); i++) {
            const Entity &entity = graph.Entity(i);
            if (is_mesh_body(entity) && !repeats_exact_shape(entity)) {
                report.lose(KWI_CAD_MESH, place_of(reader, entity));
            } else if (loses_color(entity, reader.Model()->Check(i, true)) &&
                       !users_of(graph, entity).empty()) {
                report.lose(KWI_CAD_COLOR, place_of(reader, entity));
            }
        }
    }

  private:
    const XSControl_Reader &reader;
    const Report &report;
    const Interface_Graph &graph;
    Handle(Transfer_TransientProcess) results;

    std::vector<bool> no_marks() const {
        return std::vector<bool>(static_cast<size_t>(graph.Size()) + 1);
    }

    size_t index(const Entity &entity) const {
        return static_cast<size_t>(graph.EntityNumber(entity));
    }

    bool has_result(const Entity &entity) const {
        const Handle(Transfer_Binder) result = results ? results->Find(entity) : nullptr;
        return result && result->HasResult();
    }

    /* Marks the entity and what its shape is built from, and returns those that were not marked. */
    std::vector<Entity> mark(const Entity &start, std::vector<bool> &marks) const {
        std::vector<Entity> found;
        const auto add = [&](const Entity &entity) {
            if (!marks[index(entity)]) {
                marks[index(entity)] = true;
                found.push_back(entity);
            }
        };
        add(start);
        for (size_t next = 0; next < found.size();) {
            const Entity entity = found[next++];
            for (const Entity &inner : references_of(graph, entity)) {
                if (gives_shape(inner)) {
                    add(inner);
                }
            }
            if (entity->IsKind("StepShape_ShapeRepresentation")) {
                for (const Entity &user : users_of(graph, entity)) {
                    if (user->IsKind("StepRepr_ShapeRepresentationRelationship")) {
                        add(user);
                    }
                }
            }
        }
        return found;
    }

    /* "" if it has none. */
    std::string fault_of(const Entity &entity) const {
        const char *fault = shape_fault(reader.Model()->Check(graph.EntityNumber(entity), true));
        if (fault && std::strstr(fault, "illegal type")) {
            for (const Entity &inner : references_of(graph, entity)) {
                const std::string types = unknown_types(inner);
                if (!types.empty() && (!is_list(entity) || names_exact_shape(types))) {
                    return place_of(reader, inner) + " is of a type that is not read, " + types;
                }
                fault = types.empty() ? fault : nullptr;
            }
        }
        if (const Handle(Transfer_Binder) result = results ? results->Find(entity) : nullptr;
            !fault && result && !result->HasResult()) {
            fault = shape_fault(result->Check());
        }
        return fault ? describe_entity(reader, entity) + ": " + in_plain_words(fault) : "";
    }

    /* The innermost fault is the likeliest cause. */
    void report_face(const Entity &face, std::vector<bool> &explained) const {
        std::string cause = "OpenCASCADE made no shape of it";
        for (const Entity &inner : mark(face, explained)) {
            const std::string fault = fault_of(inner);
            cause = fault.empty() ? cause : fault;
        }
        report.lose(KWI_CAD_FACE, place_of(reader, face) + ": " + cause);
    }

    /* Annotations are triangulated too, but lie in geometric sets. */
    bool is_mesh_body(const Entity &entity) const {
        const std::string types = unknown_types(entity);
        /* OpenCASCADE knows these types from 7.7 on. */
        if (has_any(types, {"TESSELLATED_SOLID", "TESSELLATED_SHELL"}) ||
            is_any(entity, {"StepVisual_TessellatedSolid", "StepVisual_TessellatedShell"})) {
            return !references_of(graph, entity).empty();
        }
        const std::vector<Entity> users =
            has_any(types, {"TRIANGULATED_"}) ||
                    is_any(entity,
                           {"StepVisual_TessellatedFace", "StepVisual_TessellatedSurfaceSet"})
                ? users_of(graph, entity)
                : std::vector<Entity>();
        return std::any_of(users.begin(), users.end(), [](const Entity &user) {
            return user->IsKind("StepShape_ShapeRepresentation") ||
                   has_any(unknown_types(user), {"SHAPE_REPRESENTATION"});
        });
    }

    /* A mesh, or each of its faces, may link to the B-rep that it was made from. */
    bool repeats_exact_shape(const Entity &mesh) const {
        const auto links_to_shape = [&](const Entity &entity) {
            const std::vector<Entity> links = references_of(graph, entity);
            return std::any_of(links.begin(), links.end(),
                               [&](const Entity &link) { return has_result(link); });
        };
        const std::vector<Entity> faces = references_of(graph, mesh);
        return links_to_shape(mesh) || std::any_of(faces.begin(), faces.end(), links_to_shape);
    }
};

/* An entity that does not parse is dropped, and whatever refers to it has a fault. Nothing refers
 * to the entities that tie an assembly together, so those are found by their text. */
void report_syntax_errors(const Handle(Interface_Check) & check, std::string_view text,
                          const Report &report) {
    size_t at = 0;
    long line = 1;
    for (int i = 1; i <= check->NbFails(); i++) {
        const char *place = std::strstr(check->CFail(i), "Line ");
        /* OpenCASCADE 7.6 counts the lines from 2. */
        const long wanted = place ? std::strtol(place + std::strlen("Line "), nullptr, 10) - 1 : 0;
        if (wanted < line) {
            continue;
        }
        for (; line < wanted && at < text.size(); at++) {
            line += text[at] == '\n';
        }
        const size_t start = text.rfind(';', at) + 1, end = text.find(';', text.find('\n', at) - 2);
        if (has_any(text.substr(start, end - start),
                    {"SHAPE_DEFINITION_REPRESENTATION", "SHAPE_REPRESENTATION_RELATIONSHIP",
                     "CONTEXT_DEPENDENT_SHAPE", "NEXT_ASSEMBLY_USAGE"})) {
            report.lose(KWI_CAD_ENTITY, "line " + std::to_string(line) + " is not valid STEP");
        }
    }
}

} // namespace

void report_step_losses(const XSControl_Reader &reader, std::string_view text,
                        const Report &report) {
    report_syntax_errors(reader.Model()->GlobalCheck(), text, report);
    const LossFinder finder(reader, report);
    finder.report_shapes();
    finder.report_meshes_and_colors();
}
