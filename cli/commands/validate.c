/* knotwork validate: a renderer's drawing of a file against de Boor's algorithm. */
#include "cli/drawing/job.h"
#include "cli/drawing/tested.h"
#include "cli/files.h"
#include "cli/reports/csv.h"
#include "cli/reports/trials.h"
#include "cli/tree/tree.h"

#include <knotwork/fills.h>

#include <string.h>

typedef struct validate_settings {
    bool json, sweep;
    int on_cpu; /* the number of the choice of --backend */
    const char *diff, *points;
    drawing_settings drawing;
} validate_settings;

/* All that a run must release. */
typedef struct workspace {
    render_job job;
    tested_renderer tested;
    text_buffer points;
    kw_image heat_map;
} workspace;

/* The rows of --points. */
typedef struct vertex_table {
    FILE *stream;
    const kw_scene *scene;
    bool has_objects;    /* and so a last column that names them */
    kw_spline_kind kind; /* `object` names the placement that has the splines of this kind */
    size_t first, end;   /* and of these numbers */
    char object[OBJECT_PATH_SIZE];
    size_t numbered_curves, last_number; /* of the curves that have a source number */
} vertex_table;

static size_t source_number(const kw_scene *scene, size_t curve) {
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    kw_scene_curve_style(scene, curve, &style);
    return style.source_number;
}

static void find_source_numbers(vertex_table *table) {
    for (size_t i = 0; i < kw_scene_curve_count(table->scene); i++) {
        const size_t number = source_number(table->scene, i);
        table->numbered_curves += number > 0;
        table->last_number = number > table->last_number ? number : table->last_number;
    }
}

/* A drawing's curves have the indexes that `eval` and `convert` give them. Guides follow. */
static size_t row_index(const vertex_table *table, const kw_place *vertex) {
    if (vertex->kind != KW_CURVE) {
        return vertex->index;
    }
    const size_t number = source_number(table->scene, vertex->index);
    return number > 0 ? number - 1 : vertex->index - table->numbered_curves + table->last_number;
}

static void write_vertex(void *user, const kw_place *vertex) {
    vertex_table *table = user;
    FILE *stream = table->stream;
    fprintf(stream, "%s,%zu,%.17g,", kind_name(vertex->kind), row_index(table, vertex), vertex->u);
    if (vertex->kind != KW_CURVE) {
        fprintf(stream, "%.17g", vertex->v);
    }
    fprintf(stream, ",%.6f,%.6f", vertex->x, vertex->y);
    if (table->has_objects) {
        if (vertex->kind != table->kind || vertex->index < table->first ||
            vertex->index >= table->end) {
            const kw_placement placement = placement_of(table->scene, vertex->kind, vertex->index);
            table->kind = vertex->kind;
            table->first = placement.first[vertex->kind];
            table->end = table->first + own_spline_count(placement.part, vertex->kind);
            format_object_path(table->scene, vertex->kind, vertex->index, table->object);
            make_printable(table->object);
        }
        fputc(',', stream);
        write_text_cell(stream, table->object);
    }
    fputc('\n', stream);
}

static outcome measure(const validate_settings *settings, workspace *work, kw_report *report) {
    kw_validate_outputs outputs = KW_VALIDATE_OUTPUTS_INIT;
    outputs.heat_map = settings->diff ? &work->heat_map : NULL;
    vertex_table table = {.scene = work->job.scene,
                          .has_objects = kw_scene_object_count(work->job.scene) > 0};
    if (settings->points) {
        TRY(buffer_open(&work->points));
        table.stream = work->points.stream;
        find_source_numbers(&table);
        fprintf(table.stream, "kind,index,u,v,px,py%s\n", table.has_objects ? ",object" : "");
        outputs.on_vertex = write_vertex;
        outputs.user = &table;
    }
    const render_job *job = &work->job;
    kw_error error;
    TRY(check(tested_load(&work->tested, job->scene, &error), &error));
    return check(tested_validate(&work->tested, job, &outputs, report, &error), &error);
}

static outcome save_outputs(const validate_settings *settings, workspace *work) {
    kw_error error;
    if (settings->points) {
        TRY(buffer_flush(&work->points));
        TRY(check(kw_file_save(work->points.bytes, work->points.size, settings->points, &error),
                  &error));
    }
    return settings->diff ? check(kw_image_save(&work->heat_map, settings->diff, &error), &error)
                          : DONE;
}

/* Their lines are measured by the pixels alone. */
static bool has_hatches(const kw_scene *scene) {
    kw_fill fill = KW_FILL_INIT;
    for (size_t h = 0; h < holder_count(scene); h++) {
        for (size_t i = 0; kw_scene_fill(holder_at(scene, h), i, &fill); i++) {
            if (fill.hatch_count > 0) {
                return true;
            }
        }
    }
    return false;
}

static outcome validate(const validate_settings *settings, const char *path, workspace *work) {
    validation result = {input_name(path), work->job.scene, &work->job.camera, KW_DRIVER_INIT,
                         KW_REPORT_INIT};
    TRY(measure(settings, work, &result.report));
    TRY(save_outputs(settings, work));
    result.driver = tested_driver(&work->tested);
    if (result.report.passed && result.report.vertices == 0 &&
        has_visible_spline(work->job.scene)) {
        say("warning: nothing of %s is in view%s, so no vertex was checked", result.name,
            has_hatches(work->job.scene) ? " but perhaps hatches" : "");
    }
    if (settings->json) {
        TRY(print_json(report_json(&result, "file")));
    } else {
        print_report(&result);
    }
    return result.report.passed ? DONE : NOT_VALID;
}

