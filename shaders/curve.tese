#version 410 core
// Evaluates a segment where each step of a group starts. The next group's first point ends the last.
// A group of fewer than four steps repeats its end.
#include "curve_entry.glsl"
#include "projection.glsl"

layout(isolines, equal_spacing) in;

patch in uvec4 patch_entry;
patch in vec4 patch_grid;
#ifdef CAPTURE
patch in ivec2 patch_origin;
#endif
patch in mat4 patch_matrix;

// One component a point.
out vec4 group_x, group_y, group_depth;
#ifdef CAPTURE
out vec4 group_step;
flat out ivec3 group_origin; // entry, instance and steps
#else
flat out uvec4 group_entry;
out float group_first_step;
#endif
#ifdef COLORS
out vec4 group_parameter, group_inverse_w;
#endif

// A column of homogeneous pixels for each t, with s = 1 - t.
mat4 points_at(vec4 s, vec4 t) {
#ifdef ANY_DEGREE
    int first = entry_record(patch_entry) + 1, degree = entry_degree(patch_entry);
    mat4 sums = outerProduct(texelFetch(records, first), vec4(1.0));
    vec4 factors = vec4(1.0);
    for (int i = 1; i <= degree; i++) { // as bernstein.glsl, with each texel fetched once for all four
        factors *= t * float(degree - i + 1) / float(i);
        sums = matrixCompMult(sums, outerProduct(vec4(1.0), s)) + outerProduct(texelFetch(records, first + i), factors);
    }
    return patch_matrix * sums;
#else
    return patch_matrix * transpose(mat4(s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t));
#endif
}

void main() {
    // gl_TessCoord may be fixed point, so it only names the group. s and t each come from their own
    // count, which keeps both exact to a rounding however near 0 they are.
    vec2 place = round(gl_TessCoord.yx * patch_grid.xy);
    float group = patch_grid.z, steps = patch_grid.w;
    vec4 done = min((place.x * patch_grid.y + place.y) * group + min(vec4(0, 1, 2, 3), group), steps);
    vec4 t = done / steps;

    mat4 rows = transpose(points_at((steps - done) / steps, t));
    group_x = rows[0] / rows[3];
    group_y = rows[1] / rows[3];
    group_depth = rows[2] / rows[3];
#ifdef CAPTURE
    group_step = done;
    group_origin = ivec3(patch_origin, steps);
#else
    group_entry = patch_entry;
    group_first_step = done.x;
#endif
#ifdef COLORS
    group_parameter = t;
    group_inverse_w = 1.0 / rows[3];
#endif
}
