/* The names that the tree shows, sorts and searches. They are UTF-8. */
#ifndef KNOTWORK_VIEWER_EDITOR_NAMES_H
#define KNOTWORK_VIEWER_EDITOR_NAMES_H

#include <knotwork/objects.h>

typedef struct spline_labels {
    const char *layer; /* or NULL */
    const char *name;  /* its own, or else that of its kind */
    bool has_color;
    kw_color color;
} spline_labels;

spline_labels names_of_spline(const kw_scene *holder, kw_spline_kind kind, size_t index);
size_t names_spline_count(const kw_scene *holder, kw_spline_kind kind);

/* Its own, unless that is only a number that a CAD program gave it; then its part's. */
const char *names_of_object(const kw_object *object);

/* As strcmp, but first without regard to case, and with "part 9" before "part 10". */
int names_compare(const char *one, const char *other);

/* Without regard to the case of Latin, Greek and Cyrillic letters. */
bool names_contain(const char *name, const char *words);

#endif
