#version 410 core
// The signed area of this pixel that lies under four chords. Summed over an outline by blending, that is the
// pixel's mean winding number.

flat in mat2x4 chords_x, chords_y;
flat in vec2 corner;

layout(location = 0) out vec4 winding;

// The mean of a height that runs evenly from `low` to `high`, with each value held to 0 and 1.
vec4 mean_height(vec4 low, vec4 high) {
    vec4 from = clamp(low, 0.0, 1.0), to = clamp(high, 0.0, 1.0);
    vec4 sum = 0.5 * (to - from) * (to + from) + (max(high, 1.0) - max(low, 1.0));
    return mix(from, sum / max(high - low, 1e-30), greaterThan(high, low));
}

void main() {
    vec2 pixel = floor(gl_FragCoord.xy) - corner;
    vec4 from = clamp(chords_x[0], pixel.x, pixel.x + 1.0), to = clamp(chords_x[1], pixel.x, pixel.x + 1.0);
    vec4 way = chords_x[1] - chords_x[0], inverse = 1.0 / mix(way, vec4(1.0), equal(way, vec4(0.0)));
    vec4 height = pixel.y + 1.0 - chords_y[0], rise = chords_y[1] - chords_y[0];
    vec4 one = height - rise * clamp((from - chords_x[0]) * inverse, 0.0, 1.0);
    vec4 other = height - rise * clamp((to - chords_x[0]) * inverse, 0.0, 1.0);
    winding = vec4(dot(to - from, mean_height(min(one, other), max(one, other))));
}
