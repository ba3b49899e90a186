/* The plane that a drawing lies in, but for stray points and slips of the hand. */
#ifndef KNOTWORK_SCENE_PICTURE_PLANE_H
#define KNOTWORK_SCENE_PICTURE_PLANE_H

#include "cpu/scene/scene.h"

/* The unit normal of a plane that holds nearly all of the curves and fills in `box`, which must be
 * tight. It points up, or else to the front, or else to the right. False if there is none. */
bool kwi_find_drawing_plane(const kw_scene *scene, const kwi_box *box, double normal[3]);

#endif
