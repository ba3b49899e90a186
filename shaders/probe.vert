#version 410 core
// The probe of gpu/gl/vertex_probe.h. One vertex a patch.

flat out int vertex_number;

void main() { vertex_number = gl_VertexID; }
