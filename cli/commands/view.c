/* knotwork view: the window, which lives in a module of its own. */
#include "cli/drawing/device.h"
#include "cli/drawing/flags.h"
#include "cli/files.h"
#include "cli/modules.h"
#include "cli/tree/tree.h"
#include "viewer/viewer.h"

#include <string.h>

typedef struct view_settings {
    drawing_settings drawing;
    int backend;
    bool dark;
} view_settings;

#ifdef VIEWER_MODULE
static outcome find_viewer(viewer_fn **viewer) {
    char path[PATH_SIZE];
    const char *cause = VIEWER_MODULE " is not beside the command, nor installed";
    void *entry = find_module(VIEWER_MODULE, VIEWER_FOLDER, path)
                      ? system_load_symbol(path, VIEWER_ENTRY, &cause)
                      : NULL;
    if (!entry) {
        say("cannot load the viewer (%s); 'knotwork render FILE' draws a PNG without it", cause);
        return SYSTEM_FAILED;
    }
    memcpy(viewer, &entry, sizeof entry);
    return DONE;
}
#else
static outcome find_viewer(viewer_fn **viewer) {
    (void)viewer;
    say("this build has no viewer: configure it with -DKNOTWORK_VIEWER=ON, or draw a PNG with "
        "'knotwork render FILE'");
    return SYSTEM_FAILED;
}
#endif

static bool apply_camera_flags(const void *user, kw_camera *camera) {
    drawing_settings asked = *(const drawing_settings *)user;
    asked.camera.width = 0; /* that is the window's */
    override_camera(camera, &asked);
    if (asked.camera.span > 0) { /* which is then across the window, not the file's image */
        camera->width = camera->height = 0;
    }
    return asked.camera.has_center || asked.camera.span > 0 || asked.camera.has_orbit ||
           asked.has_perspective;
}

static kw_status apply_filter(const void *user, const char *path, kw_scene **scene,
                              kw_error *error) {
    const input_settings *input = &((const drawing_settings *)user)->input;
    const kw_status status =
        filters_tree(&input->filter) ? filter_tree(&input->filter, path, scene, error) : KW_OK;
    if (status == KW_OK && input->strict && !has_visible_spline(*scene)) {
        snprintf(error->message, sizeof error->message, "%.900s has nothing to draw", path);
        return error->status = KW_ERROR_FORMAT;
    }
    return status;
}

static void print_view(const kw_scene *scene, const kw_camera *camera,
                       const kw_draw_options *options, unsigned guides) {
    char flags[CAMERA_FLAGS_SIZE], shown[GUIDE_LIST_SIZE], tolerance[48] = "";
    format_camera_flags(camera, flags);
    guides |= options->outlines == KW_OUTLINES_ALL   ? SHOW_OUTLINE
              : options->outlines == KW_OUTLINES_CAD ? SHOW_CAD_OUTLINE
                                                     : 0U;
    format_guide_list(guides | (options->mesh ? SHOW_MESH : 0U), shown);
    kw_section planes[KW_MAX_SECTIONS];
    char sections[KW_MAX_SECTIONS * 112] = " --section none"; /* a plane has four numbers of 24 */
    for (size_t i = 0, length = 0; i < kw_scene_sections(scene, planes); i++) {
        const double *normal = planes[i].normal;
        length += (size_t)snprintf(sections + length, sizeof sections - length,
                                   " --section=%.17g,%.17g,%.17g,%.17g", normal[0], normal[1],
                                   normal[2], planes[i].offset);
    }
    if (options->tolerance > 0) {
        snprintf(tolerance, sizeof tolerance, " --tolerance %.15g", options->tolerance);
    }
    /* After '=', a shell does not take the '#' for a comment. */
    const kw_color background = options->background;
    print_line("%s --background=#%02x%02x%02x --show %s%s%s", flags, background.r, background.g,
               background.b, shown, tolerance, sections);
    fflush(stdout);
}

