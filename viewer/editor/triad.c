/* The axis triad, in the viewport's bottom left corner. A click on a tip looks along that axis. */
#include "viewer/editor/state.h"

#include <math.h>

#define INSET 52.0 /* of its middle from the corner */
#define ARM 32.0
#define TIP_RADIUS 9.0
#define LEAST_VIEWPORT 200.0 /* a smaller one has no room for it */

editor_triad triad_of(const editor *self) {
    const double ratio = self->ratio;
    editor_triad triad = {.visible = self->viewport.width >= LEAST_VIEWPORT * ratio &&
                                     self->viewport.height >= LEAST_VIEWPORT * ratio,
                          .x = INSET * ratio,
                          .y = self->basis_panel.y - INSET * ratio,
                          .tip_radius = TIP_RADIUS * ratio};
    double right[3], up[3], toward[3];
    kw_camera_axes(&self->nav.camera, right, up, toward);
    for (int i = 0; i < 6; i++) { /* an insertion sort */
        const int axis = i / 2;
        const double sign = i % 2 ? -1 : 1, reach = sign * ARM * ratio;
        const editor_tip tip = {triad.x + reach * right[axis],
                                triad.y - reach * up[axis],
                                sign * toward[axis],
                                axis,
                                sign > 0,
                                false};
        int place = i;
        for (; place > 0 && triad.tips[place - 1].nearness > tip.nearness; place--) {
            triad.tips[place] = triad.tips[place - 1];
        }
        triad.tips[place] = tip;
    }
    for (int i = 6; triad.visible && self->pointer.inside && i-- > 0;) {
        editor_tip *tip = &triad.tips[i];
        tip->hovered = hypot(tip->x - self->pointer.at[0], tip->y - self->pointer.at[1]) <=
                       triad.tip_radius + ratio;
        if (tip->hovered) {
            break;
        }
    }
    return triad;
}

bool triad_is_hovered(const editor *self) {
    const editor_triad triad = triad_of(self);
    bool hovered = false;
    for (int i = 0; i < 6; i++) {
        hovered |= triad.tips[i].hovered;
    }
    return hovered;
}

void triad_click(editor *self) {
    /* The azimuth and the elevation of an eye on each axis, at its negative and its positive end.
     */
    static const double orbits[3][2][2] = {
        {{-90, 0}, {90, 0}}, {{0, 0}, {180, 0}}, {{0, -90}, {0, 90}}};
    const editor_triad triad = triad_of(self);
    for (const editor_tip *tip = triad.tips; tip < triad.tips + 6; tip++) {
        if (tip->hovered) { /* one that faces the eye already covers its opposite */
            const double *orbit = orbits[tip->axis][tip->positive != (tip->nearness == 1)];
            editor_look_from(self, orbit[0], orbit[1]);
        }
    }
}
