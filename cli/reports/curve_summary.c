#include "cli/reports/curve_summary.h"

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

static bool count_joint(void *user, const kw_joint *joint) {
    curve_summary *total = user;
    total->closed += joint->seam;
    total->measured[measured_class(joint)]++;
    total->guaranteed[class_of(joint->guaranteed, false)]++;
    return true;
}

outcome summarize_curves(const kw_scene *scene, double tolerance, curve_summary *total) {
    for (size_t i = 0; i < kw_scene_curve_count(scene); i++) {
        kw_error error;
        double length = 0;
        TRY(check(measure_length(scene, i, &length, &error), &error));
        TRY(check(visit_joints(scene, i, tolerance, count_joint, total, &error), &error));
        total->length += length;
    }
    return DONE;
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

void print_curve_summary(const curve_summary *found) {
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

outcome print_curve_details(const kw_scene *scene, double tolerance) {
    for (size_t i = 0; i < kw_scene_curve_count(scene); i++) {
        kw_curve_style style = KW_CURVE_STYLE_INIT;
        kw_scene_curve_style(scene, i, &style);
        kw_error error;
        double length = 0;
        TRY(check(measure_length(scene, i, &length, &error), &error));
        print_line("curve %zu%s%s", i, style.name ? ": " : "", style.name ? style.name : "");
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

json_t *curve_details_json(const kw_scene *scene, double tolerance) {
    json_t *list = json_array();
    for (size_t i = 0; i < kw_scene_curve_count(scene); i++) {
        if (json_array_append_new(list, curve_json(scene, i, tolerance)) != 0) {
            json_decref(list);
            return NULL;
        }
    }
    return list;
}
