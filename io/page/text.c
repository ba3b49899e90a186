/* A page's numbers and paths as text. */
#include "io/page/page.h"

#include <assert.h>
#include <math.h>
#include <string.h>

kwi_number_text kwi_format_fixed(double value, int decimals) {
    assert(isfinite(value) && decimals >= 0 && decimals <= 18);
    double scaled = fabs(value);
    int places = 0;
    for (; places < decimals && scaled < 1e15; places++) { /* a double has no more digits */
        scaled *= 10;
    }
    uint64_t digits = (uint64_t)llround(fmin(scaled, 1e18));
    for (; places > 0 && digits % 10 == 0; places--) {
        digits /= 10;
    }
    const bool is_negative = value < 0 && digits > 0;
    kwi_number_text result = {{0}};
    char *const end = result.text + sizeof result.text - 1, *at = end;
    for (int written = 0; digits > 0 || written <= places; written++, digits /= 10) {
        if (written == places && places > 0) {
            *--at = '.';
        }
        *--at = (char)('0' + digits % 10);
    }
    if (is_negative) {
        *--at = '-';
    }
    memmove(result.text, at, (size_t)(end - at) + 1);
    return result;
}

/* Neither language has quadratics. */
static kwi_path_segment as_cubic(const double from[2], const kwi_path_segment *quadratic) {
    kwi_path_segment cubic = {.degree = 3};
    for (int c = 0; c < 2; c++) {
        cubic.points[0][c] = (from[c] + 2 * quadratic->points[0][c]) / 3;
        cubic.points[1][c] = (quadratic->points[1][c] + 2 * quadratic->points[0][c]) / 3;
        cubic.points[2][c] = quadratic->points[1][c];
    }
    return cubic;
}

void kwi_add_postfix_path(kwi_buffer *out, const kwi_page *page, const kwi_path_segment *segments,
                          size_t count, const char *const operators[3]) {
    assert(count == 0 || segments->degree == 0);
    for (const kwi_path_segment *given = segments; given < segments + count; given++) {
        const kwi_path_segment segment =
            given->degree == 2 ? as_cubic(kwi_path_segment_end(given - 1), given) : *given;
        for (int k = 0; k < 2 * kwi_path_segment_point_count(&segment); k++) {
            kwi_buffer_add_text(out, KWI_ON_PAGE(page, segment.points[k / 2][k % 2]));
            kwi_buffer_add_text(out, " ");
        }
        kwi_buffer_add_text(out, operators[segment.degree < 2 ? segment.degree : 2]);
        kwi_buffer_add_text(out, "\n");
    }
}
