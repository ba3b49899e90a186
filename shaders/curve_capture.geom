#version 410 core
// Hands each chord of a group to transform feedback.

layout(lines) in;
layout(line_strip, max_vertices = 5) out;

in vec4 group_x[], group_y[], group_step[];
flat in ivec3 group_origin[];

out vec4 point_position;
flat out ivec4 point_origin; // entry, step, steps, instance

void main() {
    // A column for x, y and the step. The two vertices may come in either order. They are not chosen by a
    // variable index, with which Mesa 26's llvmpipe makes nothing.
    mat3x4 one = mat3x4(group_x[0], group_y[0], group_step[0]), other = mat3x4(group_x[1], group_y[1], group_step[1]);
    bool in_order = one[2].x <= other[2].x;
    mat4x3 group = transpose(in_order ? one : other), next = transpose(in_order ? other : one);
    float previous = -1.0;
    for (int i = 0; i < 5; i++) {
        vec3 point = i < 4 ? group[i % 4] : next[0];
        if (point.z != previous) {
            point_position = vec4(point.xy, 0.0, 1.0);
            point_origin = ivec4(group_origin[0].x, point.z, group_origin[0].z, group_origin[0].y);
            EmitVertex();
        }
        previous = point.z;
    }
}
