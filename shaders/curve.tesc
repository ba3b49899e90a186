#version 410 core
// Hands a segment's grid (curve_steps.glsl) to the tessellator. No isolines discard the patch.

layout(vertices = 1) out;

flat in uvec4 vertex_entry[];
flat in vec4 vertex_grid[];
in mat4 vertex_matrix[];
patch out uvec4 patch_entry;
patch out vec4 patch_grid;
patch out mat4 patch_matrix;
#ifdef CAPTURE
flat in ivec2 vertex_origin[];
patch out ivec2 patch_origin;
#endif

void main() {
    gl_TessLevelOuter[0] = vertex_grid[0].x;
    gl_TessLevelOuter[1] = vertex_grid[0].y;
    patch_entry = vertex_entry[0];
    patch_grid = vertex_grid[0];
    patch_matrix = vertex_matrix[0];
#ifdef CAPTURE
    patch_origin = vertex_origin[0];
#endif
}
