/* The help overlay: the editor's key table, in the largest type that fits the window. */
#include "viewer/window/panels.h"

#include <string.h>

enum {
    MAX_COLUMNS = 3,
    SMALLEST_TEXT = 8
};

typedef struct column {
    size_t first, end; /* rows of the table */
    int input_width, width;
} column;

typedef struct layout {
    column columns[MAX_COLUMNS];
    int count, pitch, gap, width, height;
} layout;

static bool starts_group(size_t row) {
    return row == 0 || strcmp(editor_help_row(row)->group, editor_help_row(row - 1)->group) != 0;
}

/* A group has a heading, and half a line above it unless it starts a column. */
static int height_of(const layout *plan, const column *part, size_t row) {
    const int above = row == part->first ? 0 : plan->pitch / 2;
    return starts_group(row) ? above + 2 * plan->pitch : plan->pitch;
}

static void measure(const panels *self, const layout *plan, column *part) {
    int action_width = 0;
    for (size_t i = part->first; i < part->end; i++) {
        const editor_help *row = editor_help_row(i);
        const int input = font_width(self->typeface, row->input, strlen(row->input)) + plan->gap;
        const int action = font_width(self->typeface, row->action, strlen(row->action));
        part->input_width = SDL_max(part->input_width, input);
        action_width = SDL_max(action_width, action);
    }
    part->width = part->input_width + action_width;
}

/* Cuts the table into `count` columns of about one height, between groups if that is near. */
static layout lay_out(const panels *self, int count) {
    const int line = font_height(self->typeface);
    layout plan = {.count = count, .pitch = line + line / 8, .gap = line * 3 / 4};
    int left = 0;
    for (size_t row = 0; editor_help_row(row); row++) {
        left += height_of(&plan, &plan.columns[0], row);
    }
    plan.width = plan.gap;
    for (int i = 0; i < count; i++) {
        column *part = &plan.columns[i];
        part->first = part->end = i > 0 ? plan.columns[i - 1].end : 0;
        const int share = left / (count - i);
        int height = 0;
        while (editor_help_row(part->end) && (height < share || i == count - 1)) {
            if (i < count - 1 && starts_group(part->end) && height + 3 * plan.pitch > share) {
                break;
            }
            height += height_of(&plan, part, part->end++);
        }
        left -= height;
        measure(self, &plan, part);
        plan.width += part->width + plan.gap * (i < count - 1 ? 2 : 1);
        plan.height = SDL_max(plan.height, height + 2 * plan.gap);
    }
    return plan;
}

/* Leaves the font at the size chosen. If nothing fits, the columns are those that fit the height.
 */
static layout choose_layout(const panels *self, int width, int height) {
    layout plan = {0};
    for (int size = TEXT_SIZE; size >= SMALLEST_TEXT; size--) {
        font_set_size(self->typeface, scaled(self, size));
        for (int count = 1; count <= MAX_COLUMNS; count++) {
            plan = lay_out(self, count);
            if (plan.height <= height) {
                break;
            }
        }
        if (plan.height <= height && plan.width <= width) {
            break;
        }
    }
    return plan;
}

static void draw_column(const panels *self, const layout *plan, const column *part, int x, int y,
                        int width) {
    const editor_theme *theme = &self->frame->theme;
    for (size_t i = part->first; i < part->end; i++) {
        const editor_help *row = editor_help_row(i);
        y += height_of(plan, part, i);
        if (starts_group(i)) {
            draw_text(self, row->group, x, y - 2 * plan->pitch, width, theme->accent);
        }
        draw_text(self, row->input, x, y - plan->pitch, width, theme->text);
        draw_text(self, row->action, x + part->input_width, y - plan->pitch,
                  width - part->input_width, theme->faint_text);
    }
}

void draw_help(const panels *self) {
    const int margin = scaled(self, 4), above_status = self->frame->status_rect.y;
    const int width = self->width - 2 * margin, height = above_status - 2 * margin;
    const layout plan = choose_layout(self, width, height);
    const int excess = SDL_max(plan.width - width, 0);
    const editor_rect card = {(self->width - plan.width + excess) / 2,
                              SDL_max((above_status - plan.height) / 2, margin),
                              plan.width - excess, plan.height};
    draw_card(self, card, self->frame->theme.rule);
    int x = card.x + plan.gap;
    for (int i = 0; i < plan.count; i++) {
        const int column_width = plan.columns[i].width - excess / plan.count;
        draw_column(self, &plan, &plan.columns[i], x, card.y + plan.gap, column_width);
        x += column_width + 2 * plan.gap;
    }
}
