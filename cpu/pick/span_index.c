#include "cpu/pick/span_index.h"

#include "cpu/surface/patch.h"

#include <assert.h>

/* Where a weight is not positive, a patch's box is found by subdivision, to this part of its size.
 */
#define ROUGH_BOX 0.01

/* With positive weights a span lies in the box of its control points. */
static kwi_box box_of_span(const kw_curve *curve, size_t span, const double part[2]) {
    kwi_box box = KWI_EMPTY_BOX;
    for (size_t i = span - (size_t)curve->degree; i <= span; i++) {
        if (curve->homogeneous || kwi_curve_weight(curve, i) <= 0) {
            kwi_extent extent = kwi_extent_start(1e-14);
            kwi_extent_add_span(&extent, curve, span, part);
            kwi_box_absorb(&box, extent.low, extent.high);
            break;
        }
        kwi_box_absorb(&box, kwi_curve_points(curve) + 3 * i, kwi_curve_points(curve) + 3 * i);
    }
    return box;
}

static kwi_box box_of_patch(const kw_surface *surface, const size_t spans[2], kwi_region part) {
    const size_t row = (size_t)surface->bases[1].degree + 1;
    kwi_box box = KWI_EMPTY_BOX;
    for (size_t i = 0; i < row * ((size_t)surface->bases[0].degree + 1); i++) {
        const size_t index = kwi_surface_span_index(surface, spans, i / row, i % row);
        double point[3] = {0};
        if (kwi_control_weight(surface->control, index) <= 0 ||
            !kwi_control_position(surface->control, index, point)) {
            kwi_extent extent = kwi_extent_start(ROUGH_BOX);
            kwi_extent_add_surface(&extent, surface, part);
            const double margin = 2 * ROUGH_BOX * kwi_distance3(extent.low, extent.high);
            for (int c = 0; isfinite(margin) && c < 3; c++) {
                box.low[c] = extent.low[c] - margin;
                box.high[c] = extent.high[c] + margin;
            }
            break;
        }
        kwi_box_absorb(&box, point, point);
    }
    return box;
}

static bool set_box(kwi_span_index *index, const kw_scene *part, size_t item) {
    const size_t spline = kwi_span_index_spline(index, item), span = index->spans.items[item].span;
    kwi_region region;
    kwi_box box;
    if (index->kind == KW_CURVE) {
        const kwi_curve_item *curve = &part->curves.items[spline];
        kwi_span_part(kwi_curve_basis(&curve->curve), span, curve->range, region.sides[0]);
        box = box_of_span(&curve->curve, span, region.sides[0]);
    } else {
        size_t spans[2];
        region = kwi_indexed_patch(&part->surfaces.items[spline], span, spans);
        box = box_of_patch(&part->surfaces.items[spline].surface, spans, region);
    }
    return kwi_box_index_set(&index->boxes, item, &box);
}

/* Appends the spans of a spline that have a part in its range. */
static bool list_spans(kwi_span_index *index, const kw_scene *part, uint32_t number) {
    const size_t spline = index->splines.items[number].index;
    kwi_region region;
    bool made = true;
    if (index->kind == KW_CURVE) {
        const kwi_curve_item *item = &part->curves.items[spline];
        const kwi_basis basis = kwi_curve_basis(&item->curve);
        for (size_t span = (size_t)basis.degree; made && span < basis.count; span++) {
            made = !kwi_span_part(basis, span, item->range, region.sides[0]) ||
                   KWI_PUSH(index->spans, (kwi_indexed_span){number, (uint32_t)span});
        }
        return made;
    }
    const kw_surface *surface = &part->surfaces.items[spline].surface;
    const kwi_region range = kwi_item_range(&part->surfaces.items[spline]);
    for (size_t spans[2] = {0}; made && kwi_next_spans(surface, &range, spans, &region);) {
        const size_t span = spans[0] * surface->bases[1].count + spans[1];
        made = KWI_PUSH(index->spans, (kwi_indexed_span){number, (uint32_t)span});
    }
    return made;
}

