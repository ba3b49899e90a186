#include "tests/failure/sweep.h"

#include <errno.h>
#include <stdatomic.h>

workpieces given;
workbench work;

static atomic_bool counting;
static atomic_long asked;

static struct {
    const char *call;
    long failing; /* the allocation, from 1; none in round 0 */
    bool again, over;
    uint64_t before, right;
} sweep;

bool runs_out(void) {
    if (counting && ++asked == sweep.failing) {
        errno = ENOMEM;
        return true;
    }
    return false;
}

/* The linker's --wrap gives these their names. NOLINTBEGIN */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);

void *__wrap_malloc(size_t size) {
    return runs_out() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size) {
    return runs_out() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size) {
    return runs_out() ? NULL : __real_realloc(block, size);
}
/* NOLINTEND */

/* FNV-1a. */
void note(const void *bytes, size_t size) {
    uint64_t hash = work.noted + 1;
    for (size_t i = 0; bytes && i < size; i++) {
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * 0x100000001b3U;
    }
    work.noted = hash;
}

static void note_doubles(const double *values, size_t count) {
    note(values, count * sizeof(double));
}

static void note_text(const char *text) {
    note(text, text ? strlen(text) : 0);
}

static void note_image(const kw_image *image) {
    if (image) {
        note(image->pixels, (size_t)image->width * (size_t)image->height * sizeof(kw_color));
    }
}

static void note_curve(const kw_curve *curve) {
    if (curve) {
        kw_curve_desc desc = KW_CURVE_DESC_INIT;
        kw_curve_describe(curve, &desc);
        note_doubles(desc.points, 3 * desc.point_count);
        note_doubles(desc.weights, desc.point_count);
        note_doubles(desc.colors, 4 * desc.point_count);
        note_doubles(desc.knots.values, desc.knots.count);
    }
}

static void note_surface(const kw_surface *surface) {
    if (!surface) {
        return;
    }
    kw_surface_desc desc = KW_SURFACE_DESC_INIT;
    kw_surface_describe(surface, &desc);
    const size_t count = desc.point_count[KW_U] * desc.point_count[KW_V];
    note_doubles(desc.points, 3 * count);
    note_doubles(desc.weights, count);
    note_doubles(desc.colors, 4 * count);
    note_doubles(desc.uv, 2 * count);
    note_doubles(desc.knots[KW_U].values, desc.knots[KW_U].count);
    note_doubles(desc.knots[KW_V].values, desc.knots[KW_V].count);
    for (size_t loop = 0; loop < kw_surface_loop_count(surface); loop++) {
        note(&loop, sizeof loop);
        for (size_t i = 0; i < kw_surface_loop_size(surface, loop); i++) {
            note_curve(kw_surface_loop_curve(surface, loop, i));
        }
    }
    for (size_t i = 0; i < kw_surface_edge_count(surface); i++) {
        note_curve(kw_surface_edge(surface, i));
    }
}

static void note_scene(const kw_scene *scene) {
    if (!scene) {
        return;
    }
    kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
    kw_scene_get_settings(scene, &settings);
    note_text(settings.units);
    for (size_t i = 0; i < kw_scene_curve_count(scene); i++) {
        kw_curve_style style = KW_CURVE_STYLE_INIT;
        kw_scene_curve_style(scene, i, &style);
        note_curve(kw_scene_curve(scene, i));
        note_text(style.name);
        note_text(style.layer);
        note(&style.color, sizeof style.color);
        note_doubles(&style.width, 1);
        note_doubles(style.dash, style.dash_count);
    }
    kw_fill fill = KW_FILL_INIT;
    for (size_t i = 0; kw_scene_fill(scene, i, &fill); i++) {
        for (const kw_loop *loop = fill.loops; loop < fill.loops + fill.loop_count; loop++) {
            for (size_t k = 0; k < loop->count; k++) {
                note_curve(loop->curves[k]);
            }
        }
        note_text(fill.name);
        note(&fill.before, sizeof fill.before);
        note(&fill.hatch_count, sizeof fill.hatch_count);
    }
    for (size_t i = 0; i < kw_scene_surface_count(scene); i++) {
        kw_surface_style style = KW_SURFACE_STYLE_INIT;
        kw_scene_surface_style(scene, i, &style);
        note_surface(kw_scene_surface(scene, i));
        note_text(style.name);
        note_text(style.layer);
        note(&style.color, sizeof style.color);
        note_image(style.texture);
    }
    for (size_t i = 0; i < kw_scene_object_count(scene); i++) {
        kw_object object = KW_OBJECT_INIT;
        assert_true(kw_scene_object(scene, kw_scene_object_id(scene, i), &object));
        note_text(object.name);
        note_text(kw_part_name(object.part));
        note_doubles(object.matrix, 16);
        note(&object.color, sizeof object.color);
    }
    const size_t placed[] = {kw_scene_placed_count(scene, KW_CURVE),
                             kw_scene_placed_count(scene, KW_SURFACE)};
    note(placed, sizeof placed);
    for (size_t i = 0; !kw_part_name(scene) && i < kw_scene_part_count(scene); i++) {
        note_text(kw_part_name(kw_scene_part(scene, i)));
        note_scene(kw_scene_part(scene, i));
    }
}

