// The depth that the host's own pipeline would give the nearest spline in a pixel.

#include "surface_depths.glsl"

uniform sampler2D stroke_depths;
uniform sampler2DMS layer_depths;
uniform bool has_surfaces, has_layers;
uniform vec2 depth_to_window; // a factor and a shift, to the range from 0 to 1
uniform vec2 window_range;

// Negative if the host's planes clip it.
float host_depth(ivec2 pixel) {
    float depth = texelFetch(stroke_depths, pixel, 0).x;
    for (int i = 0; has_surfaces && i < 4; i++) {
        depth = min(depth, surface_depth(vec2(pixel), i));
    }
    for (int i = has_layers && depth == 1e37 ? 0 : 4; i < 4; i++) { // what is behind a translucent surface counts first
        depth = min(depth, depth_in(layer_depths, vec2(pixel), i));
    }
    float share =  depth * depth_to_window.x + depth_to_window.y;
    return share >= 0.0 && share <= 1.0 ? mix(window_range.x, window_range.y, share) : -1.0;
}
