#version 410 core
// Evaluates a segment at one of its steps.
#include "curve_entry.glsl"
#include "projection.glsl"
#include "bernstein.glsl"

layout(isolines, equal_spacing) in;

patch in uvec4 patch_entry;
patch in vec2 patch_grid;
patch in int patch_index;
#ifdef ANY_DEGREE
patch in vec4 patch_anchor;
#else
patch in mat4 patch_net;
#endif

out vec4 point_position; // x, y, depth, 1/W
#ifdef CAPTURE
flat out ivec4 point_origin; // entry, step, steps
#else
flat out uvec4 point_entry;
#endif
#ifdef COLORS
out float point_parameter;
#endif

void main() {
    // gl_TessCoord may be fixed point, so it only names the step. s and t each come from their own
    // count, which keeps both exact to a rounding however near 0 they are.
    vec2 place = round(gl_TessCoord.yx * patch_grid);
    float steps = patch_grid.x * patch_grid.y, done = place.x * patch_grid.y + place.y;
    float t = done / steps, s = (steps - done) / steps;
#ifdef ANY_DEGREE
    vec4 offset = bezier_of_texels(entry_record(patch_entry) + 1, 1, entry_degree(patch_entry), s, t);
    vec4 point = project_offset(offset, patch_anchor, entry_is_piece(patch_entry));
#else
    vec4 point = patch_net * vec4(s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t);
#endif
    point_position = vec4(point.xyz, 1.0) / point.w;
#ifdef CAPTURE
    point_origin = ivec4(patch_index, done, steps, 0);
#else
    point_entry = patch_entry;
#endif
#ifdef COLORS
    point_parameter = t;
#endif
}
