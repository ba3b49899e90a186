// A pixel's place beside the four chords that the geometry shader has put a rectangle around.
#include "lanes.glsl"
#define CHORDS flat in
#include "chord_varyings.glsl"

// `along` gets the place of each chord's nearest point, from 0 to 1.
vec4 squared_distances(out vec4 along) {
    vec4 x = gl_FragCoord.x - chords_x[0], y = gl_FragCoord.y - chords_y[0];
    vec4 way_x = chords_x[1], way_y = chords_y[1];
    along = clamp((x * way_x + y * way_y) / (way_x * way_x + way_y * way_y + 1e-20), 0.0, 1.0);
    x -= along * way_x;
    y -= along * way_y;
    return x * x + y * y;
}
