/* IGES: what OpenCASCADE needs changed before it makes shapes, and what it then loses. */
#include "io/occt/names.h"
#include "io/occt/nesting.h"
#include "io/occt/process_state.h"
#include "io/occt/readers.h"
#include "io/occt/report.h"

#include <IGESBasic_Name.hxx>
#include <IGESBasic_SingularSubfigure.hxx>
#include <IGESBasic_SubfigureDef.hxx>
#include <IGESCAFControl_Reader.hxx>
#include <IGESData_IGESEntity.hxx>
#include <IGESData_IGESModel.hxx>
#include <IGESGeom_TransformationMatrix.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
#include <TColStd_HArray2OfReal.hxx>
#include <TCollection_HAsciiString.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <gp_GTrsf.hxx>

namespace {

/* By the type numbers of IGES 5.3, section 4: geometry, topology, subfigures and groups. The others
 * are annotations, definitions of styles, views and properties. */
bool is_shape(const IGESData_IGESEntity &entity) {
    const int type = entity.TypeNumber(), form = entity.FormNumber();
    const bool is_annotation = type == 106 && form >= 20 && form <= 40;
    const bool is_group = type == 402 && (form == 1 || form == 7 || form == 14 || form == 15);
    return (type >= 100 && type < 200 && !is_annotation) || (type >= 502 && type <= 514) ||
           type == 308 || type == 408 || is_group;
}

/* The fields of a directory entry that shape nothing, and the pointers after the parameters. */
const char *shape_fault(const Handle(Interface_Check) & check) {
    return first_fault(check, {"Font", "Level", "View", "Label", "Color", "Line Weight",
                               "Associativit", "Propert"});
}

void report_losses(const IGESCAFControl_Reader &reader, const Report &report) {
    const Handle(IGESData_IGESModel) model = reader.IGESModel();
    const Handle(Transfer_TransientProcess) results =
        reader.WS()->TransferReader()->TransientProcess();
    const Handle(Interface_Check) header = model->GlobalCheck();
    for (int i = 1; i <= header->NbFails(); i++) {
        /* Of the Global section, only these change the geometry. */
        if (has_any(header->CFail(i), {"Unit", "Scale", "Delimit"})) {
            report.lose(KWI_CAD_ENTITY, header->CFail(i));
        }
    }
    for (int i = 1; i <= model->NbEntities(); i++) {
        const Handle(IGESData_IGESEntity) entity = model->Entity(i);
        const Handle(Transfer_Binder) result = results ? results->Find(entity) : nullptr;
        const char *fault = shape_fault(model->Check(i, true));
        if (!fault && result && !result->HasResult()) {
            /* An exception leaves no more trace than an empty result. */
            fault = first_fault(result->Check(), {});
            fault = fault ? fault : "OpenCASCADE made no shape of it";
        }
        if (fault && is_shape(*entity)) {
            report.lose(KWI_CAD_ENTITY, describe_entity(reader, entity) + ": " + fault);
        }
    }
}

void escape_names(const Handle(IGESData_IGESModel) & model) {
    const auto escape = [](const Handle(TCollection_HAsciiString) & name) {
        if (name) {
            const std::string escaped = escape_bytes(name->ToCString());
            name->Clear();
            name->AssignCat(escaped.c_str());
        }
    };
    for (int i = 1; i <= model->NbEntities(); i++) {
        const Handle(IGESData_IGESEntity) entity = model->Entity(i);
        escape(entity->ShortLabel());
        if (const auto property = Handle(IGESBasic_Name)::DownCast(entity)) {
            escape(property->Value());
        } else if (const auto subfigure = Handle(IGESBasic_SubfigureDef)::DownCast(entity)) {
            escape(subfigure->Name());
        }
    }
}

/* OpenCASCADE reads IGES only from a path. */
void parse(const kwi_cad_file &file, IGESCAFControl_Reader &reader) {
    const TemporaryFile copy({file.bytes, file.size});
    if (reader.ReadFile(copy.path.c_str()) != IFSelect_RetDone) {
        throw Refusal{KW_ERROR_FORMAT, "the file is broken: its records are not valid IGES"};
    }
}

/* OpenCASCADE draws whatever no other entity uses, even a construction curve that is marked as a
 * part of something else. Blanking that leaves it out. */
void leave_out_construction(const IGESCAFControl_Reader &reader, const kwi_cad_request &request) {
    const Handle(IGESData_IGESModel) model = reader.IGESModel();
    const Interface_Graph &graph = reader.WS()->Graph();
    for (int i = 1; i <= model->NbEntities(); i++) {
        const Handle(IGESData_IGESEntity) entity = model->Entity(i);
        if (graph.Sharings(entity).NbEntities() > 0) {
            continue;
        }
        const int type = entity->TypeNumber(), owned = entity->SubordinateStatus();
        const bool is_curve = (type >= 100 && type <= 112 && type != 108) || type == 126 ||
                              type == 130 || type == 141 || type == 142;
        if (is_curve && (owned % 2 == 1 || entity->UseFlag() == 5)) {
            entity->InitStatus(1, owned, entity->UseFlag(), entity->HierarchyStatus());
        } else if (entity->BlankStatus() == 1) {
            request.lose(request.user, KWI_CAD_HIDDEN, place_of(reader, entity).c_str());
        }
    }
}

/* OpenCASCADE 7.6 drops an instance that has a scale factor, yet takes a matrix that scales. */
void move_scales_to_matrices(const Handle(IGESData_IGESModel) & model) {
    for (int i = 1; i <= model->NbEntities(); i++) {
        const auto instance = Handle(IGESBasic_SingularSubfigure)::DownCast(model->Entity(i));
        if (!instance || !instance->HasScaleFactor() || instance->ScaleFactor() == 1) {
            continue;
        }
        const double s = instance->ScaleFactor();
        gp_GTrsf whole = instance->Location();
        whole.Multiply(gp_GTrsf(gp_Mat(s, 0, 0, 0, s, 0, 0, 0, s), instance->Translation()));
        const Handle(TColStd_HArray2OfReal) values = new TColStd_HArray2OfReal(1, 3, 1, 4);
        for (int k = 0; k < 12; k++) {
            values->SetValue(1 + k / 4, 1 + k % 4, whole.Value(1 + k / 4, 1 + k % 4));
        }
        const Handle(IGESGeom_TransformationMatrix) matrix = new IGESGeom_TransformationMatrix;
        matrix->Init(values);
        instance->Init(instance->Subfigure(), {0, 0, 0}, false, 1);
        instance->InitTransf(matrix);
    }
}

} // namespace

const Product &read_iges(const kwi_cad_request &request, ProductGraph &graph) {
    Handle(TDocStd_Document) document = make_document();
    IGESCAFControl_Reader reader;
    const ScopedSetting splines_as_given("read.iges.bspline.continuity", 0);
    const ScopedSetting only_visible("read.iges.onlyvisible", request.hidden_too ? 0 : 1);
    reader.SetReadVisible(!request.hidden_too);
    reader.SetLayerMode(false);
    parse(request.file, reader);
    check_iges_nesting(reader);
    if (!request.hidden_too) {
        leave_out_construction(reader, request);
    }
    move_scales_to_matrices(reader.IGESModel());
    escape_names(reader.IGESModel());
    reader.Transfer(document);
    report_losses(reader, {request, ""});
    return DocumentReader(graph).read(document);
}
