#version 410 core
// Culls a segment, and picks its number of equal parameter steps from the error bound.
//
// Each line that the tessellator makes stands for a group of up to four steps, which are drawn as one
// rectangle. Small triangles cost more to set up than to fill, and each chord's ends would be filled twice.
#include "curve_entry.glsl"
#include "projection.glsl"

layout(vertices = 1) out;

uniform float chord_budget; // in pixels
uniform int max_level;

flat in uvec4 vertex_entry[];
flat in ivec2 vertex_origin[];
patch out uvec4 patch_entry;
patch out vec4 patch_grid; // isolines, groups in each, steps in a group, and steps in all
patch out ivec2 patch_origin;
in mat4 vertex_matrix[];
patch out mat4 patch_matrix;

#ifdef ANY_DEGREE
#define DEGREE entry_degree(vertex_entry[0])
vec4 control_point(int i) { return vertex_matrix[0] * texelFetch(records, entry_record(vertex_entry[0]) + 1 + i); }
#else
#define DEGREE 3
vec4 control_point(int i) { return vertex_matrix[0][i]; }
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

int divide_up(int dividend, int divisor) { return (dividend + divisor - 1) / divisor; }

void main() {
    int steps = int(ceil(steps_needed()));
#ifdef CAPTURE
    steps *= int(entry_blends(vertex_entry[0])); // the first of two passes makes the same vertices
#endif
    // n steps bulge by up to n^2 times the budget. Their rectangle stays under twice a chord's width.
    int group = int(clamp(sqrt(1.5 * entry_radius(vertex_entry[0]) / chord_budget), 1.0, 4.0));

    // Each isoline takes a slice of the parameter range, which gives up to max_level^2 groups. The CPU has
    // split whatever needs more. No isolines discard the patch. A float's quotient could be a level too high.
    int groups = divide_up(steps, group), lines = divide_up(groups, max_level);
    vec4 grid = vec4(lines, divide_up(groups, max(lines, 1)), group, steps);
    gl_TessLevelOuter[0] = grid.x;
    gl_TessLevelOuter[1] = grid.y;
    patch_grid = grid;
    patch_entry = vertex_entry[0];
    patch_origin = vertex_origin[0];
patch_matrix = vertex_matrix[0];
}
