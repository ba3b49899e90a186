/* The operating system's side of the io library, on Windows. Paths are UTF-8, whatever the host
 * program's code page, and those that it gives back have forward slashes. */
#include "io/system/system.h"

#include "cpu/base/array.h"
#include "io/system/read_all.h"

#define WIN32_LEAN_AND_MEAN
#include <locale.h>
#include <stdio.h>
#include <string.h>
#include <wchar.h>
#include <windows.h>

enum {
    PATH_LENGTH = sizeof(kwi_system_path),
    MOST_AT_ONCE = 1 << 30, /* bytes in one call, which counts them in 32 bits */
    SHARE_ALL = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE
};

typedef struct wide_path {
    wchar_t text[PATH_LENGTH];
} wide_path;

/* In the words that the other systems use. */
static const struct {
    DWORD code;
    kw_status status;
    const char *cause;
} causes[] = {
    {ERROR_FILE_NOT_FOUND, KW_ERROR_FILE, "no such file or folder"},
    {ERROR_PATH_NOT_FOUND, KW_ERROR_FILE, "no such file or folder"},
    {ERROR_DIRECTORY, KW_ERROR_FILE, "it is a folder, not a file"},
    {ERROR_INVALID_NAME, KW_ERROR_FILE, "Windows does not allow the name"},
    {ERROR_NO_UNICODE_TRANSLATION, KW_ERROR_FILE, "the name is not UTF-8"},
    {ERROR_FILENAME_EXCED_RANGE, KW_ERROR_FILE, "the name is too long"},
    {ERROR_INSUFFICIENT_BUFFER, KW_ERROR_FILE, "the name is too long"},
    {ERROR_NOT_ENOUGH_MEMORY, KW_ERROR_MEMORY, "out of memory"},
    {ERROR_ACCESS_DENIED, KW_ERROR_SYSTEM, "permission denied"},
    {ERROR_SHARING_VIOLATION, KW_ERROR_SYSTEM, "another program has it open"},
    {ERROR_WRITE_PROTECT, KW_ERROR_SYSTEM, "the file system is read-only"},
    {ERROR_DISK_FULL, KW_ERROR_SYSTEM, "no space is left, the disk is full"},
    {ERROR_BROKEN_PIPE, KW_ERROR_SYSTEM, "the pipe's reader has gone"},
    {ERROR_NO_DATA, KW_ERROR_SYSTEM, "the pipe's reader has gone"},
};

static kw_status fail_with_code(kw_error *error, DWORD code, const char *action) {
    for (size_t i = 0; i < KWI_COUNT_OF(causes); i++) {
        if (causes[i].code == code) {
            return KWI_FAIL(error, causes[i].status, "%s: %s", action, causes[i].cause);
        }
    }
    return KWI_FAIL(error, KW_ERROR_SYSTEM, "%s: Windows error %lu", action, code);
}

/* The functions that return a DWORD return 0 or a system error code. */
static DWORD code_of(BOOL succeeded) {
    return succeeded ? 0 : GetLastError();
}

static DWORD length_code(DWORD length) {
    return length < PATH_LENGTH ? code_of(length > 0) : ERROR_FILENAME_EXCED_RANGE;
}

/* The absolute path. A long one gets the prefix that lifts the limit of MAX_PATH. */
static DWORD widen(const char *path, wide_path *wide) {
    wide_path given, full;
    if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, given.text, PATH_LENGTH)) {
        return GetLastError();
    }
    const DWORD length = GetFullPathNameW(given.text, PATH_LENGTH, full.text, NULL);
    const DWORD code = length_code(length ? length + 8 : 0); /* with room for the prefix */
    if (code == 0) {
        /* A temporary name beside it may be this much longer. */
        const bool is_long = length + 40 >= MAX_PATH && full.text[2] != L'?',
                   is_share = full.text[0] == L'\\';
        wcscpy(wide->text, !is_long ? L"" : is_share ? L"\\\\?\\UNC" : L"\\\\?\\");
        wcscat(wide->text, full.text + (is_long && is_share));
    }
    return code;
}