/* Empties all but the first `kept` of a spline's boxes. */
static bool drop_spans(kwi_span_index *index, kwi_indexed_spline *spline, uint32_t kept) {
    bool made = true;
    for (; made && spline->count > kept; index->unused++) {
        made = kwi_box_index_set(&index->boxes, spline->first + --spline->count, &KWI_EMPTY_BOX);
    }
    return made;
}

/* If the new spans fit, they take the old ones' places in the tree, which are likely near them. */
static bool index_spline(kwi_span_index *index, const kw_scene *part, uint32_t number) {
    kwi_indexed_spline *spline = &index->splines.items[number];
    const uint32_t end = (uint32_t)index->spans.count;
    if (!list_spans(index, part, number)) {
        return false;
    }
    const uint32_t count = (uint32_t)index->spans.count - end;
    const bool fits = count <= spline->count;
    bool made = drop_spans(index, spline, fits ? count : 0);
    if (fits) {
        for (uint32_t i = 0; i < count; i++) {
            index->spans.items[spline->first + i] = index->spans.items[end + i];
        }
        index->spans.count = end;
    }
    *spline = (kwi_indexed_spline){spline->index, fits ? spline->first : end, count, false};
    for (uint32_t i = 0; made && i < count; i++) {
        made = set_box(index, part, spline->first + i);
    }
    return made;
}

/* Refits the boxes of a spline's spans from `low` to `high`. */
static bool refit_spans(kwi_span_index *index, const kw_scene *part,
                        const kwi_indexed_spline *spline, size_t low, size_t high) {
    const size_t end = (size_t)spline->first + spline->count;
    size_t item = spline->first;
    for (size_t after = end; item < after;) {
        const size_t middle = item + (after - item) / 2;
        if (index->spans.items[middle].span < low) {
            item = middle + 1;
        } else {
            after = middle;
        }
    }
    bool made = true;
    for (; made && item < end && index->spans.items[item].span <= high; item++) {
        made = set_box(index, part, item);
    }
    return made;
}

/* Control point i shapes the spans from i to i + p (Piegl and Tiller, property 3.6). */
static bool refit_point(kwi_span_index *index, const kw_scene *part,
                        const kwi_indexed_spline *spline, size_t point) {
    if (index->kind == KW_CURVE) {
        const size_t degree = (size_t)part->curves.items[spline->index].curve.degree;
        return refit_spans(index, part, spline, point, point + degree);
    }
    const kwi_basis *bases = part->surfaces.items[spline->index].surface.bases;
    bool made = true;
    for (size_t row = 0; made && row <= (size_t)bases[0].degree; row++) {
        const size_t first = point + row * bases[1].count;
        made = refit_spans(index, part, spline, first, first + (size_t)bases[1].degree);
    }
    return made;
}

static bool insert_spline(kwi_span_index *index, size_t place) {
    const uint32_t number = (uint32_t)index->splines.count;
    /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): a freed array is empty, and grows anew */
    if (!KWI_PUSH(index->splines, (kwi_indexed_spline){.index = (uint32_t)place, .stale = true}) ||
        !KWI_PUSH(index->order, number)) {
        return false;
    }
    uint32_t *order = index->order.items;
    memmove(order + place + 1, order + place, (index->order.count - 1 - place) * sizeof *order);
    order[place] = number;
    return true;
}

static bool remove_spline(kwi_span_index *index, size_t place) {
    uint32_t *order = index->order.items;
    kwi_indexed_spline *spline = &index->splines.items[order[place]];
    memmove(order + place, order + place + 1, (--index->order.count - place) * sizeof *order);
    spline->index = KWI_SPLINE_REMOVED;
    index->unused++;
    return drop_spans(index, spline, 0);
}

