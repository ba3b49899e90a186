#include "cli/drawing/flags.h"

#include "cli/files.h"

#include <knotwork/guides.h>
#include <knotwork/picture.h>

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Returns what follows the digits at the start of `text`. `side` stays 0 if there are none. */
static const char *scan_side(const char *text, unsigned long *side) {
    char *end = NULL;
    if (!isdigit((unsigned char)*text)) {
        return text;
    }
    *side = strtoul(text, &end, 10);
    return end;
}

outcome read_size(const flag *self, const char *text, void *field) {
    kw_camera *camera = field;
    unsigned long width = 0, height = 0;
    const char *rest = scan_side(text, &width);
    if ((*rest != 'x' && *rest != 'X') || *scan_side(rest + 1, &height)) {
        return refuse_value(self, text);
    }
    if (width < 1 || height < 1 || width > KW_MAX_IMAGE_SIDE || height > KW_MAX_IMAGE_SIDE) {
        return REFUSE("%s takes sides from 1 to %d pixels, not '%s'", self->name, KW_MAX_IMAGE_SIDE,
                      text);
    }
    camera->width = (int)width;
    camera->height = (int)height;
    return DONE;
}

static outcome read_center(const flag *self, const char *text, void *field) {
    kw_camera *camera = field;
    camera->has_center = true;
    return read_numbers(self, text, 2, 3, camera->center);
}

static outcome read_orbit(const flag *self, const char *text, void *field) {
    kw_camera *camera = field;
    double angles[2];
    TRY(read_numbers(self, text, 2, 2, angles));
    camera->has_orbit = true;
    camera->azimuth = angles[0];
    camera->elevation = angles[1];
    return DONE;
}

#define VIEW_WORDS "top|front|side|iso|bottom|back|left|right"

/* The isometric view looks along a cube's diagonal, which rises by atan(1 / sqrt 2). */
static outcome read_view(const flag *self, const char *text, void *field) {
    static const double orbits[][2] = {{0, 90},  {0, 0},   {90, 0},  {45, 35.264389682754654},
                                       {0, -90}, {180, 0}, {-90, 0}, {90, 0}};
    kw_camera *camera = field;
    int choice = 0;
    TRY(read_choice(self, text, &choice));
    camera->has_orbit = true;
    camera->azimuth = orbits[choice][0];
    camera->elevation = orbits[choice][1];
    return DONE;
}

static outcome read_perspective(const flag *self, const char *text, void *field) {
    drawing_settings *settings = field;
    settings->has_perspective = true;
    return read_number(self, text, &settings->camera.perspective);
}

static outcome read_section(const flag *self, const char *text, void *field) {
    drawing_settings *settings = field;
    settings->has_sections = true;
    if (strcmp(text, "none") == 0) {
        settings->section_count = 0;
        return DONE;
    }
    double plane[4];
    TRY(read_numbers(self, text, 4, 4, plane));
    if (plane[0] == 0 && plane[1] == 0 && plane[2] == 0) {
        return REFUSE("%s needs a normal that is not 0,0,0", self->name);
    }
    if (settings->section_count == KW_MAX_SECTIONS) {
        return REFUSE("%s may be given up to %d times", self->name, KW_MAX_SECTIONS);
    }
    settings->sections[settings->section_count++] =
        (kw_section){{plane[0], plane[1], plane[2]}, plane[3]};
    return DONE;
}

static const struct {
    const char *name;
    unsigned guide;
} guide_names[] = {{"none", 0},
                   {"polygon", KW_GUIDE_POLYGON},
                   {"knots", KW_GUIDE_KNOTS},
                   {"hull", KW_GUIDE_HULL},
                   {"comb", KW_GUIDE_COMB},
                   {"edges", KW_GUIDE_EDGES},
                   {"stored-edges", KW_GUIDE_STORED_EDGES},
                   {"isolines", KW_GUIDE_ISOLINES},
                   {"outline", SHOW_OUTLINE},
                   {"cad-outline", SHOW_CAD_OUTLINE},
                   {"mesh", SHOW_MESH},
                   {0}};

