#version 410 core
// The highest level that every driver has.

layout(vertices = 1) out;

flat in int vertex_number[];
patch out int patch_number;

void main() {
    gl_TessLevelOuter[0] = 64.0;
    gl_TessLevelOuter[1] = 64.0;
    patch_number = vertex_number[0];
}
