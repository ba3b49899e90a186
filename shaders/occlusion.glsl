// How much of a stroke's pixel the surfaces leave in view. cpu/reference/occlusion.c has the same rule.
//
// A stroke is wider than its curve, so on a slanted face one side of it dips under the surface.
// Where the curve itself is in view, the stroke may therefore lie behind by a steep slope.
#include "surface_depths.glsl"

const float FLANK_SLOPE = 8.0; // a face that is turned 83 degrees from the eye
const float PROBE_REACH = 1.5; // in pixels: how far from the curve curve_is_in_view looks

// Whether a pixel diagonally beside a point of the curve has no surface nearer than `limit`.
bool curve_is_in_view(vec2 point, float limit) {
    bool in_view = false;
    for (int i = 0; i < 4 && !in_view; i += in_view ? 4 : 1) { // two samples each: one may fall through a crack
        vec2 beside = point + vec2(i % 2, i / 2) * 2.0 - 1.0;
        in_view = min(surface_depth(beside, i), surface_depth(beside, i ^ 1)) >= limit;
    }
    return in_view;
}

// The share of this pixel's samples that is in view, for each chord. Only the chord with the greatest
// share times strength counts, so the others' shares may be too low.
vec4 shares_in_view(vec4 strengths, vec4 along, vec4 distances) {
    vec4 depths = mix(chords_depths[0], chords_depths[1], along), limits, flank_limits;
    for (int i = 0; i < 4; i++) {
        limits[i] = depths[i] - depth_slack(depths[i]);
        flank_limits[i] = limits[i] - FLANK_SLOPE * (distances[i] + PROBE_REACH) * depth_of_pixel(depths[i]);
    }
    vec4 shares = vec4(0.0), flank_shares = vec4(0.0);
    for (int i = 0; i < 4; i++) {
        vec4 surface = vec4(surface_depth(gl_FragCoord.xy, i));
        shares += 0.25 * step(limits, surface);
        flank_shares += 0.25 * step(flank_limits, surface);
    }
    shares *= step(0.5, shares); // a single sample may show through a crack

    // Most pixels are wholly in view or far behind, and need no look at their neighbours.
    vec4 untried = strengths * flank_shares;
    while (most_of(untried) > max(most_of(strengths * shares), 0.0)) {
        vec4 chord = first_greatest(untried);
        vec2 point = vec2(dot(chord, chords_x[0] + along * chords_x[1]), dot(chord, chords_y[0] + along * chords_y[1]));
        shares = curve_is_in_view(point, dot(chord, limits)) ? max(shares, chord * flank_shares) : shares;
        untried *= 1.0 - chord;
    }
    return shares;
}
