#version 410 core
// Averages each pixel's four samples.
//
// Two faces that meet at a trimmed edge share no vertices, so a crack of up to the tolerance can show
// what is behind them. With SEAL, a sample that is far behind the pixels on both sides of it takes the
// colour of its pixel's nearest sample. No straight outline does that, and nor does a slit that is
// over about half a pixel wide, which has more than two such samples across.

#include "image_pixel.glsl"
#include "stroke_over.glsl"

uniform sampler2DMS surface_colors;

layout(location = 0) out vec4 premultiplied;

#ifdef SEAL
#include "surface_depths.glsl"

vec4 depths_at(vec2 pixel) {
    return vec4(surface_depth(pixel, 0), surface_depth(pixel, 1), surface_depth(pixel, 2), surface_depth(pixel, 3));
}

// 1 for each sample that lies in a crack across this direction.
vec4 cracked(vec4 depths, float limit, vec2 across) {
    vec4 here = step(limit, depths);
    vec4 beside = step(limit, depths_at(vec2(image_pixel()) - across)) + step(limit, depths_at(vec2(image_pixel()) + across));
    return dot(here + beside, vec4(1.0)) <= 2.0 ? max(here - beside, 0.0) : vec4(0.0);
}
#endif

void main() {
    ivec2 pixel = image_pixel();
    mat4 colors = mat4(texelFetch(surface_colors, pixel, 0), texelFetch(surface_colors, pixel, 1),
                       texelFetch(surface_colors, pixel, 2), texelFetch(surface_colors, pixel, 3));
    vec4 shares = vec4(0.25);
#ifdef SEAL
    vec4 spread = abs(colors[1] - colors[0]) + abs(colors[2] - colors[0]) + abs(colors[3] - colors[0]);
    // A loop, since software drivers run both sides of a branch.
    for (int axis = dot(spread, vec4(1.0)) > 0.06 ? 0 : 2; axis < 2; axis++) {
        vec4 depths = depths_at(vec2(image_pixel()));
        float nearest = min(min(depths.x, depths.y), min(depths.z, depths.w));
        float farthest = max(max(depths.x, depths.y), max(depths.z, depths.w));
        float limit = nearest + max(2.0 * depth_slack(nearest), 0.5 * (farthest - nearest));
        vec4 lost = shares * cracked(depths, limit, vec2(1 - axis, axis));
        vec4 heirs = vec4(equal(depths, vec4(nearest)));
        shares += heirs * (dot(lost, vec4(1.0)) / dot(heirs, vec4(1.0))) - lost;
    }
#endif
    premultiplied = colors * shares;
#ifdef STROKE
    premultiplied = stroke_over(premultiplied, pixel);
#endif
}
