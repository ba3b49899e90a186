/* knotwork info: what a file holds. */
#include "cli/arguments/values.h"
#include "cli/files.h"
#include "cli/input.h"
#include "cli/reports/curve_summary.h"
#include "cli/reports/surface_summary.h"

#include <math.h>

typedef struct info_settings {
    bool json, detail;
    double tolerance;
    input_settings input;
} info_settings;

typedef struct summary {
    const char *file, *units;
    kw_format format;
    size_t curves, rational, points, segments;
    size_t of_degree[KW_MAX_DEGREE + 1];
    surface_summary surfaces;
    bool has_bounds;
    double low[3], high[3];
    curve_summary measured;
    json_t *warnings; /* NULL once memory has run out */
} summary;

static void keep_warning(void *user, const char *message) {
    summary *found = user;
    if (json_array_append_new(found->warnings, text_json(message)) != 0) {
        json_decref(found->warnings);
        found->warnings = NULL;
    }
}

static void count_splines(const kw_scene *scene, summary *found) {
    kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
    kw_scene_get_settings(scene, &settings);
    found->units = settings.units;
    found->has_bounds = kw_scene_bounds(scene, found->low, found->high);
    summarize_surfaces(scene, &found->surfaces);
    found->curves = kw_scene_curve_count(scene);
    for (size_t i = 0; i < found->curves; i++) {
        const kw_curve *curve = kw_scene_curve(scene, i);
        kw_curve_desc desc = KW_CURVE_DESC_INIT;
        kw_curve_describe(curve, &desc);
        found->rational += desc.weights != NULL;
        found->points += desc.point_count;
        found->segments += kw_curve_segment_count(curve);
        found->of_degree[desc.degree]++;
    }
}

static void print_curve_counts(const summary *found) {
    print_row("curves", "%zu (%zu rational)", found->curves, found->rational);
    for (int degree = 1; degree <= KW_MAX_DEGREE; degree++) {
        if (found->of_degree[degree] > 0) {
            print_row("", "%zu of degree %d", found->of_degree[degree], degree);
        }
    }
    print_row("control points", "%zu", found->points);
    print_row("Bezier segments", "%zu", found->segments);
}

/* A surface's bounds hold to 1e-6 of its size, so further digits would mislead. Adding zero turns
 * -0 into 0. */
static double shown_bound(const summary *found, double value) {
    double size = 0;
    for (int c = 0; found->surfaces.count > 0 && c < 3; c++) {
        size = fmax(size, found->high[c] - found->low[c]);
    }
    return (size > 0 ? value - remainder(value, pow(10, ceil(log10(size)) - 5)) : value) + 0.0;
}

static void print_summary(const summary *found) {
    print_line("%s", found->file);
    print_row("format", "%s", kw_format_name(found->format));
    if (found->units) {
        print_row("units", "%s", found->units);
    }
    const bool of_curves = found->curves > 0 || found->surfaces.count == 0;
    if (of_curves) {
        print_curve_counts(found);
    }
    print_surface_summary(&found->surfaces);
    for (int c = 0; found->has_bounds && c < 3; c++) {
        print_row(c == 0 ? "bounds" : "", "%c from %.12g to %.12g", 'x' + c,
                  shown_bound(found, found->low[c]), shown_bound(found, found->high[c]));
    }
    if (of_curves) {
        print_curve_summary(&found->measured);
    }
    for (size_t i = 0; i < json_array_size(found->warnings); i++) {
        print_row(i == 0 ? "warnings" : "", "%s",
                  json_string_value(json_array_get(found->warnings, i)));
    }
}

static json_t *degrees_json(const summary *found) {
    json_t *degrees = json_object();
    for (int degree = 1; degree <= KW_MAX_DEGREE; degree++) {
        char key[16];
        snprintf(key, sizeof key, "%d", degree);
        const size_t count = found->of_degree[degree];
        if (count > 0 && json_object_set_new(degrees, key, count_json(count)) != 0) {
            json_decref(degrees);
            return NULL;
        }
    }
    return degrees;
}

static json_t *bounds_json(const summary *found) {
    if (!found->has_bounds) {
        return json_null();
    }
    return json_pack("{so so}", "min", point_json(found->low), "max", point_json(found->high));
}

