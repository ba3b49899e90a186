#include "io/json/printer.h"

#include "io/text/decode.h"

#include <assert.h>
#include <jansson.h>
#include <math.h>
#include <string.h>

enum {
    LINE_WIDTH = 100
};

static void new_line(kwi_json_printer *out, int depth) {
    kwi_buffer_add_text(out->text, "\n");
    out->line_start = out->text->size;
    for (int i = 0; i < depth; i++) {
        kwi_buffer_add_text(out->text, "  ");
    }
}

void kwi_json_next_item(kwi_json_printer *out) {
    kwi_buffer_add_text(out->text, out->empty ? "" : ",");
    new_line(out, out->depth);
    out->empty = false;
}

void kwi_json_put_key(kwi_json_printer *out, const char *key) {
    kwi_json_next_item(out);
    kwi_buffer_print(out->text, "\"%s\": ", key);
}

void kwi_json_open_bracket(kwi_json_printer *out, const char *bracket) {
    kwi_buffer_add_text(out->text, bracket);
    out->depth++;
    out->empty = true;
}

void kwi_json_close_bracket(kwi_json_printer *out, const char *bracket) {
    assert(out->depth > 0);
    out->depth--;
    if (!out->empty) {
        new_line(out, out->depth);
    }
    kwi_buffer_add_text(out->text, bracket);
    out->empty = false;
}

void kwi_json_put_list(kwi_json_printer *out, const double *numbers, size_t count) {
    kwi_buffer_add_text(out->text, "[");
    for (size_t i = 0; i < count; i++) {
        const kwi_number_text number = kwi_format_number(numbers[i]);
        const size_t width = out->text->size - out->line_start + strlen(number.text) + sizeof ", ]";
        if (i > 0 && count > 4 && width > LINE_WIDTH) {
            kwi_buffer_add_text(out->text, ",");
            new_line(out, out->depth + 1);
        } else if (i > 0) {
            kwi_buffer_add_text(out->text, ", ");
        }
        kwi_buffer_add_text(out->text, number.text);
    }
    kwi_buffer_add_text(out->text, "]");
}

void kwi_json_put_color(kwi_json_printer *out, kw_color color) {
    kwi_buffer_print(out->text, "\"#%02x%02x%02x", color.r, color.g, color.b);
    if (color.a != 255) {
        kwi_buffer_print(out->text, "%02x", color.a);
    }
    kwi_buffer_add_text(out->text, "\"");
}

static int add_piece(const char *bytes, size_t size, void *text) {
    kwi_buffer_add(text, bytes, size);
    return 0;
}

void kwi_json_member_text(kwi_json_printer *out, const char *key, const char *text) {
    if (!text) {
        return;
    }
    kwi_buffer repaired = {0};
    if (!kwi_is_utf8(text, strlen(text))) {
        kwi_writer_warn(out->writer, "the %s \"%.60s\" is not UTF-8: its broken bytes are replaced",
                        key, text);
        kwi_buffer_add_text(&repaired, text);
        text = repaired.bytes;
        if (text) {
            kwi_make_printable(repaired.bytes);
        }
    }
    kwi_json_put_key(out, key);
    json_t *string = json_string(text);
    if (json_dump_callback(string, add_piece, out->text, JSON_ENCODE_ANY) != 0) {
        out->text->failed = true;
    }
    json_decref(string);
    kwi_buffer_free(&repaired);
}

void kwi_json_member_number(kwi_json_printer *out, const char *key, double number) {
    if (number != 0) {
        kwi_json_put_key(out, key);
        kwi_buffer_add_text(out->text, KWI_NUMBER(number));
    }
}

void kwi_json_member_flag(kwi_json_printer *out, const char *key, bool flag) {
    if (flag) {
        kwi_json_put_key(out, key);
        kwi_buffer_add_text(out->text, "true");
    }
}

void kwi_json_member_list(kwi_json_printer *out, const char *key, const double *numbers,
                          size_t count) {
    kwi_json_put_key(out, key);
    kwi_json_put_list(out, numbers, count);
}

void kwi_json_put_point_color(kwi_json_printer *out, const double rgba[4]) {
    uint8_t channels[4];
    for (int c = 0; c < 4; c++) {
        channels[c] = (uint8_t)lround(255 * fmin(fmax(rgba[c], 0), 1));
        if (channels[c] / 255.0 != rgba[c]) {
            kwi_json_put_list(out, rgba, 4);
            return;
        }
    }
    kwi_json_put_color(out, (kw_color){channels[0], channels[1], channels[2], channels[3]});
}
