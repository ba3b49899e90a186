/* knotwork render: files to PNG images, or to SVG and PDF pages. */
#include "cli/drawing/device.h"
#include "cli/drawing/job.h"
#include "cli/files.h"
#include "cli/system/system.h"

#include <string.h>
#include <strings.h>

typedef struct render_settings {
    const char *output;
    int backend;
    drawing_settings drawing;
} render_settings;

typedef struct batch {
    const render_settings *settings;
    drawing_settings drawing; /* those of the settings, and whether the output is a page */
    operands inputs;
    const char *folder; /* where images named after their inputs go; NULL if -o names the image */
    int backend;
    device gpu;
} batch;

static size_t stem_length(const char *path) {
    return (size_t)(file_extension(path) - system_file_name(path));
}

static outcome check_distinct_stems(operands inputs) {
    for (size_t i = 1; i < inputs.count; i++) {
        const char *path = inputs.items[i], *name = system_file_name(path);
        const size_t length = stem_length(path);
        for (size_t j = 0; j < i; j++) {
            const char *other = inputs.items[j];
            if (strncmp(system_file_name(other), name, length) == 0 &&
                stem_length(other) == length) {
                return REFUSE("%s and %s would both be drawn to %.*s.png", other, path, (int)length,
                              name);
            }
        }
    }
    return DONE;
}

static bool has_extension(const char *path, const char *extension) {
    return strcasecmp(file_extension(path), extension) == 0;
}

static bool is_page(const char *path) {
    return has_extension(path, ".svg") || has_extension(path, ".pdf");
}

static outcome check_extension(const char *path) {
    const char *extension = file_extension(path);
    if (!*extension || has_extension(path, ".png") || is_page(path)) {
        return DONE;
    }
    const bool converts = kw_format_parse(extension + 1, &(kw_format){0}, NULL) == KW_OK;
    return REFUSE("%s: render writes .png, .svg or .pdf, not %s%s", path, extension,
                  converts ? "; 'knotwork convert' writes splines in other formats" : "");
}

static outcome name_output(const batch *work, const char *input, char path[PATH_SIZE]) {
    if (work->folder && is_standard_input(input)) {
        return REFUSE("standard input gives the image no name: add -o OUT.png");
    }
    const char *folder = work->folder;
    const char *slash = folder && *folder && *system_file_name(folder) ? "/" : "";
    const int length = folder ? snprintf(path, PATH_SIZE, "%s%s%.*s.png", folder, slash,
                                         (int)stem_length(input), system_file_name(input))
                              : snprintf(path, PATH_SIZE, "%s", work->settings->output);
    if (length >= PATH_SIZE) {
        return REFUSE("the output's path is longer than %d bytes", PATH_SIZE - 1);
    }
    TRY(check_output(path, NULL, work->inputs));
    return check_extension(path);
}

static outcome draw_and_save(batch *work, const render_job *job, const char *path) {
    kw_image image = {0};
    kw_error error;
    if (work->drawing.is_page) {
        const kw_save_options options = {.size = sizeof options, .on_warning = print_warning};
        return check(
            kw_picture_save(job->scene, &job->camera, &job->options, path, &options, &error),
            &error);
    }
    TRY(device_draw(&work->gpu, &work->backend, job->scene, &job->view, &job->options, &image));
    const outcome result = check(kw_image_save(&image, path, &error), &error);
    kw_image_free(&image);
    return result;
}

/* What the reader's thread and the driver's share. */
typedef struct start_up {
    batch *work;
    const char *input;
    render_job *job;
    outcome result; /* of reading */
} start_up;

static void open_job(void *user) {
    start_up *start = user;
    start->result =
        render_job_open(start->input, &start->work->drawing, LOAD_AS_PLOTTED, start->job);
}

static void open_device(void *user) {
    const start_up *start = user;
    (void)device_open(&start->work->gpu, NULL); /* drawing tries again, and reports a failure */
}

/* A smaller file is read in no time, and beside a larger one the driver would only add to the peak
 * of memory. The reader of STEP and IGES swaps signal handlers, so it runs alone. */
static bool is_worth_a_thread(const char *input) {
    const uint64_t size = system_file_info(input).size;
    const char *extension = file_extension(input);
    return (strcasecmp(extension, ".dxf") == 0 || strcasecmp(extension, ".json") == 0) &&
           size > 128 << 10 && size < 32 << 20;
}