static uint64_t fingerprint(void) {
    const workpieces all[] = {work.in, work.out, work.second_out};
    for (size_t i = 0; i < KWI_COUNT_OF(all); i++) {
        note_curve(all[i].curve);
        note_surface(all[i].surface);
        note_scene(all[i].scene);
    }
    if (work.mesh) {
        kw_mesh_desc desc = KW_MESH_DESC_INIT;
        kw_mesh_describe(work.mesh, &desc);
        note_doubles(desc.points, 3 * desc.vertex_count);
        note_doubles(desc.normals, 3 * desc.vertex_count);
        note(desc.triangles, 3 * desc.triangle_count * sizeof(uint32_t));
    }
    note_image(&work.image);
    const uint64_t print = work.noted;
    work.noted = 0;
    return print;
}

static void clear_pieces(workpieces *pieces) {
    kw_curve_destroy(pieces->curve);
    kw_surface_destroy(pieces->surface);
    kw_scene_destroy(pieces->scene);
    *pieces = (workpieces){0};
}

static void clear_work(void) {
    clear_pieces(&work.in);
    clear_pieces(&work.out);
    clear_pieces(&work.second_out);
    kw_mesh_destroy(work.mesh);
    kw_image_free(&work.image);
    work = (workbench){0};
}

int clear_given(__attribute__((unused)) void **state) {
    clear_pieces(&given);
    clear_work();
    return 0;
}

void begin_sweep(const char *call) {
    memset(&sweep, 0, sizeof sweep);
    sweep.call = call;
}

bool begin_attempt(void) {
    if (sweep.over || sweep.again) {
        return !sweep.over;
    }
    clear_work();
    assert_ok(given.curve ? kw_curve_copy(given.curve, &work.in.curve, &last_error) : KW_OK);
    assert_ok(given.scene ? kw_scene_copy(given.scene, &work.in.scene, &last_error) : KW_OK);
    assert_ok(given.surface ? kw_surface_copy(given.surface, &work.in.surface, &last_error)
                            : KW_OK);
    return true;
}

bool is_new_round(void) {
    return !sweep.again;
}

void start_counting(void) {
    if (!sweep.again) {
        work.noted = 0;
        sweep.before = fingerprint();
        asked = 0;
        counting = true;
    }
}

static void require(bool holds, const char *otherwise) {
    if (!holds) {
        fail_msg("%s, with allocation %ld failing%s: %s", sweep.call, sweep.failing,
                 sweep.again ? " the time before" : "", otherwise);
    }
}

void check_outcome(kw_status status) {
    counting = false;
    if (status == KW_ERROR_MEMORY && !sweep.again && sweep.failing > 0) {
        work.noted = 0;
        require(fingerprint() == sweep.before, "an input changed, or an output was left");
        require(strstr(last_error.message, "memory"), last_error.message);
        sweep.again = true;
        return;
    }
    require(status == KW_OK, last_error.message);
    if (sweep.failing == 0) {
        sweep.right = fingerprint();
    } else {
        require(fingerprint() == sweep.right, "the result is wrong");
    }
    sweep.again = false;
    sweep.over = asked < sweep.failing++;
}
