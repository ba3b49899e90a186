/* The module's entry: OpenCASCADE reads the file into a document, and what it lost is counted. */
#include "io/occt/assembly.h"
#include "io/occt/guard.h"
#include "io/occt/nesting.h"
#include "io/occt/refusal.h"

#include <IGESBasic_SingularSubfigure.hxx>
#include <IGESBasic_SubfigureDef.hxx>
#include <IGESCAFControl_Reader.hxx>
#include <IGESData_IGESEntity.hxx>
#include <IGESData_IGESModel.hxx>
#include <IGESGeom_TransformationMatrix.hxx>
#include <Interface_Check.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
#include <STEPCAFControl_ExternFile.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <Standard_ErrorHandler.hxx>
#include <StepShape_FaceSurface.hxx>
#include <TColStd_HArray2OfReal.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TDocStd_Document.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <gp_GTrsf.hxx>

#include <cstdio>
#include <cstring>
#include <memory>
#include <sstream>
#include <sys/mman.h>

namespace {

/* The first fault that can change a shape, or NULL. Rhino leaves STEP's labels unset, and IGES lets
 * a Global section end early. */
const char *first_fault(const Handle(Interface_Check) & check) {
    for (int i = 1; i <= check->NbFails(); i++) {
        const char *fault = check->CFail(i);
        if (!std::strstr(fault, "not a quoted String") &&
            !std::strstr(fault, "Global Section : Incorrect number")) {
            return fault + std::strspn(fault, " ");
        }
    }
    return nullptr;
}

void count_faults(const XSControl_Reader &reader, const kwi_cad_request &request) {
    const Handle(Interface_InterfaceModel) model = reader.Model();
    if (const char *fault = first_fault(model->GlobalCheck())) {
        request.lose(request.user, KWI_CAD_ENTITY, fault);
    }
    for (int i = 1; i <= model->NbEntities(); i++) {
        if (const char *fault = first_fault(model->Check(i, true))) {
            const std::string cause = place_of(reader, model->Value(i)) + ": " + fault;
            request.lose(request.user, KWI_CAD_ENTITY, cause.c_str());
        }
    }
}

/* The entities that OpenCASCADE parsed and then made no shape of. */
void count_dropped(const XSControl_Reader &reader, const kwi_cad_request &request) {
    const Handle(Interface_InterfaceModel) model = reader.Model();
    const Handle(Transfer_TransientProcess) results =
        reader.WS()->TransferReader()->TransientProcess();
    for (int i = 1; results && i <= model->NbEntities(); i++) {
        const Handle(Standard_Transient) &entity = model->Value(i);
        const Handle(Transfer_Binder) result = results->Find(entity);
        const bool is_face = entity->IsKind(STANDARD_TYPE(StepShape_FaceSurface));
        const char *fault = result ? first_fault(result->Check()) : nullptr;
        if (result && result->HasResult()) {
            continue;
        }
        /* An exception in IGES leaves no more trace than an empty result. */
        const bool is_lost = fault || (result && request.format == KW_FORMAT_IGES);
        if (is_face || (is_lost && !first_fault(model->Check(i, true)))) {
            const std::string cause = place_of(reader, entity) + ": " +
                                      (fault ? fault : "OpenCASCADE made no shape of it");
            request.lose(request.user, is_face ? KWI_CAD_FACE : KWI_CAD_ENTITY, cause.c_str());
        }
    }
}

void read_step(const kwi_cad_request &request, Handle(TDocStd_Document) & document) {
    STEPCAFControl_Reader reader;
    reader.SetGDTMode(false);
    reader.SetViewMode(false);
    reader.SetPropsMode(false);
    reader.SetMatMode(false);
    std::istringstream text(std::string(request.bytes, request.size));
    if (reader.ChangeReader().ReadStream(request.name, text) != IFSelect_RetDone) {
        throw Refusal{KW_ERROR_FORMAT, "the file is broken: its text is not valid STEP"};
    }
    check_step_nesting(reader.Reader());
    count_faults(reader.Reader(), request);
    reader.Transfer(document);
    count_dropped(reader.Reader(), request);
    for (const Handle(STEPCAFControl_ExternFile) & file : reader.ExternFiles()) {
        if (!file->GetTransferStatus()) {
            request.lose(request.user, KWI_CAD_PART, file->GetName()->ToCString());
        }
    }
}

/* OpenCASCADE reads IGES only from a path. */
void parse_iges(const kwi_cad_request &request, IGESCAFControl_Reader &reader) {
#ifdef __linux__
    FILE *opened = fdopen(memfd_create("iges", MFD_CLOEXEC), "w");
#else
    FILE *opened = std::tmpfile();
#endif
    const std::unique_ptr<FILE, int (*)(FILE *)> file(opened, std::fclose);
    if (!file || std::fwrite(request.bytes, 1, request.size, opened) != request.size ||
        std::fseek(opened, 0, SEEK_SET) != 0) {
        throw Refusal{KW_ERROR_SYSTEM, "cannot make a temporary copy for OpenCASCADE"};
    }
    const std::string path = "/dev/fd/" + std::to_string(fileno(opened));
    if (reader.ReadFile(path.c_str()) != IFSelect_RetDone) {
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

void read_iges(const kwi_cad_request &request, Handle(TDocStd_Document) & document) {
    IGESCAFControl_Reader reader;
    const ScopedSetting splines_as_given("read.iges.bspline.continuity", 0);
    const ScopedSetting only_visible("read.iges.onlyvisible", request.hidden_too ? 0 : 1);
    reader.SetReadVisible(!request.hidden_too);
    parse_iges(request, reader);
    check_iges_nesting(reader);
    count_faults(reader, request);
    if (!request.hidden_too) {
        leave_out_construction(reader, request);
    }
    move_scales_to_matrices(reader.IGESModel());
    reader.Transfer(document);
    count_dropped(reader, request);
}

void read_file(const kwi_cad_request &request) {
    Handle(TDocStd_Document) document = new TDocStd_Document("BinXCAF");
    XCAFDoc_DocumentTool::Set(document->Main(), false);
    XCAFDoc_DocumentTool::SetLengthUnit(document, 0.001); /* in metres */
    (request.format == KW_FORMAT_STEP ? read_step : read_iges)(request, document);
    send_document(document->Main(), request);
}

kw_status fail(const kwi_cad_request &request, kw_status status, const char *start,
               const char *rest = "") {
    std::snprintf(request.error->message, sizeof request.error->message, "%s%s", start, rest);
    return status;
}

} // namespace

extern "C" __attribute__((visibility("default"))) kw_status
knotwork_occt_read_1(const kwi_cad_request *request) {
    try {
        const ProcessState guard;
        OCC_CATCH_SIGNALS
        read_file(*request);
        return KW_OK;
    } catch (const Refusal &refusal) {
        return fail(*request, refusal.status, refusal.cause.c_str());
    } catch (const Standard_Failure &failure) {
        return fail(*request, KW_ERROR_FORMAT, "the file is broken: ", cause_of(failure).c_str());
    } catch (const std::bad_alloc &) {
        return fail(*request, KW_ERROR_MEMORY, "out of memory");
    } catch (...) {
        return fail(*request, KW_ERROR_FORMAT, "the file is broken: OpenCASCADE gave up on it");
    }
}
