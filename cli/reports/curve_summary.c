#include "cli/reports/curve_summary.h"

#include "cli/reports/tree_summary.h"

#include <knotwork/reshape.h>

static const char *const class_names[JOINT_CLASSES] = {"gap", "C0", "G1", "C1", "C2"};

static int class_of(int order, bool g1) {
    return order < 0 ? 0 : order == 0 ? 1 + g1 : order == 1 ? 3 : 4;
}

/* A curve that halts and turns has a corner, however smooth its parameter is. */
static int measured_class(const kw_joint *joint) {
    return class_of(joint->measured > 0 && !joint->g1 ? 0 : joint->measured, joint->g1);
}

kw_measure_options drawn_range(const kw_scene *scene, size_t index, double tolerance) {
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    kw_scene_curve_style(scene, index, &style);
    return (kw_measure_options){
        sizeof(kw_measure_options), tolerance, true, {style.range[0], style.range[1]}};
}

static kw_status measure_length(const kw_scene *scene, size_t index, double *length,
                                kw_error *error) {
    const kw_measure_options options = drawn_range(scene, index, 0);
    return kw_curve_length(kw_scene_curve(scene, index), &options, length, error);
}

static kw_status visit_joints(const kw_scene *scene, size_t index, double tolerance,
                              kw_joint_fn *visit, void *user, kw_error *error) {
    const kw_measure_options options = drawn_range(scene, index, tolerance);
    return kw_curve_joints(kw_scene_curve(scene, index), &options, visit, user, error);
}

typedef struct tally {
    curve_summary *total;
    double tolerance;
    size_t copies; /* that the present curve stands for */
    kw_status status;
    kw_error error;
} tally;

static bool count_joint(void *user, const kw_joint *joint) {
    const tally *sums = user;
    sums->total->closed += joint->seam ? sums->copies : 0;
    sums->total->measured[measured_class(joint)] += sums->copies;
    sums->total->guaranteed[class_of(joint->guaranteed, false)] += sums->copies;
    return true;
}

/* `curve` is the holder's curve of that index, or a transformed copy of it. */
static kw_status add_curve(tally *sums, const kw_scene *holder, size_t index,
                           const kw_curve *curve) {
    kw_curve_desc desc = KW_CURVE_DESC_INIT;
    kw_curve_describe(curve, &desc);
    curve_summary *total = sums->total;
    total->count += sums->copies;
    total->rational += desc.weights ? sums->copies : 0;
    total->points += sums->copies * desc.point_count;
    total->segments += sums->copies * kw_curve_segment_count(curve);
    total->of_degree[desc.degree] += sums->copies;

    kw_measure_options options = drawn_range(holder, index, 0);
    double length = 0;
    const kw_status status = kw_curve_length(curve, &options, &length, &sums->error);
    total->length += (double)sums->copies * length;
    options.tolerance = sums->tolerance;
    return status == KW_OK ? kw_curve_joints(curve, &options, count_joint, sums, &sums->error)
                           : status;
}

static bool add_if_stretched(void *user, const kw_placement *placement) {
    tally *sums = user;
    const bool counts = !placement->hidden && !is_rigid(placement->matrix);
    for (size_t i = 0; counts && sums->status == KW_OK && i < kw_scene_curve_count(placement->part);
         i++) {
        kw_curve *curve = NULL;
        kw_status status = kw_curve_copy(kw_scene_curve(placement->part, i), &curve, &sums->error);
        status =
            status == KW_OK ? kw_curve_transform(curve, placement->matrix, &sums->error) : status;
        sums->status = status == KW_OK ? add_curve(sums, placement->part, i, curve) : status;
        kw_curve_destroy(curve);
    }
    return !placement->hidden && sums->status == KW_OK;
}

/* A part is measured once for all its rigid placements, and again for each other one. */
outcome summarize_curves(const kw_scene *scene, const usage_table *usage, double tolerance,
                         curve_summary *total) {
    tally sums = {.total = total, .tolerance = tolerance};
    for (size_t h = 0; h < holder_count(scene); h++) {
        const kw_scene *holder = holder_at(scene, h);
        sums.copies = usage_of(usage, holder)->rigid;
        for (size_t i = 0; sums.copies > 0 && i < kw_scene_curve_count(holder); i++) {
            TRY(check(add_curve(&sums, holder, i, kw_scene_curve(holder, i)), &sums.error));
        }
    }
    sums.copies = 1;
    kw_scene_visit(scene, add_if_stretched, &sums);
    return check(sums.status, &sums.error);
}

void print_curve_counts(const curve_summary *found) {
    print_row("curves", "%zu (%zu rational)", found->count, found->rational);
    for (int degree = 1; degree <= KW_MAX_DEGREE; degree++) {
        if (found->of_degree[degree] > 0) {
            print_row("", "%zu of degree %d", found->of_degree[degree], degree);
        }
    }
    print_row("control points", "%zu", found->points);
    print_row("Bezier segments", "%zu", found->segments);
}

