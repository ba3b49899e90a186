/* The text of a dimension: its measurement in the style's units, with tolerances and affixes. */
#include "cpu/base/vector.h"
#include "io/dxf/figures/dimension_style.h"
#include "io/text/ascii.h"

#include <inttypes.h>

/* DIMLUNIT */
enum {
    SCIENTIFIC = 1,
    ENGINEERING = 3,
    ARCHITECTURAL = 4,
    FRACTIONAL = 5,
};

/* DIMAUNIT */
enum {
    DEGREES_MINUTES_SECONDS = 1,
    GRADIANS = 2,
    RADIANS = 3,
};

/* DIMZIN. Its two low bits say whether zero feet and zero inches are written. */
enum {
    NO_LEADING_ZERO = 4,
    NO_TRAILING_ZEROS = 8,
};

enum {
    MAX_DECIMALS = 8 /* as in AutoCAD */
};

/* With MAX_DECIMALS more digits, a number up to this still fits in 64 bits. */
#define LARGEST_PLAIN 1e10

typedef struct number_form {
    int units, decimals;
    unsigned zeros;
    char point;
    char divider;        /* of a fraction's stack, or 0 if it is not stacked */
    double stack_height; /* a factor */
} number_form;

/* The number of the last digit's units. A half that rounding has left a little short goes up. */
static uint64_t count_of(double value, double units_in_one) {
    return (uint64_t)floor(value * units_in_one * (1 + 1e-12) + 0.5);
}

static uint64_t power_of(uint64_t base, int exponent) {
    uint64_t power = 1;
    while (exponent-- > 0) {
        power *= base;
    }
    return power;
}

static void write_decimal(kwi_buffer *text, double value, number_form form) {
    uint64_t one = power_of(10, form.decimals), count = count_of(value, (double)one);
    while ((form.zeros & NO_TRAILING_ZEROS) && one >= 10 && count % 10 == 0) {
        count /= 10;
        one /= 10;
        form.decimals--;
    }
    if (count >= one || form.decimals == 0 || !(form.zeros & NO_LEADING_ZERO)) {
        kwi_buffer_print(text, "%" PRIu64, count / one);
    }
    if (form.decimals > 0) {
        kwi_buffer_print(text, "%c%0*" PRIu64, form.point, form.decimals, count % one);
    }
}

/* To the nearest 1 / 2^decimals. */
static void write_fraction(kwi_buffer *text, double value, number_form form) {
    uint64_t one = power_of(2, form.decimals), count = count_of(value, (double)one);
    while (one > 1 && count % 2 == 0) {
        count /= 2;
        one /= 2;
    }
    if (count >= one || count == 0) {
        kwi_buffer_print(text, "%" PRIu64, count / one);
    }
    if (one > 1 && form.divider) {
        kwi_buffer_print(text, "{\\H%sx;\\S%" PRIu64 "%c%" PRIu64 ";}",
                         KWI_NUMBER(form.stack_height), count % one, form.divider, one);
    } else if (one > 1) {
        kwi_buffer_print(text, "%s%" PRIu64 "/%" PRIu64, count > one ? " " : "", count % one, one);
    }
}

static void write_feet(kwi_buffer *text, double inches, number_form form) {
    const uint64_t inch = power_of(form.units == ENGINEERING ? 10 : 2, form.decimals);
    const uint64_t count = count_of(inches, (double)inch), feet = count / (12 * inch),
                   rest = count % (12 * inch);
    const unsigned shown = form.zeros & 3U;
    const bool has_feet = feet > 0 || shown == 1 || shown == 2;
    if (has_feet) {
        kwi_buffer_print(text, "%" PRIu64 "'", feet);
    }
    if (rest > 0 || !has_feet || shown == 1 || shown == 3) {
        kwi_buffer_add_text(text, has_feet ? "-" : "");
        if (form.units == ENGINEERING) {
            write_decimal(text, (double)rest / (double)inch, form);
        } else {
            kwi_buffer_add_text(text, has_feet && rest > 0 && rest < inch ? "0" : "");
            kwi_buffer_add_text(text,
                                has_feet && rest > 0 && rest < inch && !form.divider ? " " : "");
            write_fraction(text, (double)rest / (double)inch, form);
        }
        kwi_buffer_add_text(text, "\"");
    }
}

static void write_number(kwi_buffer *text, double value, number_form form) {
    kwi_buffer_add_text(text, value < 0 ? "-" : "");
    value = fabs(value);
    if (!isfinite(value)) {
        kwi_buffer_add_text(text, "?");
    } else if (form.units == SCIENTIFIC || value > LARGEST_PLAIN) {
        const int exponent = value > 1e-300 ? (int)floor(log10(value)) : 0;
        write_decimal(text, value / pow(10, exponent), form);
        kwi_buffer_print(text, "E%+03d", exponent);
    } else if (form.units == ENGINEERING || form.units == ARCHITECTURAL) {
        write_feet(text, value, form);
    } else if (form.units == FRACTIONAL) {
        write_fraction(text, value, form);
    } else {
        write_decimal(text, value, form);
    }
}

static number_form form_of(const dxf_dimension_style *style, dxf_dimension_variable decimals) {
    static const char dividers[] = {'/', '#', 0};
    const int point = kwi_dxf_dim_integer(style, DIMDSEP);
    return (number_form){kwi_dxf_dim_integer(style, DIMLUNIT),
                         (int)kwi_clamp(kwi_dxf_dim(style, decimals), 0, MAX_DECIMALS),
                         (unsigned)kwi_dxf_dim_integer(style, DIMZIN),
                         point == ',' || point == ' ' ? (char)point : '.',
                         dividers[(int)kwi_clamp(kwi_dxf_dim(style, DIMFRAC), 0, 2)],
                         kwi_dxf_dim(style, DIMTFAC)};
}

