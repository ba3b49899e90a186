#version 410 core
// A fill's coverage, from its mean winding number; or with DEPTH, its depth wherever it covers a pixel.
#ifdef OCCLUSION
#include "surface_depths.glsl"
#endif

uniform sampler2D fill_atlas;
#ifdef VEILED
uniform sampler2DMS layer_depths, layer_colors; // of the nearest translucent surface, and of them all
#endif

flat in vec4 fill_corners, fill_plane;
flat in vec3 fill_place;

layout(location = 0) out vec4 result;

const float STEEPEST_SLOPE = 8.0; // as a stroke's flank has it

void main() {
    vec2 pixel = gl_FragCoord.xy - fill_corners.xy;
    float winding = abs(texelFetch(fill_atlas, ivec2(pixel + fill_corners.zw), 0).x);
    float coverage = min(abs(winding - fill_place.z * 2.0 * floor(0.5 * winding + 0.5)), 1.0) * fill_plane.w;
    float depth = dot(fill_plane.xy, pixel) + fill_plane.z;
#ifdef OCCLUSION
    // It comes forward by what its depth changes across a pixel, so that it shows on a face that it lies in.
    float slope = min(abs(fill_plane.x) + abs(fill_plane.y), STEEPEST_SLOPE * depth_of_pixel(depth));
    float limit = depth - depth_slack(depth) - slope, share = 0.0;
    for (int i = 0; i < 4; i++) {
        share += 0.25 * step(limit, surface_depth(pixel + fill_place.xy, i));
    }
    coverage *= share;
#ifdef VEILED
    float opacity = 0.0, behind = 1.0;
    for (int i = 0; i < 4; i++) {
        opacity += 0.25 * texelFetch(layer_colors, ivec2(pixel + fill_place.xy), i).a;
        behind -= 0.25 * step(limit, depth_in(layer_depths, pixel + fill_place.xy, i));
    }
    coverage *= 1.0 - opacity * behind;
#endif
#endif
#ifdef DEPTH
    result = vec4(coverage > 0.001 ? depth : 1e37); // less than that is the rounding of sums that cancel
#else
    result = vec4(coverage);
#endif
}
