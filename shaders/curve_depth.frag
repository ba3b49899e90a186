#version 410 core
// The depth of a stroke, wherever it covers a pixel. Blending keeps the least.
#include "curve_entry.glsl"
#include "chord.glsl"

layout(location = 0) out vec4 depth;

void main() {
    float along;
    bool covered = closeness_to_chord(along) > -0.01;
    depth = vec4(covered ? mix(chord_depths.x, chord_depths.y, along) : 1e37);
}
