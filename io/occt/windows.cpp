/* The operating system's side of the module, on Windows. */
#include "io/occt/report.h"
#include "io/occt/system.h"

#include <OSD.hxx>
#include <TCollection_AsciiString.hxx>

#include <csignal>
#include <io.h>
#include <windows.h>

namespace {

constexpr size_t SIGNAL_COUNT = 3;
constexpr int SIGNALS[SIGNAL_COUNT] = {SIGSEGV, SIGFPE, SIGILL};

/* Others can open it by name only if it is not to be deleted on closing, so that is done here. */
int close_and_delete(FILE *file) {
    wchar_t name[MAX_PATH + 8];
    const DWORD length = GetFinalPathNameByHandleW(
        reinterpret_cast<HANDLE>(_get_osfhandle(_fileno(file))), name, MAX_PATH + 8, 0);
    const int result = std::fclose(file);
    if (length > 0 && length < MAX_PATH + 8) {
        DeleteFileW(name);
    }
    return result;
}

} // namespace

struct CrashHandlers::Saved {
    void (*handlers[SIGNAL_COUNT])(int){};
    LPTOP_LEVEL_EXCEPTION_FILTER filter = nullptr;
};

CrashHandlers::CrashHandlers() : saved(std::make_unique<Saved>()) {
    for (size_t i = 0; i < SIGNAL_COUNT; i++) {
        saved->handlers[i] = std::signal(SIGNALS[i], SIG_DFL);
    }
    saved->filter = SetUnhandledExceptionFilter(nullptr);
    OSD::SetSignal(OSD_SignalMode_Set, false);
}

CrashHandlers::~CrashHandlers() {
    SetUnhandledExceptionFilter(saved->filter);
    for (size_t i = 0; i < SIGNAL_COUNT; i++) {
        std::signal(SIGNALS[i], saved->handlers[i]);
    }
}

TemporaryFile::TemporaryFile(std::string_view bytes) : file(nullptr, close_and_delete) {
    wchar_t folder[MAX_PATH + 1], name[MAX_PATH];
    if (GetTempPathW(MAX_PATH + 1, folder) && GetTempFileNameW(folder, L"kw", 0, name)) {
        file.reset(_wfopen(name, L"wbT"));
    }
    if (!file || std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size() ||
        std::fflush(file.get()) != 0) {
        throw Refusal{KW_ERROR_SYSTEM, "cannot make a temporary copy for OpenCASCADE"};
    }
    path = TCollection_AsciiString(name).ToCString(); /* as UTF-8 */
}
