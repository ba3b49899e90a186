#version 410 core
// Evaluates a patch, and its normal, at one point of its grid.
#include "surface_entry.glsl"
#include "projection.glsl"
#include "patch.glsl"

layout(quads, equal_spacing, ccw) in;

uniform vec2 depth_to_clip; // a factor and a shift

patch in uvec4 patch_entry;
patch in uvec4 patch_extras;
patch in mat4 patch_projection;
patch in mat3 patch_normal_axes;

#ifdef CUT
uniform vec4 sections[6]; // for homogeneous pixels
out float gl_ClipDistance[6];
#endif
#ifdef TRANSLUCENT
out vec2 homogeneous_depth;
#endif

invariant gl_Position;
#ifdef CAPTURE
out vec4 point_position;     // x, y, depth, w
flat out ivec4 point_origin; // entry, steps along u and v, and instance
#else
centroid out vec3 normal;
flat out vec4 base_color;
#if defined(TRIMMED) || defined(ATTRIBUTES) || defined(MESH)
out vec3 place; // (u, v, 1) in the patch
flat out uvec4 entry;
#endif
#ifdef ATTRIBUTES
out vec2 attribute_place;
#endif
#endif

#ifdef PIECE
const int NORMAL_TURN = 1; // a piece has a second net for its normals
#else
const int NORMAL_TURN = 0;
#endif

// Su x Sv, or zero if that is lost in rounding.
vec3 normal_of(mat3x4 at) {
    vec3 point = at[0].xyz / at[0].w;
    vec3 along_u = at[1].xyz - point * at[1].w, along_v = at[2].xyz - point * at[2].w;
    float size = max(length(along_u), length(along_v));
    vec3 product = cross(along_u / max(size, 1e-30), along_v / max(size, 1e-30));
    return length(product) * size > 1e-5 * (length(at[0].xyz) + size) ? normalize(product) : vec3(0.0);
}

// The homogeneous point, and the normal. patch_at stands once, in a loop: with a copy of its own for the
// normal, a bicubic's unrolled code is over twice as long and spills registers.
mat2x4 point_and_normal(int net, ivec2 degrees, vec2 s, vec2 t, vec2 steps) {
    vec4 point = vec4(0.0);
    vec3 found = vec3(0.0);
    // At a pole the normal is taken from a little inside: a twentieth of a step, or else two fifths.
    vec2 inward = vec2(t.x < 0.5 ? 1.0 : -1.0, t.y < 0.5 ? 1.1 : -1.1) / steps;
    for (int turn = 0; found == vec3(0.0) && turn < NORMAL_TURN + 3; turn++) {
        int retry = turn - NORMAL_TURN;
        vec2 inside = t + (retry == 1 ? 0.05 : 0.4) * inward;
        vec4 at = retry > 0 ? vec4(1.0 - inside, inside) : vec4(s, t);
        mat3x4 value = patch_at(net + min(turn, NORMAL_TURN) * (degrees.x + 1) * (degrees.y + 1), degrees, at.xz, at.yw);
        point = turn == 0 ? value[0] : point;
        found = retry >= 0 ? normal_of(value) : found;
    }
    return mat2x4(point, found, 0.0);
}

void main() {
    // gl_TessCoord may be fixed point, so it only names the step. A level of 1 beside a higher one is
    // cut in two; folding that middle row onto a side leaves half the triangles with no area.
    vec4 block = block_cells(patch_extras.w);
    vec2 within = floor(gl_TessCoord.xy * block.zw + 0.25);
    within.x = entry_is_flipped(patch_entry) ? block.z - within.x : within.x;
    vec2 steps = entry_levels(patch_entry), done = block.xy + within;
    precise vec2 t = mix(done / steps, vec2(1.0), equal(done, steps));
    precise vec2 s = mix((steps - done) / steps, vec2(1.0), equal(done, vec2(0.0)));
    int record = entry_record(patch_entry);
    mat2x4 at = point_and_normal(record + 1, entry_degrees(patch_entry), s, t, steps);
#ifdef PIECE
    precise vec4 point = at[0];
#else
    precise vec4 point = patch_projection * vec4(at[0].xyz / at[0].w, 1.0);
#endif
    precise vec4 clip = vec4(point.xy / half_size, dot(depth_to_clip, point.zw), point.w);
    gl_Position = clip;
#ifdef CUT
    for (int i = 0; i < 6; i++) {
        gl_ClipDistance[i] = dot(sections[i], point);
    }
#endif
#ifdef TRANSLUCENT
    homogeneous_depth = point.zw;
#endif
#ifdef CAPTURE
    point_position = vec4(point.xyz / point.w, point.w);
    point_origin = ivec4(patch_extras.y, done, patch_extras.z);
#else
    vec3 found = at[1].xyz * patch_normal_axes;
    normal = found * inversesqrt(dot(found, found) + 1e-36);
    base_color = unpackUnorm4x8(patch_extras.x);
#if defined(TRIMMED) || defined(ATTRIBUTES) || defined(MESH)
    place = vec3(t, min(steps.x, 1.0)); // a 1 that the compiler cannot take out
    entry = patch_entry;
#endif
#if defined(ATTRIBUTES) && defined(PIECE)
    vec4 header = texelFetch(records, record);
    attribute_place = header.xy + t * header.zw;
#elif defined(ATTRIBUTES)
    attribute_place = t;
#endif
#endif
}