static bool narrow(const wchar_t *wide, kwi_system_path *path) {
    const bool is_share = wcsncmp(wide, L"\\\\?\\UNC\\", 8) == 0;
    wide += is_share ? 6 : wcsncmp(wide, L"\\\\?\\", 4) == 0 ? 4 : 0;
    if (!WideCharToMultiByte(CP_UTF8, 0, wide, -1, path->text, PATH_LENGTH - 1, NULL, NULL)) {
        return false;
    }
    for (char *at = path->text; *at; at++) {
        *at = *at == '\\' || (is_share && at == path->text) ? '/' : *at;
    }
    return true;
}

static HANDLE open_existing(const wide_path *path, DWORD access) {
    return CreateFileW(path->text, access, SHARE_ALL, NULL, OPEN_EXISTING,
                       FILE_FLAG_BACKUP_SEMANTICS /* folders too */, NULL);
}

static bool is_folder(HANDLE file) {
    BY_HANDLE_FILE_INFORMATION facts;
    return GetFileInformationByHandle(file, &facts) &&
           facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY;
}

/* Goes past links, if the path leads somewhere. */
static void follow_links(wide_path *path) {
    HANDLE file = open_existing(path, 0);
    if (file != INVALID_HANDLE_VALUE) {
        wide_path real;
        if (length_code(GetFinalPathNameByHandleW(file, real.text, PATH_LENGTH, 0)) == 0) {
            *path = real;
        }
        CloseHandle(file);
    }
}

static kw_status read_some(void *file, char *bytes, size_t room, size_t *got, kw_error *error) {
    DWORD count = 0;
    const DWORD code = code_of(
        ReadFile(file, bytes, room < MOST_AT_ONCE ? (DWORD)room : MOST_AT_ONCE, &count, NULL));
    *got = count;
    return code == 0 || code == ERROR_BROKEN_PIPE ? KW_OK
                                                  : fail_with_code(error, code, "cannot be read");
}

static kw_status read_all(HANDLE file, kwi_buffer *content, kw_error *error) {
    LARGE_INTEGER size = {0};
    const bool is_regular = GetFileType(file) == FILE_TYPE_DISK && GetFileSizeEx(file, &size);
    return is_folder(file) ? fail_with_code(error, ERROR_DIRECTORY, "cannot be read")
                           : kwi_read_all(&(kwi_open_file){read_some, file, is_regular,
                                                           (uint64_t)size.QuadPart},
                                          content, error);
}

kw_status kwi_system_read(const char *path, kwi_buffer *content, kw_error *error) {
    if (strcmp(path, "-") == 0) {
        return read_all(GetStdHandle(STD_INPUT_HANDLE), content, error);
    }
    wide_path wide;
    DWORD code = widen(path, &wide);
    HANDLE file = code ? INVALID_HANDLE_VALUE : open_existing(&wide, GENERIC_READ);
    if (file == INVALID_HANDLE_VALUE) {
        code = code ? code : GetLastError();
        return code == ERROR_ACCESS_DENIED
                   ? KWI_FAIL(error, KW_ERROR_FILE, "cannot be read: permission denied")
                   : fail_with_code(error, code, "cannot be read");
    }
    const kw_status status = read_all(file, content, error);
    CloseHandle(file);
    return status;
}

static DWORD write_all(HANDLE file, const char *bytes, size_t size) {
    for (DWORD written = 0; size > 0; bytes += written, size -= written) {
        if (!WriteFile(file, bytes, size < MOST_AT_ONCE ? (DWORD)size : MOST_AT_ONCE, &written,
                       NULL)) {
            return GetLastError();
        }
    }
    return 0;
}

static BOOL set_delete_on_close(HANDLE file, bool deletes) {
    FILE_DISPOSITION_INFO disposition = {deletes};
    return SetFileInformationByHandle(file, FileDispositionInfo, &disposition, sizeof disposition);
}

