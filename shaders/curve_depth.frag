#version 410 core
// The depth of a stroke, wherever it covers a pixel. Blending keeps the least.
#include "curve_entry.glsl"
#include "chord.glsl"

layout(location = 0) out vec4 depth;

void main() {
    vec4 along, distances = sqrt(squared_distances(along));
    // A little further than the stroke, since another program decided its pixels and may round otherwise.
    bvec4 covers = lessThan(distances, vec4(entry_radius(chords_entry) + 0.01));
    depth = vec4(least_of(mix(vec4(1e37), mix(chords_depths[0], chords_depths[1], along), covers)));
}
