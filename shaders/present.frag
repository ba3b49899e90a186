#version 410 core
// Copies the offscreen target to a framebuffer. With COVERAGE, it is the coverage of one stroke.
#include "image_pixel.glsl"

uniform sampler2D offscreen;
uniform vec4 stroke_color, background; // the second is premultiplied

#ifdef DEPTH
#include "host_depth.glsl"
uniform bool solid; // draws the pixels that are at least half covered, or else the rest
#endif

layout(location = 0) out vec4 premultiplied;

void main() {
    premultiplied = texelFetch(offscreen, image_pixel(), 0);
#ifdef COVERAGE
    premultiplied = mix(background, vec4(stroke_color.rgb, 1.0), stroke_color.a * premultiplied.r);
#endif
#ifdef DEPTH
    gl_FragDepth = host_depth(image_pixel());
    if (premultiplied.a == 0.0 || (premultiplied.a >= 0.5) != solid || gl_FragDepth < 0.0) {
        discard;
    }
#endif
}
