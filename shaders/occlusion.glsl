// How much of a stroke's pixel the surfaces leave in view.
//
// A stroke is wider than its curve, so on a slanted face one side of it dips under the surface.
// Where the curve itself is in view, the stroke may therefore lie behind by a steep slope.

#include "surface_depths.glsl"

// `center` is the curve's nearest point to this pixel, and `depth` is that point's.
float share_in_view(vec2 center, float depth) {
    float limit = depth - depth_slack(depth), farthest = -1e37, shown = 0.0;
    for (int i = 0; i < 4; i++) { // two samples each, since one may fall through a crack
        vec2 beside = center + vec2(i % 2, i / 2) * 2.0 - 1.0;
        farthest = max(farthest, min(surface_depth(beside, i), surface_depth(beside, i ^ 1)));
    }
    bool in_view = farthest >= limit;
    limit -= in_view ? 8.0 * (distance(gl_FragCoord.xy, center) + 1.5) * depth_of_pixel(depth) : 0.0;
    for (int i = 0; i < 4; i++) {
        shown += surface_depth(gl_FragCoord.xy, i) >= limit ? 0.25 : 0.0;
    }
    return in_view || shown > 0.25 ? shown : 0.0;
}
