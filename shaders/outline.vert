#version 410 core
// One vertex a chain of a fill's segments: kwi_outline_patch in gpu/passes/fill_atlas.h.

layout(location = 0) in ivec4 chain; // record, degree, starts, and steps a slot
layout(location = 1) in vec4 row_x;
layout(location = 2) in vec4 row_y;
layout(location = 3) in vec4 row_w;
layout(location = 4) in vec4 rectangle;
layout(location = 5) in vec4 placing; // the image's centre from the rectangle's corner; isolines, and groups in each

flat out ivec4 vertex_chain;
out mat3x4 vertex_rows;
out vec4 vertex_rectangle, vertex_placing;
#ifdef CAPTURE
flat out int vertex_number; // Mesa restarts gl_PrimitiveID inside a draw
#endif

void main() {
    vertex_chain = chain;
    vertex_rows = mat3x4(row_x, row_y, row_w);
    vertex_rectangle = rectangle;
    vertex_placing = placing;
#ifdef CAPTURE
    vertex_number = gl_VertexID;
#endif
}
