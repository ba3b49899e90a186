// The fields of an entry, as gpu/passes/curve_entries.h packs them. After the vertex shader, the colour is the
// one to draw in, and the label has become the stroke's number in its epoch.

uniform float pixel_ratio;

const uint COLORED = 64u, STROKE_SHIFT = 14u;

int entry_record(uvec4 entry) { return int(entry.x); }
int entry_degree(uvec4 entry) { return int(entry.y & 31u); }
bool entry_is_piece(uvec4 entry) { return (entry.y & 32u) != 0u; }
bool entry_is_colored(uvec4 entry) { return (entry.y & COLORED) != 0u; }
bool entry_has_default_color(uvec4 entry) { return (entry.y & 128u) != 0u; }
bool entry_is_guide(uvec4 entry) { return (entry.y & 8192u) != 0u; }
uint entry_blends(uvec4 entry) { return (entry.y >> 8) & 1u; }
bool entry_is_cover(uvec4 entry) { return (entry.y & 512u) != 0u; }
bool entry_is_mask(uvec4 entry) { return (entry.y & 1024u) != 0u; }
ivec2 entry_way_to_atlas(uvec4 entry) { return ivec2(entry.w << 16, entry.w) >> 16; }
uint entry_stroke(uvec4 entry) { return entry.y >> STROKE_SHIFT; }
vec4 entry_color(uvec4 entry) { return unpackUnorm4x8(entry.z); }
float entry_width(uvec4 entry) { return uintBitsToFloat(entry.w) * pixel_ratio; }

// How far from the curve the stroke reaches. A stroke under 1 px keeps that width, and fades.
float entry_radius(uvec4 entry) { return 0.5 * max(entry_width(entry), 1.0) + 0.5; }
