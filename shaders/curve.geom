#version 410 core
// Clips a group's four chords to the depth range, and puts one rectangle around them and their round ends.
#include "curve_entry.glsl"
#include "projection.glsl"
#include "lanes.glsl"

layout(lines) in;
layout(triangle_strip, max_vertices = 4) out;

#include "group_ends.glsl"

in vec4 group_x[], group_y[], group_depth[];
flat in uvec4 group_entry[];
#ifdef COLORS
in vec4 group_parameter[], group_inverse_w[];
#endif

#define CHORDS flat out
#include "chord_varyings.glsl"

// The rasteriser may snap the corners to as few as 4 bits below the pixel.
const float SNAP = 1.0 / 16.0;
const float FAR_AWAY = 1e9; // from any pixel, and its square is still a float

mat2x4 at_shares(mat2x4 ends, mat2x4 shares) {
    return mat2x4(mix(ends[0], ends[1], shares[0]), mix(ends[0], ends[1], shares[1]));
}

// The least and the most of a coordinate. `removed` is FAR_AWAY for chords that don't count, and else 0.
vec2 extent(mat2x4 ends, vec4 removed) {
    return vec2(least_of(min(ends[0], ends[1]) + removed), most_of(max(ends[0], ends[1]) - removed));
}

void main() {
    mat2x4 depths = at_ends(group_depth[0], group_depth[1]);
    mat2x4 kept = mat2x4(clamp(depths[0], depth_range.x, depth_range.y), clamp(depths[1], depth_range.x, depth_range.y));
    bvec4 start_cut = notEqual(kept[0], depths[0]), end_cut = notEqual(kept[1], depths[1]);
    vec4 removed = FAR_AWAY * vec4(start_cut) * vec4(end_cut) * vec4(equal(kept[0], kept[1]));
    if (least_of(removed) > 0.0) {
        return;
    }
    vec4 rise = mix(depths[1] - depths[0], vec4(1.0), equal(depths[0], depths[1]));
    mat2x4 shares = mat2x4(mix(vec4(0.0), clamp((kept[0] - depths[0]) / rise, 0.0, 1.0), start_cut),
                           mix(vec4(1.0), clamp((kept[1] - depths[0]) / rise, 0.0, 1.0), end_cut));
    mat2x4 x = at_shares(at_ends(group_x[0], group_x[1]), shares), y = at_shares(at_ends(group_y[0], group_y[1]), shares);

    vec2 way = vec2(x[1].w - x[0].x, y[1].w - y[0].x);
    float size = length(way), reach = entry_radius(group_entry[0]) + SNAP;
    vec2 along = size > 1e-6 ? way / size : vec2(1.0, 0.0), across = vec2(-along.y, along.x);
    vec2 lengthwise = extent(x * along.x + y * along.y, removed) + vec2(-reach, reach);
    vec2 crosswise = extent(x * across.x + y * across.y, removed) + vec2(-reach, reach);

#ifdef FILLS
    if (entry_is_cover(group_entry[0])) {
        along = vec2(1.0, 0.0);
        across = vec2(0.0, 1.0);
        lengthwise = vec2(group_x[0].x, group_x[1].x); // either order gives the same rectangle
        crosswise = vec2(group_y[0].x, group_y[1].x);
    }
#endif

    for (int corner = 0; corner < 4; corner++) {
        gl_Position = vec4((along * lengthwise[corner / 2] + across * crosswise[corner % 2]) / half_size, 0.0, 1.0);
        chords_entry = group_entry[0];
        chords_x = mat2x4(x[0] + half_size.x + removed, x[1] - x[0]);
        chords_y = mat2x4(y[0] + half_size.y, y[1] - y[0]);
        chords_depths = kept;
#ifdef COLORS
        chords_parameter = at_shares(at_ends(group_parameter[0] * group_inverse_w[0], group_parameter[1] * group_inverse_w[1]), shares);
        chords_inverse_w = at_shares(at_ends(group_inverse_w[0], group_inverse_w[1]), shares);
#endif
        EmitVertex();
    }
}
