#include "cpu/scene/dashes.h"

#include "cpu/scene/scene.h"

kw_status kwi_check_dash(const double *lengths, size_t count, double offset, kw_error *error) {
    double period = 0;
    if (count > KW_MAX_DASH_LENGTHS) {
        return KWI_FAIL(error, KW_ERROR_LIMIT, "a dash pattern has up to %d lengths, not %zu",
                        KW_MAX_DASH_LENGTHS, count);
    }
    for (size_t i = 0; lengths && i < count; i++) {
        if (!(lengths[i] >= 0 && lengths[i] <= KW_MAX_COORDINATE)) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the dash length %s is outside 0 to 1e150",
                            KWI_NUMBER(lengths[i]));
        }
        period += lengths[i];
    }
    if (count && period == 0) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the dash pattern has no length");
    }
    if (!(fabs(offset) <= KW_MAX_COORDINATE)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the dash offset %s is not a number within 1e150",
                        KWI_NUMBER(offset));
    }
    return KW_OK;
}

static bool has_lengths(const kwi_dash_pattern *pattern, const double *lengths, size_t count) {
    bool same = pattern && pattern->given == count;
    for (size_t i = 0; same && i < count; i++) {
        same = pattern->lengths[i] == lengths[i];
    }
    return same;
}

kw_status kwi_scene_keep_dash(kw_scene *scene, const double *lengths, size_t count,
                              const kwi_dash_pattern *held, const kwi_dash_pattern **pattern,
                              kw_error *error) {
    const size_t recent = 16; /* a drawing's few line types come again and again */
    kw_scene *owner = scene->owner;
    *pattern = count ? held : NULL;
    for (size_t back = 1; count && !has_lengths(*pattern, lengths, count); back++) {
        if (back <= recent && back <= owner->dashes.count) {
            *pattern = owner->dashes.items[owner->dashes.count - back];
            continue;
        }
        const size_t even = count % 2 ? 2 * count : count;
        kwi_dash_pattern *made = malloc(sizeof *made + even * sizeof *lengths);
        if (!made || !KWI_PUSH(owner->dashes, made)) { /* NOLINT(bugprone-sizeof-expression) */
            free(made);
            return KWI_NO_MEMORY(error);
        }
        *made = (kwi_dash_pattern){.given = count, .count = even};
        for (size_t i = 0; i < even; i++) {
            made->period += made->lengths[i] = lengths[i % count];
            made->longest_gap = kwi_max(made->longest_gap, i % 2 ? made->lengths[i] : 0);
        }
        *pattern = made;
        owner->has_drawing_order = true;
    }
    return KW_OK;
}

kwi_dash_layout kwi_dash_layout_plain(const double *lengths, size_t count, double offset) {
    kwi_dash_layout layout = {lengths, count, .first = -INFINITY, .last = INFINITY};
    for (size_t i = 0; i < (count % 2 ? 2 * count : count); i++) {
        layout.period += lengths[i % count];
    }
    layout.start = -fmod(offset, layout.period);
    return layout;
}

kwi_dash_layout kwi_dash_layout_fitted(const kwi_dash_pattern *pattern, const double stretch[2]) {
    /* A stretch of just so many periods must not lose one to rounding. */
    const double length = stretch[1] - stretch[0], periods = floor(length / pattern->period + 1e-9);
    const double margin = kwi_max((length - periods * pattern->period) / 2, 0);
    return (kwi_dash_layout){pattern->lengths,
                             pattern->count,
                             pattern->period,
                             stretch[0] + margin - pattern->lengths[0] / 2,
                             periods > 0 ? stretch[0] + margin : INFINITY,
                             periods > 0 ? stretch[1] - margin : -INFINITY};
}

kwi_dash_cursor kwi_dash_cursor_start(const kwi_dash_layout *layout, double from, double to,
                                      double shortest_gap) {
    const double patterned = kwi_min(kwi_max(from, layout->first), to);
    return (kwi_dash_cursor){.layout = *layout,
                             .from = from,
                             .to = to,
                             .shortest_gap = shortest_gap,
                             .periods = floor((patterned - layout->start) / layout->period)};
}

/* The next gap that is left open, or false if none starts before the cursor's end. */
static bool next_gap(kwi_dash_cursor *cursor, double gap[2]) {
    const kwi_dash_layout *layout = &cursor->layout;
    for (;;) {
        const double base = layout->start + cursor->periods * layout->period;
        const double length = layout->lengths[(cursor->index + 1) % layout->count];
        cursor->within += layout->lengths[cursor->index % layout->count];
        gap[0] = base + cursor->within;
        gap[1] = base + (cursor->within += length);
        cursor->index += 2;
        if (cursor->index % layout->count == 0) {
            cursor->index = 0;
            cursor->within = 0;
            if (base + layout->period == base || cursor->periods + 1 == cursor->periods) {
                return false; /* doubles cannot tell the periods apart */
            }
            cursor->periods++;
        }
        const double middle = (gap[0] + gap[1]) / 2;
        if (!(gap[0] < cursor->to && middle < layout->last)) {
            return false;
        }
        if (length > cursor->shortest_gap && gap[1] > cursor->from && middle > layout->first) {
            return true;
        }
    }
}

bool kwi_dash_next(kwi_dash_cursor *cursor, double dash[2]) {
    while (!cursor->done) {
        double gap[2];
        const bool has_gap = next_gap(cursor, gap);
        dash[0] = cursor->from;
        dash[1] = has_gap ? gap[0] : cursor->to;
        cursor->from = has_gap ? gap[1] : cursor->to;
        cursor->done = !has_gap || gap[1] > cursor->to;
        /* A dot at the start of a period may come out an ulp before the gap that it follows. */
        if (dash[1] >= dash[0] - 1e-15 * (fabs(dash[0]) + cursor->layout.period)) {
            dash[1] = kwi_max(dash[0], dash[1]);
            return true;
        }
    }
    return false;
}

bool kwi_dash_restarts(const kw_curve *curve, size_t span) {
    const double *knots = curve->data;
    size_t earlier = span - 1;
    while (earlier >= (size_t)curve->degree && knots[earlier] == knots[span]) {
        earlier--;
    }
    if (earlier < (size_t)curve->degree || span - earlier < (size_t)curve->degree) {
        return false;
    }
    double before[6], after[6];
    kwi_curve_span_derivatives(curve, earlier, knots[span], knots[span] - knots[earlier], 1,
                               before);
    kwi_curve_span_derivatives(curve, span, knots[span], knots[span + 1] - knots[span], 1, after);
    kwi_normalize3(before + 3);
    kwi_normalize3(after + 3);
    const double straight = 1e-6; /* in radians: more than rounding turns a tangent by */
    return span - earlier > (size_t)curve->degree ||
           kwi_distance3(before + 3, after + 3) > straight;
}
