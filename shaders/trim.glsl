// Decides, for each of a pixel's four samples, whether the trim loops keep it. cpu/tessellate/surfaces/trim_grid.h has
// the layout of the texels.

const float TRIM_BORDER = 2e-6; // loops that are nearer the patch's border than this were left out

// 1 for each sample whose ray toward +u crosses the rising quadratic arc.
vec4 crossings(vec4 u, vec4 v, vec2 start, vec2 middle, vec2 end) {
    vec2 way = middle - start, bend = end - middle - way;
    vec4 rise = v - start.y;
    vec4 t = min(rise / (way.y + sqrt(max(way.y * way.y + bend.y * rise, 1e-30))), 1.0);
    vec4 crossing = start.x + t * (2.0 * way.x + t * bend.x);
    return step(start.y, v) * vec4(lessThan(v, vec4(end.y))) * vec4(greaterThan(crossing, u));
}

// One bit a sample. The input `place` itself may have been taken anywhere in the pixel. Outside the triangle
// it can be anything, but those samples are not covered. llvmpipe corrects for perspective at the pixel's
// centre whichever sample is asked for, and dividing by the interpolated 1 undoes that.
int kept_samples(int grid, int side) {
    mat3x4 at = transpose(mat4x3(interpolateAtSample(place, 0), interpolateAtSample(place, 1),
                                 interpolateAtSample(place, 2), interpolateAtSample(place, 3)));
    vec4 u = clamp(at[0] / at[2], TRIM_BORDER, 1.0 - TRIM_BORDER);
    vec4 v = clamp(at[1] / at[2], TRIM_BORDER, 1.0 - TRIM_BORDER);
    ivec4 cells = clamp(ivec4(v * float(side)) * side + ivec4(u * float(side)), 0, side * side - 1);
    vec4 count = vec4(0.0);
    // Each round takes all the samples in one cell. Most pixels lie in a single cell.
    for (int cell = cells.x; cell >= 0; cell = max(max(cells.x, cells.y), max(cells.z, cells.w))) {
        vec4 headers = texelFetch(records, grid + cell / 2);
        ivec2 header = ivec2(cell % 2 == 0 ? headers.xy : headers.zw);
        vec4 crossed = vec4(header.y & 1);
        for (int arc = grid + header.x; arc < grid + header.x + (header.y & ~1); arc += 2) {
            vec4 first = texelFetch(records, arc);
            crossed += crossings(u, v, first.xy, first.zw, texelFetch(records, arc + 1).xy);
        }
        ivec4 here = ivec4(equal(cells, ivec4(cell)));
        count += crossed * vec4(here);
        cells -= here * (cell + 1);
    }
    ivec4 bits = (ivec4(count) & 1) << ivec4(0, 1, 2, 3);
    return bits.x | bits.y | bits.z | bits.w;
}
