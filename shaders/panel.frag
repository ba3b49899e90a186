#version 410 core
// A vertex colour, times the coverage in the font's atlas. Plain shapes read a solid texel of it.

uniform sampler2D atlas;

in vec2 uv;
in vec4 color;

layout(location = 0) out vec4 premultiplied;

void main() {
    premultiplied = vec4(color.rgb, 1.0) * color.a * texture(atlas, uv).r;
}