static outcome read_guides(const flag *self, const char *text, void *field) {
    drawing_settings *settings = field;
    settings->has_guides = true;
    for (const char *word = text;; word++) {
        const size_t length = strcspn(word, ",");
        size_t i = 0;
        while (guide_names[i].name && (strlen(guide_names[i].name) != length ||
                                       strncmp(guide_names[i].name, word, length) != 0)) {
            i++;
        }
        if (!guide_names[i].name) {
            return REFUSE("%s takes none, or any of "
                          "polygon,knots,hull,comb,edges,stored-edges,isolines,outline,cad-outline,"
                          "mesh, not '%.*s'",
                          self->name, (int)length, word);
        }
        settings->guides |= guide_names[i].guide;
        word += length;
        if (!*word) {
            return DONE;
        }
    }
}

#define FIELD(name) .offset = offsetof(drawing_settings, name)

/* The limits of --span keep its square and its inverse finite for any image. */
const flag camera_flags[] = {
    {"--size", "WxH", "The image's size in pixels. Default: the file's, or 1280x960.", read_size,
     FIELD(camera), .images_only = true},
    {"--center", "X,Y[,Z]",
     "The point in the middle of the image. Default: the file's, or the middle of the drawing.",
     read_center, FIELD(camera)},
    {"--span", "LENGTH",
     "The world length across the image's width. Default: the file's, or what fits the drawing.",
     read_number, FIELD(camera.span), .low = 1e-140, .high = 1e160},
    {"--view", VIEW_WORDS,
     "A standard direction, in place of --orbit. The side is the right one, and iso is isometric.",
     read_view, FIELD(camera)},
    {"--orbit", "AZ,EL",
     "Azimuth and elevation in degrees, with Z up: 0,90 is the top view and 0,0 the front. "
     "Default: the file's, or square on to a flat drawing and at an angle to the rest.",
     read_orbit, FIELD(camera)},
    {"--perspective", "FOV",
     "The horizontal field of view in degrees, or 0 for none. Default: the file's, or none.",
     read_perspective, .high = 179},
    {"--fit", "auto|bulk|all",
     "What the default centre and span show. The bulk is a sheet's paper, or a drawing without the "
     "far-off strays that would shrink it to a dot. Default: auto, the bulk, but all for convert.",
     read_choice, FIELD(fit)},
    {"--section", "NX,NY,NZ,D",
     "Cut the scene open: keep the points with NX*x + NY*y + NZ*z <= D. A solid's cut gets a cap. "
     "Up to six may be given, or 'none'. Default: the file's.",
     read_section, .offset = 0},
    {0},
};

const flag style_flags[] = {
    {"--color", "COLOR",
     "One colour for every curve and surface: '#rgb', '#rrggbb', '#rrggbbaa' or a CSS name.",
     read_color, FIELD(color), .images_only = true},
    {"--monochrome", NULL,
     "Draw strokes and text in black, and fills and surfaces in the grey of their colour.",
     read_switch, FIELD(monochrome)},
    {"--contrast", "auto|on|off",
     "Recolour strokes and text that would be lost against the background. Default: auto, which "
     "keeps only a scene file's colours as they are.",
     read_choice, FIELD(contrast)},
    {"--width", "PIXELS", "One width for every curve, and for the edges and outlines of surfaces.",
     read_number, FIELD(width), .low = 0.001, .high = KW_MAX_WIDTH, .images_only = true},
    {"--background", "COLOR", "A colour, or 'none' for transparent. Default: the file's, or white.",
     read_color, FIELD(background), .images_only = true},
    {"--show", "LIST",
     "Guides to draw, with commas between them: polygon (control points), knots (on the curve), "
     "hull (of each span's control points), comb (curvature), edges and isolines (of surfaces), "
     "stored-edges (only those that a CAD file gives), outline (the silhouettes of surfaces), "
     "cad-outline (only of parts with stored edges) and mesh (the tessellation cells); or none, "
     "which draws a STEP or IGES part's faces alone, without its loose curves too. "
     "Default: stored-edges,cad-outline.",
     read_guides, .offset = 0},
    {"--tolerance", "PIXELS",
     "How far the drawing may be from the true spline. Default: 0.1 for curves and 0.5 for "
     "surfaces.",
     read_number, FIELD(tolerance), .low = KW_MIN_TOLERANCE, .high = KW_MAX_TOLERANCE},
    {0},
};

