/* Loading a scene, and the flags of every subcommand that does. */
#ifndef KNOTWORK_CLI_INPUT_H
#define KNOTWORK_CLI_INPUT_H

#include "cli/tree/filter.h"

#include <knotwork/io.h>

typedef struct input_settings {
    int format; /* the place of --format's word among its choices */
    bool strict, all_layers;
    const char *units;
    name_list layers;
    const char *layout, *font;
    tree_filter filter;
} input_settings;

extern const flag input_flags[]; /* fill an input_settings */

/* Refuses flags that do not go together. Loading does this itself. */
outcome check_input_flags(const input_settings *settings);

/* How another program's file is read. A scene file keeps all that it has either way. */
typedef enum load_mode {
    LOAD_FLAT,       /* its bare geometry, as one list */
    LOAD_WITH_TREE,  /* the same geometry, but an assembly keeps its parts and solids */
    LOAD_AS_DRAWN,   /* as kw_load_options.as_drawn */
    LOAD_AS_PLOTTED, /* the same, with `plotted_only` */
} load_mode;

/* Options that print warnings. They point into the settings. */
kw_load_options input_options(const input_settings *settings, load_mode mode);

/* Both apply --part and --hide, and show the progress of a large file if standard error is a
 * terminal. `scene` is NULL after a failure. */
outcome load_scene(const char *path, const input_settings *settings, load_mode mode,
                   kw_scene **scene);
outcome load_scene_with(const char *path, const kw_load_options *options,
                        const input_settings *settings, kw_scene **scene);

/* For a page, which is then not at true size. A drawing is meant to have one, and a formula not. */
void warn_if_unitless(const char *path, kw_format format, const kw_scene *scene);

static inline bool is_page_format(kw_format format) {
    return format == KW_FORMAT_SVG || format == KW_FORMAT_PDF || format == KW_FORMAT_EPS;
}

static inline bool is_cad_format(kw_format format) {
    return format == KW_FORMAT_STEP || format == KW_FORMAT_IGES;
}

#endif
