/* CIRCLE, ARC and ELLIPSE. */
#include "cpu/base/vector.h"
#include "io/dxf/entities.h"

#include <knotwork/make.h>

/* A whole turn may be written a little long, as 6.2832 radians is, by 8e-4 degrees, or short by the
 * rounding of a change from radians. */
double kwi_dxf_sweep(double start, double end) {
    const double rest = fmod(end - start, 360), sweep = rest > 0 ? rest : rest + 360;
    return sweep > 360 - 1e-9 || (end - start > 360 && sweep < 1e-3) ? 360 : sweep;
}

static kw_status add_arc(dxf_drawing *drawing, dxf_fields entity, double start, double end) {
    if (kwi_dxf_find(entity, 40) == entity.end) {
        return KWI_FAIL(drawing->error, KW_ERROR_FORMAT, "there is no radius (group 40)");
    }
    double center[3];
    kwi_dxf_point(entity, 10, center);
    center[2] = kwi_dxf_number(entity, 30, kwi_dxf_number(entity, 38, 0));
    kw_curve *curve = NULL;
    KWI_TRY(kw_curve_make_arc(center, fabs(kwi_dxf_number(entity, 40, 0)), start,
                              kwi_dxf_sweep(start, end), &curve, drawing->error));
    const dxf_transform transform = kwi_dxf_ocs(entity);
    return kwi_dxf_add_curve(drawing, curve, &transform);
}

kw_status kwi_dxf_read_circle(dxf_drawing *drawing, dxf_fields entity) {
    return add_arc(drawing, entity, 0, 360);
}

kw_status kwi_dxf_read_arc(dxf_drawing *drawing, dxf_fields entity) {
    return add_arc(drawing, entity, kwi_dxf_number(entity, 50, 0), kwi_dxf_number(entity, 51, 360));
}

/* Its points are the world's; the extrusion only says which way the minor axis lies. */
kw_status kwi_dxf_read_ellipse(dxf_drawing *drawing, dxf_fields entity) {
    const dxf_transform transform = kwi_dxf_ocs(entity);
    double center[3], major[3], minor[3];
    kwi_dxf_point(entity, 10, center);
    kwi_dxf_point(entity, 11, major);
    kwi_cross3(transform.m + 8, major, minor);
    if (kwi_normalize3(minor) == 0) {
        return KWI_FAIL(drawing->error, KW_ERROR_FORMAT,
                        "the major axis is zero, or lies along the normal");
    }
    const double length = kwi_length3(major) * kwi_dxf_number(entity, 40, 1);
    for (int c = 0; c < 3; c++) {
        minor[c] *= length;
    }
    const double start = kwi_dxf_number(entity, 41, 0) / KWI_PI * 180;
    const double end = kwi_dxf_number(entity, 42, 2 * KWI_PI) / KWI_PI * 180;
    kw_curve *curve = NULL;
    KWI_TRY(kw_curve_make_elliptic_arc(center, major, minor, start, kwi_dxf_sweep(start, end),
                                       &curve, drawing->error));
    return kwi_dxf_add_curve(drawing, curve, NULL);
}
