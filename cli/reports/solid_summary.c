#include "cli/reports/solid_summary.h"

#include <knotwork/solids.h>

#include <math.h>

/* What is known of the scene, or of one part. */
typedef struct holder_solids {
    kw_solids *solids;
    double volume, area;
} holder_solids;

typedef struct totalling {
    const usage_table *usage;
    holder_solids *holders; /* by holder_usage.index */
    solid_summary *found;
    outcome result;
} totalling;

static json_t *solid_json(const holder_usage *usage, const kw_solid *solid, double volume,
                          double area) {
    kw_surface_style style = KW_SURFACE_STYLE_INIT;
    kw_scene_surface_style(usage->holder, solid->faces[0], &style);
    const json_member members[] = {
        {"part", text_json(kw_part_name(usage->holder))},
        {"name", text_json(style.name)},
        {"first_surface", count_json(solid->faces[0])},
        {"faces", count_json(solid->face_count)},
        {"edges", count_json(solid->edge_count)},
        {"cavities", count_json(solid->cavity_count)},
        {"placements", count_json(usage->visible)},
        {"volume", number_json(volume)},
        {"area", number_json(area)},
        {"gap", number_json(solid->gap)},
        {0},
    };
    return object_json(members);
}

static outcome measure_holder(const holder_usage *usage, holder_solids *own, solid_summary *found) {
    kw_error error;
    TRY(check(kw_scene_find_solids(usage->holder, &own->solids, &error), &error));
    size_t loose = kw_scene_surface_count(usage->holder);
    for (size_t i = 0; i < kw_solids_count(own->solids); i++) {
        kw_solid solid = KW_SOLID_INIT;
        double volume = 0, area = 0;
        kw_solids_describe(own->solids, i, &solid);
        TRY(check(kw_solids_measure(own->solids, i, NULL, &volume, &area, &error), &error));
        own->volume += volume;
        own->area += area;
        loose -= solid.face_count;
        found->details = append_json(found->details, solid_json(usage, &solid, volume, area));
    }
    found->count += usage->visible * kw_solids_count(own->solids);
    found->loose_surfaces += usage->visible * loose;
    return found->details ? DONE : NO_MEMORY();
}

/* Only a matrix that changes shapes needs the integrals to be taken again. */
static bool add_placement(void *user, const kw_placement *placement) {
    totalling *job = user;
    if (placement->hidden || job->result != DONE) {
        return false;
    }
    const holder_solids *own = &job->holders[usage_of(job->usage, placement->part)->index];
    const double *matrix = placement->matrix, scale = hypot(hypot(matrix[0], matrix[1]), matrix[2]);
    double shape[16] = {[15] = 1};
    for (int i = 0; scale > 0 && i < 12; i++) {
        shape[i] = matrix[i] / scale;
    }
    if (is_rigid(shape)) {
        job->found->volume += own->volume * scale * scale * scale;
        job->found->area += own->area * scale * scale;
        return true;
    }
    for (size_t i = 0; i < kw_solids_count(own->solids) && job->result == DONE; i++) {
        kw_error error;
        double volume = 0, area = 0;
        job->result =
            check(kw_solids_measure(own->solids, i, matrix, &volume, &area, &error), &error);
        job->found->volume += volume;
        job->found->area += area;
    }
    return true;
}

outcome summarize_solids(const kw_scene *scene, const usage_table *usage, solid_summary *found) {
    totalling job = {usage, calloc(usage->count, sizeof *job.holders), found, DONE};
    found->details = json_array();
    if (!job.holders || !found->details) {
        free(job.holders);
        return NO_MEMORY();
    }
    for (size_t i = 0; i < usage->count && job.result == DONE; i++) {
        const holder_usage *own = usage_of(usage, i ? kw_scene_part(scene, i - 1) : scene);
        job.result = own->visible > 0 ? measure_holder(own, &job.holders[own->index], found) : DONE;
    }
    kw_scene_visit(scene, add_placement, &job);
    for (size_t i = 0; i < usage->count; i++) {
        kw_solids_destroy(job.holders[i].solids);
    }
    free(job.holders);
    return job.result;
}

static void print_solid(const json_t *solid) {
    const char *part = json_string_value(json_object_get(solid, "part"));
    const char *name = part ? part : json_string_value(json_object_get(solid, "name"));
    const size_t faces = count_at(solid, "faces"), cavities = count_at(solid, "cavities");
    char hollow[48] = "", copies[48] = "";
    if (cavities > 0) {
        snprintf(hollow, sizeof hollow, ", %zu cavit%s", cavities, cavities == 1 ? "y" : "ies");
    }
    if (count_at(solid, "placements") > 1) {
        snprintf(copies, sizeof copies, ", placed %zu times", count_at(solid, "placements"));
    }
    print_row("", "%s%svolume %.8g, area %.8g (%zu face%s%s%s)", name ? name : "", name ? ": " : "",
              json_number_value(json_object_get(solid, "volume")),
              json_number_value(json_object_get(solid, "area")), faces, plural(faces), hollow,
              copies);
}

void print_solid_summary(const solid_summary *found) {
    if (found->count == 0) {
        return;
    }
    print_row("solids", "%zu, of volume %.8g and area %.8g in all", found->count, found->volume,
              found->area);
    for (size_t i = 0; i < json_array_size(found->details); i++) {
        print_solid(json_array_get(found->details, i));
    }
    if (found->loose_surfaces > 0) {
        print_row("", "%zu surface%s in no solid", found->loose_surfaces,
                  found->loose_surfaces == 1 ? " is" : "s are");
    }
}
