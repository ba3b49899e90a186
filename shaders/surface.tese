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

invariant gl_Position;
#ifdef CAPTURE
out vec4 point_position;     // x, y, depth, w
flat out ivec4 point_origin; // entry, steps along u and v, and instance
#else
centroid out vec3 normal;
flat out vec4 base_color;
#if defined(TRIMMED) || defined(ATTRIBUTES) || defined(MESH)
out vec2 place;
flat out uvec4 entry;
#endif
#ifdef ATTRIBUTES
out vec2 attribute_place;
#endif
#endif

// Su x Sv, or zero if that is lost in rounding.
vec3 normal_of(mat3x4 at) {
    vec3 point = at[0].xyz / at[0].w;
    vec3 along_u = at[1].xyz - point * at[1].w, along_v = at[2].xyz - point * at[2].w;
    float size = max(length(along_u), length(along_v));
    vec3 product = cross(along_u / max(size, 1e-30), along_v / max(size, 1e-30));
    return length(product) * size > 1e-5 * (length(at[0].xyz) + size) ? normalize(product) : vec3(0.0);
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
    int record = entry_record(patch_entry), net = record + 1;
    ivec2 degrees = entry_degrees(patch_entry);
    mat3x4 at = patch_at(net, degrees, vec2(s.x, t.x), vec2(s.y, t.y));
    vec4 header = texelFetch(records, record);
#ifdef PIECE
    precise vec4 point = at[0];
#else
    precise vec4 point = patch_projection * vec4(at[0].xyz / at[0].w, 1.0);
#endif
    precise vec4 clip = vec4(point.xy / half_size, dot(depth_to_clip, point.zw), point.w);
    gl_Position = clip;
#ifdef CAPTURE
    point_position = vec4(point.xyz / point.w, point.w);
    point_origin = ivec4(patch_extras.y, done, patch_extras.z);
#else
#ifdef PIECE
    net += (degrees.x + 1) * (degrees.y + 1);
    at = patch_at(net, degrees, vec2(s.x, t.x), vec2(s.y, t.y));
#endif
    // At a pole, the normal is taken from a little inside.
    vec3 found = normal_of(at);
    for (float inset = 0.1; found == vec3(0.0) && inset < 1.0; inset *= 8.0) {
        vec2 inside = t + 0.5 * inset / steps * vec2(t.x < 0.5 ? 1.0 : -1.0, t.y < 0.5 ? 1.1 : -1.1);
        found = normal_of(patch_at(net, degrees, vec2(1.0 - inside.x, inside.x), vec2(1.0 - inside.y, inside.y)));
    }
    found = found * patch_normal_axes;
    normal = found * inversesqrt(dot(found, found) + 1e-36);
    base_color = unpackUnorm4x8(patch_extras.x);
#if defined(TRIMMED) || defined(ATTRIBUTES) || defined(MESH)
    place = t;
    entry = patch_entry;
#endif
#if defined(ATTRIBUTES) && defined(PIECE)
    attribute_place = header.xy + t * header.zw;
#elif defined(ATTRIBUTES)
    attribute_place = t;
#endif
#endif
}
