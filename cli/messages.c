#include "cli/messages.h"

#include "cli/system/system.h"

#include <stdarg.h>
#include <string.h>

static bool sets_direction(uint32_t character) {
    return (character >= 0x202a && character <= 0x202e) ||
           (character >= 0x2066 && character <= 0x2069);
}

void make_printable(char *text) {
    for (size_t left = strlen(text), length = 0; left > 0; text += length, left -= length) {
        uint32_t character = 0;
        length = system_printable_length(text, left, &character);
        if (length == 0 || sets_direction(character)) {
            *text = '?';
            length = 1;
        }
    }
}

static void write_line(FILE *stream, const char *lead, const char *format, va_list arguments) {
    char line[8192];
    vsnprintf(line, sizeof line, format, arguments);
    make_printable(line);
    fprintf(stream, "%s%s\n", lead, line);
}

void say(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    write_line(stderr, "knotwork: ", format, arguments);
    va_end(arguments);
}

void print_line(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    write_line(stdout, "", format, arguments);
    va_end(arguments);
}

void print_row(const char *label, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    printf("  %-16s", label);
    write_line(stdout, " ", format, arguments);
    va_end(arguments);
}

outcome check(kw_status status, const kw_error *error) {
    if (status == KW_OK) {
        return DONE;
    }
    say("%s", error->message);
    const bool system_failed =
        status == KW_ERROR_MEMORY || status == KW_ERROR_SYSTEM || status == KW_ERROR_OPENGL;
    return system_failed ? SYSTEM_FAILED : BAD_INPUT;
}

const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}
