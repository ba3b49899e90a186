#include "io/page/marks.h"

#include "cpu/scene/hatches.h"
#include "cpu/scene/order.h"
#include "cpu/scene/picture/contrast.h"
#include "cpu/spline/de_boor.h"
#include "io/page/symbols.h"

enum {
    DEEPEST_GROUP = 64,   /* XML parsers stop at 256 levels */
    LONGEST_MARK = 20000, /* in segments: they also stop at 10 MB for an attribute */
    SMALLEST_SYMBOL = 4,  /* in control points: using a smaller one takes more room than it does */
    MOST_COLOR_STEPS = 4096 /* along one curve, or one for each span if it has more */
};

#define COLOR_STEP (4.0 / 255) /* so that no colour is off by more than 2 levels */

typedef struct marker {
    kwi_page *page;
    const kwi_tracer *scene_tracer;
    const kwi_frame *frame;
    bool is_picture;
    kwi_page_losses *losses;
    kwi_part_symbols *parts;            /* by serial */
    size_t group_depths[DEEPEST_GROUP]; /* of the placements whose groups are open */
    size_t group_count;
    bool ends_in_simple_loops; /* the last mark is a fill to which more of them can be added */

    /* Of the step at hand. */
    const kw_placement *placement;
    kwi_appearance appearance;
    kwi_tracer tracer;
    kwi_symbol_use use;
} marker;

static kw_status push_mark(marker *work, kwi_mark mark) {
    KWI_TRY(
        kwi_check_page_size(&work->tracer, work->page->segments.count + work->page->marks.count));
    work->ends_in_simple_loops = false;
    return KWI_PUSH(work->page->marks, mark) ? KW_OK : KWI_NO_MEMORY(work->tracer.error);
}

/* The mark gets the segments from its first to the page's last. */
static kw_status end_mark(marker *work, kwi_mark mark) {
    const kwi_path *path = &work->page->segments;
    while (mark.first < path->count) {
        mark.end = mark.kind == KWI_MARK_FILL
                       ? path->count
                       : kwi_min_size(mark.first + LONGEST_MARK, path->count);
        while (mark.end < path->count && path->items[mark.end].degree > 0) {
            mark.end++;
        }
        KWI_TRY(push_mark(work, mark));
        mark.first = mark.end;
    }
    return KW_OK;
}

/* The symbol at `number`, which is made and left empty if there is none. */
static kw_status find_symbol(marker *work, size_t *number, kwi_mark *mark, kwi_symbol **symbol) {
    kwi_page *page = work->page;
    if (*number == 0) {
        if (!KWI_PUSH(page->symbols,
                      (kwi_symbol){.is_fill = mark->kind == KWI_MARK_FILL, .rule = mark->rule})) {
            return KWI_NO_MEMORY(work->tracer.error);
        }
        *number = page->symbols.count;
    }
    mark->symbol = *number;
    memcpy(mark->matrix, work->use.matrix, sizeof mark->matrix);
    *symbol = &page->symbols.items[*number - 1];
    return KW_OK;
}

static kwi_mark stroke_mark(const marker *work, size_t index) {
    const kwi_curve_item *item = &work->placement->part->curves.items[index];
    const kw_curve_style style = kwi_resolved_style(work->placement->part, index);
    kwi_mark mark = {.kind = KWI_MARK_STROKE,
                     .color = style.has_color ? style.color : work->frame->stroke_color,
                     .unbounded = item->unbounded,
                     .width = style.width * work->frame->pixel_ratio,
                     .name = item->name,
                     .layer = kwi_placed_layer(work->placement, item->layer),
                     .first = work->page->segments.count};
    if (kwi_item_is_guide(item)) {
        mark.color.a =
            (uint8_t)((mark.color.a * (255 - work->appearance.transparency) + 127) / 255);
    } else if (kwi_appearance_recolors(work->appearance)) {
        mark.color = kwi_appearance_color(work->appearance);
    }
    return mark;
}