/* The file is marked for deletion until it is whole, so that a process that is ended meanwhile
 * leaves nothing. A file system may refuse the mark. */
static DWORD write_new(const wide_path *path, const void *bytes, size_t size) {
    HANDLE file = CreateFileW(path->text, GENERIC_WRITE | DELETE, 0, NULL, CREATE_NEW,
                              FILE_ATTRIBUTE_NORMAL, NULL);
    if (file == INVALID_HANDLE_VALUE) {
        return GetLastError();
    }
    const bool marked = set_delete_on_close(file, true);
    DWORD code = write_all(file, bytes, size);
    code = code ? code : code_of(FlushFileBuffers(file));
    code = code || !marked ? code : code_of(set_delete_on_close(file, false));
    CloseHandle(file);
    return code;
}

/* The new file gets its folder's permissions. ReplaceFileW would keep the old one's, but can fail
 * with neither file under the name. */
static DWORD replace(wide_path *path, const void *bytes, size_t size) {
    follow_links(path);
    wide_path temporary;
    LARGE_INTEGER now = {0};
    QueryPerformanceCounter(&now);
    const int folder_length = (int)(wcsrchr(path->text, L'\\') - path->text);
    if (swprintf(temporary.text, PATH_LENGTH, L"%.*ls\\.knotwork-%lx-%lx", folder_length,
                 path->text, GetCurrentThreadId(), now.LowPart) < 0) {
        return ERROR_FILENAME_EXCED_RANGE;
    }
    DWORD code = write_new(&temporary, bytes, size);
    code = code ? code
                : code_of(MoveFileExW(temporary.text, path->text,
                                      MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH));
    if (code != 0 && code != ERROR_FILE_EXISTS) {
        DeleteFileW(temporary.text);
    }
    return code;
}

static DWORD save(const char *path, const void *bytes, size_t size) {
    if (strcmp(path, "-") == 0) {
        return write_all(GetStdHandle(STD_OUTPUT_HANDLE), bytes, size);
    }
    wide_path wide;
    DWORD code = widen(path, &wide);
    if (code != 0) {
        return code;
    }
    /* This changes nothing, and is refused if the file is protected. */
    HANDLE earlier = open_existing(&wide, GENERIC_WRITE);
    if (earlier == INVALID_HANDLE_VALUE) {
        code = GetLastError();
        return code == ERROR_FILE_NOT_FOUND ? replace(&wide, bytes, size) : code;
    }
    const bool is_stream = GetFileType(earlier) != FILE_TYPE_DISK;
    code = is_stream ? write_all(earlier, bytes, size) : is_folder(earlier) ? ERROR_DIRECTORY : 0;
    CloseHandle(earlier);
    return is_stream || code ? code : replace(&wide, bytes, size);
}

kw_status kwi_system_write(const char *path, const void *bytes, size_t size, kw_error *error) {
    const DWORD code = save(path, bytes, size);
    if (code == ERROR_PATH_NOT_FOUND) {
        return KWI_FAIL(error, KW_ERROR_FILE, "cannot be written: its folder does not exist");
    }
    return code == 0 ? KW_OK : fail_with_code(error, code, "cannot be written");
}

kwi_file_kind kwi_system_file_kind(const char *path, bool follows_links) {
    wide_path wide;
    if (widen(path, &wide) != 0) {
        return KWI_NO_FILE;
    }
    if (wcsncmp(wide.text, L"\\\\.\\", 4) == 0) { /* opening a pipe would take its one place */
        return KWI_SPECIAL_FILE;
    }
    if (follows_links) {
        follow_links(&wide);
    }
    const DWORD attributes = GetFileAttributesW(wide.text);
    return attributes == INVALID_FILE_ATTRIBUTES                         ? KWI_NO_FILE
           : !follows_links && attributes & FILE_ATTRIBUTE_REPARSE_POINT ? KWI_SYMBOLIC_LINK
           : attributes & FILE_ATTRIBUTE_DIRECTORY                       ? KWI_SPECIAL_FILE
                                                                         : KWI_REGULAR_FILE;
}

