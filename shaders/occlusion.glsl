// How much of a stroke's pixel the surfaces leave in view. cpu/reference/occlusion.c has the same rule.
//
// A stroke is wider than its curve, so on a slanted face one side of it dips under the surface.
// Where the curve itself is in view, the stroke may therefore lie behind by a steep slope.
#include "surface_depths.glsl"

const float FLANK_SLOPE = 8.0; // a face that is turned 83 degrees from the eye
const float CLEAR_SLOPE = 1.5; // the flank of a hidden curve shows only over what falls away faster
const float PROBE_REACH = 1.5; // in pixels: how far from the curve the face under a flank is taken to start
const float FLAT_BIAS = 0.04;  // KWI_FLAT_BIAS

// The driver's x and y in the pixel: a byte for each sample, in 256ths. As constants, all that follows from them is folded.
#ifndef SAMPLE_PLACES
#define SAMPLE_PLACES uvec2(0xa020e060u, 0xe0a06020u)
#endif

uniform float stroke_bias;          // kwi_stroke_bias
uniform sampler2DMS surface_colors; // whose alphas are the faces' tags

#ifdef VEILED
uniform sampler2DMS layer_depths, layer_colors; // of the nearest translucent surface, and of them all
#endif

// Whether one of the four samples nearest to a point of the curve has no surface nearer than `limit`. They lie around
// it, so on a slope one is as deep as the surface is at the point; and they are within 0.7 px, so little more.
bool curve_is_in_view(sampler2DMS surfaces, vec2 point, float limit) {
    const int ALL_HIDDEN = 4, FOUND = 5;
    int probe = 0;
    do {
        vec2 offset = vec2(SAMPLE_PLACES >> 8 * probe & 255u) / 256.0 - 0.5; // from its pixel's centre
        probe = depth_in(surfaces, point - offset, probe) >= limit ? FOUND : probe + 1;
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

// Takes a pixel's four depths to their plane's depth at its centre, its two slopes, and their twist. That is the one sum
// of them that is zero for every plane: each is weighted by the area of the other three, with signs by turns.
mat4 plane_of_samples() {
    const uvec4 BYTES = uvec4(0, 8, 16, 24);
    vec4 x = vec4(uvec4(SAMPLE_PLACES.x) >> BYTES & 255u) / 256.0 - 0.5;
    vec4 y = vec4(uvec4(SAMPLE_PLACES.y) >> BYTES & 255u) / 256.0 - 0.5;
    vec4 areas = vec4(1.0, -1.0, 1.0, -1.0) * ((x.zwxy - x.yzwx) * (y.wxyz - y.yzwx) - (y.zwxy - y.yzwx) * (x.wxyz - x.yzwx));
    return inverse(mat4(vec4(1.0), x, y, areas * (0.5 * dot(abs(areas), vec4(1.0)) / dot(areas, areas))));
}

// 1 for each chord whose nearest point is behind a flat face that has all of this pixel, and else 0. Two faces may
// have one tag, so the samples must also lie in one plane.
vec4 behind_flat_face(vec4 samples, vec4 strengths, vec4 along, vec4 distances) {
    vec4 plane = plane_of_samples() * (samples - samples.x);
    vec4 x = chords_x[0] + along * chords_x[1] - gl_FragCoord.x, y = chords_y[0] + along * chords_y[1] - gl_FragCoord.y;
    vec4 gaps = mix(chords_depths[0], chords_depths[1], along) - samples.x - (plane.x + plane.y * x + plane.z * y);
    float bias = FLAT_BIAS * (depth_of_pixel(samples.x) + abs(plane.y) + abs(plane.z)) + 2e-6 * abs(samples.x) + depth_rounding;
    vec4 behind = abs(plane.w) < 0.5 * bias && most_of(samples) < 1e37 ? step(bias * (1.0 + distances), gaps) : vec4(0.0);
    float tag = 0.0;
    for (int i = most_of(behind * strengths) > 0.0 ? 0 : 4; i < 4; i = tag < 1.0 ? i + 1 : 4) {
        float next = texelFetch(surface_colors, ivec2(gl_FragCoord.xy), i).a;
        tag = i == 0 || next == tag ? next : 1.0;
    }
    return tag < 1.0 ? behind : vec4(0.0);
}

vec4 own_samples(sampler2DMS surfaces) {
    return vec4(depth_in(surfaces, gl_FragCoord.xy, 0), depth_in(surfaces, gl_FragCoord.xy, 1),
                depth_in(surfaces, gl_FragCoord.xy, 2), depth_in(surfaces, gl_FragCoord.xy, 3));
}

// The share of this pixel's samples that is in view, for each chord. Only the chord with the greatest
// share times strength counts, so the others' shares may be too low.
vec4 shares_before(sampler2DMS surfaces, vec4 samples, vec4 strengths, vec4 along, vec4 distances) {
    vec4 depths = mix(chords_depths[0], chords_depths[1], along), limits, clear_limits, flank_limits;
    for (int i = 0; i < 4; i++) {
        limits[i] = depths[i] - stroke_bias * depth_of_pixel(depths[i]) - 1e-6 * abs(depths[i]);
        clear_limits[i] = limits[i] + CLEAR_SLOPE * distances[i] * depth_of_pixel(depths[i]);
        flank_limits[i] = limits[i] - FLANK_SLOPE * (distances[i] + PROBE_REACH) * depth_of_pixel(depths[i]);
    }
    vec4 shares = vec4(0.0), flank_shares = vec4(0.0);
    for (int i = 0; i < 4; i++) {
        vec4 surface = vec4(samples[i]);
        shares += 0.25 * step(clear_limits, surface);
        flank_shares += 0.25 * step(flank_limits, surface);
    }
    shares *= step(0.5, shares); // a single sample may show through a crack

    // Most pixels are wholly in view or far behind, and need no look at their neighbours.
    vec4 untried = strengths * flank_shares * local_minima(along, distances);
    while (most_of(untried) > max(most_of(strengths * shares), 0.0)) {
        vec4 chord = first_greatest(untried);
        vec2 point = vec2(dot(chord, chords_x[0] + along * chords_x[1]), dot(chord, chords_y[0] + along * chords_y[1]));
        shares = curve_is_in_view(surfaces, point, dot(chord, limits)) ? max(shares, chord * flank_shares) : shares;
        untried *= 1.0 - chord;
    }
    return shares;
}

// The same, dimmed by the translucent surfaces where a chord is behind the nearest of them.
vec4 shares_in_view(vec4 strengths, vec4 along, vec4 distances) {
    vec4 samples = own_samples(surface_depths), unhidden = 1.0 - behind_flat_face(samples, strengths, along, distances);
    vec4 shares = unhidden * shares_before(surface_depths, samples, strengths * unhidden, along, distances);
#ifdef VEILED
    float opacity = 0.0;
    for (int i = 0; i < 4; i++) {
        opacity += 0.25 * texelFetch(layer_colors, ivec2(gl_FragCoord.xy), i).a;
    }
    shares *= 1.0 - opacity * (1.0 - shares_before(layer_depths, own_samples(layer_depths), strengths * shares, along, distances));
#endif
    return shares;
}
