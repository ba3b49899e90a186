/* What the keys ask of the window itself. Each tells its result in the banner. */
#ifndef KNOTWORK_VIEWER_WINDOW_ACTIONS_H
#define KNOTWORK_VIEWER_WINDOW_ACTIONS_H

#include "viewer/viewer.h"
#include "viewer/window/compositor.h"

void show_message(editor *target, editor_message_kind message_kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

void validate_view(editor *target, compositor *output);
void save_png(editor *target, compositor *output);
void print_flags(editor *target, const viewer_request *request);

#endif
