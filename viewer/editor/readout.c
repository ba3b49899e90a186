/* The measuring tool's results as text, in the file's units. */
#include "viewer/editor/state.h"

#include <assert.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>

#define TOUCHING 1e-9 /* of the scene's size: a distance that is only the file's rounding */

enum {
    DIGITS = 7 /* as many as a CAD file's faces and edges agree to */
};

typedef struct number_text {
    char text[32];
} number_text;

/* Rounded to the place that is the last of DIGITS in `reference`. */
static number_text rounded(double value, double reference) {
    number_text made = {"0"};
    if (value != 0) {
        const double place = floor(log10(reference > 0 ? reference : fabs(value))) - DIGITS + 1;
        const double digits = floor(log10(fabs(value))) - place + 1;
        if (digits > 0) {
            snprintf(made.text, sizeof made.text, "%.*g", (int)fmin(15, fmax(digits, 1)), value);
        }
    }
    return made;
}

static double scene_size(editor *self) {
    const scene_box *box = document_box(&self->doc);
    return hypot(hypot(box->high[0] - box->low[0], box->high[1] - box->low[1]),
                 box->high[2] - box->low[2]);
}

__attribute__((format(printf, 3, 4))) static const char *add_row(editor *self, const char *label,
                                                                 const char *format, ...) {
    measure_tool *tool = &self->measuring;
    assert(tool->row_count < MAX_READOUT_ROWS);
    editor_readout_row *row = &tool->rows[tool->row_count++];
    *row = (editor_readout_row){.label = label};
    va_list values;
    va_start(values, format);
    vsnprintf(row->value, sizeof row->value, format, values);
    va_end(values);
    return row->value;
}

static void add_heading(editor *self, const char *label, kw_color color) {
    add_row(self, label, "%s", "");
    self->measuring.rows[self->measuring.row_count - 1].color = color;
}

static const char *add_quantity(editor *self, const char *label, double value, double reference,
                                const char *power) {
    kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
    kw_scene_get_settings(self->doc.scene, &settings);
    const char *units = settings.units;
    return add_row(self, label, "%s%s%.20s%s", rounded(value, reference).text, units ? " " : "",
                   units ? units : "", units ? power : "");
}

static const char *add_length(editor *self, const char *label, double length) {
    return add_quantity(self, label, length < TOUCHING * scene_size(self) ? 0 : length, 0, "");
}

static const char *add_angle(editor *self, const char *label, double degrees) {
    return add_row(self, label, "%s°", rounded(degrees, 100).text);
}

static const char *add_vector(editor *self, const char *label, const double vector[3],
                              double reference) {
    return add_row(self, label, "%s, %s, %s", rounded(vector[0], reference).text,
                   rounded(vector[1], reference).text, rounded(vector[2], reference).text);
}

static bool is_whole_circle(const kw_feature_desc *desc) {
    return desc->shape == KW_SHAPE_CIRCLE && desc->angle > 360 - 1e-4;
}

const char *readout_name(const measured *item) {
    static const char *const names[] = {
        [KW_SHAPE_POINT] = "Point",  [KW_SHAPE_LINE] = "Line",         [KW_SHAPE_CIRCLE] = "Arc",
        [KW_SHAPE_PLANE] = "Plane",  [KW_SHAPE_CYLINDER] = "Cylinder", [KW_SHAPE_CONE] = "Cone",
        [KW_SHAPE_SPHERE] = "Sphere"};
    kw_feature_desc desc = KW_FEATURE_DESC_INIT;
    kw_feature_describe(item->feature, &desc);
    if (item->kind >= KW_SNAP_CENTER) {
        return item->kind == KW_SNAP_END ? "End" : "Centre";
    }
    if (desc.shape == KW_SHAPE_FREE_FORM) {
        return desc.surface ? "Face" : "Curve";
    }
    return is_whole_circle(&desc) ? "Circle" : names[desc.shape];
}

kw_color readout_color(size_t index) {
    return index == 0 ? (kw_color){240, 120, 16, 255} : (kw_color){22, 168, 104, 255};
}

