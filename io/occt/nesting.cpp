#include "io/occt/nesting.h"

#include "io/occt/report.h"

#include <IGESData_IGESEntity.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
#include <StepBasic_ProductDefinition.hxx>
#include <StepRepr_NextAssemblyUsageOccurrence.hxx>
#include <StepRepr_PropertyDefinition.hxx>
#include <StepRepr_Representation.hxx>
#include <StepRepr_ShapeRepresentationRelationship.hxx>
#include <StepShape_ShapeDefinitionRepresentation.hxx>
#include <XSControl_WorkSession.hxx>

#include <algorithm>
#include <vector>

namespace {

/* Entities have the model's numbers, from 1. Number 0 is the file itself. */
class Nesting {
  public:
    enum class Fault {
        none,
        circle,
        too_deep,
        too_many
    };

    explicit Nesting(int entities) : nodes(static_cast<size_t>(entities) + 1) {
    }

    void add(int whole, int part) {
        at(whole).parts.push_back(part);
        at(part).is_part = true;
    }

    /* The same for numbers that are 0 where the file names no entity. */
    void tie(int whole, int part) {
        if (whole > 0 && part > 0) {
            add(whole, part);
        }
    }

    /* A face or a curve counts as one item, whatever it is made of. */
    void set_item(int entity) {
        at(entity).is_item = true;
    }

    bool has_parts(int entity) {
        return !at(entity).parts.empty();
    }

    bool is_part(int entity) {
        return at(entity).is_part;
    }

    /* Looks at `entity` and all that is within it. `culprit` is then where a fault was seen. */
    Fault check(int entity, int &culprit, int depth = 0);

  private:
    struct Node {
        std::vector<int> parts;
        bool is_item = false, is_part = false, is_on_path = false;
        int height = 0; /* 0 until it has been checked */
        size_t items = 0;
    };
    std::vector<Node> nodes;