static kw_color color_at(const kw_curve *curve, size_t span, double u) {
    double controls[KWI_COLOR_DIMENSION * KWI_MAX_ORDER];
    uint8_t levels[3];
    kwi_curve_span_colors(curve, span, controls);
    kwi_de_boor(curve->degree, kwi_span_knots(kwi_curve_basis(curve), span), u, controls,
                KWI_COLOR_DIMENSION);
    for (int c = 0; c < 3; c++) {
        levels[c] = (uint8_t)lround(255 * kwi_clamp(controls[c] / controls[4], 0, 1));
    }
    return (kw_color){levels[0], levels[1], levels[2], 255};
}

/* But for weights, a span's colour changes by at most p times the largest step between its points.
 */
static size_t count_color_steps(const kw_curve *curve, size_t span) {
    const size_t p = (size_t)curve->degree;
    const double *colors = kwi_curve_colors(curve) + 4 * (span - p);
    double change = 0;
    for (size_t i = 0; i < 4 * p; i++) {
        change = kwi_max(change, (double)p * fabs(colors[i + 4] - colors[i]));
    }
    return 1 +
           (size_t)kwi_min(change / COLOR_STEP, (double)MOST_COLOR_STEPS / (double)curve->count);
}

/* Neither format has a colour that follows a path, so it is cut into strokes of one colour each. */
static kw_status add_gradient(marker *work, const kwi_curve_item *item, kwi_mark mark) {
    const kwi_basis basis = kwi_curve_basis(&item->curve);
    for (size_t span = (size_t)basis.degree; span < basis.count; span++) {
        double part[2];
        const size_t steps = kwi_span_part(basis, span, item->range, part)
                                 ? count_color_steps(&item->curve, span)
                                 : 0;
        for (size_t i = 0; i < steps; i++) {
            const double length = (part[1] - part[0]) / (double)steps;
            const double range[2] = {part[0] + (double)i * length,
                                     i + 1 < steps ? part[0] + (double)(i + 1) * length : part[1]};
            mark.first = work->page->segments.count;
            mark.color = color_at(&item->curve, span, (range[0] + range[1]) / 2);
            KWI_TRY(
                kwi_trace_stroke(&work->tracer, item, range, mark.width, &work->page->segments));
            KWI_TRY(end_mark(work, mark));
        }
    }
    return KW_OK;
}

static kw_status add_curve(marker *work, size_t index) {
    const kwi_curve_item *item = &work->placement->part->curves.items[index];
    const kwi_mark mark = stroke_mark(work, index);
    const bool has_gradient = item->curve.colored && (!kwi_appearance_recolors(work->appearance) ||
                                                      kwi_item_is_guide(item));
    /* Translucent strokes would show where they overlap. */
    if (has_gradient && work->is_picture && mark.color.a == 255 && !item->dash) {
        return add_gradient(work, item, mark);
    }
    work->losses->mean_colors += has_gradient;
    KWI_TRY(kwi_trace_stroke(&work->tracer, item, item->range, mark.width, &work->page->segments));
    work->losses->curves_left_out += work->page->segments.count == mark.first;
    return end_mark(work, mark);
}

static bool can_be_shared(const kwi_curve_item *item) {
    return !item->dash && !item->curve.colored && !item->unbounded;
}

/* Where the run ends of the curves from `first` that look alike, and so can be one path. */
static size_t end_of_run(const kw_scene *part, size_t first, size_t end, size_t *points) {
    const kwi_curve_item *items = part->curves.items, *lead = &items[first];
    size_t next = first + 1;
    *points = can_be_shared(lead) ? lead->curve.count : 0;
    while (*points > 0 && next < end && can_be_shared(&items[next]) &&
           kwi_items_share_stroke(lead, &items[next]) && items[next].width == lead->width &&
           items[next].name == lead->name && items[next].layer == lead->layer) {
        *points += items[next++].curve.count;
    }
    return next;
}

