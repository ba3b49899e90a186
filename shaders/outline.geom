#version 410 core
// Puts one rectangle around a group's four chords and all under them, down to the bottom of their fill.
#include "lanes.glsl"

layout(lines) in;
layout(triangle_strip, max_vertices = 4) out;

#include "group_ends.glsl"

uniform vec2 atlas_size;

in vec4 group_x[], group_y[], group_rectangle[];

flat out mat2x4 chords_x, chords_y; // their starts and their ends, from the fill's corner
flat out vec2 corner;

void main() {
    mat2x4 x = at_ends(group_x[0], group_x[1]), y = at_ends(group_y[0], group_y[1]);
    vec4 rectangle = group_rectangle[0];
    vec2 low = max(floor(vec2(least_of(min(x[0], x[1])), least_of(min(y[0], y[1])))), 0.0);
    vec2 high = vec2(min(ceil(most_of(max(x[0], x[1]))), rectangle.z), rectangle.w);
    if (x[0] == x[1] || low.x >= high.x || low.y >= high.y) {
        return;
    }
    for (int i = 0; i < 4; i++) {
        vec2 at = rectangle.xy + vec2(i % 2 == 0 ? low.x : high.x, i < 2 ? low.y : high.y);
        gl_Position = vec4(2.0 * at / atlas_size - 1.0, 0.0, 1.0);
        chords_x = x;
        chords_y = y;
        corner = rectangle.xy;
        EmitVertex();
    }
}
