/* Orders patches by the program that they need, and then from near to far, which lets the depth
 * test spare most of the hidden ones their shading. */
#include "cpu/tessellate/surfaces/planner.h"

enum {
    /* A counting sort's bins for each program. The last is for batches of several instances. */
    DEPTH_BINS = 64,
    BINS = DEPTH_BINS + 1,
    /* Those of plain patches. As many again are for cut ones, translucent ones, and both. */
    KEYS = BINS * 2 * KWI_PATCH_MESH
};

static const kwi_surface_item *item_of(const kwi_instance *instance, const kwi_patch_grid *grid) {
    return &instance->tables->part->surfaces.items[grid->links.surface];
}

typedef struct block_queue {
    kwi_surface_planner *planner;
    const kwi_planned_patch *patch;
} block_queue;

static void queue_block(void *user, const kwi_cell_block *block) {
    const block_queue *queue = user;
    kwi_planned_patch planned = *queue->patch;
    memcpy(planned.entry.first, block->first, sizeof block->first);
    memcpy(planned.entry.counts, block->counts, sizeof block->counts);
    planned.features |= block->trimmed ? KWI_PATCH_TRIMMED : 0;
    queue->planner->out_of_memory |= !KWI_PUSH(queue->planner->plan->planned, planned);
}

void kwi_surface_planner_add(kwi_surface_planner *planner, kwi_planned_patch patch,
                             const double steps[2], const kwi_trim_map *map) {
    const kwi_patch_grid *grid = patch.piece.grid;
    uint32_t levels[2];
    for (int d = 0; d < 2; d++) {
        const uint32_t level = levels[d] =
            (uint32_t)kwi_clamp(ceil(steps[d]), 1, planner->limits.level);
        const int degree = patch.is_cap ? 3 : grid->degrees[d];
        patch.entry.bits |= (uint32_t)degree << 5 * d | level << (10 + 7 * d);
        patch.features |= degree > 3 ? KWI_PATCH_ANY_DEGREE : 0;
    }
    const kwi_appearance appearance = planner->instance->placement->appearance;
    const kwi_surface_item *item = item_of(planner->instance, grid);
    patch.features |= kwi_placed_is_translucent(item, appearance) ? KWI_PATCH_TRANSLUCENT : 0;
    patch.material = kwi_placed_material(item, appearance);
    if (grid->has_attributes && !patch.is_cap && !kwi_appearance_recolors(appearance)) {
        patch.features |= KWI_PATCH_ATTRIBUTES;
    }
    patch.batch = planner->batch;
    patch.entry.attributes =
        (uint32_t)kwi_grid_first_texel(grid) + grid->patches[patch.piece.patch].attributes;
    patch.entry.color =
        kwi_color_to_shade(planner->tessellation->scene, kwi_placed_color(item, appearance));
    if (!(patch.features & KWI_PATCH_TRANSLUCENT) && grid->is_flat && !patch.is_cap) {
        patch.entry.color.a = (uint8_t)(grid->links.surface % (KWI_NOT_FLAT - 1));
    }
    patch.entry.instance =
        planner->shared ? 0
                        : (uint32_t)(planner->instance - planner->tessellation->instances.items);
    block_queue queue = {planner, &patch};
    if (map) {
        kwi_trim_map_blocks(map, levels, queue_block, &queue);
    } else {
        queue_block(&queue, &(kwi_cell_block){.counts = {(uint8_t)levels[0], (uint8_t)levels[1]}});
    }
}

static kwi_index_range instances_of(const kwi_surface_plan *plan, const kwi_planned_patch *patch) {
    const kwi_index_range members = plan->batches.items[patch->batch].members;
    return members.end - members.first > 1 ? members : (kwi_index_range){0, 1};
}

/* Patches with attributes or a material keep the scene's order, and so each of those stays
 * together. */
