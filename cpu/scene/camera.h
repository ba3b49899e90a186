/* Checking a caller's camera. */
#ifndef KNOTWORK_SCENE_CAMERA_H
#define KNOTWORK_SCENE_CAMERA_H

#include <knotwork/view.h>

/* Copies the camera and checks the parts that are set. */
kw_status kwi_camera_read(const kw_camera *given, kw_camera *camera, kw_error *error);

/* tan(FOV / 2), or 0 without perspective. */
double kwi_camera_slope(const kw_camera *camera);

#endif