static outcome run(const void *given, operands inputs) {
    const view_settings *view = given;
    const drawing_settings *settings = &view->drawing;
    const char *path = inputs.count > 0 ? inputs.items[0] : NULL;
    if (path && is_standard_input(path)) {
        return REFUSE("view needs a file that it can watch and save, not standard input");
    }
    TRY(check_input_flags(&settings->input));
    const bool filters = filters_tree(&settings->input.filter);
    if (!path && filters) {
        return REFUSE("--part and --hide need a FILE");
    }
    if (path && !system_file_info(path).is_readable) {
        /* The reader says what is wrong, before a lack of display can hide it. */
        kw_scene *scene = NULL;
        TRY(load_scene(path, &settings->input, LOAD_AS_DRAWN, &scene));
        kw_scene_destroy(scene);
    }
    static const viewer_backend backends[] = {[BACKEND_AUTO] = VIEWER_AUTO,
                                              [BACKEND_GPU] = VIEWER_GPU,
                                              [BACKEND_CPU] = VIEWER_CPU,
                                              [BACKEND_REFERENCE] = VIEWER_REFERENCE};
    viewer_fn *viewer = NULL;
    TRY(find_viewer(&viewer));
    const viewer_request request = {
        .path = path,
        .width = settings->camera.width,
        .height = settings->camera.height,
        .tolerance = settings->tolerance,
        .has_guides = settings->has_guides,
        .guides = shown_guides(settings),
        .mesh = default_draw_options(settings).mesh,
        .outlines = default_draw_options(settings).outlines,
        .dark = view->dark,
        .fits_all = settings->fit == FIT_ALL,
        .adapts_scene_files = adapts_colors(settings, KW_FORMAT_SCENE),
        .adapts_other_files = adapts_colors(settings, KW_FORMAT_DXF),
        .monochrome = settings->monochrome,
        .sections = settings->has_sections ? settings->sections : NULL,
        .section_count = settings->section_count,
        .backend = backends[narrow_backend(view->backend)],
        .user = settings,
        .apply_camera_flags = apply_camera_flags,
        .print_view = print_view,
        .reading = input_options(&settings->input, LOAD_AS_DRAWN),
        .filter = apply_filter,
        .leaves_out = filters,
        .on_warning = print_warning,
    };
    kw_error error;
    return check(viewer(&request, &error), &error);
}

static const flag flags[] = {
    {"--size", "WxH", "The window's size in pixels, with its panels. Default: 1280x800.", read_size,
     .offset = offsetof(view_settings, drawing.camera)},
    {"--backend", BACKEND_CHOICES,
     "What draws. Default: auto, which is the shaders on a hardware GPU with OpenGL 4.1, and "
     "otherwise the CPU's rasteriser.",
     read_choice, .offset = offsetof(view_settings, backend)},
    {"--dark", NULL, "Start in the dark theme.", read_switch,
     .offset = offsetof(view_settings, dark)},
    {0},
};

static const flag_group groups[] = {
    {"Window", flags, 0},
    {"Input", input_flags, offsetof(view_settings, drawing.input)},
    {"Camera", camera_flags, offsetof(view_settings, drawing)},
    {"Style", style_flags, offsetof(view_settings, drawing)},
    {0},
};

static const example examples[] = {
    {"view", "A built-in scene to play with."},
    {"view drawing.dxf --size 1600x1000", "A drawing, in a window of that size."},
    {"view part.step --section 0,-1,0,0", "An assembly, cut open at y = 0."},
    {"view scene.json --orbit 30,25 --show polygon", "From an angle, with control polygons."},
    {0},
};

const command view_command = {
    .name = "view",
    .usage = "[FILE] [FLAG...]",
    .summary = "Inspect, measure and section a file, and edit its splines, in a window",
    .description = "Opens a window on the file, and reloads it when it changes on disk. The wheel "
                   "zooms, and a drag orbits a part or pans a drawing. A tree hides parts and "
                   "layers, D measures, X cuts a section, ? lists the keys and Q quits.",
    .max_operands = 1,
    .groups = groups,
    .examples = examples,
    .settings_size = sizeof(view_settings),
    .run = run,
    .has_window = true,
};
