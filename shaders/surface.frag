#version 410 core
// Trims, colours and lights a surface.
#include "surface_entry.glsl"
#include "projection.glsl"
#include "bernstein.glsl"
#include "lighting.glsl"
#ifdef TRANSLUCENT
#include "peel.glsl"
#endif

uniform float front_sign; // of the normal, on a triangle that GL calls front-facing

centroid in vec3 normal;
flat in vec4 base_color;
#if defined(TRIMMED) || defined(ATTRIBUTES) || defined(MESH)
in vec3 place; // (u, v, 1) in the patch
flat in uvec4 entry;
#endif

layout(location = 0) out vec4 premultiplied;

#ifdef TRIMMED
#include "trim.glsl"
#endif

#ifdef ATTRIBUTES
uniform sampler2D picture;
in vec2 attribute_place;

// The points' colours and the texture, evaluated at this very pixel.
vec4 attribute_color() {
    int first = entry_attributes(entry);
    ivec2 degrees = entry_degrees(entry);
    vec2 t = clamp(attribute_place, 0.0, 1.0), s = 1.0 - t;
    vec4 color = vec4(0.0), mapped = vec4(0.0);
    float factor = 1.0;
    for (int i = 0; i <= degrees.x; i++) {
        int row = first + 1 + 2 * i * (degrees.y + 1);
        color = color * s.x + factor * bezier_of_texels(row, 2, degrees.y, s.y, t.y);
        mapped = mapped * s.x + factor * bezier_of_texels(row + 1, 2, degrees.y, s.y, t.y);
        factor *= t.x * float(degrees.x - i) / float(i + 1);
    }
    vec4 plain = texelFetch(records, first);
    vec2 st = plain.xy + t * plain.zw + mapped.xy / mapped.z;
    return clamp(color / mapped.z, 0.0, 1.0) * texture(picture, vec2(st.x, 1.0 - st.y));
}
#endif

void main() {
    vec4 color = base_color;
#ifdef ATTRIBUTES
    color *= attribute_color();
#endif
    color.rgb = lit(color.rgb, normal * (inversesqrt(dot(normal, normal) + 1e-20) * (gl_FrontFacing ? front_sign : -front_sign)));
#ifdef MESH
    vec2 cells = place.xy * entry_levels(entry), gap = abs(cells - round(cells)) / (fwidth(cells) + 1e-20);
    color.rgb *= mix(0.35, 1.0, min(min(gap.x, gap.y), 1.0));
#endif
#ifdef TRANSLUCENT
    premultiplied = vec4(color.rgb, 1.0) * color.a;
    gl_SampleMask[0] = color.a < 0.5 / 255.0 ? 0 : unpeeled_samples();
#else
    premultiplied = vec4(color.rgb, base_color.a); // its face's tag: resolve.frag makes it opaque
#endif
#if defined(TRIMMED) && defined(TRANSLUCENT)
    gl_SampleMask[0] &= kept_samples(entry_trim(entry), entry_grid_side(entry));
#elif defined(TRIMMED)
    gl_SampleMask[0] = kept_samples(entry_trim(entry), entry_grid_side(entry));
#endif
}
