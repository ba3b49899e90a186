/* The operating system's side of the module, on POSIX. */
#include "io/occt/report.h"
#include "io/occt/system.h"

#include <OSD.hxx>

#include <csignal>
#include <sys/mman.h>

namespace {

/* All that OpenCASCADE takes over. The first four are crashes. */
constexpr size_t CRASH_COUNT = 4, SIGNAL_COUNT = 8;
constexpr int SIGNALS[SIGNAL_COUNT] = {SIGSEGV, SIGBUS, SIGFPE,  SIGILL,
                                       SIGHUP,  SIGINT, SIGQUIT, SIGSYS};

FILE *open_unnamed() {
#ifdef __linux__
    return fdopen(memfd_create("knotwork", MFD_CLOEXEC), "w");
#else
    return std::tmpfile();
#endif
}

} // namespace

struct CrashHandlers::Saved {
    struct sigaction handlers[SIGNAL_COUNT] {};

    void restore_from(size_t first) const {
        for (size_t i = first; i < SIGNAL_COUNT; i++) {
            sigaction(SIGNALS[i], &handlers[i], nullptr);
        }
    }
};

CrashHandlers::CrashHandlers() : saved(std::make_unique<Saved>()) {
    for (size_t i = 0; i < SIGNAL_COUNT; i++) {
        sigaction(SIGNALS[i], nullptr, &saved->handlers[i]);
    }
    OSD::SetSignal(OSD_SignalMode_Set, false);
    saved->restore_from(CRASH_COUNT); /* Ctrl-C and the like stay the host's */
}

CrashHandlers::~CrashHandlers() {
    saved->restore_from(0);
}

TemporaryFile::TemporaryFile(std::string_view bytes) : file(open_unnamed(), std::fclose) {
    if (!file || std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size() ||
        std::fseek(file.get(), 0, SEEK_SET) != 0) {
        throw Refusal{KW_ERROR_SYSTEM, "cannot make a temporary copy for OpenCASCADE"};
    }
    path = "/dev/fd/" + std::to_string(fileno(file.get()));
}