/* DIMAZIN has DIMZIN's two flags in its lowest bits. */
static void write_angle(const dxf_dimension_style *style, double degrees, kwi_buffer *text) {
    number_form form = form_of(style, kwi_dxf_dim(style, DIMADEC) < 0 ? DIMDEC : DIMADEC);
    form.units = 0;
    form.zeros = (unsigned)kwi_dxf_dim_integer(style, DIMAZIN) << 2;
    const int units = kwi_dxf_dim_integer(style, DIMAUNIT);
    if (units == GRADIANS || units == RADIANS) {
        write_number(text, degrees / 180 * (units == RADIANS ? KWI_PI : 200), form);
        kwi_buffer_add_text(text, units == RADIANS ? "r" : "g");
    } else if (units == DEGREES_MINUTES_SECONDS && form.decimals > 0 && degrees <= 360) {
        const bool has_seconds = form.decimals > 2;
        const unsigned seconds =
            (unsigned)(has_seconds ? count_of(degrees, 3600) : 60 * count_of(degrees, 60));
        kwi_buffer_print(text, has_seconds ? "%u%%%%d%u'%u\"" : "%u%%%%d%u'", seconds / 3600,
                         seconds / 60 % 60, seconds % 60);
    } else {
        write_number(text, degrees, form);
        kwi_buffer_add_text(text, "%%d");
    }
}

/* The two sides of "<>" in a text. Without that, all of it comes after. */
static bool split(dxf_text text, const char *mark, dxf_text *before, dxf_text *after) {
    const char *end = text.start + text.length, *at = text.start;
    while (at < end && !kwi_starts_with(at, end, mark)) {
        at++;
    }
    *before = (dxf_text){text.start, at < end ? (size_t)(at - text.start) : 0};
    *after = at < end ? (dxf_text){at + 2, (size_t)(end - at - 2)} : text;
    return at < end;
}

/* Every dimension repeats its style's affixes, so their length is bounded, at DXF's old limit. */
static void split_affixes(const dxf_dimension_style *style, dxf_dimension_variable variable,
                          const char *mark, dxf_text *before, dxf_text *after) {
    const size_t longest = 255;
    const dxf_text text = kwi_dxf_dim_text(style, variable);
    split((dxf_text){text.start, kwi_min_size(text.length, longest)}, mark, before, after);
}

static void write_signed(kwi_buffer *text, double value, number_form form) {
    kwi_buffer_add_text(text, value > 0 ? "+" : "");
    write_number(text, value, form);
}

static void write_tolerances(const dxf_dimension_style *style, double value, kwi_buffer *text) {
    const double above = kwi_dxf_dim(style, DIMTP), below = kwi_dxf_dim(style, DIMTM);
    const bool are_limits = kwi_dxf_dim(style, DIMLIM) != 0;
    number_form form = form_of(style, DIMTDEC);
    form.units = 0; /* a stack cannot hold a fraction */
    if (above == below && !are_limits) {
        kwi_buffer_add_text(text, "%%p");
        write_number(text, above, form);
        return;
    }
    kwi_buffer_print(text, "{\\H%sx;\\S", KWI_NUMBER(kwi_dxf_dim(style, DIMTFAC)));
    (are_limits ? write_number : write_signed)(text, are_limits * value + above, form);
    kwi_buffer_add_text(text, "^ ");
    (are_limits ? write_number : write_signed)(text, are_limits * value - below, form);
    kwi_buffer_add_text(text, ";}");
}

/* A prefix in DIMPOST takes the place of the symbol. */
static void write_length(const dxf_dimension_style *style, const char *symbol, double length,
                         kwi_buffer *text) {
    const double factor = kwi_dxf_dim(style, DIMLFAC), step = kwi_dxf_dim(style, DIMRND);
    const double value = length * (factor > 0 ? factor : 1);
    dxf_text prefix, suffix;
    split_affixes(style, DIMPOST, "<>", &prefix, &suffix);
    prefix = prefix.length > 0 ? prefix : kwi_dxf_text_of(symbol);
    kwi_buffer_add(text, prefix.start, prefix.length);
    if (kwi_dxf_dim(style, DIMLIM) == 0) {
        write_number(text, step > 0 ? step * round(value / step) : value, form_of(style, DIMDEC));
    }
    if (kwi_dxf_dim(style, DIMLIM) != 0 || kwi_dxf_dim(style, DIMTOL) != 0) {
        write_tolerances(style, value, text);
    }
    kwi_buffer_add(text, suffix.start, suffix.length);
    if (kwi_dxf_dim(style, DIMALT) != 0) {
        number_form form = form_of(style, DIMALTD);
        form.units = 0;
        split_affixes(style, DIMAPOST, "[]", &prefix, &suffix);
        kwi_buffer_print(text, " [%.*s", DXF_SHOW(prefix));
        write_number(text, value * kwi_dxf_dim(style, DIMALTF), form);
        kwi_buffer_print(text, "%.*s]", DXF_SHOW(suffix));
    }
}

void kwi_dxf_write_dimension(const dxf_dimension_style *style, dxf_text given, const char *symbol,
                             double value, bool is_angle, kwi_buffer *text) {
    dxf_text before, after;
    const bool has_measurement = split(given, "<>", &before, &after) || given.length == 0;
    kwi_buffer_add_text(text, "\\A1;");
    kwi_buffer_add(text, before.start, before.length);
    if (has_measurement && is_angle) {
        write_angle(style, value, text);
    } else if (has_measurement) {
        write_length(style, symbol, value, text);
    }
    kwi_buffer_add(text, after.start, after.length);
}