json_t *curve_degrees_json(const curve_summary *found) {
    json_t *degrees = json_object();
    for (int degree = 1; degree <= KW_MAX_DEGREE; degree++) {
        char key[16];
        snprintf(key, sizeof key, "%d", degree);
        const size_t count = found->of_degree[degree];
        if (count > 0 && json_object_set_new(degrees, key, count_json(count)) != 0) {
            json_decref(degrees);
            return NULL;
        }
    }
    return degrees;
}

static void print_classes(const char *label, const size_t counts[JOINT_CLASSES], const char *none) {
    char text[JOINT_CLASSES * 48] = "";
    int used = 0;
    for (int i = JOINT_CLASSES - 1; i >= 0; i--) {
        if (counts[i] > 0) {
            used += snprintf(text + used, sizeof text - (size_t)used, "%s%zu %s", used ? ", " : "",
                             counts[i], i ? class_names[i] : none);
        }
    }
    print_row(label, "%s", used ? text : "none");
}

void print_curve_measures(const curve_summary *found) {
    print_row("length", "%.10g", found->length);
    print_row("closed curves", "%zu", found->closed);
    print_classes("joints", found->measured, "with a gap");
    print_classes("by knots alone", found->guaranteed, "allowed a gap");
}

static json_t *classes_json(const size_t counts[JOINT_CLASSES]) {
    json_member members[JOINT_CLASSES + 1] = {{0}};
    for (int i = 0; i < JOINT_CLASSES; i++) {
        members[i] = (json_member){class_names[i], count_json(counts[i])};
    }
    return object_json(members);
}

json_t *continuity_json(const curve_summary *found) {
    return json_pack("{so so}", "measured", classes_json(found->measured), "guaranteed",
                     classes_json(found->guaranteed));
}

static bool print_joint(void *user, const kw_joint *joint) {
    (void)user;
    char found[64], promised[16] = "nothing";
    if (joint->measured < 0) {
        snprintf(found, sizeof found, "a gap of %.6g", joint->gap);
    } else if (joint->g1) {
        snprintf(found, sizeof found, "C%d and G1", joint->measured);
    } else {
        snprintf(found, sizeof found, "C%d with a turn of %.6g degrees", joint->measured,
                 joint->angle);
    }
    if (joint->guaranteed >= 0) {
        snprintf(promised, sizeof promised, "C%d", joint->guaranteed);
    }
    print_row(joint->seam ? "seam" : "joint", "at %.12g: %s; the knots guarantee %s", joint->u,
              found, promised);
    return true;
}

outcome print_curve_details(const spline_list *list, double tolerance) {
    const kw_scene *scene = list->splines;
    for (size_t i = 0; i < kw_scene_curve_count(scene); i++) {
        kw_curve_style style = KW_CURVE_STYLE_INIT;
        kw_scene_curve_style(scene, i, &style);
        kw_error error;
        double length = 0;
        TRY(check(measure_length(scene, i, &length, &error), &error));
        print_line("curve %zu%s%s", i, style.name ? ": " : "", style.name ? style.name : "");
        print_object_row(list, KW_CURVE, i);
        print_row("degree", "%d", kw_curve_degree(kw_scene_curve(scene, i)));
        print_row("range", "%.12g to %.12g", style.range[0], style.range[1]);
        print_row("length", "%.10g", length);
        TRY(check(visit_joints(scene, i, tolerance, print_joint, NULL, &error), &error));
    }
    return DONE;
}

static bool list_joint(void *list, const kw_joint *joint) {
    const json_member members[] = {
        {"u", number_json(joint->u)},
        {"point", point_json(joint->point)},
        {"seam", json_boolean(joint->seam)},
        {"multiplicity", json_integer(joint->multiplicity)},
        {"guaranteed", json_integer(joint->guaranteed)},
        {"measured", json_integer(joint->measured)},
        {"g1", json_boolean(joint->g1)},
        {"gap", number_json(joint->gap)},
        {"angle", number_json(joint->angle)},
        {0},
    };
    return json_array_append_new(list, object_json(members)) == 0;
}

static json_t *curve_json(const kw_scene *scene, size_t index, double tolerance) {
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    kw_scene_curve_style(scene, index, &style);
    double length = 0;
    json_t *joints = json_array();
    if (measure_length(scene, index, &length, NULL) != KW_OK ||
        visit_joints(scene, index, tolerance, list_joint, joints, NULL) != KW_OK) {
        json_decref(joints);
        return NULL;
    }
    const json_member members[] = {
        {"name", text_json(style.name)},
        {"degree", json_integer(kw_curve_degree(kw_scene_curve(scene, index)))},
        {"range", json_pack("[ff]", style.range[0], style.range[1])},
        {"length", number_json(length)},
        {"joints", joints},
        {0},
    };
    return object_json(members);
}

json_t *curve_details_json(const spline_list *list, double tolerance) {
    json_t *details = json_array();
    for (size_t i = 0; details && i < kw_scene_curve_count(list->splines); i++) {
        details = append_json(
            details, with_object_json(curve_json(list->splines, i, tolerance), list, KW_CURVE, i));
    }
    return details;
}
