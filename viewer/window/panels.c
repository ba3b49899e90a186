#include "viewer/window/panels.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

static int width_of(const panels *self, const char *text) {
    return font_width(self->typeface, text, strlen(text));
}

int draw_text(const panels *self, const char *text, int x, int y, int room, kw_color color) {
    static const char ellipsis[] = "…";
    size_t length = strlen(text);
    if (width_of(self, text) <= room) {
        return paint_text(self->paint, self->typeface, text, length, x, y, color);
    }
    length = font_fit(self->typeface, text, length, room - width_of(self, ellipsis));
    const int width = paint_text(self->paint, self->typeface, text, length, x, y, color);
    return width +
           paint_text(self->paint, self->typeface, ellipsis, strlen(ellipsis), x + width, y, color);
}

void draw_card(const panels *self, editor_rect rect, kw_color outline) {
    const int radius = scaled(self, 7), line = SDL_max(scaled(self, 1), 1);
    paint_box(self->paint, rect.x - line, rect.y + line, rect.width + 2 * line,
              rect.height + 2 * line, radius + line, (kw_color){0, 0, 0, 28});
    paint_box(self->paint, rect.x, rect.y, rect.width, rect.height, radius, outline);
    paint_box(self->paint, rect.x + line, rect.y + line, rect.width - 2 * line,
              rect.height - 2 * line, radius - line, self->frame->theme.panel);
}

static void draw_labels(const panels *self) {
    for (size_t i = 0; i < self->frame->label_count; i++) {
        const editor_label *label = &self->frame->labels[i];
        const double part = label->align == EDITOR_ALIGN_LEFT     ? 0
                            : label->align == EDITOR_ALIGN_CENTER ? 0.5
                                                                  : 1;
        const double x = label->x - part * width_of(self, label->text);
        if (fabs(x) < INT_MAX / 2.0 && fabs(label->y) < INT_MAX / 2.0) {
            draw_text(self, label->text, (int)lround(x),
                      (int)lround(label->y - font_height(self->typeface) / 2.0),
                      self->width - (int)lround(x), label->color);
        }
    }
}

/* In the order in which they are given room. */
enum {
    FIELD_HINT,
    FIELD_ZOOM,
    FIELD_PATCHES,
    FIELD_SEGMENTS,
    FIELD_TIME,
    FIELD_TOLERANCE,
    FIELD_VERTICES,
    FIELD_COUNT,
    FIELD_SIZE = 160
};

static void format_fields(const panels *self, const compositor *drawn,
                          char fields[FIELD_COUNT][FIELD_SIZE]) {
    const editor_status *status = &self->frame->status;
    snprintf(fields[FIELD_HINT], FIELD_SIZE, "? help");
    snprintf(fields[FIELD_ZOOM], FIELD_SIZE, "zoom %.3g×", status->zoom);
    if (status->patches > 0) {
        snprintf(fields[FIELD_PATCHES], FIELD_SIZE, "%zu patch%s", status->patches,
                 status->patches == 1 ? "" : "es");
    }
    if (status->segments > 0 || status->patches == 0) {
        snprintf(fields[FIELD_SEGMENTS], FIELD_SIZE, "%zu segment%s", status->segments,
                 status->segments == 1 ? "" : "s");
    }
    snprintf(fields[FIELD_TIME], FIELD_SIZE, "%.1f ms", drawn->milliseconds);
    snprintf(fields[FIELD_TOLERANCE], FIELD_SIZE, "±%.3g px", status->tolerance);
    if (self->frame->show_vertices) {
        snprintf(fields[FIELD_VERTICES], FIELD_SIZE, "%zu vertices", drawn->vertices);
    }
}

static void format_cursor(const editor_status *status, char text[FIELD_SIZE]) {
    const int digits = SDL_clamp(status->cursor_digits, 1, 17);
    char z[40] = "";
    if (status->cursor[2] != 0) {
        snprintf(z, sizeof z, ",  %.*g", digits, status->cursor[2]);
    }
    snprintf(text, FIELD_SIZE, "%.*g,  %.*g%s %.20s", digits, status->cursor[0], digits,
             status->cursor[1], z, status->units ? status->units : "");
}

