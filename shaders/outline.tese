#version 410 core
// Evaluates an outline where each of a group's four chords starts, as curve.tese does. The steps are counted
// along the whole chain, so the short segments of a small glyph share a group.
#include "projection.glsl"
#include "bernstein.glsl"

layout(isolines, equal_spacing) in;

patch in ivec4 patch_chain;
patch in mat3x4 patch_rows;
patch in vec4 patch_rectangle, patch_placing;

out vec4 group_x, group_y; // one component a point, from the rectangle's corner
#ifdef CAPTURE
patch in int patch_number;
out vec4 group_step;
flat out ivec3 group_origin;
#else
out vec4 group_rectangle;
out float group_first_step;
#endif

// As kwi_patch_step in gpu/passes/fill_atlas.h.
vec2 pixel_at(float step) {
    int degree = patch_chain.y, starts = patch_chain.z;
    float slot_steps = float(patch_chain.w);
    int slot = min(int((step + 0.5) / slot_steps), findMSB(starts) - 1);
    int begun = starts & ((2 << slot) - 1);
    float first = float(findMSB(begun)) * slot_steps, end = float(findLSB(starts ^ begun)) * slot_steps;
    int points = patch_chain.x + (bitCount(begun) - 1) * (degree + 2) + 1;
    vec3 point = bezier_of_texels(points, 1, degree, (end - step) / (end - first), (step - first) / (end - first)) * patch_rows;
    return point.xy / point.z;
}

void main() {
    vec2 place = round(gl_TessCoord.yx * patch_placing.zw);
    vec4 steps = min(4.0 * (place.x * patch_placing.w + place.y) + vec4(0, 1, 2, 3), float(findMSB(patch_chain.z) * patch_chain.w));
    mat2x4 pixels = transpose(mat4x2(pixel_at(steps.x), pixel_at(steps.y), pixel_at(steps.z), pixel_at(steps.w)));
#ifdef CAPTURE
    group_x = pixels[0];
    group_y = pixels[1];
    group_step = steps;
    group_origin = ivec3(patch_number, 0, 0);
#else
    group_x = pixels[0] + patch_placing.x;
    group_y = pixels[1] + patch_placing.y;
    group_rectangle = patch_rectangle;
    group_first_step = steps.x;
#endif
}