static outcome print_summary_json(const info_settings *settings, const kw_scene *scene,
                                  const summary *found) {
    const json_member members[] = {
        {"file", text_json(found->file)},
        {"format", text_json(kw_format_name(found->format))},
        {"units", text_json(found->units)},
        {"curves", count_json(found->curves)},
        {"rational_curves", count_json(found->rational)},
        {"degrees", degrees_json(found)},
        {"control_points", count_json(found->points)},
        {"segments", count_json(found->segments)},
        {"surfaces", count_json(found->surfaces.count)},
        {"rational_surfaces", count_json(found->surfaces.rational)},
        {"surface_degrees", surface_degrees_json(&found->surfaces)},
        {"surface_control_points", count_json(found->surfaces.points)},
        {"patches", count_json(found->surfaces.patches)},
        {"trimmed_surfaces", count_json(found->surfaces.trimmed)},
        {"trim_loops", count_json(found->surfaces.loops)},
        {"trim_curves", count_json(found->surfaces.trim_curves)},
        {"stored_edges", count_json(found->surfaces.edges)},
        {"bounds", bounds_json(found)},
        {"length", number_json(found->measured.length)},
        {"closed_curves", count_json(found->measured.closed)},
        {"continuity", continuity_json(&found->measured)},
        {"curve_details",
         settings->detail ? curve_details_json(scene, settings->tolerance) : json_null()},
        {"surface_details", settings->detail ? surface_details_json(scene) : json_null()},
        {"warnings", json_incref(found->warnings)},
        {0},
    };
    return print_json(object_json(members));
}

static outcome describe(const info_settings *settings, const kw_scene *scene, summary *found) {
    if (!found->warnings) {
        return NO_MEMORY();
    }
    count_splines(scene, found);
    TRY(summarize_curves(scene, settings->tolerance, &found->measured));
    if (settings->json) {
        return print_summary_json(settings, scene, found);
    }
    print_summary(found);
    if (settings->detail) {
        TRY(print_curve_details(scene, settings->tolerance));
        print_surface_details(scene);
    }
    return DONE;
}

static outcome run(const void *given, operands inputs) {
    const info_settings *settings = given;
    summary found = {.file = input_name(inputs.items[0]), .warnings = json_array()};
    kw_load_options options = input_options(&settings->input);
    options.on_warning = keep_warning;
    options.user = &found;
    options.format_found = &found.format;
    kw_scene *scene = NULL;
    outcome result = load_scene_with(inputs.items[0], &options, &scene);
    if (result == DONE) {
        result = describe(settings, scene, &found);
    }
    kw_scene_destroy(scene);
    json_decref(found.warnings);
    return result;
}

static const flag flags[] = {
    {"--json", NULL, "Print the report as JSON.", read_switch,
     .offset = offsetof(info_settings, json)},
    {"--detail", NULL, "Add each curve, with its length and every joint, and each surface.",
     read_switch, .offset = offsetof(info_settings, detail)},
    {"--tolerance", "D",
     "How far points may be off at a joint that counts as smooth, in the file's units. Default: "
     "1e-9 of the curve's size.",
     read_number, .offset = offsetof(info_settings, tolerance), .low = 1e-300, .high = 1e300},
    {0},
};

static const example examples[] = {
    {"info drawing.dxf", "What the drawing holds, and what was skipped."},
    {"info scene.json --json", "The same facts for a script."},
    {0},
};

const command info_command = {
    .name = "info",
    .usage = "FILE [FLAG...]",
    .summary = "Report a file's counts, bounds, lengths, continuity and what was skipped",
    .description =
        "Reports a file's curves and surfaces by degree, their control points, Bezier segments, "
        "patches and trim loops, the bounds of the splines themselves, the curves' length and the "
        "continuity at their joints, and all that was skipped or mended.",
    .min_operands = 1,
    .max_operands = 1,
    .groups = (const flag_group[]){{"Flags", flags, 0},
                                   {"Input", input_flags, offsetof(info_settings, input)},
                                   {0}},
    .examples = examples,
    .settings_size = sizeof(info_settings),
    .run = run,
};
