/* OpenCASCADE keeps its settings, its messages and its signal handlers in the process. These set
 * them for one reading, and then put back what the host program had. */
#ifndef KNOTWORK_IO_OCCT_GUARD_H
#define KNOTWORK_IO_OCCT_GUARD_H

#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <OSD.hxx>
#include <Standard_CLocaleSentry.hxx>

#include <cfenv>
#include <csignal>
#include <mutex>

class ProcessState {
  public:
    ProcessState() : printers(Message::DefaultMessenger()->Printers()) {
        Message::DefaultMessenger()->ChangePrinters().Clear();
        std::fegetenv(&arithmetic);
        for (size_t i = 0; i < SIGNAL_COUNT; i++) {
            sigaction(SIGNALS[i], nullptr, &handlers[i]);
        }
        OSD::SetSignal(OSD_SignalMode_Set, false);
        restore_signals(FAULT_COUNT); /* Ctrl-C and the like stay the host's */
    }
    ~ProcessState() {
        restore_signals(0);
        std::fesetenv(&arithmetic);
        Message::DefaultMessenger()->ChangePrinters().Append(printers);
    }
    ProcessState(const ProcessState &) = delete;
    ProcessState &operator=(const ProcessState &) = delete;

  private:
    static constexpr size_t FAULT_COUNT = 4, SIGNAL_COUNT = 8;
    static constexpr int SIGNALS[SIGNAL_COUNT] = {SIGSEGV, SIGBUS, SIGFPE,  SIGILL,
                                                  SIGHUP,  SIGINT, SIGQUIT, SIGSYS};
    static inline std::mutex one_at_a_time;

    std::lock_guard<std::mutex> lock{one_at_a_time};
    Standard_CLocaleSentry locale;
    Message_SequenceOfPrinters printers;
    std::fenv_t arithmetic{};
    struct sigaction handlers[SIGNAL_COUNT] {};

    void restore_signals(size_t first) const {
        for (size_t i = first; i < SIGNAL_COUNT; i++) {
            sigaction(SIGNALS[i], &handlers[i], nullptr);
        }
    }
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
