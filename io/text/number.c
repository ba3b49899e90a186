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

static const uint64_t tens[] = {1,
                                10,
                                100,
                                1000,
                                10000,
                                100000,
                                1000000,
                                10000000,
                                100000000,
                                1000000000,
                                10000000000,
                                100000000000,
                                1000000000000,
                                10000000000000,
                                100000000000000,
                                1000000000000000};

static const char *scan_sign(const char *at, const char *end, bool *negative) {
    *negative = at < end && *at == '-';
    return at < end && (*at == '-' || *at == '+') ? at + 1 : at;
}

/* Appends the digits that start eight bytes, and counts them. Neighbours are joined into pairs,
 * fours and all, inside one word (Lemire, "Number parsing at a gigabyte per second", 2021). */
static inline int scan_eight_bytes(const char *at, uint64_t *integer) {
    const uint64_t bytes = kwi_eight_bytes(at) - KWI_EACH_BYTE('0');
    const uint64_t others = (bytes | (bytes + KWI_EACH_BYTE(127 - 9))) & KWI_EACH_BYTE(128);
    const int count = others ? __builtin_ctzll(others) / 8 : 8;
    const uint64_t digits = bytes << (32 - 4 * count) << (32 - 4 * count);
    const uint64_t pairs = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ff;
    const uint64_t fours = (pairs * 100 + (pairs >> 16)) & 0x0000ffff0000ffff;
    *integer = *integer * tens[count] + ((fours * 10000 + (fours >> 32)) & UINT32_MAX);
    return count;
}

static inline const char *scan_digits(const char *at, const char *end, decimal *number) {
    while (number->count == 0 && at < end && *at == '0') {
        at++;
    }
    const char *first = at;
    uint64_t integer = number->integer;
    int taken = 8;
    for (; taken == 8 && end - at >= 8; at += taken) {
        taken = scan_eight_bytes(at, &integer);
    }
    for (; taken == 8 && at < end && kwi_is_digit(*at); at++) {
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
static double power_of_two(int exponent) {
    const uint64_t bits = (uint64_t)(exponent + 1023) << 52;
    double power = 0;
    memcpy(&power, &bits, sizeof power);
    return power;
}

/* Up to WORD_POWER. */
static uint64_t power_of_five(int exponent) {
    const int low = exponent / 2, high = exponent - low;
    return (tens[low] >> low) * (tens[high] >> high);
}

/* 10^e = 5^e 2^e. A product with 5^e is exact in 128 bits. A quotient has 62 or 63 bits, which
 * takes one division, and notes a remainder in the last, so that the one rounding, to double, is
 * the right one. */
static double round_short(const decimal *number) {
    __extension__ typedef unsigned __int128 wide;
    const int exponent = (int)number->exponent;
    const uint64_t fives = power_of_five(abs(exponent));
    if (exponent >= 0) {
        return (double)((wide)number->integer * fives) * power_of_two(exponent);
    }
    const int shift = 62 + __builtin_clzll(number->integer) - __builtin_clzll(fives);
    const wide scaled = (wide)number->integer << shift;
    const uint64_t quotient = (uint64_t)(scaled / fives);
    return (double)(int64_t)(quotient | ((wide)quotient * fives != scaled)) *
           power_of_two(exponent - shift);
}
#else
#define round_short round_any
#endif

static double round_decimal(const decimal *number) {
    if (number->count == 0) {
        return 0;
    }
    if (number->count <= 15 && number->exponent <= 0 && number->exponent >= -15) {
        return (double)number->integer / (double)tens[-number->exponent]; /* both are exact */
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
