// What the geometry shader tells the fragments of a rectangle about the four chords in it, one component a
// chord. CHORDS is `flat out` or `flat in`.

CHORDS uvec4 chords_entry;
CHORDS mat2x4 chords_x, chords_y; // their starts in window coordinates, and the way to their ends
CHORDS mat2x4 chords_depths;      // at their starts and at their ends
#ifdef COLORS
CHORDS mat2x4 chords_parameter, chords_inverse_w; // t/W and 1/W there, which are linear across the image
#endif
