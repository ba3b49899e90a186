// How much of a stroke's pixel the surfaces leave in view. cpu/reference/occlusion.c has the same rule.
//
// A stroke is wider than its curve, so on a slanted face one side of it dips under the surface.
// Where the curve itself is in view, the stroke may therefore lie behind by a steep slope.
#include "surface_depths.glsl"

const float FLANK_SLOPE = 8.0; // a face that is turned 83 degrees from the eye
const float PROBE_REACH = 1.5; // in pixels: how far from the curve curve_is_in_view looks

// Whether a pixel diagonally beside a point of the curve has no surface nearer than `limit`. It takes two of
// the pixel's samples, since one may fall through a crack. A probe is twice the corner, plus 1 for the second.
bool curve_is_in_view(vec2 point, float limit) {
    const int ALL_HIDDEN = 8, FOUND = 9;
    int probe = 0;
    do {
        int corner = probe >> 1, second = probe & 1;
        bool clear = surface_depth(point + vec2(corner & 1, corner >> 1) * 2.0 - 1.0, corner ^ second) >= limit;
        probe = !clear ? 2 * corner + 2 : second == 1 ? FOUND : probe + 1;
    } while (probe < ALL_HIDDEN);
    return probe == FOUND;
}

// 0 for a chord whose nearest point is a joint that its neighbour has too, or beats, and else 1. The curve is
// then probed only where it comes nearest. ROUNDING, in pixels, decides a tie.
vec4 local_minima(vec4 along, vec4 distances) {
    const float ROUNDING = 0.002;
    vec4 at_start = step(along, vec4(0.0)) * step(vec4(1e37, distances.xyz), distances + ROUNDING);
    vec4 at_end = step(1.0, along) * step(vec4(distances.yzw, 1e37), distances - 2.0 * ROUNDING);
    return 1.0 - max(at_start, at_end);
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
    vec4 untried = strengths * flank_shares * local_minima(along, distances);
    while (most_of(untried) > max(most_of(strengths * shares), 0.0)) {
        vec4 chord = first_greatest(untried);
        vec2 point = vec2(dot(chord, chords_x[0] + along * chords_x[1]), dot(chord, chords_y[0] + along * chords_y[1]));
        shares = curve_is_in_view(point, dot(chord, limits)) ? max(shares, chord * flank_shares) : shares;
        untried *= 1.0 - chord;
    }
    return shares;
}
