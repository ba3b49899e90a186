/* What <ctype.h> and strcasecmp do, but the same in every locale. */
#ifndef KNOTWORK_IO_TEXT_ASCII_H
#define KNOTWORK_IO_TEXT_ASCII_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static inline bool kwi_is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool kwi_is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline int kwi_lower(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : (unsigned char)c;
}

static inline const char *kwi_skip_space(const char *at, const char *end) {
    while (at < end && kwi_is_space(*at)) {
        at++;
    }
    return at;
}

/* Orders as strcmp does. */
static inline int kwi_compare_any_case(const char *a, const char *b) {
    while (*a && kwi_lower(*a) == kwi_lower(*b)) {
        a++;
        b++;
    }
    return kwi_lower(*a) - kwi_lower(*b);
}

static inline bool kwi_starts_with(const char *at, const char *end, const char *start) {
    return (size_t)(end - at) >= strlen(start) && memcmp(at, start, strlen(start)) == 0;
}

/* To work on eight bytes at once. The first is the word's lowest. */
#define KWI_EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

static inline uint64_t kwi_eight_bytes(const void *bytes) {
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

#endif
