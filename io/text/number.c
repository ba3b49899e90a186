#include "io/text/number.h"

#include "io/text/ascii.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    WORD_DIGITS = 19,      /* so many always fit 64 bits */
    WORD_POWER = 27,       /* 5^27 < 2^63 */
    DECIDING_DIGITS = 768, /* no midpoint of two doubles has more */
    HUGE_EXPONENT = 1000000000,
};

/* The value is the digits, taken as one integer, times 10^exponent. */
typedef struct decimal {
    const char *start, *end; /* may have a point among them */
    int64_t count;           /* without leading zeros */
    uint64_t integer;        /* right if count <= WORD_DIGITS */
    int64_t exponent;
} decimal;

static const char *scan_sign(const char *at, const char *end, bool *negative) {
    *negative = at < end && *at == '-';
    return at < end && (*at == '-' || *at == '+') ? at + 1 : at;
}

static const char *scan_digits(const char *at, const char *end, decimal *number) {
    while (number->count == 0 && at < end && *at == '0') {
        at++;
    }
    const char *first = at;
    uint64_t integer = number->integer;
    for (; at < end && kwi_is_digit(*at); at++) {
        integer = integer * 10 + (uint64_t)(*at - '0');
    }
    number->integer = integer;
    number->count += at - first;
    return at;
}

static const char *scan_exponent(const char *start, const char *end, decimal *number) {
    if (start == end || kwi_lower(*start) != 'e') {
        return start;
    }
    bool negative = false;
    const char *first = scan_sign(start + 1, end, &negative), *at = first;
    int64_t exponent = 0;
    for (; at < end && kwi_is_digit(*at); at++) {
        exponent = exponent < HUGE_EXPONENT ? exponent * 10 + (*at - '0') : exponent;
    }
    number->exponent += negative ? -exponent : exponent;
    return at == first ? start : at;
}

/* strtod rounds correctly, and only the decimal point ties it to the locale, so it gets none. */
static double round_any(const decimal *number) {
    char text[DECIDING_DIGITS + 32];
    int length = 0;
    bool more = false;
    for (const char *at = number->start; at < number->end; at++) {
        if (length == DECIDING_DIGITS) {
            more |= *at > '0';
        } else if (*at > '0' || (*at == '0' && length > 0)) {
            text[length++] = *at;
        }
    }
    text[length++] = more ? '1' : '0';
    (void)snprintf(text + length, sizeof text - (size_t)length, "e%lld",
                   (long long)(number->exponent + number->count - length));
    return strtod(text, NULL);
}

#ifdef __SIZEOF_INT128__
/* 10^e = 5^e 2^e. A product with 5^e is exact in 128 bits. A quotient has 62 or 63 bits, which
 * takes one division, and notes a remainder in the last, so that the one rounding, to double, is
 * the right one. */
static double round_short(const decimal *number) {
    __extension__ typedef unsigned __int128 wide;
    const int exponent = (int)number->exponent;
    uint64_t fives = 1;
    for (int i = abs(exponent); i > 0; i--) {
        fives *= 5;
    }
    if (exponent >= 0) {
        return ldexp((double)((wide)number->integer * fives), exponent);
    }
    const int shift = 62 + __builtin_clzll(number->integer) - __builtin_clzll(fives);
    const wide scaled = (wide)number->integer << shift;
    const uint64_t quotient = (uint64_t)(scaled / fives);
    return ldexp((double)(int64_t)(quotient | ((wide)quotient * fives != scaled)),
                 exponent - shift);
}
#else
#define round_short round_any
#endif

static double round_decimal(const decimal *number) {
    static const double tens[] = {1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                  1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    if (number->count == 0) {
        return 0;
    }
    if (number->count <= 15 && number->exponent <= 0 && number->exponent >= -15) {
        return (double)number->integer / tens[-number->exponent]; /* both are exact */
    }
    if (number->count <= WORD_DIGITS && llabs(number->exponent) <= WORD_POWER) {
        return round_short(number);
    }
    return round_any(number);
}

const char *kwi_parse_double(const char *at, const char *end, double *value) {
    bool negative = false;
    decimal number = {.start = scan_sign(at, end, &negative)};
    at = scan_digits(number.start, end, &number);
    const bool has_point = at < end && *at == '.';
    if (has_point) {
        const char *fraction = at + 1;
        at = scan_digits(fraction, end, &number);
        number.exponent = fraction - at;
    }
    if (at - number.start == has_point) {
        return NULL;
    }
    number.end = at;
    at = scan_exponent(at, end, &number);
    const double size = round_decimal(&number);
    *value = negative ? -size : size;
    return at;
}

const char *kwi_parse_integer(const char *at, const char *end, int64_t *value) {
    bool negative = false;
    decimal number = {.start = scan_sign(at, end, &negative)};
    at = scan_digits(number.start, end, &number);
    if (at == number.start || number.count > WORD_DIGITS || number.integer > INT64_MAX) {
        return NULL;
    }
    *value = negative ? -(int64_t)number.integer : (int64_t)number.integer;
    return at;
}