static void draw_status(const panels *self, const compositor *drawn) {
    static const int from_the_right[] = {FIELD_HINT,      FIELD_TIME,     FIELD_VERTICES,
                                         FIELD_TOLERANCE, FIELD_SEGMENTS, FIELD_PATCHES,
                                         FIELD_ZOOM};
    const editor_status *status = &self->frame->status;
    const editor_theme *theme = &self->frame->theme;
    const editor_rect bar = self->frame->status_rect;
    const int gap = scaled(self, 18),
              y = bar.y + (bar.height - font_height(self->typeface) + 1) / 2;
    paint_box(self->paint, bar.x, bar.y, bar.width, bar.height, 0, theme->panel);
    paint_box(self->paint, bar.x, bar.y, bar.width, SDL_max(scaled(self, 1), 1), 0, theme->rule);

    int left = bar.x + gap / 2, right = bar.x + bar.width - gap / 2;
    left += draw_text(self, status->file, left, y, bar.width / 3, theme->text);
    const char *state = status->loading ? "  loading…" : status->unsaved ? "  • unsaved" : "";
    left += draw_text(self, state, left, y, right - left, theme->accent) + gap;

    /* The cursor's room does not depend on its digits, so that nothing flickers as it moves. */
    char fields[FIELD_COUNT][FIELD_SIZE] = {""}, cursor[FIELD_SIZE];
    format_fields(self, drawn, fields);
    int room = right - left - SDL_min(scaled(self, 150), bar.width / 4);
    for (int i = 0; i < FIELD_COUNT; i++) {
        room -= *fields[i] ? width_of(self, fields[i]) + gap : 0;
        if (room < -gap) {
            *fields[i] = '\0';
        }
    }
    for (int i = 0; i < FIELD_COUNT; i++) {
        const char *field = fields[from_the_right[i]];
        if (*field) {
            right -= width_of(self, field);
            draw_text(self, field, right, y, bar.width, i == 0 ? theme->accent : theme->faint_text);
            right -= gap;
        }
    }
    if (status->has_cursor && right - left > gap) {
        format_cursor(status, cursor);
        draw_text(self, cursor, left, y, right - left, theme->faint_text);
    }
}

/* The length of the text's first line, broken at a space if it has one. */
static size_t first_line(const panels *self, const char *text, int room) {
    const size_t length = strlen(text), fitting = font_fit(self->typeface, text, length, room);
    if (fitting == length || fitting == 0) {
        return length;
    }
    for (size_t end = fitting; end > 0; end--) {
        if (text[end] == ' ') {
            return end + strspn(text + end, " ");
        }
    }
    return fitting;
}

static void draw_banner(const panels *self) {
    const editor_frame *frame = self->frame;
    const int margin = scaled(self, 12), pitch = font_height(self->typeface) + scaled(self, 3);
    const int room = SDL_min(self->width - 4 * margin, scaled(self, 860));
    int lines = 0, widest = 0;
    for (const char *rest = frame->banner; *rest; lines++) {
        const size_t length = first_line(self, rest, room);
        const int width = font_width(self->typeface, rest, length);
        widest = SDL_max(widest, width);
        rest += length;
    }
    const editor_rect card = {(self->width - widest) / 2 - margin, margin, widest + 2 * margin,
                              lines * pitch + margin};
    const bool is_error = frame->banner_kind == EDITOR_ERROR;
    draw_card(self, card,
              is_error                                ? frame->theme.error
              : frame->banner_kind == EDITOR_QUESTION ? frame->theme.accent
                                                      : frame->theme.rule);
    int y = card.y + margin / 2 + scaled(self, 1);
    for (const char *rest = frame->banner; *rest; y += pitch) {
        const size_t length = first_line(self, rest, room);
        paint_text(self->paint, self->typeface, rest, length, card.x + margin, y,
                   is_error ? frame->theme.error : frame->theme.text);
        rest += length;
    }
}

void draw_panels(const panels *self, const compositor *drawn) {
    paint_begin(self->paint, self->width, self->height);
    font_set_size(self->typeface, scaled(self, TEXT_SIZE));
    draw_labels(self);
    draw_status(self, drawn);
    if (self->frame->show_help) {
        draw_help(self);
        font_set_size(self->typeface, scaled(self, TEXT_SIZE));
    }
    if (self->frame->banner) {
        draw_banner(self);
    }
}
