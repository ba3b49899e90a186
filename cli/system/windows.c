/* system.h for Windows 10 of 2019 and later. windows.manifest makes UTF-8 the process's code page,
 * so the arguments, the environment and the narrow calls below all use it. */
#include "cli/system/system.h"

#define WIN32_LEAN_AND_MEAN
#include <fcntl.h>
#include <io.h>
#include <process.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

/* Asks the C runtime to expand *.dxf, which Windows's shells leave to the program. */
int _dowildcard = -1; /* NOLINT(bugprone-reserved-identifier) */

static UINT console_code_page;

static void restore_console(void) {
    fflush(stdout);
    SetConsoleOutputCP(console_code_page);
}

void system_set_up_process(void) {
    _setmode(_fileno(stdout), _O_BINARY);
    console_code_page = GetConsoleOutputCP();
    if (console_code_page && SetConsoleOutputCP(CP_UTF8)) {
        atexit(restore_console);
    }
}

void system_silence_drivers(void) {
}

/* Microsoft's own adapters are the software one and that of a remote desktop. */
bool system_has_gpu(void) {
    DISPLAY_DEVICEA adapter = {.cb = sizeof adapter};
    for (DWORD i = 0; EnumDisplayDevicesA(NULL, i, &adapter, 0); i++) {
        if (strncmp(adapter.DeviceString, "Microsoft", 9) != 0) {
            return true;
        }
    }
    return false;
}

bool system_stderr_is_terminal(void) {
    DWORD mode = 0;
    return GetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), &mode);
}

size_t system_printable_length(const char *text, size_t size, uint32_t *character) {
    for (int length = 1; length <= 4 && (size_t)length <= size; length++) {
        wchar_t wide[2];
        WORD type = 0;
        const int count = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, length, wide, 2);
        if (count > 0) {
            *character = wide[0];
            GetStringTypeW(CT_CTYPE1, wide, 1, &type);
            return type & C1_CNTRL || wide[0] == 0x2028 || wide[0] == 0x2029 ? 0 : (size_t)length;
        }
    }
    return 0;
}

const char *system_file_name(const char *path) {
    for (const char *mark; (mark = strpbrk(path, "/\\:"));) {
        path = mark + 1;
    }
    return path;
}

/* False if the path names nothing, or nothing on a disk. The narrow calls stop at MAX_PATH, and the
 * prefix lifts that limit from a path with a drive. */
static bool facts_of(const char *path, DWORD access, BY_HANDLE_FILE_INFORMATION *facts) {
    wchar_t given[PATH_SIZE], prefixed[4 + PATH_SIZE] = L"\\\\?\\", *full = prefixed + 4;
    if (!MultiByteToWideChar(CP_UTF8, 0, path, -1, given, PATH_SIZE) ||
        GetFullPathNameW(given, PATH_SIZE, full, NULL) >= PATH_SIZE) {
        return false;
    }
    HANDLE file = CreateFileW(full[1] == L':' ? prefixed : full, access,
                              FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                              OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
    if (file == INVALID_HANDLE_VALUE) {
        return false;
    }
    const bool found =
        GetFileType(file) == FILE_TYPE_DISK && GetFileInformationByHandle(file, facts);
    CloseHandle(file);
    return found;
}

file_info system_file_info(const char *path) {
    BY_HANDLE_FILE_INFORMATION facts, unused;
    if (!facts_of(path, 0, &facts)) {
        return (file_info){0};
    }
    return (file_info){.exists = true,
                       .is_folder = facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY,
                       .is_readable = facts_of(path, GENERIC_READ, &unused),
                       .size = (uint64_t)facts.nFileSizeHigh << 32 | facts.nFileSizeLow};
}

bool system_is_same_file(const char *input, const char *output) {
    BY_HANDLE_FILE_INFORMATION source, target;
    return facts_of(output, 0, &target) && !(target.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) &&
           (input ? facts_of(input, 0, &source)
                  : GetFileInformationByHandle(GetStdHandle(STD_INPUT_HANDLE), &source)) &&
           source.dwVolumeSerialNumber == target.dwVolumeSerialNumber &&
           source.nFileIndexHigh == target.nFileIndexHigh &&
           source.nFileIndexLow == target.nFileIndexLow;
}

/* A file that Windows keeps in its cache if it can (T), and deletes when it is closed (D). */
FILE *system_open_memory_stream(char **bytes, size_t *size) {
    char folder[MAX_PATH + 1], path[MAX_PATH];
    *bytes = NULL;
    *size = 0;
    return GetTempPathA(sizeof folder, folder) && GetTempFileNameA(folder, "kw", 0, path)
               ? fopen(path, "w+bTD")
               : NULL;
}

bool system_flush_memory_stream(FILE *stream, char **bytes, size_t *size) {
    const int64_t length = _ftelli64(stream);
    char *grown = length >= 0 ? realloc(*bytes, (size_t)length + 1) : NULL;
    if (!grown) {
        return false;
    }
    *bytes = grown;
    *size = _fseeki64(stream, 0, SEEK_SET) == 0 ? fread(grown, 1, (size_t)length, stream) : 0;
    grown[*size] = '\0';
    return *size == (size_t)length && _fseeki64(stream, 0, SEEK_END) == 0;
}

typedef struct task {
    task_fn *run;
    void *user;
} task;

static unsigned __stdcall run_task(void *argument) {
    const task *work = argument;
    work->run(work->user);
    return 0;
}

bool system_run_together(task_fn *background, task_fn *foreground, void *user) {
    task work = {background, user};
    HANDLE thread = (HANDLE)_beginthreadex(NULL, 0, run_task, &work, 0, NULL);
    if (!thread) {
        return false;
    }
    foreground(user);
    WaitForSingleObject(thread, INFINITE);
    CloseHandle(thread);
    return true;
}

bool system_command_path(char path[PATH_SIZE]) {
    const DWORD length = GetModuleFileNameA(NULL, path, PATH_SIZE);
    return length > 0 && length < PATH_SIZE;
}

const char system_path_list_separator[] = ";";

void *system_load_symbol(const char *path, const char *symbol, const char **cause) {
    HMODULE module = LoadLibraryA(path);
    void *address = module ? (void *)GetProcAddress(module, symbol) : NULL;
    *cause = address  ? NULL
             : module ? "it is of another version of knotwork"
                      : "Windows cannot load it, or a DLL that it needs";
    return address;
}
