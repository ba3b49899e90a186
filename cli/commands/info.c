/* knotwork info: what a file holds. */
#include "cli/arguments/values.h"
#include "cli/files.h"
#include "cli/input.h"
#include "cli/reports/curve_summary.h"
#include "cli/reports/layer_summary.h"
#include "cli/reports/sheet_summary.h"
#include "cli/reports/solid_summary.h"
#include "cli/reports/surface_summary.h"
#include "cli/reports/tree_summary.h"

#include <knotwork/fills.h>

#include <math.h>

typedef struct info_settings {
    bool json, detail;
    double tolerance;
    input_settings input;
} info_settings;

typedef struct summary {
    const char *file, *units;
    kw_format format;
    usage_table usage;
    spline_list listed; /* only with --detail */
    curve_summary curves;
    surface_summary surfaces;
    solid_summary solids;
    bool has_bounds;
    double low[3], high[3];

    json_t *warnings, *sheets; /* NULL once memory has run out */
} summary;

static void keep_sheet(void *user, const kw_sheet *sheet) {
    summary *found = user;
    found->sheets = append_json(found->sheets, sheet_json(sheet));
}

static void keep_warning(void *user, const char *message) {
    summary *found = user;
    if (json_array_append_new(found->warnings, text_json(message)) != 0) {
        json_decref(found->warnings);
        found->warnings = NULL;
    }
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

static size_t count_fills(const usage_table *usage) {
    size_t count = 0;
    for (size_t i = 0; i < usage->count; i++) {
        count += usage->entries[i].visible * kw_scene_fill_count(usage->entries[i].holder);
    }
    return count;
}

static outcome print_summary(const info_settings *settings, const kw_scene *scene,
                             const summary *found) {
    print_line("%s", found->file);
    print_row("format", "%s", kw_format_name(found->format));
    if (found->units) {
        print_row("units", "%s", found->units);
    }
    const bool of_curves = found->curves.count > 0 || found->surfaces.count == 0;
    if (of_curves) {
        print_curve_counts(&found->curves);
    }
    if (count_fills(&found->usage) > 0) {
        print_row("fills", "%zu", count_fills(&found->usage));
    }
    print_surface_summary(&found->surfaces);
    print_solid_summary(&found->solids);
    for (int c = 0; found->has_bounds && c < 3; c++) {
        print_row(c == 0 ? "bounds" : "", "%c from %.12g to %.12g", 'x' + c,
                  shown_bound(found, found->low[c]), shown_bound(found, found->high[c]));
    }
    if (of_curves) {
        print_curve_measures(&found->curves);
    }
    TRY(print_layers(scene, &found->usage));
    print_sheets(found->sheets);
    TRY(print_tree(scene, &found->usage, settings->detail));
    for (size_t i = 0; i < json_array_size(found->warnings); i++) {
        print_row(i == 0 ? "warnings" : "", "%s",
                  json_string_value(json_array_get(found->warnings, i)));
    }
    if (found->format == KW_FORMAT_DXF && json_array_size(found->warnings) > 0) {
        print_row("note", "these are the bare curves; render and view add text, fills and dashes");
    }
    if (settings->detail) {
        TRY(print_curve_details(&found->listed, settings->tolerance));
        print_surface_details(&found->listed);
    }
    return DONE;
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
        {"curves", count_json(found->curves.count)},
        {"rational_curves", count_json(found->curves.rational)},
        {"degrees", curve_degrees_json(&found->curves)},
        {"control_points", count_json(found->curves.points)},
        {"segments", count_json(found->curves.segments)},
        {"fills", count_json(count_fills(&found->usage))},
        {"surfaces", count_json(found->surfaces.count)},
        {"rational_surfaces", count_json(found->surfaces.rational)},
        {"surface_degrees", surface_degrees_json(&found->surfaces)},
        {"surface_control_points", count_json(found->surfaces.points)},
        {"patches", count_json(found->surfaces.patches)},
        {"trimmed_surfaces", count_json(found->surfaces.trimmed)},
        {"trim_loops", count_json(found->surfaces.loops)},
        {"trim_curves", count_json(found->surfaces.trim_curves)},
        {"stored_edges", count_json(found->surfaces.edges)},
        {"solids", count_json(found->solids.count)},
        {"volume", number_json(found->solids.volume)},
        {"area", number_json(found->solids.area)},
        {"loose_surfaces", count_json(found->solids.loose_surfaces)},
        {"solid_details", json_incref(found->solids.details)},
        {"bounds", bounds_json(found)},
        {"length", number_json(found->curves.length)},
        {"closed_curves", count_json(found->curves.closed)},
        {"continuity", continuity_json(&found->curves)},
        {"layers", layers_json(scene, &found->usage)},
        {"sheets", json_incref(found->sheets)},
        {"parts", parts_json(scene, &found->usage)},
        {"objects", object_groups_json(scene)},
        {"curve_details",
         settings->detail ? curve_details_json(&found->listed, settings->tolerance) : json_null()},
        {"surface_details", settings->detail ? surface_details_json(&found->listed) : json_null()},
        {"warnings", json_incref(found->warnings)},
        {0},
    };
    return print_json(object_json(members));
}

