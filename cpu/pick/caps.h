/* Where a ray meets the cap of a section. */
#ifndef KNOTWORK_PICK_CAPS_H
#define KNOTWORK_PICK_CAPS_H

#include "cpu/pick/ray.h"

/* Replaces `hit` if a cap is nearer. */
void kwi_ray_meet_caps(kwi_ray *ray, const kw_scene *scene, kwi_ray_hit *hit);

#endif
