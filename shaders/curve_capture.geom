#version 410 core
// Hands each chord of a group to transform feedback.

layout(lines) in;
layout(line_strip, max_vertices = 5) out;

in vec4 group_x[], group_y[], group_step[];
flat in ivec3 group_origin[];

out vec4 point_position;
flat out ivec4 point_origin; // entry, step, steps, instance

void main() {
    int first = group_step[0].x <= group_step[1].x ? 0 : 1, next = 1 - first; // as in group_ends.glsl
    float previous = -1.0;
    for (int i = 0; i < 5; i++) {
        vec3 point = i < 4 ? vec3(group_x[first][i % 4], group_y[first][i % 4], group_step[first][i % 4])
                           : vec3(group_x[next].x, group_y[next].x, group_step[next].x);
        if (point.z != previous) {
            point_position = vec4(point.xy, 0.0, 1.0);
            point_origin = ivec4(group_origin[0].x, point.z, group_origin[0].z, group_origin[0].y);
            EmitVertex();
        }
        previous = point.z;
    }
}
