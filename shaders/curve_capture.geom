#version 410 core
// Hands each chord of a group to transform feedback.

layout(lines) in;
layout(line_strip, max_vertices = 5) out;

in vec4 group_x[], group_y[], group_step[];
flat in ivec3 group_origin[];

out vec4 point_position;
flat out ivec4 point_origin; // entry, step, steps, instance

void main() {
    float previous = -1.0;
    for (int i = 0; i < 5; i++) {
        vec3 point = i < 4 ? vec3(group_x[0][i % 4], group_y[0][i % 4], group_step[0][i % 4])
                           : vec3(group_x[1].x, group_y[1].x, group_step[1].x);
        if (point.z != previous) {
            point_position = vec4(point.xy, 0.0, 1.0);
            point_origin = ivec4(group_origin[0].x, point.z, group_origin[0].z, group_origin[0].y);
            EmitVertex();
        }
        previous = point.z;
    }
}
