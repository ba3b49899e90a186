// The light on a surface. `n` is its unit normal, in the eye's axes and on the eye's side. A triangle with no area in
// floats can still cover a sample, with a NaN normal; max() drops that.

#ifdef LIGHTS
const int DIRECTION = 0, HALFWAY = 1, DIFFUSE = 2, SPECULAR = 3;
uniform mat4x3 lights[8]; // with those columns, as cpu/scene/lighting.h has them
uniform int light_count;
uniform vec4 ambient;  // and the sky
uniform vec4 material; // the specular colour, and the shininess

vec3 lit(vec3 color, vec3 n) {
    vec3 light = ambient.rgb + ambient.w * max(n.y, -1.0), shine = vec3(0.0);
    for (int i = 0; i < light_count; i++) {
        light += lights[i][DIFFUSE] * max(dot(n, lights[i][DIRECTION]), 0.0);
        shine += lights[i][SPECULAR] * pow(max(dot(n, lights[i][HALFWAY]), 1e-6), material.w);
    }
    return min(color * light + material.rgb * shine, 1.0);
}

#else
// The same for the default lights and material, whose constants the compiler can fold.
const vec3 KEY = normalize(vec3(-0.35, 0.55, 0.76)), FILL = normalize(vec3(0.7, -0.2, 0.68));
const vec3 HALF_WAY = normalize(KEY + vec3(0.0, 0.0, 1.0));

vec3 lit(vec3 color, vec3 n) {
    float light = 0.30 + 0.10 * max(n.y, -1.0) + 0.52 * max(dot(n, KEY), 0.0) + 0.20 * max(dot(n, FILL), 0.0);
    float shine = max(dot(n, HALF_WAY), 0.0);
    for (int squaring = 0; squaring < 5; squaring++) {
        shine *= shine;
    }
    return min(color * light + 41.0 / 255.0 * shine, 1.0);
}
#endif
