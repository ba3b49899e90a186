#version 410 core
// Takes coverage from the distance to the nearest chord, and blends each pixel of a stroke once. Of a stroke's
// fragments in one pixel, the first of the highest rank counts. gpu/passes/curve_draws.h has the three methods.
#if defined(FETCH) && defined(INTERLOCK)
#extension GL_ARB_fragment_shader_interlock : require // gpu/gl/programs.c makes the version 450
#elif defined(FETCH)
#extension GL_EXT_shader_framebuffer_fetch : require
#endif
#include "curve_entry.glsl"
#include "projection.glsl"
#include "bernstein.glsl"
#include "chord.glsl"
#ifdef OCCLUSION
#include "occlusion.glsl"
#endif

struct Fragment {
    float coverage;
    float rank; // from 0 to 1: the coverage, or the nearness where the nearest point gives the colour
    vec4 color;
};

#ifdef COLORS
vec4 color_at(float t) {
    int degree = entry_degree(chords_entry), first = entry_record(chords_entry) + degree + 2;
    float weight = bezier_of_texels(first + 1, 2, degree, 1.0 - t, t).x;
    return clamp(bezier_of_texels(first, 2, degree, 1.0 - t, t) / weight, 0.0, 1.0);
}
#endif

Fragment shade() {
    float radius = entry_radius(chords_entry), fade = min(entry_width(chords_entry), 1.0);
    vec4 along, squares = squared_distances(along), color = entry_color(chords_entry);
#if defined(OCCLUSION) || defined(COLORS)
    vec4 distances = sqrt(squares), coverages = clamp(radius - distances, 0.0, 1.0) * fade, ranks = coverages;
#ifdef COLORS
    ranks = entry_is_colored(chords_entry) ? max(1.0 - distances / radius, 0.0) : ranks;
#endif
#ifdef OCCLUSION
    vec4 shares = most_of(ranks) > 0.0 ? shares_in_view(ranks, along, distances) : vec4(0.0);
    coverages *= shares;
    ranks *= shares;
#endif
#ifdef COLORS
    vec4 chord = first_greatest(ranks);
    if (entry_is_colored(chords_entry)) {
        color = color_at(clamp(dot(chord, mix(chords_parameter[0], chords_parameter[1], along)) /
                               dot(chord, mix(chords_inverse_w[0], chords_inverse_w[1], along)), 0.0, 1.0));
    }
    return Fragment(dot(chord, coverages), most_of(ranks), color);
#else
    return Fragment(most_of(coverages), most_of(ranks), color);
#endif
#else
    float coverage = clamp(radius - sqrt(least_of(squares)), 0.0, 1.0) * fade;
    return Fragment(coverage, coverage, color);
#endif
}

#ifdef FILLS
uniform sampler2D fill_atlas;

Fragment shade_any() {
    if (entry_is_cover(chords_entry)) {
        float coverage = min(texelFetch(fill_atlas, ivec2(gl_FragCoord.xy) + entry_way_to_atlas(chords_entry), 0).x, 1.0);
        coverage *= step(0.001, coverage); // less is the rounding of sums that cancel
        return Fragment(coverage, coverage, entry_color(chords_entry));
    }
    return shade();
}

bool replaces() { return entry_is_mask(chords_entry); }
#else
Fragment shade_any() { return shade(); }
bool replaces() { return false; }
#endif

// A pixel goes by `share_of` toward the premultiplied `ink_of`.
vec4 ink_of(Fragment fragment) { return vec4(fragment.color.rgb, replaces() ? fragment.color.a : 1.0); }
float share_of(Fragment fragment) { return (replaces() ? 1.0 : fragment.color.a) * fragment.coverage; }

// Keys sort by stroke and then by rank, which has 10 bits.
uint key_of(Fragment fragment) { return entry_stroke(chords_entry) << 10 | uint(fragment.rank * 1023.0); }

#if defined(COVERAGE)
layout(location = 0) out vec4 coverage;

void main() { coverage = vec4(shade_any().coverage); }

#elif defined(FETCH)
// `top` is the key of the pixel's latest stroke, and the colour under that. False if the fragment doesn't count.
bool blend_once(Fragment fragment, inout vec4 color, inout uvec2 top) {
    uint key = key_of(fragment) + 1024u; // no stroke has the number of a cleared pixel
    bool counts = fragment.coverage > 0.0 && key > top.x;
    top = uvec2(key, key >> 10 == top.x >> 10 ? top.y : packUnorm4x8(color));
    color = mix(unpackUnorm4x8(top.y), ink_of(fragment), share_of(fragment));
    return counts;
}

#ifdef INTERLOCK
layout(pixel_interlock_ordered) in;
layout(rgba8) coherent uniform image2D color_image;
layout(rg32ui) coherent uniform uimage2D top_stroke_image;

void main() {
    Fragment fragment = shade_any();
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    beginInvocationInterlockARB();
    vec4 color = imageLoad(color_image, pixel);
    uvec2 top = imageLoad(top_stroke_image, pixel).xy;
    if (blend_once(fragment, color, top)) {
        imageStore(color_image, pixel, color);
        imageStore(top_stroke_image, pixel, uvec4(top, 0u, 0u));
    }
    endInvocationInterlockARB();
}
#else
layout(location = 0) inout vec4 premultiplied;
layout(location = 1) inout uvec2 top_stroke;

void main() {
    if (!blend_once(shade_any(), premultiplied, top_stroke)) {
        discard;
    }
}
#endif

#else
layout(location = 0) out vec4 premultiplied;

#ifdef FILLS
layout(location = 0, index = 1) out vec4 erased;
#endif

// The depth test is GREATER on (key, pass). Floats sort as their bits do, and 2^29 lie between this one and 1.
const uint LOWEST_DEPTH = 0x1f800000u;

void main() {
    Fragment fragment = shade_any();
    if (fragment.coverage == 0.0) {
        discard;
    }
    uint blends = entry_blends(chords_entry);
    gl_FragDepth = uintBitsToFloat(LOWEST_DEPTH + (key_of(fragment) << 1 | blends));
    premultiplied = ink_of(fragment) * (share_of(fragment) * float(blends));
#ifdef FILLS
    erased = vec4(share_of(fragment) * float(blends));
#endif
}
#endif