static void add_feature(editor *self, size_t index) {
    measure_tool *tool = &self->measuring;
    const measured *item = &tool->picked[index];
    kw_feature_desc desc = KW_FEATURE_DESC_INIT;
    kw_feature_describe(item->feature, &desc);
    add_heading(self, readout_name(item), readout_color(index));
    const char *prefix = "", *headline = NULL;
    if (desc.radius > 0) {
        const char *radius = add_length(self, "Radius", desc.radius);
        const char *diameter = add_length(self, "Diameter", 2 * desc.radius);
        prefix = is_whole_circle(&desc) ? "Ø " : "R ";
        headline = is_whole_circle(&desc) ? diameter : radius;
    }
    if (desc.curve || desc.surface) {
        const char *size = desc.curve ? add_length(self, "Length", item->size)
                                      : add_quantity(self, "Area", item->size, 0, "²");
        headline = headline ? headline : size;
    }
    if (desc.angle > 0 && !is_whole_circle(&desc)) {
        add_angle(self, desc.curve ? "Sweep" : "Angle", desc.angle);
    }
    if (desc.shape == KW_SHAPE_POINT) {
        headline = add_vector(self, "At", desc.center, scene_size(self));
    } else if (desc.shape == KW_SHAPE_CIRCLE || desc.shape == KW_SHAPE_SPHERE) {
        add_vector(self, "Centre", desc.center, scene_size(self));
    }
    snprintf(tool->headline, sizeof tool->headline, "%s%s", prefix, headline ? headline : "");
}

bool readout_prefers_centers(const measure_tool *tool) {
    bool round = tool->comparison.has_center_distance;
    for (int i = 0; i < 2; i++) {
        kw_feature_desc desc = KW_FEATURE_DESC_INIT;
        kw_feature_describe(tool->picked[i].feature, &desc);
        round = round && desc.radius > 0 && tool->comparison.center_distance > 1e-6 * desc.radius;
    }
    return round;
}

static void add_comparison(editor *self) {
    measure_tool *tool = &self->measuring;
    const kw_comparison *found = &tool->comparison;
    const bool centers = readout_prefers_centers(tool);
    const bool touch = found->distance < TOUCHING * scene_size(self);
    add_heading(self, "Between them", (kw_color){0});
    const char *distance = add_length(self, "Distance", found->distance), *angle = NULL;
    if (found->has_center_distance &&
        (centers || fabs(found->center_distance - found->distance) >
                        1e-6 * found->distance + TOUCHING * scene_size(self))) {
        kw_feature_desc descs[2] = {KW_FEATURE_DESC_INIT, KW_FEATURE_DESC_INIT};
        kw_feature_describe(tool->picked[0].feature, &descs[0]);
        kw_feature_describe(tool->picked[1].feature, &descs[1]);
        const char *other =
            add_length(self, descs[0].radius + descs[1].radius > 0 ? "On centres" : "Perpendicular",
                       found->center_distance);
        distance = centers ? other : distance;
    }
    if (centers || !touch) {
        const double(*ends)[3] = centers ? found->center_points : found->points;
        const double apart[3] = {fabs(ends[1][0] - ends[0][0]), fabs(ends[1][1] - ends[0][1]),
                                 fabs(ends[1][2] - ends[0][2])};
        /* The nearest points are less sure than their distance, which is level there. */
        add_vector(self, "ΔX, ΔY, ΔZ", apart,
                   10 * (centers ? found->center_distance : found->distance));
    }
    if (found->has_angle) {
        angle = add_angle(self, "Angle", found->angle);
    }
    const bool slanted = angle && strcmp(angle, "0°") != 0, apart = centers || !touch || !slanted;
    snprintf(tool->headline, sizeof tool->headline, "%s%s%s", apart ? distance : "",
             apart && slanted ? ",  " : "", slanted ? angle : "");
}

void readout_fill(editor *self) {
    measure_tool *tool = &self->measuring;
    tool->row_count = 0;
    for (size_t i = 0; i < tool->count; i++) {
        add_feature(self, i);
    }
    if (tool->count == 2) {
        add_comparison(self);
    }
}

const char *editor_measurement_text(editor *self) {
    measure_tool *tool = &self->measuring;
    size_t length = 0;
    tool->text[0] = '\0';
    for (const editor_readout_row *row = tool->rows; row < tool->rows + tool->row_count; row++) {
        length += (size_t)snprintf(tool->text + length, sizeof tool->text - length, "%s%s%s\n",
                                   row->label, row->value[0] ? ": " : "", row->value);
    }
    return tool->text;
}
