/* All that the io library asks of the operating system. posix.c and windows.c implement it.
 * Paths are UTF-8 on Windows. Messages do not name the file. */
#ifndef KNOTWORK_IO_SYSTEM_H
#define KNOTWORK_IO_SYSTEM_H

#include "io/text/buffer.h"

/* A path of the greatest length that the system takes, which on Linux is 4,096 bytes. */
typedef struct kwi_system_path {
    char text[4096 + 1]; /* a folder also has a slash at its end */
} kwi_system_path;

/* Reads a file, a pipe or, for "-", standard input. The caller frees `content` after a failure
 * too. */
kw_status kwi_system_read(const char *path, kwi_buffer *content, kw_error *error);

/* Writes a file whole or not at all. A pipe, a device or, for "-", standard output is written in
 * place. */
kw_status kwi_system_write(const char *path, const void *bytes, size_t size, kw_error *error);

typedef enum kwi_file_kind {
    KWI_NO_FILE,
    KWI_REGULAR_FILE,
    KWI_SYMBOLIC_LINK,
    KWI_SPECIAL_FILE, /* a folder, a pipe or a device */
} kwi_file_kind;

kwi_file_kind kwi_system_file_kind(const char *path, bool follows_links);

bool kwi_system_is_absolute(const char *path);

/* What follows the path's folders. */
const char *kwi_system_file_name(const char *path);

/* The absolute folder of a file, past every link and with a slash at its end. The file need not
 * exist. False for a standard stream, and for a folder that is not there. */
bool kwi_system_folder_of(const char *file, kwi_system_path *folder);

/* Searches for a loadable module in the order that docs/embedding.md gives. */
bool kwi_system_find_module(const char *name, kwi_system_path *path);

/* Gives the address of a function in the module. The module is never unloaded: its threads, and the
 * libraries that it brings, may outlast the call. */
kw_status kwi_system_load_module(const kwi_system_path *path, const char *function, void **address,
                                 kw_error *error);

#define KWI_REPLACEMENT "\xef\xbf\xbd" /* U+FFFD */

/* kwi_decode, for any encoding but UTF-8. */
kw_status kwi_system_decode(const char *bytes, size_t size, const char *encoding, kwi_buffer *out,
                            kw_error *error);

/* Calls `work` with this thread in the "C" locale. False, with no call, if memory runs out. */
bool kwi_system_in_c_locale(void (*work)(void *user), void *user);

#endif
