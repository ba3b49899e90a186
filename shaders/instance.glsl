// An instance's record, as cpu/tessellate/instance.h lays it out.
uniform samplerBuffer instances;

vec4 instance_texel(int instance, int number) { return texelFetch(instances, 10 * instance + number); }

// From offsets in record space to homogeneous pixels.
mat3x4 instance_linear(int instance) {
    return mat3x4(instance_texel(instance, 0), instance_texel(instance, 1), instance_texel(instance, 2));
}

// Where an anchor lands. cpu/tessellate/relative_projection.h explains the form.
vec4 instance_anchor(int instance, mat3x4 linear, vec3 anchor) {
    precise vec3 offset = (anchor - instance_texel(instance, 4).xyz) - instance_texel(instance, 5).xyz;
    precise vec4 projected = linear * offset + instance_texel(instance, 3);
    return projected;
}

// Its columns take a normal, on their left, to the eye's axes.
mat3 instance_normal_axes(int instance) {
    return mat3(instance_texel(instance, 6).xyz, instance_texel(instance, 7).xyz, instance_texel(instance, 8).xyz);
}

float instance_guide_scale(int instance) { return instance_texel(instance, 9).x; }

bool instance_recolors(int instance) { return instance_texel(instance, 4).w > 0.0; }

vec4 instance_color(int instance) {
    return vec4(instance_texel(instance, 6).w, instance_texel(instance, 7).w, instance_texel(instance, 8).w,
                instance_texel(instance, 5).w) / 255.0;
}
