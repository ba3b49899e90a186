#include "cli/reports/csv.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

void write_text_cell(FILE *stream, const char *text) {
    if (!*text) {
        return;
    }
    fputs(strspn(text + strspn(text, " "), "=+-@") > 0 ? "\"'" : "\"", stream);
    for (; *text; text++) {
        if (*text == '"') {
            fputc('"', stream);
        }
        fputc(*text, stream);
    }
    fputc('"', stream);
}

void print_cell(double value, char after) {
    char text[32];
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value + 0.0); /* adding zero turns -0 into 0 */
        if (strtod(text, NULL) == value) {
            break;
        }
    }
    printf("%s%c", text, after);
}

void print_cells(const double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        print_cell(values[i], i + 1 < count ? ',' : '\n');
    }
}
