// Blends one stroke, from its coverage, over a premultiplied colour.

uniform sampler2D offscreen;
uniform vec4 stroke_color;

vec4 stroke_over(vec4 under, ivec2 pixel) {
    return mix(under, vec4(stroke_color.rgb, 1.0), stroke_color.a * texelFetch(offscreen, pixel, 0).r);
}
