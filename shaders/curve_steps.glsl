// Picks a segment's number of equal parameter steps from the error bound, and puts them in groups.
//
// Each line that the tessellator makes stands for a group of up to four steps, which are drawn as one
// rectangle. Small triangles cost more to set up than to fill, and each chord's ends would be filled twice.

uniform float chord_budget; // in pixels
uniform vec2 depth_sag_terms; // kwi_depth_sag_share, and the focal length or 0
uniform int max_level;

const float MOST_DEPTH_STEPS = 32.0; // KWI_MOST_DEPTH_STEPS

const float RECTANGLE_COST = 150.0; // of making one, in pixels filled; measured on llvmpipe

// `matrix` is curve.vert's.
#ifdef ANY_DEGREE
#define DEGREE entry_degree(entry)
#define CONTROL_POINT(i) (matrix * texelFetch(records, entry_record(entry) + 1 + (i)))
#else
#define DEGREE 3
#define CONTROL_POINT(i) matrix[i]
#endif

struct SegmentBound {
    float sag;    // N steps stay within sag / N^2 of the curve
    float radius; // of the control points, about the middle of the chord
    bool in_view;
};

// sag = p (p-1) max(|D2 (w P)| + r |D2 w|) / (8 min w), from docs/accuracy.md. For equal weights that is
// Wang's bound.
SegmentBound segment_bound(uvec4 entry, mat4 matrix) {
    vec4 first = CONTROL_POINT(0), last = CONTROL_POINT(DEGREE);
    vec2 middle = 0.5 * (first.xy / first.w + last.xy / last.w);
    vec2 low = middle, high = middle;
    float radius = 0.0, least_weight = first.w;
    for (int i = 0; i <= DEGREE; i++) {
        vec4 point = CONTROL_POINT(i);
        vec2 pixel = point.xy / point.w;
        low = min(low, pixel);
        high = max(high, pixel);
        radius = max(radius, distance(pixel, middle));
        least_weight = min(least_weight, point.w);
    }
    float most = 0.0;
    vec4 previous = first, current = CONTROL_POINT(1);
    for (int i = 2; i <= DEGREE; i++) {
        vec4 next = CONTROL_POINT(i), second = ((next - current) - (current - previous)) / least_weight;
        most = max(most, length(second.xy - middle * second.w) + radius * abs(second.w));
        previous = current;
        current = next;
    }
    vec2 past_edge = max(low, -high) - half_size;
    return SegmentBound(float(DEGREE * (DEGREE - 1)) * most / 8.0, radius,
                        max(past_edge.x, past_edge.y) <= entry_radius(entry));
}

// The same bound along the line of sight, less what the floats of the depths could account for.
float depth_sag(uvec4 entry, mat4 matrix) {
    vec2 first = CONTROL_POINT(0).zw, last = CONTROL_POINT(DEGREE).zw;
    float middle = 0.5 * (first.x / first.y + last.x / last.y), radius = 0.0, least_weight = first.y;
    vec2 previous = first, current = first, most = vec2(0.0);
    for (int i = 1; i <= DEGREE; i++) {
        vec2 next = CONTROL_POINT(i).zw, second = i > 1 ? (next - current) - (current - previous) : vec2(0.0);
        radius = max(radius, abs(next.x / next.y - middle));
        least_weight = min(least_weight, next.y);
        most = max(most, abs(vec2(second.x - middle * second.y, second.y)));
        previous = current;
        current = next;
    }
    float bend = max((most.x + radius * most.y) / least_weight - 1e-6 * abs(middle), 0.0);
    return float(DEGREE * (DEGREE - 1)) / 8.0 * bend * (depth_sag_terms.y > 0.0 ? depth_sag_terms.y / abs(middle) : 1.0);
}

// n steps of length L and sag e need a rectangle of about (n L + w) by (n^2 e + w), for a stroke w across.
// The cost a step is least near n^3 = (RECTANGLE_COST + w^2) / (2 L e).
int steps_a_group(SegmentBound bound, float steps, float across) {
    float twice_area = 4.0 * bound.radius * bound.sag / (steps * steps * steps);
    bvec3 pays = lessThan(twice_area * vec3(1.5 * 1.5 * 1.5, 2.3 * 2.3 * 2.3, 3.0 * 3.0 * 3.0), vec3(RECTANGLE_COST + across * across));
    return 1 + int(pays.x) + int(pays.y) + int(pays.z);
}

// In integers: a quotient of floats may be 2.5 ulps off, and would round up to a level too many.
int divide_up(int dividend, int divisor) { return (dividend + divisor - 1) / divisor; }

// Isolines, groups in each, steps in a group, and steps in all. Each isoline takes a slice of the parameter
// range, which gives up to max_level^2 groups. The CPU has split whatever needs more.
vec4 segment_grid(uvec4 entry, mat4 matrix) {
    SegmentBound bound = segment_bound(entry, matrix);
    float steps = max(ceil(sqrt(bound.sag / chord_budget)), 1.0);
    if (depth_sag_terms.x > 0.0) {
        steps = max(steps, min(ceil(sqrt(depth_sag(entry, matrix) * depth_sag_terms.x / chord_budget)), MOST_DEPTH_STEPS));
    }
    int groups = divide_up(int(steps), steps_a_group(bound, steps, 2.0 * entry_radius(entry)));
    int lines = divide_up(groups, max_level);
    return vec4(bound.in_view ? lines : 0, divide_up(groups, lines), divide_up(int(steps), groups), steps);
}
