#include "io/json/control_points.h"

#include "cpu/base/array.h"

#include <limits.h>
#include <string.h>

typedef kw_status entry_reader(const kwi_node *node, kwi_json_control_points *control,
                               size_t index);

static kw_status allocate(const kwi_node *node, size_t count, double **numbers) {
    *numbers = kwi_allocate(count, sizeof **numbers);
    return *numbers ? KW_OK : KWI_NO_MEMORY(kwi_node_error(node));
}

static kw_status expect_one_each(const kwi_node *list, size_t count, const char *things) {
    if (!json_is_array(list->value) || json_array_size(list->value) != count) {
        return KWI_NODE_FAIL(list, "expected a list with one entry for each of the %zu %s, not %s",
                             count, things, kwi_describe_node(list).text);
    }
    return KW_OK;
}

static kw_status read_point(const kwi_node *node, kwi_json_control_points *control, size_t index) {
    const size_t extra = control->homogeneous ? 1 : 0;
    double values[4] = {0};
    KWI_TRY(kwi_get_numbers(node, 2 + extra, 3 + extra, values));
    if (extra) {
        const size_t last = json_array_size(node->value) - 1;
        control->weights[index] = values[last];
        values[last] = 0;
    }
    memcpy(control->points + 3 * index, values, sizeof(double[3]));
    return KW_OK;
}

static kw_status read_weight(const kwi_node *node, kwi_json_control_points *control, size_t index) {
    return kwi_get_number(node, &control->weights[index]);
}

static kw_status read_uv(const kwi_node *node, kwi_json_control_points *control, size_t index) {
    return kwi_get_numbers(node, 2, 2, control->uv + 2 * index);
}

static kw_status read_point_color(const kwi_node *node, kwi_json_control_points *control,
                                  size_t index) {
    double *rgba = control->colors + 4 * index;
    if (!json_is_array(node->value)) {
        kw_color color = {0};
        KWI_TRY(kwi_get_color(node, &color));
        const uint8_t channels[4] = {color.r, color.g, color.b, color.a};
        for (int c = 0; c < 4; c++) {
            rgba[c] = channels[c] / 255.0;
        }
        return KW_OK;
    }
    rgba[3] = 1;
    KWI_TRY(kwi_get_numbers(node, 3, 4, rgba));
    /* A control value may overshoot a little, but this much suggests a scale of 255. */
    if ((rgba[0] > 8 || rgba[1] > 8 || rgba[2] > 8) && !node->document->warned_of_colors) {
        node->document->warned_of_colors = true;
        kwi_warn(node->document->reader, "%s: a colour's numbers run from 0 to 1, not to 255",
                 kwi_path_of(node).text);
    }
    return KW_OK;
}

static kwi_node row_of(const kwi_node *list, const kwi_json_control_points *control, size_t row) {
    return control->is_grid ? kwi_item(list, row) : *list;
}

static kw_status check_layout(const kwi_node *list, const kwi_json_control_points *control) {
    if (control->is_grid) {
        KWI_TRY(expect_one_each(list, control->rows, "rows of points"));
    }
    for (size_t i = 0; i < control->rows; i++) {
        const kwi_node row = row_of(list, control, i);
        KWI_TRY(expect_one_each(&row, control->columns,
                                control->is_grid ? "points of a row" : "points"));
    }
    return KW_OK;
}

/* Allocates `width` numbers a point, and reads the list's entries. */
static kw_status read_entries(const kwi_node *list, kwi_json_control_points *control, size_t width,
                              double **numbers, entry_reader *read) {
    if (!list->value) {
        return KW_OK;
    }
    KWI_TRY(check_layout(list, control));
    KWI_TRY(allocate(list, width * control->rows * control->columns, numbers));
    for (size_t i = 0; i < control->rows; i++) {
        const kwi_node row = row_of(list, control, i);
        for (size_t j = 0; j < control->columns; j++) {
            const kwi_node entry = kwi_item(&row, j);
            KWI_TRY(read(&entry, control, i * control->columns + j));
        }
    }
    return KW_OK;
}

