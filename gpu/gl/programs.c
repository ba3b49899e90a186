#include "gpu/gl/programs.h"

#include "gpu/gl/state.h"

#include <stdio.h>
#include <string.h>

/* CMake makes these from shaders/. */
extern const char kwi_curve_vert[], kwi_curve_tesc[], kwi_curve_tese[], kwi_curve_geom[],
    kwi_curve_capture_geom[], kwi_curve_frag[], kwi_curve_depth_frag[], kwi_surface_vert[],
    kwi_surface_tesc[], kwi_surface_tese[], kwi_surface_frag[], kwi_screen_vert[], kwi_layer_frag[],
    kwi_resolve_frag[], kwi_present_frag[];

extern const char kwi_probe_vert[], kwi_probe_tesc[], kwi_probe_tese[], kwi_probe_frag[];

extern const char kwi_outline_vert[], kwi_outline_tesc[], kwi_outline_tese[], kwi_outline_geom[],
    kwi_outline_frag[], kwi_fill_vert[], kwi_fill_frag[];

static const GLenum stage_types[] = {GL_VERTEX_SHADER, GL_TESS_CONTROL_SHADER,
                                     GL_TESS_EVALUATION_SHADER, GL_GEOMETRY_SHADER,
                                     GL_FRAGMENT_SHADER};

typedef struct recipe {
    const char *name;
    const char *stages[KWI_COUNT_OF(stage_types)];
    const char *defines[KWI_MOST_DEFINES];
    bool captures; /* point_position and point_origin, by transform feedback */
} recipe;

static const recipe recipes[KWI_PROGRAM_KINDS] = {
    [KWI_PROGRAM_PROBE] = {"probe",
                           {kwi_probe_vert, kwi_probe_tesc, kwi_probe_tese, NULL, kwi_probe_frag},
                           {0},
                           false},
    [KWI_PROGRAM_CURVE] = {"curve",
                           {kwi_curve_vert, kwi_curve_tesc, kwi_curve_tese, kwi_curve_geom,
                            kwi_curve_frag},
                           {"ANY_DEGREE", "COLORS", "OCCLUSION", "COVERAGE", "FETCH", "FILLS",
                            "VEILED"},
                           false},
    [KWI_PROGRAM_CURVE_CAPTURE] = {"curve capture",
                                   {kwi_curve_vert, kwi_curve_tesc, kwi_curve_tese,
                                    kwi_curve_capture_geom},
                                   {"ANY_DEGREE"},
                                   true},
    [KWI_PROGRAM_CURVE_DEPTH] = {"curve depth",
                                 {kwi_curve_vert, kwi_curve_tesc, kwi_curve_tese, kwi_curve_geom,
                                  kwi_curve_depth_frag},
                                 {"ANY_DEGREE"},
                                 false},
    [KWI_PROGRAM_OUTLINE] = {"outline",
                             {kwi_outline_vert, kwi_outline_tesc, kwi_outline_tese,
                              kwi_outline_geom, kwi_outline_frag},
                             {0},
                             false},
    [KWI_PROGRAM_OUTLINE_CAPTURE] = {"outline capture",
                                     {kwi_outline_vert, kwi_outline_tesc, kwi_outline_tese,
                                      kwi_curve_capture_geom},
                                     {0},
                                     true},
    [KWI_PROGRAM_FILL] = {"fill",
                          {[0] = kwi_fill_vert, [4] = kwi_fill_frag},
                          {"OCCLUSION", "DEPTH", "VEILED"},
                          false},
    [KWI_PROGRAM_SURFACE] = {"surface",
                             {kwi_surface_vert, kwi_surface_tesc, kwi_surface_tese, NULL,
                              kwi_surface_frag},
                             {"ANY_DEGREE", "PIECE", "TRIMMED", "ATTRIBUTES", "MESH", "LIGHTS",
                              "CUT", "TRANSLUCENT"},
                             false},
    [KWI_PROGRAM_SURFACE_CAPTURE] = {"surface capture",
                                     {kwi_surface_vert, kwi_surface_tesc, kwi_surface_tese},
                                     {"ANY_DEGREE", "PIECE"},
                                     true},
    [KWI_PROGRAM_LAYER] = {"layer", {[0] = kwi_screen_vert, [4] = kwi_layer_frag}, {0}, false},
    [KWI_PROGRAM_RESOLVE] = {"resolve",
                             {[0] = kwi_screen_vert, [4] = kwi_resolve_frag},
                             {"SEAL", "STROKE", "VEILED"},
                             false},
    [KWI_PROGRAM_PRESENT] = {"present",
                             {[0] = kwi_screen_vert, [4] = kwi_present_frag},
                             {"STROKE", "DEPTH", "PICTURE"},
                             false},
};

