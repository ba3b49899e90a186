/* Failing as the library does: with a status and a message. */
#ifndef KNOTWORK_VIEWER_FAILURE_H
#define KNOTWORK_VIEWER_FAILURE_H

#include <knotwork/core.h>

#include <stdio.h>

#define TRY_STATUS(call)                                                                           \
    do {                                                                                           \
        const kw_status passed = (call);                                                           \
        if (passed != KW_OK) {                                                                     \
            return passed;                                                                         \
        }                                                                                          \
    } while (0)

#define FAIL_WITH(error, code, ...)                                                                \
    (snprintf((error)->message, sizeof(error)->message, __VA_ARGS__), (error)->status = (code),    \
     (kw_status)(code))
#define OUT_OF_MEMORY(error) FAIL_WITH(error, KW_ERROR_MEMORY, "out of memory")

#endif
