#version 410 core

layout(isolines, equal_spacing) in;

patch in int patch_number;

out vec4 point_position;
flat out ivec4 point_origin;

void main() {
    gl_Position = point_position = vec4(gl_TessCoord, 1.0);
    point_origin = ivec4(patch_number);
}
