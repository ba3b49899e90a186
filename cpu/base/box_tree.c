#include "cpu/base/box_tree.h"

enum {
    LEAF_SIZE = 8
};

typedef struct member {
    float middle[3]; /* from 0 to 1 across the whole */
    uint32_t item;
} member;

/* Hoare's selection: no member before `rank` lies further along the axis than one from it on. */
static void select_rank(member *members, ptrdiff_t count, ptrdiff_t rank, int axis) {
    for (ptrdiff_t low = 0, high = count - 1; low < high;) {
        const float pivot = members[rank].middle[axis];
        ptrdiff_t i = low, j = high;
        while (i <= j) {
            while (members[i].middle[axis] < pivot) {
                i++;
            }
            while (members[j].middle[axis] > pivot) {
                j--;
            }
            if (i <= j) {
                const member kept = members[i];
                members[i++] = members[j];
                members[j--] = kept;
            }
        }
        low = j < rank ? i : low;
        high = rank < i ? j : high;
    }
}

static int longest_axis(const member *members, size_t count) {
    kwi_box box = KWI_EMPTY_BOX;
    for (size_t i = 0; i < count; i += 1 + count / 32) {
        const double point[3] = {members[i].middle[0], members[i].middle[1], members[i].middle[2]};
        kwi_box_absorb(&box, point, point);
    }
    double size[3];
    kwi_subtract3(box.high, box.low, size);
    return size[0] >= kwi_max(size[1], size[2]) ? 0 : size[1] >= size[2] ? 1 : 2;
}

static void build_node(kwi_box *nodes, size_t node, member *members, size_t count,
                       const kwi_box *boxes) {
    nodes[node] = KWI_EMPTY_BOX;
    if (count <= LEAF_SIZE) {
        for (size_t i = 0; i < count; i++) {
            kwi_box_absorb(&nodes[node], boxes[members[i].item].low, boxes[members[i].item].high);
        }
        return;
    }
    select_rank(members, (ptrdiff_t)count, (ptrdiff_t)count / 2, longest_axis(members, count));
    build_node(nodes, 2 * node, members, count / 2, boxes);
    build_node(nodes, 2 * node + 1, members + count / 2, count - count / 2, boxes);
    for (size_t child = 2 * node; child < 2 * node + 2; child++) {
        kwi_box_absorb(&nodes[node], nodes[child].low, nodes[child].high);
    }
}

static void place_members(member *members, const kwi_box *boxes, size_t count) {
    kwi_box whole = KWI_EMPTY_BOX;
    for (size_t i = 0; i < count; i++) {
        kwi_box_absorb(&whole, boxes[i].low, boxes[i].high);
    }
    const double size = kwi_max(kwi_distance3(whole.low, whole.high), 1e-300);
    for (size_t i = 0; i < count; i++) {
        members[i].item = (uint32_t)i;
        for (int c = 0; c < 3; c++) {
            const double middle = (boxes[i].low[c] + boxes[i].high[c]) / 2;
            members[i].middle[c] = (float)kwi_clamp((middle - whole.low[c]) / size, 0, 1);
        }
    }
}

bool kwi_box_tree_build(kwi_box_tree *tree, const kwi_box *boxes, size_t count) {
    kwi_box_tree_free(tree);
    size_t leaves = 1;
    while (leaves * LEAF_SIZE < count) {
        leaves *= 2;
    }
    member *members = kwi_allocate(count, sizeof *members);
    tree->order = kwi_allocate(count, sizeof *tree->order);
    tree->nodes = kwi_allocate(2 * leaves, sizeof *tree->nodes);
    const bool made = members && tree->order && tree->nodes;
    if (made) {
        place_members(members, boxes, count);
        build_node(tree->nodes, 1, members, count, boxes);
        for (; tree->count < count; tree->count++) {
            tree->order[tree->count] = members[tree->count].item;
        }
    } else {
        kwi_box_tree_free(tree);
    }
    free(members);
    return made;
}

void kwi_box_tree_refit(kwi_box_tree *tree, const kwi_box *boxes, size_t place) {
    size_t node = 1, first = 0, count = tree->count;
    while (count > LEAF_SIZE) {
        const bool second = place >= first + count / 2;
        node = 2 * node + second;
        first += second ? count / 2 : 0;
        count = second ? count - count / 2 : count / 2;
    }
    kwi_box box = KWI_EMPTY_BOX;
    for (size_t i = first; i < first + count; i++) {
        kwi_box_absorb(&box, boxes[tree->order[i]].low, boxes[tree->order[i]].high);
    }
    for (; node > 1; node /= 2) {
        tree->nodes[node] = box;
        kwi_box_absorb(&box, tree->nodes[node ^ 1].low, tree->nodes[node ^ 1].high);
    }
    tree->nodes[1] = box;
}

typedef struct search {
    const kwi_box *nodes;
    const kwi_frustum *frustum;
    void (*visit)(void *user, size_t item);
    void *user;
} search;

static void search_node(const search *task, size_t node, const uint32_t *items, size_t count) {
    const kwi_box *box = &task->nodes[node];
    if (kwi_box_is_empty(box) ||
        kwi_frustum_test_box(task->frustum, box->low, box->high) == KWI_OUTSIDE) {
        return;
    }
    if (count > LEAF_SIZE) {
        search_node(task, 2 * node, items, count / 2);
        search_node(task, 2 * node + 1, items + count / 2, count - count / 2);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        task->visit(task->user, items[i]);
    }
}

void kwi_box_tree_search(const kwi_box_tree *tree, const kwi_frustum *frustum,
                         void (*visit)(void *user, size_t item), void *user) {
    if (tree->count) {
        search_node(&(search){tree->nodes, frustum, visit, user}, 1, tree->order, tree->count);
    }
}

void kwi_box_tree_free(kwi_box_tree *tree) {
    free(tree->order);
    free(tree->nodes);
    *tree = (kwi_box_tree){0};
}