static const char *const sampler_names[KWI_UNIT_COUNT] = {
    [KWI_UNIT_RECORDS] = "records",           [KWI_UNIT_INSTANCES] = "instances",
    [KWI_UNIT_OFFSCREEN] = "offscreen",       [KWI_UNIT_COLORS] = "surface_colors",
    [KWI_UNIT_DEPTHS] = "surface_depths",     [KWI_UNIT_PICTURE] = "picture",
    [KWI_UNIT_LAYER_COLORS] = "layer_colors", [KWI_UNIT_LAYER_DEPTHS] = "layer_depths",
    [KWI_UNIT_FILL_ATLAS] = "fill_atlas",     [KWI_UNIT_STROKE_DEPTHS] = "stroke_depths"};

/* The #defines go after the first line, which must be the #version. A program that takes the
 * interlock gets the version in which every compiler has it. */
static kw_status attach_stage(GLuint program, const recipe *plan, size_t stage, const char *defines,
                              kw_error *error) {
    const char *source = plan->stages[stage], *rest = source + strcspn(source, "\n") + 1;
    const GLuint shader = glCreateShader(stage_types[stage]);
    const bool locks = strstr(defines, "#define INTERLOCK\n") && strstr(defines, "#define FETCH\n");
    glShaderSource(shader, 3,
                   (const char *[]){locks ? "#version 450 core\n" : source, defines, rest},
                   (const GLint[]){locks ? -1 : (GLint)(rest - source), -1, -1});
    glCompileShader(shader);
    GLint compiled = 0;
    char log[512] = "";
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    glAttachShader(program, shader);
    glDeleteShader(shader);
    return compiled ? KW_OK
                    : KWI_FAIL(error, KW_ERROR_OPENGL,
                               "the driver cannot compile the %s shader: %s", plan->name, log);
}

static kw_status link_program(GLuint program, const recipe *plan, unsigned variant,
                              const kwi_programs *programs, kw_error *error) {
    char defines[256];
    int length =
        snprintf(defines, sizeof defines, "%s%s", plan->captures ? "#define CAPTURE\n" : "",
                 programs->interlocks ? "#define INTERLOCK\n" : "");
    if (plan == &recipes[KWI_PROGRAM_CURVE]) {
        length += snprintf(defines + length, sizeof defines - (size_t)length,
                           "#define SAMPLE_PLACES uvec2(%uu, %uu)\n", programs->sample_places[0],
                           programs->sample_places[1]);
    }
    for (unsigned bit = 0; bit < KWI_MOST_DEFINES; bit++) {
        if (variant >> bit & 1U) {
            length += snprintf(defines + length, sizeof defines - (size_t)length, "#define %s\n",
                               plan->defines[bit]);
        }
    }
    for (size_t stage = 0; stage < KWI_COUNT_OF(stage_types); stage++) {
        if (plan->stages[stage]) {
            KWI_TRY(attach_stage(program, plan, stage, defines, error));
        }
    }
    if (plan->captures) {
        glTransformFeedbackVaryings(program, 2, (const char *[]){"point_position", "point_origin"},
                                    GL_INTERLEAVED_ATTRIBS);
    }
    glLinkProgram(program);
    GLint linked = 0;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked) {
        char log[512] = "";
        glGetProgramInfoLog(program, sizeof log, NULL, log);
        return KWI_FAIL(error, KW_ERROR_OPENGL, "the driver cannot link the %s shaders: %s",
                        plan->name, log);
    }
    for (GLint unit = 0; unit < KWI_UNIT_COUNT; unit++) {
        glProgramUniform1i(program, glGetUniformLocation(program, sampler_names[unit]), unit);
    }
    glProgramUniform1i(program, glGetUniformLocation(program, "color_image"), KWI_IMAGE_COLOR);
    glProgramUniform1i(program, glGetUniformLocation(program, "top_stroke_image"),
                       KWI_IMAGE_TOP_STROKE);
    return KW_OK;
}

kw_status kwi_programs_use(kwi_programs *programs, kwi_program_kind kind, unsigned variant,
                           GLuint *program, kw_error *error) {
    GLuint *slot = &programs->linked[kind][variant];
    if (!*slot) {
        const GLuint made = glCreateProgram();
        const kw_status status = link_program(made, &recipes[kind], variant, programs, error);
        if (status != KW_OK) {
            glDeleteProgram(made);
            return status;
        }
        *slot = made;
    }
    *program = *slot;
    glUseProgram(*program);
    return KW_OK;
}

void kwi_programs_free(kwi_programs *programs) {
    for (size_t kind = 0; kind < KWI_PROGRAM_KINDS; kind++) {
        for (size_t variant = 0; variant < KWI_COUNT_OF(programs->linked[kind]); variant++) {
            if (programs->linked[kind][variant]) {
                glDeleteProgram(programs->linked[kind][variant]);
            }
        }
    }
}

void kwi_set_float(GLuint program, const char *name, double value) {
    glUniform1f(glGetUniformLocation(program, name), kwi_to_float(value));
}

void kwi_set_color(GLuint program, const char *name, kw_color color) {
    glUniform4f(glGetUniformLocation(program, name), (GLfloat)color.r / 255, (GLfloat)color.g / 255,
                (GLfloat)color.b / 255, (GLfloat)color.a / 255);
}