    Node &at(int entity) {
        return nodes[static_cast<size_t>(entity)];
    }
};

Nesting::Fault Nesting::check(int entity, int &culprit, int depth) {
    Node &node = at(entity);
    culprit = entity;
    if (node.is_on_path) {
        return Fault::circle;
    }
    if (depth + node.height > KW_MAX_CAD_DEPTH) {
        return Fault::too_deep;
    }
    if (node.height > 0) {
        return Fault::none;
    }
    node.is_on_path = true;
    int below = 0;
    size_t items = 0;
    for (const int part : node.parts) {
        if (const Fault fault = check(part, culprit, depth + 1); fault != Fault::none) {
            return fault;
        }
        below = std::max(below, at(part).height);
        items += at(part).items;
    }
    culprit = entity;
    node.is_on_path = false;
    node.height = below + 1;
    /* An empty assembly counts too, since placing it takes time. */
    node.items = node.is_item || (items == 0 && !node.parts.empty()) ? 1 : items;
    return node.items > KW_MAX_CAD_ITEMS ? Fault::too_many : Fault::none;
}

[[noreturn]] void refuse(Nesting::Fault fault, const std::string &place) {
    if (fault == Nesting::Fault::circle) {
        throw Refusal{KW_ERROR_FORMAT, "the file is broken: " + place + " is a part of itself"};
    }
    if (fault == Nesting::Fault::too_deep) {
        throw Refusal{KW_ERROR_LIMIT, place + " is nested past the limit of " +
                                          std::to_string(KW_MAX_CAD_DEPTH) + " deep"};
    }
    throw Refusal{KW_ERROR_LIMIT, place + " expands past the limit of " +
                                      std::to_string(KW_MAX_CAD_ITEMS) + " faces and curves"};
}

void nest_references(const Interface_Graph &graph, int whole, Nesting &nesting) {
    for (const Interface_EntityIterator part = graph.Shareds(graph.Entity(whole)); part.More();
         part.Next()) {
        nesting.add(whole, graph.EntityNumber(part.Value()));
    }
}

int number_of(const Interface_Graph &graph, const Handle(Standard_Transient) & entity) {
    return entity ? graph.EntityNumber(entity) : 0;
}

void nest_step_entity(const Interface_Graph &graph, int number, Nesting &nesting) {
    const Handle(Standard_Transient) &entity = graph.Entity(number);
    if (entity->IsKind("StepShape_Face") || entity->IsKind("StepShape_Edge") ||
        entity->IsKind("StepGeom_Curve") || entity->IsKind("StepGeom_Surface")) {
        nesting.set_item(number);
    }
    if (entity->IsKind("StepShape_TopologicalRepresentationItem") ||
        entity->IsKind("StepGeom_GeometricRepresentationItem") ||
        entity->IsKind("StepShape_ShapeRepresentation") || entity->IsKind("StepRepr_MappedItem") ||
        entity->IsKind("StepRepr_RepresentationMap")) {
        nest_references(graph, number, nesting);
    } else if (const auto use = Handle(StepRepr_NextAssemblyUsageOccurrence)::DownCast(entity)) {
        nesting.tie(number_of(graph, use->RelatingProductDefinition()),
                    number_of(graph, use->RelatedProductDefinition()));
    }
}

void tie_product_to_shape(const Interface_Graph &graph, int number, Nesting &nesting) {
    const auto link =
        Handle(StepShape_ShapeDefinitionRepresentation)::DownCast(graph.Entity(number));
    const auto shape = link ? link->Definition().PropertyDefinition() : nullptr;
    const int product = shape ? number_of(graph, shape->Definition().ProductDefinition()) : 0;
    if (product > 0 && !nesting.is_part(product)) {
        nesting.add(0, product);
    }
    /* An assembly's own shape may name its parts a second time. */
    if (product > 0 && !nesting.has_parts(product)) {
        nesting.tie(product, number_of(graph, link->UsedRepresentation()));
    }
}

/* A product's shape is often only a frame, related either way round to one that has the solids. */
void tie_related_shapes(const Interface_Graph &graph, int number, Nesting &nesting) {
    const auto link =
        Handle(StepRepr_ShapeRepresentationRelationship)::DownCast(graph.Entity(number));
    if (!link || link->IsKind("StepRepr_RepresentationRelationshipWithTransformation")) {
        return;
    }
    const int first = number_of(graph, link->Rep1()), second = number_of(graph, link->Rep2());
    if (nesting.is_part(first) && !nesting.is_part(second)) {
        nesting.tie(first, second);
    } else if (nesting.is_part(second) && !nesting.is_part(first)) {
        nesting.tie(second, first);
    }
}

void nest_iges_entity(const Interface_Graph &graph, int number, Nesting &nesting) {
    enum {
        MATRIX = 124,
        SOLID = 186,
        FIRST_ANNOTATION = 200,
        SUBFIGURE = 308,
        GROUP = 402,
        INSTANCE = 408,
        FACE = 510,
        SHELL = 514
    };
    const auto entity = Handle(IGESData_IGESEntity)::DownCast(graph.Entity(number));
    const int type = entity->TypeNumber(), form = entity->FormNumber();
    const bool is_group = type == GROUP && (form == 1 || form == 7 || form == 14 || form == 15);
    const bool is_shape = type < FIRST_ANNOTATION || type == FACE;
    if (is_shape && type != MATRIX && type != SOLID) {
        nesting.set_item(number);
    }
    if (is_shape || is_group || type == SUBFIGURE || type == INSTANCE || type == SHELL) {
        nest_references(graph, number, nesting);
    }
}

void add_if_free(const Interface_Graph & /* graph */, int number, Nesting &nesting) {
    if (!nesting.is_part(number)) {
        nesting.add(0, number);
    }
}

using Pass = void (*)(const Interface_Graph &, int, Nesting &);

void check_after(const XSControl_Reader &reader, std::initializer_list<Pass> passes) {
    const Interface_Graph &graph = reader.WS()->Graph();
    Nesting nesting(graph.Size());
    for (const Pass pass : passes) {
        for (int i = 1; i <= graph.Size(); i++) {
            pass(graph, i, nesting);
        }
    }
    for (int i = graph.Size(), culprit = 0; i >= 0; i--) {
        if (const Nesting::Fault fault = nesting.check(i, culprit); fault != Nesting::Fault::none) {
            refuse(fault, culprit > 0 ? place_of(reader, graph.Entity(culprit)) : "the file");
        }
    }
}

} // namespace

void check_step_nesting(const XSControl_Reader &reader) {
    check_after(reader, {nest_step_entity, tie_product_to_shape, tie_related_shapes});
}

void check_iges_nesting(const XSControl_Reader &reader) {
    check_after(reader, {nest_iges_entity, add_if_free});
}
