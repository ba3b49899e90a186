#include "viewer/editor/names.h"

#include <knotwork/fills.h>

#include <string.h>

#define DIGITS "0123456789"

static spline_labels labels(const char *layer, const char *name, const char *kind, bool has_color,
                            kw_color color) {
    return (spline_labels){layer && *layer ? layer : NULL, name && *name ? name : kind, has_color,
                           color};
}

spline_labels names_of_spline(const kw_scene *holder, kw_spline_kind kind, size_t index) {
    if (kind == KW_CURVE) {
        kw_curve_style style = KW_CURVE_STYLE_INIT;
        kw_scene_curve_style(holder, index, &style);
        return labels(style.layer, style.name, "Curves", style.has_color, style.color);
    }
    if (kind == KW_SURFACE) {
        kw_surface_style style = KW_SURFACE_STYLE_INIT;
        kw_scene_surface_style(holder, index, &style);
        return labels(style.layer, style.name, "Surfaces", style.has_color, style.color);
    }
    kw_fill fill = KW_FILL_INIT;
    kw_scene_fill(holder, index, &fill);
    return labels(fill.layer, fill.name, "Fills", fill.has_color, fill.color);
}

size_t names_spline_count(const kw_scene *holder, kw_spline_kind kind) {
    return kind == KW_CURVE     ? kw_scene_curve_count(holder)
           : kind == KW_SURFACE ? kw_scene_surface_count(holder)
                                : kw_scene_fill_count(holder);
}

/* SolidWorks writes NAUO1, NAUO2 and so on, and OpenCASCADE 1 or =>[0:1:1:2]. */
const char *names_of_object(const kw_object *object) {
    const char *own = object->name ? object->name : "";
    const char *number = strncmp(own, "NAUO", 4) == 0 ? own + 4 : own;
    return number[strspn(number, DIGITS "=>[:]")] ? own : kw_part_name(object->part);
}

/* Steps over one character, and gives its lower case. All that have one here are of 1 or 2 bytes.
 */
static unsigned next_folded(const char **text) {
    const unsigned char *at = (const unsigned char *)*text;
    const bool is_pair = (at[0] & 0xe0) == 0xc0 && (at[1] & 0xc0) == 0x80;
    const unsigned c = is_pair        ? (at[0] & 0x1fU) << 6 | (at[1] & 0x3fU)
                       : at[0] < 0x80 ? at[0]
                                      : 0x800U + at[0];
    *text += is_pair ? 2 : 1;
    const bool is_capital = (c >= 'A' && c <= 'Z') || (c >= 0xc0 && c <= 0xde && c != 0xd7) ||
                            (c >= 0x391 && c <= 0x3a9) || (c >= 0x410 && c <= 0x42f);
    return is_capital ? c + 0x20 : c >= 0x400 && c <= 0x40f ? c + 0x50 : c;
}

int names_compare(const char *one, const char *other) {
    const char *a = one, *b = other;
    while (a != b && *a && *b) {
        const size_t digits[2] = {strspn(a, DIGITS), strspn(b, DIGITS)};
        if (digits[0] > 0 && digits[1] > 0 && digits[0] != digits[1]) {
            return digits[0] < digits[1] ? -1 : 1;
        }
        const unsigned first = next_folded(&a), second = next_folded(&b);
        if (first != second) {
            return first < second ? -1 : 1;
        }
    }
    return !*a != !*b ? (*a ? 1 : -1) : strcmp(one, other);
}

bool names_contain(const char *name, const char *words) {
    for (;; next_folded(&name)) {
        const char *at = name, *wanted = words;
        bool same = true;
        while (same && *wanted) {
            same = *at && next_folded(&at) == next_folded(&wanted);
        }
        if (same || !*name) {
            return same;
        }
    }
}
