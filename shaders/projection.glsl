// From records to homogeneous pixels (X, Y, depth, W), measured from the middle of the image with
// y down. cpu/tessellate/relative_projection.h explains the form.

uniform samplerBuffer records;
uniform mat3x4 projection_linear;
uniform vec4 projection_base;
uniform vec3 center_high, center_low;
uniform vec2 half_size;
uniform vec2 depth_range;

// A piece was projected on the CPU, in double.
vec4 project_anchor(vec3 anchor, bool piece) {
    precise vec3 offset = (anchor - center_high) - center_low;
    return piece ? vec4(anchor, 1.0) : projection_linear * offset + projection_base;
}

vec4 project_offset(vec4 offset, vec4 anchor, bool piece) {
    return (piece ? vec4(offset.xyz, 0.0) : projection_linear * offset.xyz) + anchor * offset.w;
}
