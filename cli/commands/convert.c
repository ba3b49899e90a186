/* knotwork convert: a file in another format. */
#include "cli/changes/changes.h"
#include "cli/drawing/flags.h"
#include "cli/files.h"

typedef struct convert_settings {
    const char *output, *format;
    int knot_form;
    bool mesh, as_drawn;
    change_list changes;
    drawing_settings drawing;
} convert_settings;

/* KW_FORMAT_AUTO if the extension names none. */
static kw_format output_format(const convert_settings *settings, kw_format format) {
    const char *extension = file_extension(settings->output);
    if (format == KW_FORMAT_AUTO && *extension) {
        kw_format_parse(extension + 1, &format, NULL);
    }
    return format;
}

static bool writes_mesh(const convert_settings *settings, kw_format format) {
    return settings->mesh || format == KW_FORMAT_STL || format == KW_FORMAT_GLB;
}

/* A page gets only the direction that `render` would choose, so that it is still cropped to all of
 * the drawing. --fit asks for the rest of that camera. */
static outcome set_view(const drawing_settings *asked, kw_format format, const char *path,
                        kw_scene *scene) {
    kw_camera camera = KW_CAMERA_INIT;
    kw_scene_camera(scene, &camera);
    override_camera(&camera, asked);
    drawing_settings fitting = *asked;
    fitting.is_page = is_page_format(format);
    if (asked->fit != FIT_AUTO) {
        TRY(fit_camera(&camera, scene, &fitting, path));
    } else if (is_page_format(format) && !camera.has_orbit) {
        kw_camera fitted = camera;
        fitting.fit = FIT_ALL;
        TRY(fit_camera(&fitted, scene, &fitting, path));
        camera.has_orbit = true;
        camera.azimuth = fitted.azimuth;
        camera.elevation = fitted.elevation;
    }
    kw_error error;
    TRY(check(override_sections(scene, asked, &error), &error));
    return check(kw_scene_set_camera(scene, &camera, &error), &error);
}

static outcome run(const void *given, operands inputs) {
    const convert_settings *settings = given;
    if (!settings->output) {
        return REFUSE("convert needs a file to write: add -o OUT.json");
    }
    if (settings->changes.direction_is_last) {
        return REFUSE("--direction holds for the changes after it, and none follows");
    }
    kw_format format = KW_FORMAT_AUTO;
    kw_error error;
    TRY(settings->format ? refuse_image_output(settings->format, settings->format)
                         : refuse_image_output(settings->output, file_extension(settings->output)));
    if (settings->format) {
        TRY(check(kw_format_parse(settings->format, &format, &error), &error));
    }
    const bool piped = is_standard_input(settings->output);
    TRY(check_output(piped ? NULL : settings->output, NULL, inputs));
    const kw_format written = output_format(settings, format);
    const input_settings *input = &settings->drawing.input;
    const char *path = inputs.items[0];
    if (has_camera_flags(&settings->drawing) && !is_page_format(written) &&
        written != KW_FORMAT_SCENE && written != KW_FORMAT_AUTO) {
        return REFUSE("%s keeps no view, so it takes no camera flags; --rotate, --scale and "
                      "--matrix move the splines themselves",
                      kw_format_name(written));
    }
    kw_format found = KW_FORMAT_AUTO;
    const load_mode bare = writes_mesh(settings, written) ? LOAD_WITH_TREE : LOAD_FLAT;
    kw_load_options reading = input_options(input, settings->as_drawn ? LOAD_AS_DRAWN : bare);
    reading.format_found = &found;
    kw_scene *scene = NULL;
    TRY(load_scene_with(path, &reading, input, &scene));
    outcome result = check_not_empty(path, scene, input->strict);
    if (result == DONE) {
        result = apply_changes(&settings->changes, input_name(path), piped, &scene);
    }
    if (result == DONE) {
        result = set_view(&settings->drawing, written, path, scene);
    }
    if (result == DONE && is_page_format(written)) {
        warn_if_unitless(path, found, scene);
    }
    if (result == DONE) {
        const kw_save_options options = {.size = sizeof options,
                                         .format = format,
                                         .tolerance = settings->changes.tolerance,
                                         .mesh = settings->mesh,
                                         .on_warning = print_warning,
                                         .knot_form = (kw_knot_form)settings->knot_form};
        result = check(kw_scene_save(scene, settings->output, &options, &error), &error);
    }
    kw_scene_destroy(scene);
    return result;
}

static const flag flags[] = {
    {"--output", "PATH",
     "The file to write, or - for standard output. Its extension gives the format.", read_text,
     .offset = offsetof(convert_settings, output), .letter = 'o'},
    {"--to", "FORMAT",
     "json, dxf, obj, stl, glb, svg, pdf, eps or csv, whatever the extension. For -o -.", read_text,
     .offset = offsetof(convert_settings, format)},
    {"--mesh", NULL, "Write OBJ as triangles with normals, and curves as polylines.", read_switch,
     .offset = offsetof(convert_settings, mesh)},
    {"--as-drawn", NULL,
     "Read the file as render does: an assembly keeps its parts and objects, and a drawing its "
     "text, fills and dashes. Default: a flat list of its splines.",
     read_switch, .offset = offsetof(convert_settings, as_drawn)},
    {"--knot-form", "full|lean|multiplicities", "How a scene file lists knots. Default: full.",
     read_choice, .offset = offsetof(convert_settings, knot_form)},
    {0},
};

static const example examples[] = {
    {"convert drawing.dxf -o drawing.json", "Every line, arc and spline as an exact NURBS curve."},
    {"convert drawing.dxf --units mm -o drawing.svg", "Its bare curves, at their true size."},
    {"convert drawing.dxf --tolerance 0.01 --to csv -o -", "Polylines, on standard output."},
    {"convert part.step --tolerance 0.01 -o part.stl", "Triangles; each solid is watertight."},
    {"convert part.step -o part.glb", "Binary glTF, with instances, names and colours."},
    {"convert part.step --as-drawn -o part.json", "An assembly, with each part stored once."},
    {"convert drawing.json --elevate 1 --refine 2 -o finer.json",
     "The same shapes, with more control points."},
    {0},
};

const command convert_command = {
    .name = "convert",
    .usage = "FILE -o OUT",
    .summary = "Write a file's splines as JSON, DXF, OBJ, STL, glTF, SVG, PDF, EPS or CSV",
    .description =
        "Writes the file's splines in world coordinates, with blocks expanded. A scene "
        "file (.json), DXF and OBJ hold them exactly. SVG, PDF and EPS show the file's view, "
        "exactly up to cubics and otherwise within the tolerance. CSV holds polylines, "
        "and STL and binary glTF (.glb) the surfaces as triangles, "
        "within the tolerance. What a format cannot hold gets a warning.",
    .min_operands = 1,
    .max_operands = 1,
    .groups =
        (const flag_group[]){
            {"Flags", flags, 0},
            {"Input", input_flags, offsetof(convert_settings, drawing.input)},
            {"Camera, for a page or a scene file", camera_flags,
             offsetof(convert_settings, drawing)},
            {"Changes, made in the order given", change_flags, offsetof(convert_settings, changes)},
            {0}},
    .examples = examples,
    .settings_size = sizeof(convert_settings),
    .run = run,
};
