#version 410 core
// Asks the tessellator for a line for each group of four chords along a chain.

layout(vertices = 1) out;

flat in ivec4 vertex_chain[];
in mat3x4 vertex_rows[];
in vec4 vertex_rectangle[], vertex_placing[];
patch out ivec4 patch_chain;
patch out mat3x4 patch_rows;
patch out vec4 patch_rectangle, patch_placing;
#ifdef CAPTURE
flat in int vertex_number[];
patch out int patch_number;
#endif

void main() {
    gl_TessLevelOuter[0] = vertex_placing[0].z;
    gl_TessLevelOuter[1] = vertex_placing[0].w;
    patch_chain = vertex_chain[0];
    patch_rows = vertex_rows[0];
    patch_rectangle = vertex_rectangle[0];
    patch_placing = vertex_placing[0];
#ifdef CAPTURE
    patch_number = vertex_number[0];
#endif
}
