/* knotwork convert: a file in another format. */
#include "cli/changes/changes.h"
#include "cli/files.h"
#include "cli/input.h"

typedef struct convert_settings {
    const char *output, *format;
    int knot_form;
    bool mesh, as_drawn;
    change_list changes;
    input_settings input;
} convert_settings;

static bool writes_mesh(const convert_settings *settings, kw_format format) {
    const char *extension = file_extension(settings->output);
    if (format == KW_FORMAT_AUTO && *extension) {
        kw_format_parse(extension + 1, &format, NULL);
    }
    return settings->mesh || format == KW_FORMAT_STL || format == KW_FORMAT_GLB;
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
    kw_scene *scene = NULL;
    TRY(load_scene(inputs.items[0], &settings->input,
                   settings->as_drawn || writes_mesh(settings, format) ? LOAD_AS_DRAWN : LOAD_FLAT,
                   &scene));
    warn_if_empty(inputs.items[0], scene);

    outcome result = apply_changes(&settings->changes, input_name(inputs.items[0]), piped, &scene);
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
     "json, dxf, obj, stl, glb, svg, eps or csv, whatever the extension. For -o -.", read_text,
     .offset = offsetof(convert_settings, format)},
    {"--mesh", NULL, "Write OBJ as triangles with normals, and curves as polylines.", read_switch,
     .offset = offsetof(convert_settings, mesh)},
    {"--as-drawn", NULL,
     "Read the file as render does: an assembly keeps its parts and objects. Default: a flat list "
     "of its splines.",
     read_switch, .offset = offsetof(convert_settings, as_drawn)},
    {"--knot-form", "full|lean|multiplicities", "How a scene file lists knots. Default: full.",
     read_choice, .offset = offsetof(convert_settings, knot_form)},
    {0},
};

static const example examples[] = {
    {"convert drawing.dxf -o drawing.json", "Every line, arc and spline as an exact NURBS curve."},
    {"convert drawing.dxf -o drawing.svg", "A vector picture, at the drawing's true size."},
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
    .summary = "Write a file's splines as JSON, DXF, OBJ, STL, glTF, SVG, EPS or CSV",
    .description = "Writes the file's splines in world coordinates, with blocks expanded. A scene "
                   "file (.json), DXF and OBJ hold them exactly. SVG and EPS show the file's view, "
                   "exactly up to cubics and otherwise within the tolerance. CSV holds polylines, "
                   "and STL and binary glTF (.glb) the surfaces as triangles, "
                   "within the tolerance. What a format cannot hold gets a warning.",
    .min_operands = 1,
    .max_operands = 1,
    .groups = (const flag_group[]){{"Flags", flags, 0},
                                   {"Input", input_flags, offsetof(convert_settings, input)},
                                   {"Changes, made in the order given", change_flags,
                                    offsetof(convert_settings, changes)},
                                   {0}},
    .examples = examples,
    .settings_size = sizeof(convert_settings),
    .run = run,
};
