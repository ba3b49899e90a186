#version 410 core
// Takes coverage from the distance to the chord, and lets a stroke cover each pixel once.
#include "curve_entry.glsl"
#include "projection.glsl"
#include "bernstein.glsl"
#include "chord.glsl"

uniform vec4 stroke_color;

#ifdef COLORS
flat in vec4 chord_parameters;
#endif
#ifdef OCCLUSION
#include "occlusion.glsl"
#endif

layout(location = 0) out vec4 premultiplied;

// The depth test is GREATER on (stroke, rank, pass). The first pass blends nothing and leaves the
// best rank; in the second, the first fragment of that rank passes and shuts out the others. Floats
// sort as their bits do, and 2^29 of them lie between this one and 1.
const uint LOWEST_KEY = 0x1f800000u;

float depth_key(float rank) {
    uint key = (entry_stroke(chord_entry) << 11) | (uint(rank * 1023.0) << 1) | entry_pass(chord_entry);
    return uintBitsToFloat(LOWEST_KEY + key);
}

void main() {
    float along, closeness = closeness_to_chord(along);
#ifndef COVERAGE
    if (closeness <= 0.0) {
        discard;
    }
#endif
    float coverage = min(closeness, 1.0) * min(entry_width(chord_entry), 1.0), shown = 1.0;
#ifdef OCCLUSION
    shown = share_in_view(chord.xy + along * chord.zw, mix(chord_depths.x, chord_depths.y, along));
    if (shown == 0.0) {
        discard;
    }
    coverage *= shown;
#endif
#ifdef COVERAGE
    premultiplied = vec4(coverage);
#else
    float rank = coverage;
    vec4 color = entry_has_default_color(chord_entry) ? stroke_color : entry_color(chord_entry);
#ifdef COLORS
    if (entry_is_colored(chord_entry)) {
        vec2 parameter = mix(chord_parameters.xy, chord_parameters.zw, along);
        float t = clamp(parameter.x / parameter.y, 0.0, 1.0);
        int degree = entry_degree(chord_entry), first = entry_record(chord_entry) + degree + 2;
        float weight = bezier_of_texels(first + 1, 2, degree, 1.0 - t, t).x;
        color = clamp(bezier_of_texels(first, 2, degree, 1.0 - t, t) / weight, 0.0, 1.0);
        rank = shown * closeness / entry_radius(chord_entry); // the nearest point gives the colour
    }
#endif
    gl_FragDepth = depth_key(rank);
    premultiplied = vec4(color.rgb, 1.0) * (color.a * coverage * float(entry_pass(chord_entry)));
#endif
}