static outcome describe(const info_settings *settings, const kw_scene *scene, summary *found) {
    if (!found->warnings || !found->sheets || !usage_table_make(scene, &found->usage)) {
        return NO_MEMORY();
    }
    kw_scene_settings file = KW_SCENE_SETTINGS_INIT;
    kw_scene_get_settings(scene, &file);
    found->units = file.units;
    found->has_bounds = kw_scene_bounds(scene, found->low, found->high);
    summarize_surfaces(&found->usage, &found->surfaces);
    TRY(summarize_solids(scene, &found->usage, &found->solids));
    TRY(summarize_curves(scene, &found->usage, settings->tolerance, &found->curves));
    TRY(settings->detail ? spline_list_open(scene, &found->listed) : DONE);
    return (settings->json ? print_summary_json : print_summary)(settings, scene, found);
}

static outcome load(const info_settings *settings, const char *path, summary *found,
                    kw_scene **scene) {
    kw_load_options options = input_options(&settings->input, LOAD_WITH_TREE);
    options.on_warning = keep_warning;
    options.on_sheet = keep_sheet;
    options.user = found;
    options.format_found = &found->format;
    return load_scene_with(path, &options, &settings->input, scene);
}

static outcome run(const void *given, operands inputs) {
    const info_settings *settings = given;
    summary found = {
        .file = input_name(inputs.items[0]), .warnings = json_array(), .sheets = json_array()};
    kw_scene *scene = NULL;
    outcome result = load(settings, inputs.items[0], &found, &scene);
    if (result == DONE) {
        result = describe(settings, scene, &found);
    }
    spline_list_close(&found.listed);
    usage_table_free(&found.usage);
    kw_scene_destroy(scene);
    json_decref(found.solids.details);
    json_decref(found.warnings);
    json_decref(found.sheets);
    return result;
}

static const flag flags[] = {
    {"--json", NULL, "Print the report as JSON.", read_switch,
     .offset = offsetof(info_settings, json)},
    {"--detail", NULL,
     "Add each object's name, each curve with its length and every joint, and each surface.",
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
    .summary = "Report a file's counts, bounds, lengths, layers, parts and what was skipped",
    .description =
        "Reports a file's curves and surfaces by degree, their control points, Bezier segments, "
        "patches and trim loops, each solid's volume and area, the bounds of the splines "
        "themselves, the curves' length and the "
        "continuity at their joints, its layers and sheets, its tree of parts and objects, and all "
        "that was "
        "skipped or mended.",
    .min_operands = 1,
    .max_operands = 1,
    .groups = (const flag_group[]){{"Flags", flags, 0},
                                   {"Input", input_flags, offsetof(info_settings, input)},
                                   {0}},
    .examples = examples,
    .settings_size = sizeof(info_settings),
    .run = run,
};
