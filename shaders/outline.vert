#version 410 core
// One vertex a chain of a fill's segments: kwi_outline_patch in gpu/passes/fill_atlas.h.

layout(location = 0) in ivec4 chain; // record, segments, degree, and groups of four steps in each
layout(location = 1) in vec4 row_x;
layout(location = 2) in vec4 row_y;
layout(location = 3) in vec4 row_w;
layout(location = 4) in vec4 rectangle;
layout(location = 5) in vec3 placing; // the image's centre from the rectangle's corner, and the step scale

flat out ivec4 vertex_chain;
out mat3x4 vertex_rows;
out vec4 vertex_rectangle, vertex_placing;

void main() {
    vertex_chain = chain;
    vertex_rows = mat3x4(row_x, row_y, row_w);
    vertex_rectangle = rectangle;
    vertex_placing = vec4(placing, gl_VertexID & 0xffffff); // a draw has fewer, and a float holds so many
}
