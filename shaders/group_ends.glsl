// For a geometry shader whose lines are groups of four chords.

in float group_first_step[];

// A value at the starts of the chords, and at their ends, from the line's two vertices. One has the group and
// the other the next group, and the tessellator may give them in either order.
mat2x4 at_ends(vec4 one, vec4 other) {
    bool in_order = group_first_step[0] <= group_first_step[1];
    vec4 group = in_order ? one : other;
    return mat2x4(group, vec4(group.yzw, in_order ? other.x : one.x));
}
