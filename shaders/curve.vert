#version 410 core
// One vertex a segment: gives it its instance's colour, stroke and projection, culls it, and picks its steps.
#include "curve_entry.glsl"
#include "projection.glsl"
#include "instance.glsl"
#include "curve_steps.glsl"

layout(location = 0) in uvec4 entry;
layout(location = 1) in uint slot;
layout(location = 2) in uvec3 draw_instance; // kwi_draw_instance in gpu/passes/curve_draws.h

uniform uint default_color;

flat out uvec4 vertex_entry;
flat out vec4 vertex_grid;
#ifdef CAPTURE
flat out ivec2 vertex_origin; // entry and instance. Mesa restarts gl_PrimitiveID inside a draw.
#endif
// With ANY_DEGREE, from the record's control points to homogeneous pixels. Else those four points, projected.
out mat4 vertex_matrix;

const uint BY_LABEL = 0u, BY_SLOT = 2u, COMPLETE = 3u;

void main() {
    bool complete = (draw_instance.y & 3u) == COMPLETE;
    int record = entry_record(entry), instance = int(complete ? slot : draw_instance.x);
    uint numbering = complete ? BY_LABEL : draw_instance.y & 3u;
    uint stroke = (draw_instance.y >> STROKE_SHIFT) + (numbering == BY_LABEL ? entry_stroke(entry) : numbering == BY_SLOT ? slot : 0u);
    uint flags = entry.y & ((1u << STROKE_SHIFT) - 1u) & ~(numbering == BY_LABEL ? 0u : COLORED);
    uint color = numbering != BY_LABEL ? draw_instance.z : entry_has_default_color(entry) ? default_color : entry.z;
    // A cover's bits are no float: even a product with 1 may flush a denormal, or change a NaN.
    uint width = entry_is_guide(entry) ? floatBitsToUint(uintBitsToFloat(entry.w) * instance_guide_scale(instance)) : entry.w;
    vertex_entry = uvec4(entry.x, flags | stroke << STROKE_SHIFT, color, width);

    // A piece was projected on the CPU, in double.
    vec3 anchor = texelFetch(records, record).xyz;
    mat3x4 linear = entry_is_piece(entry) ? mat3x4(1.0) : instance_linear(instance);
    mat4 projection = mat4(linear[0], linear[1], linear[2],
                           entry_is_piece(entry) ? vec4(anchor, 1.0) : instance_anchor(instance, linear, anchor));
#ifdef ANY_DEGREE
    mat4 matrix = projection;
#else
    mat4 matrix;
    for (int i = 0; i < 4; i++) {
        matrix[i] = projection * texelFetch(records, record + 1 + i);
    }
#endif
    vertex_matrix = matrix;
#ifdef FILLS
    const vec4 COVER_GRID = vec4(1.0); // one chord, from corner to corner
#else
    const vec4 COVER_GRID = vec4(0.0);
#endif
    vertex_grid = entry_is_cover(entry) ? COVER_GRID : segment_grid(entry, matrix);
#ifdef CAPTURE
    vertex_origin = ivec2(gl_VertexID, instance);
    vertex_grid *= float(entry_blends(entry)); // the first of two passes makes the same vertices
#endif
}