static size_t key_of(const kwi_surface_plan *plan, const kwi_planned_patch *patch) {
    const double bin =
        DEPTH_BINS * (patch->depth - plan->nearest) / (plan->farthest - plan->nearest);
    const size_t program = 2 * ((size_t)patch->features % KWI_PATCH_MESH +
                                (size_t)patch->features / KWI_PATCH_CUT * KWI_PATCH_MESH) +
                           !(patch->features & KWI_PATCH_CULLS);
    return program * BINS + (instances_of(plan, patch).first > 0 ? DEPTH_BINS
                             : patch->features & KWI_PATCH_ATTRIBUTES || patch->material.shininess
                                 ? 0
                                 : (size_t)kwi_clamp(bin, 0, DEPTH_BINS - 1));
}

/* Makes `next` a part of `last`, if one draw can hold both. */
static bool extend(const kwi_surface_planner *planner, kwi_patch_draw *last,
                   const kwi_patch_draw *next) {
    if (last->features != next->features || last->texture != next->texture ||
        memcmp(&last->material, &next->material, sizeof next->material) != 0 ||
        last->instances.first != next->instances.first ||
        last->vertices + next->vertices > planner->limits.vertices ||
        last->work + next->work > KWI_WORK_A_DRAW) {
        return false;
    }
    last->count += next->count;
    last->vertices += next->vertices;
    last->work += next->work;
    return true;
}

/* Attributes are evaluated at each pixel. A patch of a high degree is taken to cover 256 x 256. */
static size_t work_of(const kwi_planned_patch *patch, size_t vertices) {
    const unsigned costly = KWI_PATCH_ATTRIBUTES | KWI_PATCH_ANY_DEGREE;
    const kwi_patch_grid *grid = patch->piece.grid;
    return ((size_t)grid->degrees[0] + 1) * ((size_t)grid->degrees[1] + 1) *
           (vertices + ((patch->features & costly) == costly ? 256 * 256 : 0));
}

static void add_to_draws(kwi_surface_planner *planner, const kwi_planned_patch *patch) {
    kwi_surface_plan *plan = planner->plan;
    kwi_patch_draw next = {.first = (uint32_t)plan->entries.count,
                           .count = 1,
                           .instances = instances_of(plan, patch),
                           /* A level of 1 beside a higher one is cut in two. */
                           .vertices = (patch->entry.counts[0] + (size_t)2) *
                                       (patch->entry.counts[1] + (size_t)2),
                           .material = patch->material,
                           .features = patch->features};
    next.work = work_of(patch, next.vertices);
    if (patch->features & KWI_PATCH_ATTRIBUTES) {
        const size_t instance =
            patch->entry.instance + plan->instance_numbers.items[next.instances.first];
        next.texture = item_of(&planner->tessellation->instances.items[instance], patch->piece.grid)
                           ->style.texture;
    }
    if (plan->draws.count == 0 ||
        !extend(planner, &plan->draws.items[plan->draws.count - 1], &next)) {
        planner->out_of_memory |= !KWI_PUSH(plan->draws, next);
    }
    planner->out_of_memory |= !KWI_PUSH(plan->entries, patch->entry);
}

void kwi_surface_planner_order(kwi_surface_planner *planner) {
    kwi_surface_plan *plan = planner->plan;
    const size_t count = plan->planned.count;
    if (!KWI_RESERVE(plan->origins, count)) {
        planner->out_of_memory = true;
        return;
    }
    size_t features = 0;
    for (size_t i = 0; i < count; i++) {
        features |= plan->planned.items[i].features;
    }
    const size_t keys = KEYS * (1 + features / KWI_PATCH_CUT);
    uint32_t starts[4 * KEYS + 1];
    memset(starts, 0, (keys + 1) * sizeof *starts);
    for (size_t i = 0; i < count; i++) {
        starts[key_of(plan, &plan->planned.items[i]) + 1]++;
    }
    for (size_t key = 1; key < keys; key++) {
        starts[key] += starts[key - 1];
    }
    for (size_t i = 0; i < count; i++) {
        plan->origins.items[starts[key_of(plan, &plan->planned.items[i])]++] = (uint32_t)i;
    }
    for (size_t i = 0; i < count; i++) {
        add_to_draws(planner, &plan->planned.items[plan->origins.items[i]]);
    }
}
