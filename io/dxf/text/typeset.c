/* Breaks text into lines, and stacks them in columns. */
#include "io/dxf/text/typeset.h"

#include "cpu/base/vector.h"

#define LEADING (2.0 / 3) /* baselines are 5/3 of a capital apart */
#define TAB_STEP 4        /* in capitals, after the paragraph's own tabs */
#define WRAP_SLACK 1.01   /* a box may be cut to fit its text in a font that differs a little */

/* A run of pieces, without the spaces and the break at its end. */
typedef struct line {
    size_t first, end;
    size_t next; /* the first piece of the line after it */
    const dxf_paragraph *paragraph;
    double start, stop; /* the x of its two ends */
    double height;      /* of its tallest piece */
    double text_height; /* of its tallest capital */
    bool ends_paragraph, ends_column;
} line;
typedef KWI_ARRAY(line) line_list;

typedef struct layout {
    const dxf_rich_text *text;
    const dxf_text_box *box;
    dxf_pieces pieces;
    line_list lines;
} layout;

void kwi_dxf_typeset_free(dxf_typeset *set) {
    KWI_RELEASE(set->glyphs);
    KWI_RELEASE(set->rules);
}

static dxf_span_kind kind_at(const layout *work, size_t piece) {
    return work->pieces.list.items[piece].span->kind;
}

static bool is_break(dxf_span_kind kind) {
    return kind == DXF_NEW_LINE || kind == DXF_NEW_COLUMN;
}

static bool is_blank(dxf_span_kind kind) {
    return kind == DXF_SPACE || kind == DXF_TAB;
}

/* A hanging indent is a tab stop too, as in a numbered list. */
static double next_tab(const dxf_paragraph *paragraph, double x, double height) {
    const double at = x / height + 1e-6;
    double next = paragraph->left > at ? paragraph->left : INFINITY;
    for (size_t i = 0; i < paragraph->tab_count; i++) {
        next = paragraph->tabs[i] > at ? kwi_min(next, paragraph->tabs[i]) : next;
    }
    return height * (next < INFINITY ? next : TAB_STEP * (floor(at / TAB_STEP) + 1));
}

/* Takes pieces up to a break, or up to the last place to wrap before the box's side. A word that is
 * too long alone is left whole. */
static line fill_line(layout *work, size_t first, bool starts_paragraph) {
    const dxf_text_box *box = work->box;
    dxf_piece *pieces = work->pieces.list.items;
    const size_t count = work->pieces.list.count;
    const dxf_paragraph *paragraph = &work->text->paragraphs.items[pieces[first].span->paragraph];
    const double side =
        box->width > 0 ? WRAP_SLACK * box->width - paragraph->right * box->height : INFINITY;
    line made = {.first = first, .end = first, .paragraph = paragraph};
    made.start = made.stop =
        box->height * (paragraph->left + (starts_paragraph ? paragraph->indent : 0));
    line wrapped = made;
    double x = made.start;
    for (size_t i = first; i < count && !is_break(kind_at(work, i)); i++) {
        dxf_piece *piece = &pieces[i];
        piece->x = x;
        if (piece->span->kind == DXF_TAB) {
            piece->width = next_tab(paragraph, x, box->height) - x;
        }
        x += piece->width;
        made.next = i + 1;
        if (is_blank(piece->span->kind)) {
            continue;
        }
        if (made.end > first && (made.end < i || piece->span->may_start_line)) {
            wrapped = made;
            wrapped.next = i;
        }
        if (x > side && wrapped.end > first) {
            return wrapped;
        }
        made.end = i + 1;
        made.stop = x;
    }
    made.next = made.next > first ? made.next : first;
    made.ends_paragraph = true;
    made.ends_column = made.next < count && kind_at(work, made.next) == DXF_NEW_COLUMN;
    made.next++;
    return made;
}

/* An empty line is as high as the letters at its break would be. */
static void measure_height(const layout *work, line *made) {
    const size_t end = made->end > made->first ? made->end : made->first + 1;
    for (size_t i = made->first; i < end; i++) {
        const dxf_piece *piece = &work->pieces.list.items[i];
        if (!is_blank(piece->span->kind) || made->end == made->first) {
            made->height = kwi_max(made->height, piece->height);
            made->text_height = kwi_max(made->text_height, piece->span->style.height);
        }
    }
}

static bool break_lines(layout *work) {
    bool starts_paragraph = true;
    for (size_t first = 0; first < work->pieces.list.count;) {
        line made = fill_line(work, first, starts_paragraph);
        measure_height(work, &made);
        if (!KWI_PUSH(work->lines, made)) {
            return false;
        }
        starts_paragraph = made.ends_paragraph;
        first = made.next;
    }
    return true;
}

