#version 410 core
// One rectangle a fill: kwi_fill_rectangle in gpu/passes/fill_atlas.h. It lands among the coverages, or with
// DEPTH on the image.

uniform vec2 atlas_size;

layout(location = 0) in vec4 rectangle; // in the image
layout(location = 1) in vec4 corners;   // among the windings, and among the coverages
layout(location = 2) in vec4 plane;     // of its depth, and its strength
layout(location = 3) in float even_odd;

flat out vec4 fill_corners, fill_plane; // the first: where it lands, and among the windings
flat out vec3 fill_place;               // its corner in the image, and its rule

void main() {
#ifdef DEPTH
    vec2 corner = rectangle.xy;
#else
    vec2 corner = corners.zw;
#endif
    gl_Position = vec4(2.0 * (corner + rectangle.zw * vec2(gl_VertexID & 1, gl_VertexID >> 1)) / atlas_size - 1.0, 0.0, 1.0);
    fill_corners = vec4(corner, corners.xy);
    fill_plane = plane;
    fill_place = vec3(rectangle.xy, even_odd);
}
