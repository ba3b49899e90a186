#version 410 core
// One vertex a patch: fetches what all its vertices need of its instance.
#include "surface_entry.glsl"
#include "instance.glsl"

uniform samplerBuffer records;

layout(location = 0) in uvec4 entry;
layout(location = 1) in uvec3 extras; // the colour, the instance and the block of cells
layout(location = 2) in uint draw_instance;

flat out uvec4 vertex_entry;
flat out uvec4 vertex_extras; // the colour, the entry's number, the instance's, and the block
out mat4 vertex_projection;   // from a record's homogeneous offsets to homogeneous pixels
out mat3 vertex_normal_axes;

void main() {
    int instance = int(extras.y + draw_instance);
    mat3x4 linear = instance_linear(instance);
    vec4 anchor = instance_anchor(instance, linear, texelFetch(records, entry_record(entry)).xyz);
    uint color = instance_recolors(instance) ? packUnorm4x8(instance_color(instance)) : extras.x;
#ifndef TRANSLUCENT
    uint face = extras.x >> 24; // as kwi_face_tag
    color = color & 0xffffffu | (face == 255u ? 255u : 1u + (face + 97u * uint(instance)) % 254u) << 24;
#endif
    vertex_entry = entry;
    vertex_extras = uvec4(color, gl_VertexID, instance, extras.z);
    vertex_projection = mat4(linear[0], linear[1], linear[2], anchor);
    vertex_normal_axes = instance_normal_axes(instance) * (entry_is_flipped(entry) ? -1.0 : 1.0);
}
