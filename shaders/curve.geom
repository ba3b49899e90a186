#version 410 core
// Puts a rectangle around a chord and its round ends.
#include "curve_entry.glsl"
#include "projection.glsl"

layout(lines) in;
layout(triangle_strip, max_vertices = 4) out;

in vec4 point_position[];
flat in uvec4 point_entry[];
flat out vec4 chord; // its start in window coordinates, and the way to its end
flat out uvec4 chord_entry;
flat out vec2 chord_depths;
#ifdef COLORS
in float point_parameter[];
flat out vec4 chord_parameters; // t/W and 1/W at each end, which are linear across the image
#endif

// The rasteriser may snap the corners to as few as 4 bits below the pixel.
const float SNAP = 1.0 / 16.0;

void main() {
    vec4 a = point_position[0], b = point_position[1];
    vec2 depths = vec2(a.z, b.z), kept = clamp(depths, depth_range.x, depth_range.y);
    if (kept.x == kept.y && kept.x != a.z && kept.y != b.z) {
        return;
    }
    vec2 part = mix(vec2(0.0, 1.0), (kept - a.z) / (b.z - a.z), notEqual(kept, depths));
    vec2 start = mix(a.xy, b.xy, part.x), end = mix(a.xy, b.xy, part.y), way = end - start;
    float size = length(way);
    vec2 along = (size > 1e-6 ? way / size : vec2(1.0, 0.0)) * (entry_radius(point_entry[0]) + SNAP);
    vec2 across = vec2(-along.y, along.x);
    for (int corner = 0; corner < 4; corner++) {
        vec2 pixel = (corner < 2 ? start - along : end + along) + (corner % 2 == 0 ? across : -across);
        gl_Position = vec4(pixel / half_size, 0.0, 1.0);
        chord = vec4(start + half_size, way);
        chord_entry = point_entry[0];
        chord_depths = kept;
#ifdef COLORS
        vec2 at_a = vec2(point_parameter[0], 1.0) * a.w, at_b = vec2(point_parameter[1], 1.0) * b.w;
        chord_parameters = vec4(mix(at_a, at_b, part.x), mix(at_a, at_b, part.y));
#endif
        EmitVertex();
    }
}