static kw_status add_shared_curves(marker *work, size_t first, size_t end) {
    kwi_mark mark = stroke_mark(work, first);
    kwi_symbol *symbol = NULL;
    KWI_TRY(find_symbol(work, &work->use.part->numbers[first], &mark, &symbol));
    if (symbol->path.count == 0) {
        const kwi_tracer tracer = kwi_symbol_tracer(work->use.part, &work->tracer);
        for (size_t i = first; i < end; i++) {
            const kwi_curve_item *item = &work->placement->part->curves.items[i];
            KWI_TRY(kwi_trace_stroke(&tracer, item, item->range, 0, &symbol->path));
        }
    }
    mark.width /= work->use.scale;
    symbol->widest = kwi_max(symbol->widest, mark.width);
    return push_mark(work, mark);
}

static kw_status add_curves(marker *work, kwi_step step) {
    const size_t end = (size_t)step.first + step.count;
    for (size_t i = step.first, run_end = 0; i < end; i = run_end) {
        size_t points = 0;
        run_end = work->use.part && work->use.scale > 0
                      ? end_of_run(work->placement->part, i, end, &points)
                      : end;
        if (points >= SMALLEST_SYMBOL) {
            KWI_TRY(add_shared_curves(work, i, run_end));
            continue;
        }
        for (size_t k = i; k < run_end; k++) {
            const kw_status status = add_curve(work, k);
            if (status != KW_OK) {
                kwi_error_prefix(work->tracer.error, "curve %zu",
                                 work->placement->first[KW_CURVE] + k);
                return status;
            }
        }
    }
    return KW_OK;
}

/* A viewer blends each path alone, which leaves a seam between neighbours. So where it can, a fill
 * joins the path of the one before. */
static kw_status add_area(marker *work, const kwi_tracer *tracer, const kw_fill *fill,
                          kwi_mark mark) {
    kwi_page *page = work->page;
    mark.first = page->segments.count;
    KWI_TRY(kwi_trace_outline(tracer, fill, &page->segments));
    const size_t count = page->segments.count - mark.first;
    if (count == 0) {
        work->losses->fills_left_out++;
        return KW_OK;
    }
    const bool is_simple =
        mark.color.a == 255 && kwi_orient_simple_loop(page->segments.items + mark.first, count);
    if (is_simple && work->ends_in_simple_loops) {
        kwi_mark *last = &page->marks.items[page->marks.count - 1];
        if (memcmp(&last->color, &mark.color, sizeof mark.color) == 0 && last->name == mark.name &&
            last->layer == mark.layer && last->end - last->first < LONGEST_MARK) {
            last->rule = KW_NONZERO;
            last->end = page->segments.count;
            return KW_OK;
        }
    }
    KWI_TRY(end_mark(work, mark));
    work->ends_in_simple_loops = is_simple;
    return KW_OK;
}

static kw_status add_hatched(marker *work, const kwi_fill_item *item, kwi_mark mark) {
    const kwi_projection *projection = &work->frame->projection;
    const kwi_affine map = kwi_affine_of_matrix(work->placement->matrix);
    const kwi_hatch_look look = kwi_hatch_look_of(item, &map, projection, work->frame);
    kwi_tracer lined = work->tracer, tinted = work->tracer;
    for (int side = 0; side < 2 && isfinite(look.cut_depth); side++) {
        double plane[4];
        for (int c = 0; c < 4; c++) {
            plane[c] = (side ? -1 : 1) *
                       (look.cut_depth * projection->rows[3][c] - projection->rows[2][c]);
        }
        kwi_tracer_cut(side ? &tinted : &lined, plane);
    }
    if (look.cut_depth < INFINITY) {
        kwi_mark tint = mark;
        tint.color.a = (uint8_t)lround(mark.color.a * look.tint);
        KWI_TRY(add_area(work, &tinted, &item->fill, tint));
    }
    mark.kind = KWI_MARK_STROKE;
    mark.width = kwi_hatch_width(&item->fill) * work->frame->pixel_ratio;
    mark.first = work->page->segments.count;
    if (look.cut_depth > -INFINITY) {
        KWI_TRY(kwi_trace_hatches(&lined, &item->fill, &work->page->segments));
    }
    return end_mark(work, mark);
}

