// Depth peeling: which of a translucent fragment's samples may be in the next layer.
#include "surface_depths.glsl"

uniform sampler2DMS layer_depths; // of the layer before
uniform bool has_layers;
uniform float layer_gap; // KWI_LAYER_GAP

in vec2 homogeneous_depth; // and W

// One bit a sample. A surface that is no further than rounding from the layer before is that layer, and one that is
// as near to an opaque surface lies on it.
int unpeeled_samples() {
    mat2x4 at = transpose(mat4x2(interpolateAtSample(homogeneous_depth, 0), interpolateAtSample(homogeneous_depth, 1),
                                 interpolateAtSample(homogeneous_depth, 2), interpolateAtSample(homogeneous_depth, 3)));
    vec4 depths = at[0] / at[1];
    float slope = abs(depths.x - depths.w) + abs(depths.y - depths.z);
    int bits = 0;
    for (int i = 0; i < 4; i++) {
        float gap = layer_gap * (depth_of_pixel(depths[i]) + slope) + 2e-6 * abs(depths[i]) + depth_rounding;
        bool is_new = !has_layers || depths[i] - gap > depth_in(layer_depths, gl_FragCoord.xy, i);
        bits |= int(is_new && depths[i] - gap < surface_depth(gl_FragCoord.xy, i)) << i;
    }
    return bits;
}
