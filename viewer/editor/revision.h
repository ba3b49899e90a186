/* Lets the window tell that the viewport it has kept is still good. */
#ifndef KNOTWORK_VIEWER_EDITOR_REVISION_H
#define KNOTWORK_VIEWER_EDITOR_REVISION_H

#include "viewer/editor/editor.h"

/* Differs whenever the content of EDITOR_PASS_SCENE or EDITOR_PASS_GUIDES does, given the same
 * guides. Call it after editor_compose. */
uint64_t editor_revision(const editor *self);

#endif