static outcome run_trials(const validate_settings *settings, const char *name, workspace *work) {
    const render_job *job = &work->job;
    kw_error error;
    TRY(check(tested_load(&work->tested, job->scene, &error), &error));
    trial_series trials = {
        .name = name, .as_json = settings->json, .driver = tested_driver(&work->tested)};
    trials_begin(&trials);
    const kw_draw_options plain = default_draw_options(&settings->drawing);
    const kw_status status =
        job->scene ? tested_sweep(&work->tested, job, trials_add, &trials, &error)
                   : tested_self_test(&work->tested, &plain, trials_add, &trials, &error);
    return trials_end(&trials, status, &error);
}

static bool asks_of_a_file(const validate_settings *settings) {
    const drawing_settings *asked = &settings->drawing;
    return settings->sweep || has_camera_flags(asked) || asked->monochrome || asked->contrast ||
           asked->color.given || asked->width > 0 || asked->guides || asked->input.format ||
           asked->input.strict || asked->input.all_layers || asked->input.layers.count ||
           asked->input.layout || asked->input.font || filters_tree(&asked->input.filter);
}

static void release_file(workspace *work) {
    tested_unload(&work->tested);
    render_job_close(&work->job);
    work->job = (render_job){0};
}

static outcome run_file(const validate_settings *settings, const char *path, workspace *work) {
    TRY(render_job_open(path, &settings->drawing, LOAD_AS_DRAWN, &work->job));
    return settings->sweep ? run_trials(settings, input_name(path), work)
                           : validate(settings, path, work);
}

static outcome choose_and_run(const validate_settings *settings, operands inputs, workspace *work) {
    if ((settings->sweep || inputs.count != 1) && (settings->diff || settings->points)) {
        return REFUSE("--diff and --points are for one view of a FILE, without --sweep");
    }
    if (inputs.count > 1 && settings->json) {
        return REFUSE("--json reports on one FILE, not on %zu", inputs.count);
    }
    if (inputs.count == 0) {
        return asks_of_a_file(settings)
                   ? REFUSE("the self-test takes only --backend, --json, --tolerance and "
                            "--background; the other flags need a FILE")
                   : run_trials(settings, "self-test", work);
    }
    outcome worst = DONE;
    for (size_t i = 0; i < inputs.count && worst != SYSTEM_FAILED; i++) {
        const outcome result = run_file(settings, inputs.items[i], work);
        worst = result > worst ? result : worst;
        release_file(work);
    }
    return worst;
}

static outcome run(const void *given, operands inputs) {
    const validate_settings *settings = given;
    if (settings->diff && settings->points && strcmp(settings->diff, settings->points) == 0) {
        return REFUSE("--diff and --points both name %s", settings->diff);
    }
    TRY(check_output(settings->diff, ".png", inputs));
    TRY(check_output(settings->points, ".csv", inputs));
    workspace work = {.tested.on_cpu = settings->on_cpu};
    const outcome result = choose_and_run(settings, inputs, &work);
    kw_image_free(&work.heat_map);
    buffer_close(&work.points);
    device_close(&work.tested.gpu);
    return result;
}

static const flag flags[] = {
    {"--backend", "gpu|cpu",
     "The renderer to check: the shaders, or the rasteriser for the CPU. Default: gpu.",
     read_choice, .offset = offsetof(validate_settings, on_cpu)},
    {"--json", NULL, "Print the report as JSON. An error that is not finite is null.", read_switch,
     .offset = offsetof(validate_settings, json)},
    {"--sweep", NULL, "Also zoom in on three points of the file, tenfold a step, to a billionfold.",
     read_switch, .offset = offsetof(validate_settings, sweep)},
    {"--diff", "OUT.png",
     "Write a heat map: the drawing in grey, allowed differences from blue to yellow, and failures "
     "in red.",
     read_text, .offset = offsetof(validate_settings, diff)},
    {"--points", "OUT.csv",
     "Write each vertex as kind,index,u,v,px,py, and its object if the scene has any.", read_text,
     .offset = offsetof(validate_settings, points)},
    {0},
};

static const flag_group groups[] = {
    {"Flags", flags, 0},
    {"Input", input_flags, offsetof(validate_settings, drawing.input)},
    {"Camera", camera_flags, offsetof(validate_settings, drawing)},
    {"Style", style_flags, offsetof(validate_settings, drawing)},
    {0},
};

static const example examples[] = {
    {"validate drawing.dxf --diff diff.png", "A report, and a picture of the differences."},
    {"validate scene.json --json --tolerance 0.05", "A tighter bound, reported for a script."},
    {"validate drawing.dxf --sweep", "The same checks at every zoom."},
    {"validate", "The self-test of this machine's driver."},
    {"validate --backend cpu", "The same for the rasteriser, on this processor."},
    {0},
};

const command validate_command = {
    .name = "validate",
    .usage = "[FILE...] [FLAG...]",
    .summary = "Check a renderer's vertices and pixels against de Boor",
    .description =
        "Draws each file and measures three things: each vertex against de "
        "Boor's algorithm on the original knots, the true spline against the chords and triangles "
        "between the vertices, and the image against the reference's. The exit status is 1 if "
        "any is past its bound. With no file it tests the renderer on built-in scenes.",
    .max_operands = SIZE_MAX,
    .groups = groups,
    .examples = examples,
    .settings_size = sizeof(validate_settings),
    .run = run,
};
