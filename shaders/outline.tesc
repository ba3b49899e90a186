#version 410 core
// Gives each segment of a chain an isoline. A whole glyph is then one patch.

layout(vertices = 1) out;

flat in ivec4 vertex_chain[];
in mat3x4 vertex_rows[];
in vec4 vertex_rectangle[], vertex_placing[];
patch out ivec4 patch_chain;
patch out mat3x4 patch_rows;
patch out vec4 patch_rectangle, patch_placing;

void main() {
    gl_TessLevelOuter[0] = float(vertex_chain[0].y);
    gl_TessLevelOuter[1] = float(vertex_chain[0].w);
    patch_chain = vertex_chain[0];
    patch_rows = vertex_rows[0];
    patch_rectangle = vertex_rectangle[0];
    patch_placing = vertex_placing[0];
}
