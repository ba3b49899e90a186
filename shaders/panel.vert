#version 410 core
// The triangles of the viewer's panels.

uniform vec2 screen; // in pixels

layout(location = 0) in vec2 position; // in pixels from the top left corner
layout(location = 1) in vec2 atlas_position;
layout(location = 2) in vec4 straight_color;

out vec2 uv;
out vec4 color;

void main() {
    uv = atlas_position;
    color = straight_color;
    gl_Position = vec4((position / screen * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}
