// Reads the depths of the surfaces that have been drawn.

uniform sampler2DMS surface_depths;
uniform vec3 stored_to_depth; // a factor, a shift, and the stored value where there is no surface
uniform float focal_length;   // 0 without perspective
uniform float depth_bias;     // in pixels
uniform float depth_rounding; // of the stored depths, where that does not go with the depth

float depth_in(sampler2DMS depths, vec2 pixel, int number) {
    ivec2 inside = clamp(ivec2(pixel), ivec2(0), textureSize(depths) - 1);
    float stored = texelFetch(depths, inside, number).x;
    return stored == stored_to_depth.z ? 1e37 : stored * stored_to_depth.x + stored_to_depth.y;
}

// Of the opaque surfaces.
float surface_depth(vec2 pixel, int number) { return depth_in(surface_depths, pixel, number); }

// The length of a pixel, as a difference of depths.
float depth_of_pixel(float depth) { return focal_length > 0.0 ? abs(depth) / focal_length : 1.0; }

// How far apart two depths of one and the same surface may be.
float depth_slack(float depth) { return depth_bias * depth_of_pixel(depth) + 1e-6 * abs(depth); }
