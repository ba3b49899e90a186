#include "cli/reports/surface_summary.h"

#include "cli/reports/tree_summary.h"

static void count_surface(const kw_surface *surface, size_t copies, surface_summary *found) {
    kw_surface_desc desc = KW_SURFACE_DESC_INIT;
    kw_surface_describe(surface, &desc);
    found->count += copies;
    found->rational += desc.weights ? copies : 0;
    found->points += copies * desc.point_count[KW_U] * desc.point_count[KW_V];
    found->patches += copies * kw_surface_patch_count(surface);
    found->trimmed += kw_surface_loop_count(surface) > 0 ? copies : 0;
    found->loops += copies * kw_surface_loop_count(surface);
    found->edges += copies * kw_surface_edge_count(surface);
    found->of_degree[desc.degree[KW_U]][desc.degree[KW_V]] += copies;
    for (size_t loop = 0; loop < kw_surface_loop_count(surface); loop++) {
        found->trim_curves += copies * kw_surface_loop_size(surface, loop);
    }
}

void summarize_surfaces(const usage_table *usage, surface_summary *found) {
    for (const holder_usage *each = usage->entries; each < usage->entries + usage->count; each++) {
        for (size_t i = 0; i < kw_scene_surface_count(each->holder); i++) {
            count_surface(kw_scene_surface(each->holder, i), each->visible, found);
        }
    }
}

void print_surface_summary(const surface_summary *found) {
    if (found->count == 0) {
        return;
    }
    print_row("surfaces", "%zu (%zu rational, %zu trimmed)", found->count, found->rational,
              found->trimmed);
    for (int p = 1; p <= KW_MAX_DEGREE; p++) {
        for (int q = 1; q <= KW_MAX_DEGREE; q++) {
            if (found->of_degree[p][q] > 0) {
                print_row("", "%zu of degree %dx%d", found->of_degree[p][q], p, q);
            }
        }
    }
    print_row("surface points", "%zu", found->points);
    print_row("Bezier patches", "%zu", found->patches);
    if (found->loops > 0) {
        print_row("trim loops", "%zu, of %zu curve%s", found->loops, found->trim_curves,
                  plural(found->trim_curves));
    }
    if (found->edges > 0) {
        print_row("stored edges", "%zu", found->edges);
    }
}

json_t *surface_degrees_json(const surface_summary *found) {
    json_t *degrees = json_object();
    for (int p = 1; p <= KW_MAX_DEGREE; p++) {
        for (int q = 1; q <= KW_MAX_DEGREE; q++) {
            char key[32];
            snprintf(key, sizeof key, "%dx%d", p, q);
            const size_t count = found->of_degree[p][q];
            if (count > 0 && json_object_set_new(degrees, key, count_json(count)) != 0) {
                json_decref(degrees);
                return NULL;
            }
        }
    }
    return degrees;
}

typedef struct surface_facts {
    const char *name;
    kw_surface_desc desc;
    double domain[2][2], low[3], high[3];
    size_t patches, loops;
} surface_facts;

static surface_facts facts_of(const kw_scene *scene, size_t index) {
    const kw_surface *surface = kw_scene_surface(scene, index);
    kw_surface_style style = KW_SURFACE_STYLE_INIT;
    kw_scene_surface_style(scene, index, &style);
    surface_facts facts = {.name = style.name,
                           .desc = KW_SURFACE_DESC_INIT,
                           .patches = kw_surface_patch_count(surface),
                           .loops = kw_surface_loop_count(surface)};
    kw_surface_describe(surface, &facts.desc);
    kw_surface_domain(surface, KW_U, facts.domain[KW_U]);
    kw_surface_domain(surface, KW_V, facts.domain[KW_V]);
    kw_surface_bounds(surface, facts.low, facts.high);
    return facts;
}

void print_surface_details(const spline_list *list) {
    const kw_scene *scene = list->splines;
    for (size_t i = 0; i < kw_scene_surface_count(scene); i++) {
        const surface_facts facts = facts_of(scene, i);
        print_line("surface %zu%s%s", i, facts.name ? ": " : "", facts.name ? facts.name : "");
        print_object_row(list, KW_SURFACE, i);
        for (int d = 0; d < 2; d++) {
            print_row(d == KW_U ? "along u" : "along v",
                      "degree %d, %zu points, from %.12g to %.12g", facts.desc.degree[d],
                      facts.desc.point_count[d], facts.domain[d][0], facts.domain[d][1]);
        }
        print_row("Bezier patches", "%zu", facts.patches);
        print_row("trim loops", "%zu", facts.loops);
    }
}

static json_t *facts_json(const surface_facts *facts) {
    const kw_surface_desc *desc = &facts->desc;
    const double(*domain)[2] = facts->domain;
    const json_member members[] = {
        {"name", text_json(facts->name)},
        {"degree", json_pack("[ii]", desc->degree[0], desc->degree[1])},
        {"control_points",
         json_pack("[oo]", count_json(desc->point_count[0]), count_json(desc->point_count[1]))},
        {"rational", json_boolean(desc->weights)},
        {"domain", json_pack("[[ff][ff]]", domain[0][0], domain[0][1], domain[1][0], domain[1][1])},
        {"patches", count_json(facts->patches)},
        {"trim_loops", count_json(facts->loops)},
        {"bounds",
         json_pack("{so so}", "min", point_json(facts->low), "max", point_json(facts->high))},
        {0},
    };
    return object_json(members);
}

json_t *surface_details_json(const spline_list *list) {
    json_t *details = json_array();
    for (size_t i = 0; details && i < kw_scene_surface_count(list->splines); i++) {
        const surface_facts facts = facts_of(list->splines, i);
        details = append_json(details, with_object_json(facts_json(&facts), list, KW_SURFACE, i));
    }
    return details;
}
