/* All that the module asks of the operating system. posix.cpp and windows.cpp implement it. */
#ifndef KNOTWORK_IO_OCCT_SYSTEM_H
#define KNOTWORK_IO_OCCT_SYSTEM_H

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

/* While one exists, OpenCASCADE turns a crash into an exception. The host program's own handlers
 * are then put back. */
class CrashHandlers {
  public:
    CrashHandlers();
    ~CrashHandlers();
    CrashHandlers(const CrashHandlers &) = delete;
    CrashHandlers &operator=(const CrashHandlers &) = delete;

  private:
    struct Saved;
    std::unique_ptr<Saved> saved;
};

/* Bytes that can be opened by `path` for as long as this lasts, and that leave nothing behind. */
struct TemporaryFile {
    std::unique_ptr<FILE, int (*)(FILE *)> file;
    std::string path;

    explicit TemporaryFile(std::string_view bytes);
};

#endif