static kw_status count_points(const kwi_node *points, kwi_json_control_points *control) {
    if (!points->value) {
        return KWI_NODE_FAIL(points->parent, "the key \"points\" is missing");
    }
    const kwi_node first = row_of(points, control, 0);
    if (!json_is_array(first.value)) {
        return KWI_EXPECTED(points,
                            control->is_grid ? "a list of rows of points" : "a list of points");
    }
    if (control->is_grid && json_is_number(kwi_item(&first, 0).value)) {
        return KWI_NODE_FAIL(&first, "expected a row of points, not one point: a surface's are "
                                     "points[i][j], with i along u");
    }
    control->rows = control->is_grid ? json_array_size(points->value) : 1;
    control->columns = json_array_size(first.value);
    return check_layout(points, control);
}

kw_status kwi_json_read_control_points(const kwi_node *spline, kwi_json_control_points *control) {
    const kwi_node points = kwi_member(spline, "points"), weights = kwi_member(spline, "weights");
    const kwi_node colors = kwi_member(spline, "colors"), uv = kwi_member(spline, "uv");
    const kwi_node homogeneous = kwi_member(spline, "homogeneous");
    KWI_TRY(kwi_get_flag(&homogeneous, &control->homogeneous));
    KWI_TRY(count_points(&points, control));
    if (control->homogeneous) {
        KWI_TRY(allocate(spline, control->rows * control->columns, &control->weights));
    }
    KWI_TRY(read_entries(&points, control, 3, &control->points, read_point));
    if (weights.value && control->homogeneous) {
        return KWI_NODE_FAIL(&weights, "homogeneous points already end with their weights");
    }
    KWI_TRY(read_entries(&weights, control, 1, &control->weights, read_weight));
    KWI_TRY(read_entries(&colors, control, 4, &control->colors, read_point_color));
    return control->is_grid ? read_entries(&uv, control, 2, &control->uv, read_uv) : KW_OK;
}

static kw_status read_knot_kind(const kwi_node *node, kw_knot_kind *kind) {
    static const char *const names[] = {[KW_KNOTS_CLAMPED] = "clamped",
                                        [KW_KNOTS_UNIFORM] = "uniform",
                                        [KW_KNOTS_PERIODIC] = "periodic",
                                        [KW_KNOTS_BEZIER] = "bezier"};
    const char *name = json_string_value(node->value);
    for (size_t i = 0; name && i < KWI_COUNT_OF(names); i++) {
        if (strcmp(name, names[i]) == 0) {
            *kind = (kw_knot_kind)i;
            return KW_OK;
        }
    }
    return KWI_EXPECTED(node,
                        "a list of knots, \"clamped\", \"uniform\", \"periodic\" or \"bezier\"");
}

static kw_status read_multiplicities(const kwi_node *list, size_t count, int **multiplicities) {
    KWI_TRY(expect_one_each(list, count, "knots"));
    *multiplicities = kwi_allocate(count, sizeof(int));
    if (!*multiplicities) {
        return KWI_NO_MEMORY(kwi_node_error(list));
    }
    for (size_t i = 0; i < count; i++) {
        const kwi_node item = kwi_item(list, i);
        KWI_TRY(kwi_get_whole(&item, 1, INT_MAX, *multiplicities + i));
    }
    return KW_OK;
}

kw_status kwi_json_read_knots(const kwi_node *knots, const kwi_node *multiplicities,
                              kwi_json_control_points *control, int direction, kw_knots *result) {
    const size_t count = json_array_size(knots->value);
    if (json_is_array(knots->value)) {
        KWI_TRY(allocate(knots, count, &control->knots[direction]));
        KWI_TRY(kwi_get_numbers(knots, count, count, control->knots[direction]));
        *result = (kw_knots){.values = control->knots[direction], .count = count};
    } else if (knots->value) {
        KWI_TRY(read_knot_kind(knots, &result->kind));
    }
    if (!multiplicities->value) {
        return KW_OK;
    }
    if (!control->knots[direction]) {
        return KWI_NODE_FAIL(multiplicities, "they need a list of distinct \"knots\" beside them");
    }
    KWI_TRY(read_multiplicities(multiplicities, count, &control->multiplicities[direction]));
    result->multiplicities = control->multiplicities[direction];
    return KW_OK;
}

void kwi_json_control_points_free(kwi_json_control_points *control) {
    free(control->points);
    free(control->weights);
    free(control->colors);
    free(control->uv);
    for (int d = 0; d < 2; d++) {
        free(control->knots[d]);
        free(control->multiplicities[d]);
    }
}
