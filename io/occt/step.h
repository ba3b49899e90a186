/* What the parts of the STEP reader share. */
#ifndef KNOTWORK_IO_OCCT_STEP_H
#define KNOTWORK_IO_OCCT_STEP_H

#include "io/occt/products.h"
#include "io/occt/report.h"

#include <Interface_Graph.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <StepVisual_StyledItem.hxx>

using Entity = Handle(Standard_Transient);

/* The entities that one refers to, and those that refer to it. */
std::vector<Entity> references_of(const Interface_Graph &graph, const Entity &entity);
std::vector<Entity> users_of(const Interface_Graph &graph, const Entity &entity);

/* The shape that the transfer made of an entity, or a null one. */
TopoDS_Shape shape_of(const XSControl_Reader &reader, const Entity &entity);

/* step_losses.cpp: after the transfer. `text` is what was parsed. */
void report_step_losses(const XSControl_Reader &reader, std::string_view text,
                        const Report &report);

/* step_styles.cpp: before the transfer, which crashes on a surface style that lacks its content. */
void repair_styles(const XSControl_Reader &reader);

/* A style that holds only for some instances of a product. OpenCASCADE 7.6 would
 * give it to all of them or to none. */
struct ContextStyle {
    std::vector<Entity> context; /* what names the instances */
    Entity item;                 /* what is styled */
    Colors colors;
    std::vector<TDF_Label> path; /* these two once it is located */
    TopoDS_Shape shape;
};

/* Takes such styles out of the model, before the transfer. */
std::vector<ContextStyle> take_context_styles(const XSControl_Reader &reader);

/* After the transfer. False if the context is not among the instances. */
bool locate_context_style(const STEPCAFControl_Reader &reader, ContextStyle &style);

#endif
