/* The flags that `render`, `validate` and `view` share: the camera, the styles and the guides. */
#ifndef KNOTWORK_CLI_DRAWING_FLAGS_H
#define KNOTWORK_CLI_DRAWING_FLAGS_H

#include "cli/arguments/values.h"
#include "cli/input.h"

#include <knotwork/scene.h>
#include <knotwork/sections.h>

/* What --show takes besides guides, in bits far above those of kw_guide. */
enum {
    SHOW_CAD_OUTLINE = 1 << 28,
    SHOW_OUTLINE = 1 << 29,
    SHOW_MESH = 1 << 30
};

/* In the order of the choices of --fit and of --contrast. */
enum {
    FIT_AUTO,
    FIT_BULK,
    FIT_ALL
};
enum {
    CONTRAST_AUTO,
    CONTRAST_ON,
    CONTRAST_OFF
};

/* What the flags gave. A field that is zero leaves the choice to the file. */
typedef struct drawing_settings {
    kw_camera camera;
    bool has_perspective; /* since 0 turns off a file's perspective */
    int fit, contrast;
    bool monochrome;
    bool is_page; /* the output is in vectors */
    optional_color color, background;
    double width, tolerance;              /* in pixels */
    bool has_guides;                      /* since --show none turns off the default */
    unsigned guides;                      /* kw_guide, and the SHOW_ bits */
    kw_section sections[KW_MAX_SECTIONS]; /* they replace the file's */
    size_t section_count;
    bool has_sections; /* since --section none turns off a file's */
    input_settings input;
} drawing_settings;

/* Both fill a drawing_settings. */
extern const flag camera_flags[], style_flags[];

flag_reader read_size; /* kw_camera */

enum {
    CAMERA_FLAGS_SIZE = 320, /* seven numbers of up to 24 characters, and their flags */
    GUIDE_LIST_SIZE = 128    /* every name that --show takes */
};

/* The flags that ask for a whole camera, with every digit. */
void format_camera_flags(const kw_camera *camera, char flags[CAMERA_FLAGS_SIZE]);

/* The value of --show. */
void format_guide_list(unsigned guides, char list[GUIDE_LIST_SIZE]);

/* The kw_guide bits that --show asks for, or its default. */
unsigned shown_guides(const drawing_settings *settings);

/* Sets the parts of the camera that the flags give. */
void override_camera(kw_camera *camera, const drawing_settings *settings);

/* Gives the scene the sections that the flags ask for, if they ask. */
kw_status override_sections(kw_scene *scene, const drawing_settings *settings, kw_error *error);

/* Whether any flag of the camera was given. */
bool has_camera_flags(const drawing_settings *settings);

/* Fills what the camera leaves unset, and warns of what the picture of `path` then lacks. */
outcome fit_camera(kw_camera *camera, const kw_scene *scene, const drawing_settings *settings,
                   const char *path);

/* Whether colours that would be lost against the background are changed, in a file of this format.
 */
bool adapts_colors(const drawing_settings *settings, kw_format format);

/* The options for a drawing that has no file to say more. */
kw_draw_options default_draw_options(const drawing_settings *settings);

#endif
