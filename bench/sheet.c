#include "bench/sheet.h"

#include "bench/scenes.h"

#include <knotwork/fills.h>
#include <knotwork/objects.h>

#include <math.h>
#include <stdio.h>

#define FULL_TURN 6.283185307179586
#define GLYPH_WIDTH 6.0

const double sheet_dash[2] = {6, 4};

/* A wobbly ellipse about a centre: a Catmull-Rom spline through points at random radii. */
static bezier_loop make_loop(uint64_t *state, int segments, const double center[2], double width,
                             double height, double turn) {
    bezier_loop loop = {segments, {{0}}};
    double through[MOST_LOOP_SEGMENTS][2];
    for (int i = 0; i < segments; i++) {
        const double angle = turn * i / segments, radius = 0.75 + 0.25 * random_unit(state);
        through[i][0] = center[0] + width * radius * cos(angle);
        through[i][1] = center[1] + height * radius * sin(angle);
    }
    for (int i = 0; i < 2 * segments; i++) {
        const int k = i / 2, c = i % 2;
        const double before = through[(k + segments - 1) % segments][c], from = through[k][c];
        const double to = through[(k + 1) % segments][c], after = through[(k + 2) % segments][c];
        loop.points[3 * k][c] = from;
        loop.points[3 * k + 1][c] = from + (to - before) / 6;
        loop.points[3 * k + 2][c] = to - (after - from) / 6;
        loop.points[3 * k + 3][c] = to;
    }
    return loop;
}

static ring make_ring(uint64_t *state, int segments, const double center[2], double width,
                      double height) {
    ring made;
    made.loops[0] = make_loop(state, segments, center, width, height, FULL_TURN);
    made.loops[1] = make_loop(state, segments / 2, center, width / 2, height / 2, -FULL_TURN);
    return made;
}

static void random_place(uint64_t *state, double margin, double place[2]) {
    place[0] = (random_unit(state) - 0.5) * (WIDTH - 2 * margin);
    place[1] = (random_unit(state) - 0.5) * (HEIGHT - 2 * margin);
}

static sheet_note make_note(uint64_t *state) {
    static const kw_color palette[] = {
        {0, 0, 0, 255}, {200, 30, 30, 255}, {20, 110, 40, 255}, {30, 60, 190, 255}};
    sheet_note note;
    random_place(state, HATCH_RADIUS + 20, note.hatch_center);
    note.hatched = make_ring(state, 6, note.hatch_center, HATCH_RADIUS / 1.2, HATCH_RADIUS / 1.5);
    double angle = FULL_TURN * random_unit(state);
    note.hatch_direction[0] = cos(angle);
    note.hatch_direction[1] = sin(angle);
    random_place(state, 100, note.curve[0]);
    for (int i = 1; i < 7; i++) {
        angle += i == 4 ? 0 : random_unit(state) - 0.5; /* smooth at the joint */
        note.curve[i][0] = note.curve[i - 1][0] + 14 * cos(angle);
        note.curve[i][1] = note.curve[i - 1][1] + 14 * sin(angle);
    }
    random_place(state, 50, note.word_start);
    const bool upright = random_unit(state) < 0.2;
    note.advance[0] = upright ? 0 : GLYPH_WIDTH;
    note.advance[1] = upright ? GLYPH_WIDTH : 0;
    for (int i = 0; i < WORD_LENGTH; i++) {
        note.letters[i] = (int)(SHEET_GLYPHS * random_unit(state));
    }
    for (int i = 0; i < 3; i++) {
        note.colors[i] = palette[(int)(4 * random_unit(state))];
    }
    return note;
}

sheet *sheet_create(size_t notes) {
    sheet *made = allocate(1, sizeof *made + notes * sizeof(sheet_note));
    uint64_t state = 16;
    for (int i = 0; i < SHEET_GLYPHS; i++) { /* 12 to 24 segments, as a sans-serif font has */
        made->font[i] = make_ring(&state, 8 + 2 * (i % 5), (const double[2]){0.5, 0.7}, 0.45, 0.7);
    }
    for (made->count = 0; made->count < notes; made->count++) {
        made->notes[made->count] = make_note(&state);
    }
    return made;
}

static kw_curve *make_beziers(const double (*points)[2], int segments) {
    const kw_curve_desc desc = {.size = sizeof desc,
                                .degree = 3,
                                .dimension = 2,
                                .point_count = 3 * (size_t)segments + 1,
                                .points = (const double *)points,
                                .knots.kind = KW_KNOTS_BEZIER};
    kw_curve *curve;
    MUST(kw_curve_create, &desc, &curve);
    return curve;
}

static void add_ring(kw_scene *holder, const ring *shape, kw_fill fill) {
    kw_curve *curves[2];
    kw_loop loops[2];
    for (int i = 0; i < 2; i++) {
        curves[i] = make_beziers(shape->loops[i].points, shape->loops[i].segments);
        loops[i] = (kw_loop){(const kw_curve *const *)&curves[i], 1};
    }
    fill.size = sizeof fill;
    fill.loops = loops;
    fill.loop_count = 2;
    fill.rule = KW_NONZERO;
    fill.before = kw_scene_curve_count(holder);
    MUST(kw_scene_add_fill, holder, &fill);
    kw_curve_destroy(curves[0]);
    kw_curve_destroy(curves[1]);
}

static void add_note(kw_scene *scene, const sheet_note *note, bool hatched) {
    const double *along = note->hatch_direction, *advance = note->advance;
    const kw_hatch hatch = {.origin = {note->hatch_center[0], note->hatch_center[1]},
                            .direction = {along[0], along[1]},
                            .offset = {-HATCH_SPACING * along[1], HATCH_SPACING * along[0]}};
    if (hatched) {
        add_ring(scene, &note->hatched,
                 (kw_fill){.has_color = true,
                           .color = note->colors[0],
                           .hatches = &hatch,
                           .hatch_count = 1,
                           .width = LINE_WIDTH});
    }
    const kw_curve_style style = {.size = sizeof style,
                                  .has_color = true,
                                  .color = note->colors[1],
                                  .width = LINE_WIDTH,
                                  .dash = sheet_dash,
                                  .dash_count = 2};
    kw_curve *curve = make_beziers(note->curve, 2);
    MUST(kw_scene_add_curve, scene, curve, &style);
    kw_curve_destroy(curve);
    for (int i = 0; i < WORD_LENGTH; i++) {
        const kw_object glyph = {.size = sizeof glyph,
                                 .part = kw_scene_part(scene, (size_t)note->letters[i]),
                                 .matrix = {advance[0], advance[1], 0, 0, -advance[1], advance[0],
                                            0, 0, 0, 0, 1, 0, note->word_start[0] + i * advance[0],
                                            note->word_start[1] + i * advance[1], 0, 1},
                                 .has_color = true,
                                 .color = note->colors[2],
                                 .has_order = true,
                                 .before = kw_scene_curve_count(scene),
                                 .before_fill = kw_scene_fill_count(scene)};
        MUST(kw_scene_add_object, scene, &glyph, NULL);
    }
}

kw_scene *sheet_scene(const sheet *plan) {
    kw_scene *scene, *part;
    MUST(kw_scene_create, &scene);
    for (int i = 0; i < SHEET_GLYPHS; i++) {
        char name[32];
        snprintf(name, sizeof name, "glyph %d", i);
        MUST(kw_scene_add_part, scene, name, &part);
        add_ring(part, &plan->font[i], (kw_fill){.is_ink = true});
    }
    for (size_t i = 0; i < plan->count; i++) {
        add_note(scene, &plan->notes[i], i % NOTES_A_HATCH == 0);
    }
    return scene;
}
