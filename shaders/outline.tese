#version 410 core
// Evaluates a segment of an outline where each of a group's four steps starts, as curve.tese does. A segment
// with fewer steps than the others of its chain repeats its end.
#include "projection.glsl"

layout(isolines, equal_spacing) in;

patch in ivec4 patch_chain;
patch in mat3x4 patch_rows;
patch in vec4 patch_rectangle, patch_placing;

out vec4 group_x, group_y; // one component a point, from the rectangle's corner
#ifdef CAPTURE
out vec4 group_step;
flat out ivec3 group_origin; // patch, segment and steps
#else
out vec4 group_rectangle;
#endif

void main() {
    vec2 place = round(gl_TessCoord.yx * vec2(patch_chain.yw));
    int degree = patch_chain.z, record = patch_chain.x + int(place.x) * (degree + 2);
    float steps = clamp(ceil(texelFetch(records, record).x * patch_placing.z), 1.0, 4.0 * float(patch_chain.w));
    vec4 done = min(4.0 * place.y + vec4(0, 1, 2, 3), steps), t = done / steps, s = (steps - done) / steps;

    mat3x4 sums = outerProduct(vec4(1.0), texelFetch(records, record + 1) * patch_rows);
    vec4 factors = vec4(1.0);
    for (int i = 1; i <= degree; i++) {
        factors *= t * float(degree - i + 1) / float(i);
        sums = matrixCompMult(sums, mat3x4(s, s, s)) + outerProduct(factors, texelFetch(records, record + 1 + i) * patch_rows);
    }
    group_x = sums[0] / sums[2];
    group_y = sums[1] / sums[2];
#ifdef CAPTURE
    group_step = done;
    group_origin = ivec3(patch_placing.w, place.x, steps);
#else
    group_x += patch_placing.x;
    group_y += patch_placing.y;
    group_rectangle = patch_rectangle;
#endif
}