bool kwi_system_is_absolute(const char *path) {
    return path[0] == '/' || path[0] == '\\' || (path[0] && path[1] == ':');
}

const char *kwi_system_file_name(const char *path) {
    for (const char *mark; (mark = strpbrk(path, "/\\:"));) {
        path = mark + 1;
    }
    return path;
}

static bool folder_of(wide_path *file, kwi_system_path *folder) {
    wcsrchr(file->text, L'\\')[1] = L'\0';
    follow_links(file);
    if (GetFileAttributesW(file->text) == INVALID_FILE_ATTRIBUTES || !narrow(file->text, folder)) {
        return false;
    }
    if (*kwi_system_file_name(folder->text)) {
        memcpy(folder->text + strlen(folder->text), "/", 2);
    }
    return true;
}

bool kwi_system_folder_of(const char *file, kwi_system_path *folder) {
    wide_path wide;
    /* Windows would take "." for the working folder's own name, in its parent. */
    if (strcmp(file, "-") == 0 || widen(strcmp(file, ".") == 0 ? "name" : file, &wide) != 0) {
        return false;
    }
    follow_links(&wide);
    return folder_of(&wide, folder);
}

static bool is_in_folder(const char *folder, const char *below, const char *name,
                         kwi_system_path *path) {
    return snprintf(path->text, PATH_LENGTH, "%s/%s/%s", folder, below, name) < PATH_LENGTH &&
           kwi_system_file_kind(path->text, true) == KWI_REGULAR_FILE;
}

/* Beside a program or a DLL, as in the build tree, or where it is installed as seen from there. */
static bool is_near_binary(HMODULE binary, const char *name, kwi_system_path *path) {
    wide_path file;
    kwi_system_path folder;
    return length_code(GetModuleFileNameW(binary, file.text, PATH_LENGTH)) == 0 &&
           folder_of(&file, &folder) &&
           (is_in_folder(folder.text, ".", name, path) ||
            is_in_folder(folder.text, MODULE_FOLDER, name, path));
}

bool kwi_system_find_module(const char *name, kwi_system_path *path) {
    wide_path wide;
    kwi_system_path list = {""};
    if (length_code(GetEnvironmentVariableW(L"KNOTWORK_MODULE_PATH", wide.text, PATH_LENGTH)) ==
        0) {
        narrow(wide.text, &list);
    }
    char *rest = NULL;
    for (char *at = strtok_s(list.text, ";", &rest); at; at = strtok_s(NULL, ";", &rest)) {
        if (is_in_folder(at, ".", name, path)) {
            return true;
        }
    }
    HMODULE library = NULL; /* the one that holds our own data */
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS |
                           GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                       (LPCWSTR)(const void *)causes, &library);
    return is_near_binary(NULL, name, path) || is_near_binary(library, name, path) ||
           is_in_folder(FULL_MODULE_FOLDER, ".", name, path);
}

kw_status kwi_system_load_module(const kwi_system_path *path, const char *function, void **address,
                                 kw_error *error) {
    wide_path wide;
    HMODULE module = widen(path->text, &wide) == 0 ? LoadLibraryW(wide.text) : NULL;
    *address = module ? (void *)GetProcAddress(module, function) : NULL;
    return *address ? KW_OK : fail_with_code(error, GetLastError(), path->text);
}

/* msvcrt.dll has one locale for all threads, which is changed only if it must be. */
bool kwi_system_in_c_locale(void (*work)(void *user), void *user) {
    if (strcmp(localeconv()->decimal_point, ".") == 0) {
        work(user);
        return true;
    }
    char *before = _strdup(setlocale(LC_NUMERIC, NULL));
    if (!before) {
        return false;
    }
    const int sharing = _configthreadlocale(_ENABLE_PER_THREAD_LOCALE);
    setlocale(LC_NUMERIC, "C");
    work(user);
    setlocale(LC_NUMERIC, before);
    if (sharing != -1) {
        _configthreadlocale(sharing);
    }
    free(before);
    return true;
}
