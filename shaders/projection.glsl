// Records, and the image that they are projected to: homogeneous pixels (X, Y, depth, W), measured from its
// middle with y down.

uniform samplerBuffer records;
uniform vec2 half_size;
uniform vec2 depth_range; // that the view's clip planes keep
