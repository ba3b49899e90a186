#version 410 core
// The first patch zigzags over the left pixel of two, and the last over the right. The rest lie off to the
// left, so that no line between wrong vertices crosses the right pixel.

layout(isolines, equal_spacing) in;

uniform int last_patch;

patch in int patch_number;

void main() {
    float x = patch_number == 0 ? -0.5 : patch_number == last_patch ? 0.5 : -9.0;
    gl_Position = vec4(x, mod(round(gl_TessCoord.x * 64.0), 2.0) * 2.0 - 1.0, 0.0, 1.0);
}
