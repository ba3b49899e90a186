/* OpenCASCADE keeps its settings, its messages and its signal handlers in the process. These set
 * them for one reading, and then put back what the host program had. */
#ifndef KNOTWORK_IO_OCCT_PROCESS_STATE_H
#define KNOTWORK_IO_OCCT_PROCESS_STATE_H

#include "io/occt/system.h"

#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Message_SequenceOfPrinters.hxx>
#include <Standard_CLocaleSentry.hxx>

#include <cfenv>
#include <mutex>
#include <optional>

class ProcessState {
  public:
    ProcessState() : printers(Message::DefaultMessenger()->Printers()) {
        std::fegetenv(&arithmetic);
        handlers.emplace(); /* which also changes the floating-point environment */
        Message::DefaultMessenger()->ChangePrinters().Clear();
    }
    ~ProcessState() {
        std::fesetenv(&arithmetic);
        Message::DefaultMessenger()->ChangePrinters().Append(printers);
    }
    ProcessState(const ProcessState &) = delete;
    ProcessState &operator=(const ProcessState &) = delete;

  private:
    static inline std::mutex one_at_a_time;

    std::lock_guard<std::mutex> lock{one_at_a_time};
    Standard_CLocaleSentry locale;
    Message_SequenceOfPrinters printers;
    std::fenv_t arithmetic{};
    std::optional<CrashHandlers> handlers;
};

/* A setting exists only once a reader of its format has been made. */
class ScopedSetting {
  public:
    ScopedSetting(const char *key, int value) : name(key), before(Interface_Static::IVal(key)) {
        Interface_Static::SetIVal(name, value);
    }
    ~ScopedSetting() {
        Interface_Static::SetIVal(name, before);
    }
    ScopedSetting(const ScopedSetting &) = delete;
    ScopedSetting &operator=(const ScopedSetting &) = delete;

  private:
    const char *name;
    int before;
};

#endif
