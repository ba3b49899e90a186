#version 410 core
// Sets a regular grid, over a block of the cells that the patch's strips agreed on.
#include "surface_entry.glsl"

layout(vertices = 1) out;

flat in uvec4 vertex_entry[];
flat in uvec4 vertex_extras[];
in mat4 vertex_projection[];
in mat3 vertex_normal_axes[];
patch out uvec4 patch_entry;
patch out uvec4 patch_extras;
patch out mat4 patch_projection;
patch out mat3 patch_normal_axes;

void main() {
    vec2 levels = block_cells(vertex_extras[0].w).zw;
    gl_TessLevelInner[0] = levels.x;
    gl_TessLevelInner[1] = levels.y;
    gl_TessLevelOuter[0] = levels.y;
    gl_TessLevelOuter[1] = levels.x;
    gl_TessLevelOuter[2] = levels.y;
    gl_TessLevelOuter[3] = levels.x;
    patch_entry = vertex_entry[0];
    patch_extras = vertex_extras[0];
    patch_projection = vertex_projection[0];
    patch_normal_axes = vertex_normal_axes[0];
}
