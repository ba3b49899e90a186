#version 410 core
// One vertex a segment: fetches and projects what the control shader needs.
#include "curve_entry.glsl"
#include "projection.glsl"

layout(location = 0) in uvec4 entry;

flat out uvec4 vertex_entry;
flat out ivec2 vertex_origin; // entry and instance. Mesa restarts gl_PrimitiveID inside a draw.
uniform uint default_color;
#ifdef ANY_DEGREE
out vec4 vertex_anchor;
#else
out mat4 vertex_points;
#endif

void main() {
    int record = entry_record(entry);
    vec4 anchor = project_anchor(texelFetch(records, record).xyz, entry_is_piece(entry));
    vertex_entry = entry;
    vertex_entry.z = entry_has_default_color(entry) ? default_color : entry.z;
    vertex_origin = ivec2(gl_VertexID, gl_InstanceID);
#ifdef ANY_DEGREE
    vertex_anchor = anchor;
#else
    for (int i = 0; i < 4; i++) {
        vec4 offset = texelFetch(records, record + 1 + i);
        vertex_points[i] = project_offset(offset, anchor, entry_is_piece(entry));
    }
#endif
}
