#include "cli/reports/validation.h"

#include "cli/tree/tree.h"

#include <knotwork/fills.h>

const char *kind_name(kw_spline_kind kind) {
    return kind == KW_SURFACE ? "surface" : kind == KW_FILL ? "fill" : "curve";
}

/* NULL if the spline has none. */
static const char *spline_name(const validation *result, const kw_place *place) {
    const kw_placement placement = placement_of(result->scene, place->kind, place->index);
    if (!placement.part) {
        return NULL;
    }
    const size_t index = place->index - placement.first[place->kind];
    if (place->kind == KW_SURFACE) {
        kw_surface_style style = KW_SURFACE_STYLE_INIT;
        kw_scene_surface_style(placement.part, index, &style);
        return style.name;
    }
    if (place->kind == KW_FILL) {
        kw_fill fill = KW_FILL_INIT;
        kw_scene_fill(placement.part, index, &fill);
        return fill.name;
    }
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    kw_scene_curve_style(placement.part, index, &style);
    return style.name;
}

static void print_place(const validation *result, const char *lead, const kw_place *place) {
    char name[128] = "", v[48] = "";
    const char *given = spline_name(result, place);
    if (given) {
        snprintf(name, sizeof name, " \"%.100s\"", given);
    }
    if (place->kind == KW_SURFACE) {
        snprintf(v, sizeof v, ", v = %.15g", place->v);
    } else if (place->kind == KW_FILL) {
        snprintf(v, sizeof v, " of its curve %.0f", place->v);
    }
    char object[OBJECT_PATH_SIZE];
    format_object_path(result->scene, place->kind, place->index, object);
    print_row("", "%s on %s %zu%s%s%s at u = %.15g%s, pixel (%.2f, %.2f)", lead,
              kind_name(place->kind), place->index, name, *object ? " of " : "", object, place->u,
              v, place->x, place->y);
}

static const char *verdict(bool passed) {
    return passed ? "ok" : "FAILED";
}

void print_report(const validation *result) {
    const kw_report *report = &result->report;
    const kw_camera *view = result->camera;
    print_line("%s: %s", result->name, report->passed ? "passed" : "FAILED");
    const char *version = result->driver.version;
    print_row("renderer", "%s%s%s", result->driver.renderer, version ? ", OpenGL " : "",
              version ? version : "");
    print_row("vertices", "%s: %zu, within %.3g px of de Boor (%g allowed)",
              verdict(report->points_passed), report->vertices, report->max_point_error,
              KW_VERTEX_TOLERANCE);
    if (report->max_point_error != 0) {
        print_place(result, "worst", &report->worst_point);
    }
    print_row("chords", "%s: within %.3g px of the true %s (%g allowed)",
              verdict(report->chords_passed), report->max_chord_error,
              kind_name(report->worst_chord.kind), report->chord_tolerance);
    if (report->max_chord_error != 0) {
        print_place(result, "worst", &report->worst_chord);
    }
    if (report->samples_missing > 0) {
        print_row("", "no %s for %zu visible sample%s",
                  report->first_missing.kind == KW_SURFACE ? "triangle" : "chord",
                  report->samples_missing, plural(report->samples_missing));
        print_place(result, "first", &report->first_missing);
    }
    if (report->cracks > 0) {
        print_row("", "a crack along %zu side%s of triangles", report->cracks,
                  plural(report->cracks));
        print_place(result, "first", &report->first_crack);
    }
    print_row("pixels", "%s: %zu of %dx%d differ from the reference",
              verdict(report->pixels_passed), report->pixels_differing, view->width, view->height);
    if (report->worst_pixel_difference > 0) {
        print_row("", "worst at (%d, %d), off by %d of 255 (%d allowed)", report->worst_pixel[0],
                  report->worst_pixel[1], report->worst_pixel_difference,
                  report->worst_pixel_allowance);
    }
}

static json_t *place_json(const validation *result, bool found, const kw_place *place) {
    if (!found) {
        return json_null();
    }
    char object[OBJECT_PATH_SIZE];
    format_object_path(result->scene, place->kind, place->index, object);
    const kw_scene *part = placement_of(result->scene, place->kind, place->index).part;
    return json_pack("{ss sI so so so so so so so}", "kind", kind_name(place->kind), "index",
                     (json_int_t)place->index, "name", text_json(spline_name(result, place)),
                     "object", text_json(*object ? object : NULL), "part",
                     text_json(part ? kw_part_name(part) : NULL), "u", number_json(place->u), "v",
                     place->kind != KW_CURVE ? number_json(place->v) : json_null(), "px",
                     number_json(place->x), "py", number_json(place->y));
}

static json_t *camera_json(const kw_camera *camera) {
    return json_pack("{s[ii] so sf s[ff] sf}", "size", camera->width, camera->height, "center",
                     point_json(camera->center), "span", camera->span, "orbit", camera->azimuth,
                     camera->elevation, "perspective", camera->perspective);
}

static json_t *worst_pixel_json(const kw_report *report) {
    if (report->worst_pixel_difference == 0) {
        return json_null();
    }
    return json_pack("{si si si si}", "x", report->worst_pixel[0], "y", report->worst_pixel[1],
                     "difference", report->worst_pixel_difference, "allowance",
                     report->worst_pixel_allowance);
}

json_t *report_json(const validation *result, const char *name_key) {
    const kw_report *report = &result->report;
    const json_member members[] = {
        {name_key, text_json(result->name)},
        {"passed", json_boolean(report->passed)},
        {"renderer", text_json(result->driver.renderer)},
        {"opengl", text_json(result->driver.version)},
        {"view", camera_json(result->camera)},
        {"vertices", count_json(report->vertices)},
        {"points_passed", json_boolean(report->points_passed)},
        {"max_point_error_px", number_json(report->max_point_error)},
        {"point_tolerance_px", number_json(KW_VERTEX_TOLERANCE)},
        {"worst_point", place_json(result, report->max_point_error != 0, &report->worst_point)},
        {"chords_passed", json_boolean(report->chords_passed)},
        {"max_chord_error_px", number_json(report->max_chord_error)},
        {"chord_tolerance_px", number_json(report->chord_tolerance)},
        {"worst_chord", place_json(result, report->max_chord_error != 0, &report->worst_chord)},
        {"samples_missing", count_json(report->samples_missing)},
        {"first_missing", place_json(result, report->samples_missing > 0, &report->first_missing)},
        {"cracks", count_json(report->cracks)},
        {"first_crack", place_json(result, report->cracks > 0, &report->first_crack)},
        {"pixels_passed", json_boolean(report->pixels_passed)},
        {"pixels_differing", count_json(report->pixels_differing)},
        {"worst_pixel", worst_pixel_json(report)},
        {0},
    };
    return object_json(members);
}
