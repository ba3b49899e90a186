/* What every part of knotwork shares: versions, limits, errors, colours and images.
 *
 * Conventions of the whole API:
 * - A call that can fail returns a kw_status and, if `error` is not NULL, says why in it. After a
 *   failure the call's inputs are as they were, and a handle that it would have made is NULL.
 * - A struct whose first field is `size` can grow in later releases. Start it from its KW_..._INIT
 *   macro, even if the call only fills it. A field left at zero takes its default, and so does
 *   every field of NULL options.
 *   So does each field that a later release adds, for a program that was built before it.
 * - A pointer may be NULL only where its comment says so, or if it is `error`, options or a style.
 *   A _destroy function accepts NULL. No output may share memory with an input of the same call.
 * - The library keeps no global state, prints nothing and never exits. Any number of threads may
 *   read one object; changing it needs exclusive access. */
#ifndef KNOTWORK_CORE_H
#define KNOTWORK_CORE_H

#include <knotwork/limits.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A program that uses a DLL needs no dllimport, since only functions are exported. */
#if defined(_WIN32) && defined(KW_BUILDING_DLL)
#define KW_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define KW_API __attribute__((visibility("default")))
#else
#define KW_API
#endif

// clang-format off
#ifdef __cplusplus
#define KW_BEGIN_DECLS extern "C" {
#define KW_END_DECLS }
#define KW_INIT(type) ([] { type made{}; made.size = sizeof made; return made; }())
#else
#define KW_BEGIN_DECLS
#define KW_END_DECLS
#define KW_INIT(type) {.size = sizeof(type)}
#endif
// clang-format on

KW_BEGIN_DECLS

#define KW_VERSION_MAJOR 1
#define KW_VERSION_MINOR 1
#define KW_VERSION_PATCH 0

/* The version of the library that is linked, as "1.1.0". */
KW_API const char *kw_version(void);

typedef enum kw_status {
    KW_OK = 0,
    KW_ERROR_ARGUMENT = 1,  /* a value that makes no sense: falling knots, a NaN, a bad index */
    KW_ERROR_DOMAIN = 2,    /* a parameter outside a spline's domain */
    KW_ERROR_FORMAT = 3,    /* a file's content is broken, or of a kind that is not read */
    KW_ERROR_FILE = 4,      /* a path that is missing, or is not a file */
    KW_ERROR_LIMIT = 5,     /* sound input, but past a stated limit */
    KW_ERROR_MEMORY = 6,    /* out of memory, on the CPU or the GPU */
    KW_ERROR_SYSTEM = 7,    /* the system failed: a full disk, a read-only folder */
    KW_ERROR_OPENGL = 8,    /* no OpenGL 4.1, or the driver refused a call */
    KW_ERROR_CANCELLED = 9, /* a callback asked to stop */
} kw_status;

typedef struct kw_error {
    kw_status status;
    char message[1024]; /* one line of UTF-8 with no control characters */
} kw_error;

/* Receives a warning: one line, in the form of kw_error's message. */
typedef void kw_warning_fn(void *user, const char *message);

/* sRGB with straight (not premultiplied) alpha. */
typedef struct kw_color {
    uint8_t r, g, b, a;
} kw_color;

/* Rows of pixels from the top, with no padding. */
typedef struct kw_image {
    int width, height;
    kw_color *pixels;
} kw_image;

/* Allocates a transparent image. Fails with KW_ERROR_LIMIT past the KW_MAX_IMAGE_ limits. */
KW_API kw_status kw_image_allocate(int width, int height, kw_image *image, kw_error *error);

/* Frees the pixels of an image that the library allocated, and zeroes the struct. */
KW_API void kw_image_free(kw_image *image);

KW_END_DECLS
#endif