void format_camera_flags(const kw_camera *camera, char flags[CAMERA_FLAGS_SIZE]) {
    snprintf(flags, CAMERA_FLAGS_SIZE,
             "--size %dx%d --center %.17g,%.17g,%.17g --span %.17g --orbit %.17g,%.17g "
             "--perspective %.17g",
             camera->width, camera->height, camera->center[0], camera->center[1], camera->center[2],
             camera->span, camera->azimuth, camera->elevation, camera->perspective);
}

void format_guide_list(unsigned guides, char list[GUIDE_LIST_SIZE]) {
    snprintf(list, GUIDE_LIST_SIZE, "none");
    size_t length = 0;
    for (size_t i = 0; guide_names[i].name && length < GUIDE_LIST_SIZE; i++) {
        if (guides & guide_names[i].guide) {
            length += (size_t)snprintf(list + length, GUIDE_LIST_SIZE - length, "%s%s",
                                       length > 0 ? "," : "", guide_names[i].name);
        }
    }
}

unsigned shown_guides(const drawing_settings *settings) {
    return settings->has_guides ? settings->guides % SHOW_CAD_OUTLINE : KW_GUIDE_STORED_EDGES;
}

void override_camera(kw_camera *camera, const drawing_settings *settings) {
    const kw_camera *asked = &settings->camera;
    if (asked->width > 0) {
        camera->width = asked->width;
        camera->height = asked->height;
    }
    if (asked->has_center) {
        camera->has_center = true;
        memcpy(camera->center, asked->center, sizeof camera->center);
    }
    if (asked->span > 0) {
        camera->span = asked->span;
    }
    if (asked->has_orbit) {
        camera->has_orbit = true;
        camera->azimuth = asked->azimuth;
        camera->elevation = asked->elevation;
    }
    if (settings->has_perspective) {
        camera->perspective = asked->perspective;
    }
}

kw_status override_sections(kw_scene *scene, const drawing_settings *settings, kw_error *error) {
    return settings->has_sections
               ? kw_scene_set_sections(scene, settings->sections, settings->section_count, error)
               : KW_OK;
}

bool has_camera_flags(const drawing_settings *settings) {
    const kw_camera *asked = &settings->camera;
    return asked->width > 0 || asked->has_center || asked->span > 0 || asked->has_orbit ||
           settings->has_perspective || settings->has_sections || settings->fit != FIT_AUTO;
}

static void warn_of_outside(void *path, const char *message) {
    say("warning: %s: %s; --fit all shows everything", input_name(*(const char **)path), message);
}

outcome fit_camera(kw_camera *camera, const kw_scene *scene, const drawing_settings *settings,
                   const char *path) {
    const kw_fit_options options = {.size = sizeof options,
                                    .all = settings->fit == FIT_ALL,
                                    .is_page = settings->is_page,
                                    .on_warning = warn_of_outside,
                                    .user = (void *)&path};
    kw_error error;
    return check(kw_camera_fit_drawing(camera, scene, &options, &error), &error);
}

/* A scene file has its own background, and may well have a stroke of that colour as a casing. */
bool adapts_colors(const drawing_settings *settings, kw_format format) {
    return settings->monochrome || settings->contrast == CONTRAST_ON ||
           (settings->contrast == CONTRAST_AUTO && format != KW_FORMAT_SCENE &&
            !settings->color.given);
}

kw_draw_options default_draw_options(const drawing_settings *settings) {
    kw_draw_options options = KW_DRAW_OPTIONS_INIT;
    options.background =
        settings->background.given ? settings->background.value : (kw_color){255, 255, 255, 255};
    options.tolerance = settings->tolerance;
    options.mesh = settings->guides & SHOW_MESH;
    options.edge_width = settings->width;
    options.outlines = settings->guides & SHOW_OUTLINE ? KW_OUTLINES_ALL
                       : settings->guides & SHOW_CAD_OUTLINE || !settings->has_guides
                           ? KW_OUTLINES_CAD
                           : KW_OUTLINES_NONE;
    options.hide_cut_edges = settings->has_guides && !settings->guides;
    return options;
}
