#version 410 core
// One vertex a segment: fetches and projects what the control shader needs.
#include "curve_entry.glsl"
#include "projection.glsl"

layout(location = 0) in uvec4 entry;

flat out uvec4 vertex_entry;
flat out int vertex_index; // gl_PrimitiveID cannot serve: Mesa restarts it inside a draw
#ifdef ANY_DEGREE
out vec4 vertex_anchor;
#else
out mat4 vertex_net;
#endif

void main() {
    int record = entry_record(entry);
    vec4 anchor = project_anchor(texelFetch(records, record).xyz, entry_is_piece(entry));
    vertex_entry = entry;
    vertex_index = gl_VertexID;
#ifdef ANY_DEGREE
    vertex_anchor = anchor;
#else
    for (int i = 0; i < 4; i++) {
        vec4 offset = texelFetch(records, record + 1 + i);
        vertex_net[i] = project_offset(offset, anchor, entry_is_piece(entry));
    }
#endif
}
