/* The module's entry, which lets no exception out. */
#include "io/occt/assembly.h"
#include "io/occt/process_state.h"
#include "io/occt/readers.h"
#include "io/occt/report.h"

#include <Standard_ErrorHandler.hxx>

#include <cstdio>

namespace {

void read_file(const kwi_cad_request &request) {
    ProductGraph graph;
    send_assembly((request.format == KW_FORMAT_STEP ? read_step : read_iges)(request, graph),
                  request);
}

kw_status fail(const kwi_cad_request &request, kw_status status, const char *start,
               const char *rest = "") {
    std::snprintf(request.error->message, sizeof request.error->message, "%s%s", start, rest);
    return status;
}

} // namespace

extern "C" KW_API kw_status knotwork_occt_read_3(const kwi_cad_request *request) {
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
