#version 410 core
// Gives each sample its colour in a layer of translucent surfaces, to be blended.

uniform sampler2DMS layer_colors;

layout(location = 0) out vec4 premultiplied;

void main() { premultiplied = texelFetch(layer_colors, ivec2(gl_FragCoord.xy), gl_SampleID); }