/* Shares `room` among the line's spaces. False if it has none. */
static bool spread(layout *work, line *made, double room) {
    size_t spaces = 0;
    for (size_t i = made->first; i < made->end; i++) {
        spaces += kind_at(work, i) == DXF_SPACE;
    }
    double added = 0;
    for (size_t i = made->first; spaces > 0 && i < made->end; i++) {
        dxf_piece *piece = &work->pieces.list.items[i];
        const double share = piece->span->kind == DXF_SPACE ? room / (double)spaces : 0;
        piece->x += added;
        piece->width += share;
        added += share;
    }
    made->stop += added;
    return spaces > 0;
}

/* How far to move a line to the right, in a column that is so wide. */
static double justify(layout *work, line *made, double width) {
    const dxf_justification own = made->paragraph->justification;
    const dxf_justification how = own == DXF_AS_ATTACHED ? work->box->justification : own;
    const double room = width - made->paragraph->right * work->box->height - made->stop;
    if (how == DXF_DISTRIBUTED || (how == DXF_JUSTIFIED && !made->ends_paragraph)) {
        return (room > 0 && spread(work, made, room)) || how == DXF_JUSTIFIED ? 0 : room / 2;
    }
    if (how == DXF_CENTRED) {
        return room / 2;
    }
    return how == DXF_RIGHT ? room : 0;
}

/* Words that run from right to left change places, with the spaces between them. */
static void reverse_words(layout *work, const line *made) {
    dxf_piece *pieces = work->pieces.list.items;
    for (size_t first = made->first; first < made->end; first++) {
        size_t last = first;
        for (size_t i = first; pieces[first].right_to_left && i < made->end &&
                               (pieces[i].right_to_left || kind_at(work, i) == DXF_SPACE);
             i++) {
            last = pieces[i].right_to_left ? i : last;
        }
        const double both_ends = pieces[first].x + pieces[last].x + pieces[last].width;
        for (size_t i = first; last > first && i <= last; i++) {
            pieces[i].x = both_ends - pieces[i].x - pieces[i].width;
        }
        first = last;
    }
}

static double column_height(const dxf_text_box *box, size_t column) {
    const double height =
        box->height_count ? box->column_heights[kwi_min_size(column, box->height_count - 1)] : 0;
    return height > 0 ? height : INFINITY;
}

static kw_status set_lines(layout *work, dxf_typeset *set) {
    const dxf_text_box *box = work->box;
    double width = box->width;
    for (size_t i = 0; box->width == 0 && i < work->lines.count; i++) {
        width = kwi_max(width, work->lines.items[i].stop);
    }
    size_t column = 0;
    double depth = 0;
    set->left = work->lines.count > 0 ? INFINITY : 0;
    set->right = -set->left;
    for (size_t i = 0; i < work->lines.count; i++) {
        line *made = &work->lines.items[i];
        depth += box->spacing * (box->exact_spacing ? (1 + LEADING) * box->height
                                                    : made->height + LEADING * made->text_height);
        const bool turns = i > 0 && column + 1 < box->columns &&
                           (made[-1].ends_column || depth > column_height(box, column));
        column += turns;
        depth = i == 0 || turns ? made->height : depth;
        const double origin[2] = {
            (double)column * (width + box->gutter) + justify(work, made, width), -depth};
        reverse_words(work, made);
        for (size_t piece = made->first; piece < made->end; piece++) {
            KWI_TRY(kwi_dxf_set_piece(&work->pieces, &work->pieces.list.items[piece], origin,
                                      made->height, set));
        }
        set->left = kwi_min(set->left, origin[0] + made->start);
        set->right = kwi_max(set->right, origin[0] + made->stop);
        set->depth = kwi_max(set->depth, depth);
    }
    set->width = width + (double)(box->columns - 1) * (width + box->gutter);
    return KW_OK;
}

kw_status kwi_dxf_typeset(kwi_fonts *fonts, const dxf_rich_text *text, const dxf_text_box *box,
                          dxf_typeset *set) {
    layout work = {.text = text, .box = box, .pieces.fonts = fonts};
    kw_status status = kwi_dxf_shape_pieces(text, &work.pieces, &set->descent);
    set->descent *= box->height;
    if (status == KW_OK) {
        status = break_lines(&work) ? set_lines(&work, set) : KWI_NO_MEMORY(fonts->reader->error);
    }
    free(work.pieces.list.items);
    free(work.pieces.glyphs.items);
    free(work.lines.items);
    return status;
}