static kw_status add_fill(marker *work, size_t index) {
    const kw_scene *part = work->placement->part;
    const kwi_fill_item *item = &part->fills.items[index];
    const kw_fill *fill = &item->fill;
    kwi_mark mark = {.kind = KWI_MARK_FILL,
                     .rule = fill->rule,
                     .color = fill->has_color ? fill->color : work->frame->stroke_color,
                     .name = fill->name,
                     .layer = kwi_placed_layer(work->placement, fill->layer)};
    if (fill->is_mask) {
        mark.color = kwi_color_over(work->frame->background, (kw_color){255, 255, 255, 255});
        work->losses->painted_masks += work->frame->background.a < 255;
    } else if (kwi_appearance_recolors(work->appearance)) {
        mark.color = kwi_appearance_color(work->appearance);
    }
    if (fill->hatch_count > 0) {
        return add_hatched(work, item, mark);
    }
    /* Several fills of a part may be the triangles of one shape, which must be one path. */
    if (!work->use.part || (part->fills.count > 1 && !fill->is_ink)) {
        return add_area(work, &work->tracer, fill, mark);
    }
    kwi_symbol *symbol = NULL;
    KWI_TRY(
        find_symbol(work, &work->use.part->numbers[part->curves.count + index], &mark, &symbol));
    if (symbol->path.count == 0) {
        const kwi_tracer tracer = kwi_symbol_tracer(work->use.part, &work->tracer);
        KWI_TRY(kwi_trace_outline(&tracer, fill, &symbol->path));
    }
    return symbol->path.count > 0 ? push_mark(work, mark) : KW_OK;
}

/* Of the placements at this depth and below. One that is empty goes. */
static kw_status end_groups(marker *work, size_t depth) {
    kwi_page *page = work->page;
    for (; work->group_count > 0 && work->group_depths[work->group_count - 1] >= depth;
         work->group_count--) {
        if (page->marks.items[page->marks.count - 1].kind == KWI_MARK_GROUP) {
            page->marks.count--;
        } else {
            KWI_TRY(push_mark(work, (kwi_mark){.kind = KWI_MARK_GROUP_END}));
        }
    }
    return KW_OK;
}

static kw_status start_group(marker *work, const kw_placement *placement) {
    kw_object object = KW_OBJECT_INIT;
    KWI_TRY(end_groups(work, placement->depth));
    if (placement->depth == 0 || work->group_count == DEEPEST_GROUP ||
        !kw_scene_object(placement->part, placement->path[placement->depth - 1], &object) ||
        !object.name) {
        return KW_OK;
    }
    work->group_depths[work->group_count++] = placement->depth;
    return push_mark(work, (kwi_mark){.kind = KWI_MARK_GROUP, .name = object.name});
}

static kw_status add_step(void *user, const kw_placement *placement, kwi_step step, bool *skip) {
    marker *work = user;
    *skip = false;
    if (step.kind == KWI_STEP_OBJECT) {
        return start_group(work, placement);
    }
    KWI_TRY(end_groups(work, placement->depth + 1));
    work->placement = placement;
    work->appearance = kwi_placement_appearance(placement);
    work->appearance.highlighted &= work->is_picture;
    work->tracer = kwi_tracer_placed(work->scene_tracer, placement->matrix);
    if (!kwi_find_symbol_use(&work->parts[placement->part->serial], placement, &work->tracer,
                             &work->use)) {
        return KWI_NO_MEMORY(work->tracer.error);
    }
    return step.kind == KWI_STEP_FILL ? add_fill(work, step.first) : add_curves(work, step);
}

kw_status kwi_page_add_marks(kwi_page *page, const kw_scene *scene, const kwi_tracer *tracer,
                             const kwi_frame *frame, bool is_picture, kwi_page_losses *losses) {
    const size_t parts = scene->owner->last_serial + 1;
    marker work = {page,
                   tracer,
                   frame,
                   is_picture,
                   losses,
                   calloc(parts, sizeof *work.parts),
                   .tracer = *tracer};
    if (!work.parts) {
        return KWI_NO_MEMORY(tracer->error);
    }
    kw_status status = kwi_scene_visit_steps(scene, add_step, &work, tracer->error);
    status = status == KW_OK ? end_groups(&work, 0) : status;
    for (size_t i = 0; i < parts; i++) {
        free(work.parts[i].numbers);
    }
    free(work.parts);
    return status;
}
