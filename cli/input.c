#include "cli/input.h"

#include "cli/arguments/values.h"
#include "cli/files.h"
#include "cli/system/system.h"
#include "cli/tree/tree.h"

#include <string.h>

#define FORMAT_WORDS "auto|scene|dxf|obj|geomdl|tinyspline|patches|points|step|iges"
static const kw_format formats[] = {
    KW_FORMAT_AUTO,       KW_FORMAT_SCENE,   KW_FORMAT_DXF,    KW_FORMAT_OBJ,  KW_FORMAT_GEOMDL,
    KW_FORMAT_TINYSPLINE, KW_FORMAT_PATCHES, KW_FORMAT_POINTS, KW_FORMAT_STEP, KW_FORMAT_IGES};

/* The extensions that --to takes name the same formats here. */
static outcome read_format(const flag *self, const char *text, void *field) {
    const char *name = strcmp(text, "json") == 0  ? "scene"
                       : strcmp(text, "csv") == 0 ? "points"
                                                  : text;
    return read_choice(self, name, field);
}

const flag input_flags[] = {
    {"--format", FORMAT_WORDS,
     "The input's format. Default: auto, from the content and then the extension.", read_format,
     .offset = offsetof(input_settings, format)},
    {"--strict", NULL,
     "Refuse a file with a broken entity or row, an unknown key, or nothing to draw, which "
     "otherwise gets a warning.",
     read_switch, .offset = offsetof(input_settings, strict)},
    {"--units", "NAME",
     "The file's unit of length, such as mm or in, where it names none or a wrong one. Nothing is "
     "scaled.",
     read_text, .offset = offsetof(input_settings, units), .images_only = true},
    {"--all-layers", NULL, "Also read what a DXF, STEP or IGES file has off, frozen or hidden.",
     read_switch, .offset = offsetof(input_settings, all_layers)},
    {"--layer", "NAME", "Read only this layer, hidden or not, or this OBJ group. May be repeated.",
     read_name, .offset = offsetof(input_settings, layers)},
    {"--layout", "NAME",
     "Read this sheet of a DXF file, with its viewports. 'knotwork info' lists the sheets. "
     "Default: Model.",
     read_text, .offset = offsetof(input_settings, layout)},
    {"--font", "NAME",
     "Draw all the text of a DXF file in this installed family, or this font file.", read_text,
     .offset = offsetof(input_settings, font)},
    {"--part", "NAME",
     "Keep only the objects of this name or of this part, where the assembly places them. "
     "'knotwork info' lists the names. May be repeated.",
     read_name, .offset = offsetof(input_settings, filter.parts)},
    {"--hide", "NAME", "Leave out the objects of this name or of this part. May be repeated.",
     read_name, .offset = offsetof(input_settings, filter.hidden)},
    {"--alone", NULL, "With one --part: take that part once, in its own coordinates.", read_switch,
     .offset = offsetof(input_settings, filter.alone)},
    {0},
};

outcome check_input_flags(const input_settings *settings) {
    return settings->filter.alone && settings->filter.parts.count != 1
               ? REFUSE("--alone needs exactly one --part NAME")
               : DONE;
}

kw_load_options input_options(const input_settings *settings, load_mode mode) {
    return (kw_load_options){.size = sizeof(kw_load_options),
                             .format = formats[settings->format],
                             .on_warning = print_warning,
                             .strict = settings->strict,
                             .all_layers = settings->all_layers,
                             .layers = settings->layers.names,
                             .layer_count = settings->layers.count,
                             .as_drawn = mode != LOAD_FLAT,
                             .bare_drawings = mode == LOAD_FLAT || mode == LOAD_WITH_TREE,
                             .plotted_only = mode == LOAD_AS_PLOTTED,
                             .layout = settings->layout,
                             .font = settings->font};
}

typedef struct progress_line {
    const kw_load_options *asked;
    int length, percent; /* of what is on the terminal */
} progress_line;

static void erase(progress_line *line) {
    if (line->length > 0) {
        fprintf(stderr, "\r%*s\r", line->length, "");
        line->length = 0;
    }
}

/* It has no file name, since a line that wraps could not be written over. */
static bool show_progress(void *user, double fraction) {
    progress_line *line = user;
    const int percent = (int)(100 * fraction);
    if (line->length <= 0 || percent != line->percent) {
        line->length = fprintf(stderr, "\rknotwork: reading, %d%%", percent);
        line->percent = percent;
    }
    return true;
}

static void erase_and_warn(void *user, const char *message) {
    progress_line *line = user;
    erase(line);
    line->asked->on_warning(line->asked->user, message);
}

static void pass_on_sheet(void *user, const kw_sheet *sheet) {
    const progress_line *line = user;
    line->asked->on_sheet(line->asked->user, sheet);
}

outcome load_scene_with(const char *path, const kw_load_options *options,
                        const input_settings *settings, kw_scene **scene) {
    *scene = NULL;
    TRY(check_input_flags(settings));
    kw_format format = KW_FORMAT_AUTO;
    progress_line line = {.asked = options};
    kw_load_options showing = *options;
    showing.user = &line;
    showing.on_warning = erase_and_warn;
    showing.on_sheet = options->on_sheet ? pass_on_sheet : NULL;
    showing.on_progress = system_stderr_is_terminal() ? show_progress : NULL;
    showing.format_found = options->format_found ? options->format_found : &format;
    showing.as_drawn |= filters_tree(&settings->filter);
    kw_error error;
    kw_status status = kw_scene_load(path, &showing, scene, &error);
    erase(&line);
    if (status == KW_OK) {
        status = filter_tree(&settings->filter, input_name(path), scene, &error);
    }
    if (status == KW_OK && settings->units) {
        kw_scene_settings file = KW_SCENE_SETTINGS_INIT;
        kw_scene_get_settings(*scene, &file);
        file.units = settings->units;
        status = kw_scene_set_settings(*scene, &file, &error);
    }
    outcome result = check(status, &error);
    if (result == DONE && !options->as_drawn && *showing.format_found != KW_FORMAT_SCENE) {
        result = flatten_in_place(scene);
    }
    if (result != DONE) {
        kw_scene_destroy(*scene);
        *scene = NULL;
    }
    return result;
}

void warn_if_unitless(const char *path, kw_format format, const kw_scene *scene) {
    kw_scene_settings file = KW_SCENE_SETTINGS_INIT;
    kw_scene_get_settings(scene, &file);
    if (format == KW_FORMAT_DXF && !file.units && file.paper_size[0] == 0) {
        say("warning: %s names no unit, so the page is not at true size; give --units mm or the "
            "like",
            input_name(path));
    }
}

outcome load_scene(const char *path, const input_settings *settings, load_mode mode,
                   kw_scene **scene) {
    const kw_load_options options = input_options(settings, mode);
    return load_scene_with(path, &options, settings, scene);
}
