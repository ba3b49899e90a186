// A pixel's place beside the chord that the geometry shader has put a rectangle around.

flat in vec4 chord;
flat in uvec4 chord_entry;
flat in vec2 chord_depths;

// How far inside the stroke the pixel is. `along` gets the place of the chord's nearest point, from 0 to 1.
float closeness_to_chord(out float along) {
    vec2 offset = gl_FragCoord.xy - chord.xy;
    along = clamp(dot(offset, chord.zw) / max(dot(chord.zw, chord.zw), 1e-20), 0.0, 1.0);
    return entry_radius(chord_entry) - length(offset - along * chord.zw);
}
