// Across the four components of a vector, each of which stands for a chord or a sample.

float least_of(vec4 v) { return min(min(v.x, v.y), min(v.z, v.w)); }
float most_of(vec4 v) { return max(max(v.x, v.y), max(v.z, v.w)); }

// 1 in the first component that is greatest, and 0 in the others. A dot product then selects.
vec4 first_greatest(vec4 v) {
    vec4 before = vec4(-1e37, v.x, max(v.x, v.y), max(max(v.x, v.y), v.z));
    return vec4(equal(v, vec4(most_of(v)))) * vec4(greaterThan(v, before));
}