static bool rebuild(kwi_span_index *index, const kw_scene *part) {
    kwi_span_index_free(index);
    const size_t count = index->kind == KW_CURVE ? part->curves.count : part->surfaces.count;
    bool made = true;
    for (uint32_t i = 0; made && i < count; i++) {
        made = insert_spline(index, i) && index_spline(index, part, i);
    }
    return made;
}

typedef KWI_ARRAY(kwi_edit) edit_list;

/* Brings the order of the splines up to date. An edit's index is that of its own time, so those
 * that change a shape are put by in `reshaped`, under the spline's number. */
static bool follow_order(kwi_span_index *index, const kwi_journal *journal, edit_list *reshaped) {
    size_t first_shifted = SIZE_MAX;
    for (uint64_t revision = index->revision + 1; revision <= journal->revision; revision++) {
        kwi_edit edit = kwi_journal_edit(journal, revision);
        assert(edit.index < index->order.count + (edit.kind == KWI_EDIT_INSERT));
        if (edit.kind == KWI_EDIT_INSERT || edit.kind == KWI_EDIT_REMOVE) {
            first_shifted = kwi_min_size(first_shifted, edit.index);
            if (!(edit.kind == KWI_EDIT_INSERT ? insert_spline : remove_spline)(index,
                                                                                edit.index)) {
                return false;
            }
        }
        if (edit.kind != KWI_EDIT_REMOVE && edit.kind != KWI_EDIT_STYLE) {
            edit.index = index->order.items[edit.index];
            index->splines.items[edit.index].stale |= edit.kind == KWI_EDIT_SHAPE;
            if (!KWI_PUSH(*reshaped, edit)) {
                return false;
            }
        }
    }
    for (size_t i = first_shifted; i < index->order.count; i++) {
        index->splines.items[index->order.items[i]].index = (uint32_t)i;
    }
    return true;
}

static bool follow_edits(kwi_span_index *index, const kw_scene *part) {
    edit_list reshaped = {0};
    bool made = follow_order(index, &part->journals[index->kind], &reshaped);
    for (size_t i = 0; made && i < reshaped.count; i++) {
        const kwi_edit edit = reshaped.items[i];
        const kwi_indexed_spline *spline = &index->splines.items[edit.index];
        if (spline->index == KWI_SPLINE_REMOVED) {
            continue;
        }
        if (spline->stale) {
            made = index_spline(index, part, (uint32_t)edit.index);
        } else if (edit.kind == KWI_EDIT_POINT) {
            made = refit_point(index, part, spline, edit.detail);
        }
    }
    KWI_RELEASE(reshaped);
    return made;
}

bool kwi_span_index_follow(kwi_span_index *index, const kw_scene *part) {
    const kwi_journal *journal = &part->journals[index->kind];
    if (index->revision == journal->revision) {
        return true;
    }
    const bool mostly_used = index->unused <= (index->spans.count + index->splines.count) / 2;
    const bool made = mostly_used && kwi_journal_reaches(journal, index->revision)
                          ? follow_edits(index, part)
                          : rebuild(index, part);
    if (!made || !kwi_box_index_settle(&index->boxes)) {
        kwi_span_index_free(index);
        return false;
    }
    index->revision = journal->revision;
    return true;
}

kwi_region kwi_indexed_patch(const kwi_surface_item *item, size_t span, size_t spans[2]) {
    const kwi_basis *bases = item->surface.bases;
    spans[0] = span / bases[1].count;
    spans[1] = span % bases[1].count;
    kwi_region region;
    for (int d = 0; d < 2; d++) {
        kwi_span_part(bases[d], spans[d], item->style.range[d], region.sides[d]);
    }
    return region;
}

void kwi_span_index_free(kwi_span_index *index) {
    kwi_box_index_free(&index->boxes);
    KWI_RELEASE(index->spans);
    KWI_RELEASE(index->splines);
    KWI_RELEASE(index->order);
    *index = (kwi_span_index){.kind = index->kind};
}
