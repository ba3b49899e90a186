#include "cpu/scene/picture/bulk.h"

#include "cpu/scene/picture/items.h"

enum {
    MOST_DOTS = 16, /* more of them make a pattern, which is a picture too */
    MOST_LINES = 2,
    SPANS_A_LINE = 4, /* that the bulk must have for a line to count as a stray */
    MOST_ROUNDS = 8   /* of strays at ever smaller scales */
};

/* As parts of the whole: about 50 and 12 pixels of the default image. A long line more often
 * belongs to the drawing than a speck does, so it must shrink the rest more. */
#define DOT_SIZE (1.0 / 25)
#define DOT_SIZE_BESIDE_LINE (1.0 / 100)

/* Of the weight of all dots. Of just two that are too small to see, the heavier needs none. */
#define MAJORITY 0.6
#define UNSEEN_SIZE (1.0 / 250)

/* Items that lie together, and show as one dot. */
typedef struct dot {
    kwi_box box;
    size_t spans; /* of its curves. A surface or an area counts as one, and lettering as none */
} dot;

typedef struct dot_survey {
    kwi_box region; /* what is outside has been found to stray already */
    double dot_size;
    dot dots[MOST_DOTS];
    size_t dot_count, line_count;
    bool shows_more; /* than dots and a few lines */
} dot_survey;

double kwi_box_longest_side(const kwi_box *box) {
    return kwi_max(kwi_max(box->high[0] - box->low[0], box->high[1] - box->low[1]),
                   box->high[2] - box->low[2]);
}

bool kwi_box_nearly_holds(const kwi_box *outer, const kwi_box *inner) {
    const double slack = 0.02 * kwi_box_longest_side(outer);
    bool holds = true;
    for (int c = 0; c < 3; c++) {
        holds &= inner->low[c] >= outer->low[c] - slack && inner->high[c] <= outer->high[c] + slack;
    }
    return holds;
}

static bool are_within(const kwi_box *a, const kwi_box *b, double distance) {
    bool near = true;
    for (int c = 0; c < 3; c++) {
        near &= a->low[c] - b->high[c] <= distance && b->low[c] - a->high[c] <= distance;
    }
    return near;
}

/* False if the dots get too many or too large. */
static bool add_dot(dot_survey *survey, dot added) {
    for (size_t i = survey->dot_count; i-- > 0;) {
        if (are_within(&survey->dots[i].box, &added.box, survey->dot_size / 2)) {
            kwi_box_absorb(&added.box, survey->dots[i].box.low, survey->dots[i].box.high);
            added.spans += survey->dots[i].spans;
            survey->dots[i] = survey->dots[--survey->dot_count];
        }
    }
    if (survey->dot_count == MOST_DOTS || kwi_box_longest_side(&added.box) > survey->dot_size) {
        return false;
    }
    survey->dots[survey->dot_count++] = added;
    return true;
}

/* One vertex of a polyline may have strayed, so each side is an item. */
static bool add_sides(dot_survey *survey, const kwi_item *item, const kw_curve *polyline) {
    double ends[2][3];
    kwi_affine_apply(item->map, kwi_curve_points(polyline), ends[0]);
    for (size_t i = 1; i < polyline->count; i++) {
        kwi_affine_apply(item->map, kwi_curve_points(polyline) + 3 * i, ends[i % 2]);
        dot side = {KWI_EMPTY_BOX, 1};
        kwi_box_absorb(&side.box, ends[0], ends[0]);
        kwi_box_absorb(&side.box, ends[1], ends[1]);
        if (kwi_box_longest_side(&side.box) > survey->dot_size ? ++survey->line_count > MOST_LINES
                                                               : !add_dot(survey, side)) {
            return false;
        }
    }
    return true;
}

static bool survey_item(void *user, const kwi_item *item) {
    dot_survey *survey = user;
    const kw_scene *part = item->placement->part;
    const kwi_box box = kwi_item_box(item);
    if (kwi_box_is_empty(&box) || !kwi_box_nearly_holds(&survey->region, &box)) {
        return true;
    }
    const kw_curve *curve = item->kind == KW_CURVE ? &part->curves.items[item->index].curve : NULL;
    if (kwi_box_longest_side(&box) > survey->dot_size) {
        survey->shows_more =
            !(curve && curve->degree == 1 && !curve->homogeneous && add_sides(survey, item, curve));
    } else {
        const bool is_ink = item->kind == KW_FILL && part->fills.items[item->index].fill.is_ink;
        survey->shows_more =
            !add_dot(survey, (dot){box, curve ? kw_curve_segment_count(curve) : !is_ink});
    }
    return !survey->shows_more;
}

/* The quarter lets lettering alone outweigh a point. */
static double weight_of(const dot *measured) {
    return ((double)measured->spans + 0.25) * kwi_box_longest_side(&measured->box);
}

static bool narrow(const kw_scene *scene, kwi_box *box) {
    const double whole = kwi_box_longest_side(box);
    dot_survey survey = {.region = *box, .dot_size = DOT_SIZE * whole};
    kwi_scene_visit_items(scene, survey_item, &survey);
    if (survey.shows_more || survey.dot_count == 0) {
        return false;
    }
    const dot *heaviest = survey.dots;
    double total = 0;
    for (const dot *each = survey.dots; each < survey.dots + survey.dot_count; each++) {
        heaviest = weight_of(each) > weight_of(heaviest) ? each : heaviest;
        total += weight_of(each);
    }
    const double size = kwi_box_longest_side(&heaviest->box);
    const bool lines_stray =
        survey.line_count == 0 || (heaviest->spans >= SPANS_A_LINE * survey.line_count &&
                                   size <= DOT_SIZE_BESIDE_LINE * whole);
    const bool prevails = weight_of(heaviest) > MAJORITY * total ||
                          (survey.dot_count == 2 && size > 0 && size <= UNSEEN_SIZE * whole);
    if (!lines_stray || !prevails) {
        return false;
    }
    *box = heaviest->box;
    return true;
}

bool kwi_find_bulk(const kw_scene *scene, kwi_box *box) {
    size_t items = 0;
    for (kw_spline_kind kind = KW_CURVE; kind <= KW_FILL; kind++) {
        items += kw_scene_placed_count(scene, kind);
    }
    int rounds = 0;
    while (items > 1 && rounds < MOST_ROUNDS && narrow(scene, box)) {
        rounds++;
    }
    return rounds > 0;
}
