// The fields of a patch's entry, as cpu/tessellate/surfaces/plan.h packs them.

int entry_record(uvec4 entry) { return int(entry.x); }
int entry_trim(uvec4 entry) { return int(entry.y); }
int entry_attributes(uvec4 entry) { return int(entry.z); }
vec2 entry_levels(uvec4 entry) { return vec2((entry.w >> 10) & 127u, (entry.w >> 17) & 127u); }
int entry_grid_side(uvec4 entry) { return 1 << int((entry.w >> 24) & 7u); }

bool entry_is_flipped(uvec4 entry) { return (entry.w & (1u << 27)) != 0u; }

// The first cell of its block each way, and the numbers of cells.
vec4 block_cells(uint block) { return vec4((uvec4(block) >> uvec4(0, 8, 16, 24)) & 255u); }

ivec2 entry_degrees(uvec4 entry) {
#ifdef ANY_DEGREE
    return ivec2(entry.w & 31u, (entry.w >> 5) & 31u);
#else
    return ivec2(3);
#endif
}
