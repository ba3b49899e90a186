/* The shells and edges of a scene's surfaces. */
#ifndef KNOTWORK_SCENE_SOLIDS_H
#define KNOTWORK_SCENE_SOLIDS_H

#include "cpu/scene/scene.h"
#include "cpu/surface/solid/topology.h"

/* Of the surfaces that a scene or a part holds itself: face i is surface i. The caller frees the
 * topology with kwi_topology_free. After a failure it is empty. */
kw_status kwi_scene_topology(const kw_scene *scene, kwi_topology *topology, kw_error *error);

#endif
