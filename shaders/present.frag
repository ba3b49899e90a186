#version 410 core
// Copies the offscreen target's PICTURE to a framebuffer, or else the background, with or without a STROKE.
#include "image_pixel.glsl"
#include "stroke_over.glsl"

uniform vec4 background; // premultiplied

#ifdef DEPTH
#include "host_depth.glsl"
uniform bool solid; // draws the pixels that are at least half covered, or else the rest
#endif

layout(location = 0) out vec4 premultiplied;

void main() {
#if defined(PICTURE)
    premultiplied = texelFetch(offscreen, image_pixel(), 0);
#elif defined(STROKE)
    premultiplied = stroke_over(background, image_pixel());
#else
    premultiplied = background;
#endif
#ifdef DEPTH
    gl_FragDepth = host_depth(image_pixel());
    if (premultiplied.a == 0.0 || (premultiplied.a >= 0.5) != solid || gl_FragDepth < 0.0) {
        discard;
    }
#endif
}
