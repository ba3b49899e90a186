#version 410 core
// Culls a segment, and picks its number of equal parameter steps from the error bound.
#include "curve_entry.glsl"
#include "projection.glsl"

layout(vertices = 1) out;

uniform float chord_budget; // in pixels
uniform float max_level;

flat in uvec4 vertex_entry[];
flat in int vertex_index[];
patch out uvec4 patch_entry;
patch out vec2 patch_grid; // isolines, and steps in each
patch out int patch_index;

#ifdef ANY_DEGREE
in vec4 vertex_anchor[];
patch out vec4 patch_anchor;
#define DEGREE entry_degree(vertex_entry[0])
vec4 control_point(int i) {
    vec4 offset = texelFetch(records, entry_record(vertex_entry[0]) + 1 + i);
    return project_offset(offset, vertex_anchor[0], entry_is_piece(vertex_entry[0]));
}
#else
in mat4 vertex_net[];
patch out mat4 patch_net;
#define DEGREE 3
vec4 control_point(int i) { return vertex_net[0][i]; }
#endif

// With the points measured from the middle of the chord and r their radius, N steps stay within
//     p (p-1) max(|D2 (w P)| + r |D2 w|) / (8 N^2 min w)
// of the curve (docs/accuracy.md). For equal weights that is Wang's bound. 0 if out of view.
float steps_needed() {
    vec4 first = control_point(0), last = control_point(DEGREE);
    vec2 middle = 0.5 * (first.xy / first.w + last.xy / last.w);
    vec2 low = middle, high = middle;
    float radius = 0.0, least_weight = first.w;
    for (int i = 0; i <= DEGREE; i++) {
        vec4 point = control_point(i);
        vec2 pixel = point.xy / point.w;
        low = min(low, pixel);
        high = max(high, pixel);
        radius = max(radius, distance(pixel, middle));
        least_weight = min(least_weight, point.w);
    }
    float most = 0.0;
    vec4 previous = first, current = control_point(1);
    for (int i = 2; i <= DEGREE; i++) {
        vec4 next = control_point(i), second = ((next - current) - (current - previous)) / least_weight;
        most = max(most, length(second.xy - middle * second.w) + radius * abs(second.w));
        previous = current;
        current = next;
    }
    float steps = sqrt(float(DEGREE * (DEGREE - 1)) * most / (8.0 * chord_budget));
    vec2 past_edge = max(low, -high) - half_size;
    return max(past_edge.x, past_edge.y) > entry_radius(vertex_entry[0]) ? 0.0 : max(steps, 1.0);
}

void main() {
    float steps = steps_needed();
#ifdef CAPTURE
    steps *= float(entry_pass(vertex_entry[0])); // the first pass makes the same vertices
#endif
    // Each isoline takes a slice of the parameter range, which gives up to max_level^2 steps. The
    // CPU has split whatever needs more. No isolines discard the patch.
    float lines = ceil(steps / max_level);
    vec2 grid = vec2(lines, ceil(steps / max(lines, 1.0)));
    gl_TessLevelOuter[0] = grid.x;
    gl_TessLevelOuter[1] = grid.y;
    patch_grid = grid;
    patch_entry = vertex_entry[0];
    patch_index = vertex_index[0];
#ifdef ANY_DEGREE
    patch_anchor = vertex_anchor[0];
#else
    patch_net = vertex_net[0];
#endif
}
