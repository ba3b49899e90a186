#include "viewer/editor/preset.h"

#include "viewer/editor/state.h"

kw_status editor_preset(editor *self, const viewer_request *request, kw_error *error) {
    if (request->has_guides) {
        self->guides = request->guides;
    }
    self->outlines = request->outlines;
    self->adapts_scene_files = request->adapts_scene_files;
    self->adapts_other_files = request->adapts_other_files;
    self->monochrome = request->monochrome;
    self->nav.fits_all = request->fits_all;
    if (request->sections) {
        section_start(self, request->sections, request->section_count);
    }
    self->show_mesh |= request->mesh;
    if (request->tolerance > 0) {
        self->tolerance = request->tolerance;
    }
    if (request->dark) {
        self->dark = true;
        self->own_background = false;
    }
    self->requests |= EDITOR_REDRAW;

    /* Navigation starts from the scene's camera, so that is lent the flags for a moment. */
    kw_camera own = KW_CAMERA_INIT;
    kw_scene_camera(self->doc.scene, &own);
    kw_camera asked = own;
    if (!request->apply_camera_flags(request->user, &asked) && !request->fits_all) {
        return KW_OK;
    }
    TRY_STATUS(kw_scene_set_camera(self->doc.scene, &asked, error));
    navigation_start(&self->nav, self->doc.scene);
    return kw_scene_set_camera(self->doc.scene, &own, error);
}
