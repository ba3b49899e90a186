#version 410 core
// Averages each pixel's four samples: the opaque surface or the background, under the translucent ones.
//
// Two faces that meet at a trimmed edge share no vertices, so a crack of up to the tolerance can show
// what is behind them. With SEAL, a sample that is far behind the pixels on both sides of it takes the
// colour of its pixel's nearest sample. No straight outline does that, and nor does a slit that is
// over about half a pixel wide, which has more than two such samples across.

#include "image_pixel.glsl"
#include "stroke_over.glsl"

uniform sampler2DMS surface_colors; // with a tag for alpha, which is 0 where there is no surface
uniform vec4 background;            // premultiplied
#ifdef VEILED
uniform sampler2DMS layer_colors;
#endif

layout(location = 0) out vec4 premultiplied;

#ifdef SEAL
#include "surface_depths.glsl"

// Of this pixel's samples that are behind `limit`, those that lie in a crack: one bit each.
int cracked_samples(ivec2 pixel, int behind, float limit) {
    int beside = 0; // the same bits for the pixels to the left and right, above and below
    for (int i = behind != 0 ? 0 : 16; i < 16; i++) {
        int way = (i >> 1 & 2) - 1;
        beside |= int(surface_depth(vec2(pixel + (i < 8 ? ivec2(way, 0) : ivec2(0, way))), i & 3) >= limit) << i;
    }
    ivec2 across = ivec2(beside & 255, beside >> 8);
    ivec2 cracked = behind & ~(across | across >> 4) & -ivec2(lessThanEqual(bitCount(across) + bitCount(behind), ivec2(2)));
    return cracked.x | cracked.y;
}

// Each sample's share of the pixel. Few pixels need more than the colours, and software drivers run both
// sides of a branch and one round of any loop. So each loop fetches one depth a round, and may start at its end.
vec4 sealed_shares(ivec2 pixel, mat4 colors) {
    // A crack shows only where the samples differ: by 15 levels of 255, summed over all their channels.
    vec4 spread = abs(colors[1] - colors[0]) + abs(colors[2] - colors[0]) + abs(colors[3] - colors[0]);
    vec4 depths = vec4(0.0);
    for (int i = dot(spread, vec4(1.0)) > 0.06 ? 0 : 4; i < 4; i++) {
        depths = vec4(depths.yzw, surface_depth(vec2(pixel), i));
    }
    float nearest = min(min(depths.x, depths.y), min(depths.z, depths.w));
    float farthest = max(max(depths.x, depths.y), max(depths.z, depths.w));
    float limit = nearest + max(2.0 * depth_slack(nearest), 0.5 * (farthest - nearest));
    ivec4 bits = ivec4(1, 2, 4, 8), behind = bits * ivec4(greaterThan(depths, vec4(limit)));
    vec4 lost = vec4(notEqual(bits & cracked_samples(pixel, behind.x | behind.y | behind.z | behind.w, limit), ivec4(0)));
    vec4 heirs = vec4(equal(depths, vec4(nearest)));
    return 0.25 * (1.0 - lost + heirs * (dot(lost, vec4(1.0)) / dot(heirs, vec4(1.0))));
}
#endif

vec4 sample_color(ivec2 pixel, int number) {
    vec4 color = texelFetch(surface_colors, pixel, number);
    color = color.a > 0.0 ? vec4(color.rgb, 1.0) : background;
#ifdef VEILED
    vec4 layers = texelFetch(layer_colors, pixel, number);
    color = layers + (1.0 - layers.a) * color;
#endif
    return color;
}

void main() {
    ivec2 pixel = image_pixel();
    mat4 colors = mat4(sample_color(pixel, 0), sample_color(pixel, 1), sample_color(pixel, 2), sample_color(pixel, 3));
#ifdef SEAL
    premultiplied = colors * sealed_shares(pixel, colors);
#else
    premultiplied = colors * vec4(0.25);
#endif
#ifdef STROKE
    premultiplied = stroke_over(premultiplied, pixel);
#endif
}