/* Loading the driver takes as long as reading some megabytes, so the two go side by side. */
static outcome open_job_and_device(batch *work, const char *input, render_job *job) {
    start_up start = {work, input, job, DONE};
    system_silence_drivers();
    if (system_file_info(input).size > 1 << 20) {
        system_grow_heap();
    }
    const bool wants_driver =
        !work->drawing.is_page && (work->backend == BACKEND_AUTO || work->backend == BACKEND_GPU);
    if (!wants_driver || work->gpu.context || !is_worth_a_thread(input) ||
        !system_run_together(open_job, open_device, &start)) {
        open_job(&start);
    }
    return start.result;
}

static outcome render_file(batch *work, const char *input) {
    char path[PATH_SIZE];
    TRY(name_output(work, input, path));
    render_job job;
    outcome result = open_job_and_device(work, input, &job);
    if (result == DONE) {
        result = draw_and_save(work, &job, path);
    }
    render_job_close(&job);
    if (result == DONE && work->folder) {
        print_line("%s", path);
    }
    return result;
}

/* Without -o, a name among several that can only be meant for the output. Going on past it, as past
 * a bad file, would write an image that nobody asked for, perhaps over another. */
static outcome refuse_stray_output(operands inputs) {
    for (size_t i = inputs.count; inputs.count > 1 && i-- > 0;) {
        const char *name = inputs.items[i], *extension = file_extension(name);
        const file_info found = system_file_info(name);
        const bool is_picture =
            is_image_extension(extension) || is_page(name) || has_extension(name, ".eps");
        const bool is_last = i + 1 == inputs.count;
        if (is_picture || (is_last && (found.is_folder || (!found.exists && !*extension)))) {
            return REFUSE("%s is not a file to draw; to write there, give -o %s", name, name);
        }
    }
    return DONE;
}

static outcome run(const void *given, operands inputs) {
    const render_settings *settings = given;
    batch work = {.settings = settings,
                  .drawing = settings->drawing,
                  .inputs = inputs,
                  .backend = narrow_backend(settings->backend)};
    if (!settings->output || system_file_info(settings->output).is_folder) {
        work.folder = settings->output ? settings->output : "";
    } else if (inputs.count > 1) {
        return REFUSE("with several files, -o must name a folder that exists, and %s is not one",
                      settings->output);
    }
    work.drawing.is_page = !work.folder && is_page(settings->output);
    TRY(settings->output ? DONE : refuse_stray_output(inputs));
    TRY(check_distinct_stems(inputs));
    /* No line is drawn this wide on purpose, and few images are narrower. */
    if (settings->drawing.width >= 200 && settings->drawing.camera.width == 0) {
        say("warning: --width is the width of strokes; that of the image is --size WxH");
    }

    /* A bad file spoils only its own image, but a failed system would fail them all. */
    outcome worst = DONE;
    for (size_t i = 0; i < inputs.count && worst != SYSTEM_FAILED; i++) {
        const outcome result = render_file(&work, inputs.items[i]);
        worst = result > worst ? result : worst;
    }
    device_close(&work.gpu);
    return worst;
}

static const flag flags[] = {
    {"--output", "PATH",
     "The PNG, SVG or PDF to write, or a folder for a PNG. Default: the input's name with .png, in "
     "the current folder.",
     read_text, .offset = offsetof(render_settings, output), .letter = 'o'},
    {"--backend", BACKEND_CHOICES,
     "What draws: the shaders, the rasteriser for the CPU, or the slow reference that both are "
     "checked against. Default: auto, which is gpu if the machine has a GPU, and otherwise cpu.",
     read_choice, .offset = offsetof(render_settings, backend)},
    {0},
};

static const flag_group groups[] = {
    {"Flags", flags, 0},
    {"Input", input_flags, offsetof(render_settings, drawing.input)},
    {"Camera", camera_flags, offsetof(render_settings, drawing)},
    {"Style", style_flags, offsetof(render_settings, drawing)},
    {0},
};

static const example examples[] = {
    {"render drawing.dxf -o drawing.png", "The whole drawing."},
    {"render drawing.dxf --units mm --monochrome -o drawing.pdf", "In black, at its true size."},
    {"render scene.json --center 0.5,-2 --span 1e-6 --size 800x600", "A deep zoom on one point."},
    {"render a.dxf b.dxf -o . --color navy --background none", "Two transparent images."},
    {0},
};

const command render_command = {
    .name = "render",
    .usage = "FILE... [-o OUT.png] [FLAG...]",
    .summary = "Draw files as PNG, SVG or PDF",
    .description =
        "Draws each file to a PNG image, with no need of a display. It prints each name "
        "that it chooses, and goes on past a bad file. SVG and PDF have the same picture "
        "in vectors, at its true size; shaded surfaces are an image inside them.",
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .groups = groups,
    .examples = examples,
    .settings_size = sizeof(render_settings),
    .run = run,
};
