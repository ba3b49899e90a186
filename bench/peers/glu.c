/* GLU's NURBS renderer. Its tolerances are not the errors that it makes, so those are read from
 * GL's feedback buffer. */
#include "bench/match.h"
#include "bench/peers/feedback.h"
#include "bench/peers/peers.h"

#include <GL/glu.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    FEEDBACK_SIZE = 1 << 24
};

typedef struct method {
    const char *name;
    GLenum code;
    double loosest; /* for DOMAIN_DISTANCE, the length of a step in the parameter */
} method;

static const method methods[] = {{"parametric error", GLU_PARAMETRIC_ERROR, 8},
                                 {"path length", GLU_PATH_LENGTH, 32},
                                 {"domain distance", GLU_DOMAIN_DISTANCE, 0.05}};

typedef struct choice {
    const method *sampling;
    double setting;
    bool callbacks; /* GLU evaluates, in place of GL's evaluators */
} choice;

struct glu_peer {
    const kw_scene *scene;
    const ours *like;
    const kw_surface *surface;
    GLUnurbs *nurbs;
    size_t count, point_count; /* of splines; and of points in each, or along a side */
    float *points, *knots;     /* all the splines have the same knots */
    kw_color *colors;          /* or NULL for black */
    float *feedback;
    choice chosen;
};

static void narrow(float *to, const double *from, size_t count) {
    for (size_t i = 0; i < count; i++) {
        to[i] = (float)from[i];
    }
}

static void take_knots(glu_peer *self, size_t point_count, const double *knots) {
    self->point_count = point_count;
    self->knots = allocate(point_count + 4, sizeof *self->knots);
    narrow(self->knots, knots, point_count + 4);
}

static void take_curves(glu_peer *self) {
    kw_curve_desc desc = KW_CURVE_DESC_INIT;
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    kw_curve_describe(kw_scene_curve(self->scene, 0), &desc);
    kw_scene_curve_style(self->scene, 0, &style);
    take_knots(self, desc.point_count, desc.knots.values);
    self->count = kw_scene_curve_count(self->scene);
    self->points = allocate(self->count * 3 * self->point_count, sizeof *self->points);
    self->colors = style.has_color ? allocate(self->count, sizeof *self->colors) : NULL;
    for (size_t i = 0; i < self->count; i++) {
        kw_curve_describe(kw_scene_curve(self->scene, i), &desc);
        narrow(self->points + i * 3 * self->point_count, desc.points, 3 * self->point_count);
        if (self->colors) {
            kw_scene_curve_style(self->scene, i, &style);
            self->colors[i] = style.color;
        }
    }
}

static void take_surface(glu_peer *self) {
    kw_surface_desc desc = KW_SURFACE_DESC_INIT;
    kw_surface_style style = KW_SURFACE_STYLE_INIT;
    kw_surface_describe(self->surface, &desc);
    kw_scene_surface_style(self->scene, 0, &style);
    take_knots(self, desc.point_count[KW_U], desc.knots[KW_U].values);
    const size_t values = 3 * self->point_count * self->point_count;
    self->count = 1;
    self->points = allocate(values, sizeof *self->points);
    narrow(self->points, desc.points, values);
    self->colors = allocate(1, sizeof *self->colors);
    self->colors[0] = style.color;
}

static void on_error(GLenum code) {
    give_up("GLU: %s", (const char *)gluErrorString(code));
}

/* Starts from a new object, since one that has used domain distance keeps to it for surfaces. */
static void apply(glu_peer *self, choice chosen) {
    gluDeleteNurbsRenderer(self->nurbs);
    self->nurbs = gluNewNurbsRenderer();
    gluNurbsProperty(self->nurbs, GLU_AUTO_LOAD_MATRIX, GL_FALSE);
    gluNurbsCallback(self->nurbs, GLU_NURBS_ERROR, (_GLUfuncptr)on_error);
    gluNurbsCallback(self->nurbs, GLU_NURBS_BEGIN, (_GLUfuncptr)glBegin);
    gluNurbsCallback(self->nurbs, GLU_NURBS_VERTEX, (_GLUfuncptr)glVertex3fv);
    gluNurbsCallback(self->nurbs, GLU_NURBS_NORMAL, (_GLUfuncptr)glNormal3fv);
    gluNurbsCallback(self->nurbs, GLU_NURBS_END, glEnd);
    self->chosen = chosen;
    gluNurbsProperty(self->nurbs, GLU_SAMPLING_METHOD, (float)chosen.sampling->code);
    /* For curves, GLU_PARAMETRIC_ERROR reads the sampling tolerance, so both are set. */
    gluNurbsProperty(self->nurbs, GLU_SAMPLING_TOLERANCE, (float)chosen.setting);
    gluNurbsProperty(self->nurbs, GLU_PARAMETRIC_TOLERANCE, (float)chosen.setting);
    /* The other methods split each patch that needs more steps than this, so they get the default.
     */
    const bool by_steps = chosen.sampling->code == GLU_DOMAIN_DISTANCE;
    const float steps = by_steps ? (float)(1 / chosen.setting) : 100;
    gluNurbsProperty(self->nurbs, GLU_U_STEP, steps);
    gluNurbsProperty(self->nurbs, GLU_V_STEP, steps);
    gluNurbsProperty(self->nurbs, GLU_NURBS_MODE,
                     chosen.callbacks ? GLU_NURBS_TESSELLATOR : GLU_NURBS_RENDERER);
}

/* GLU gets the matrices once a frame. Left alone, it would read them back for every curve. */
static kw_view set_view(const glu_peer *self, int turn) {
    const kw_view view = self->like->camera(self->like->camera_user, turn);
    float model[16], projection[16];
    narrow(model, view.view, 16);
    narrow(projection, view.projection, 16);
    load_view(&view);
    gluLoadSamplingMatrices(self->nurbs, model, projection, (GLint[]){0, 0, WIDTH, HEIGHT});
    return view;
}

static void draw_spline(const glu_peer *self, size_t index) {
    const int points = (int)self->point_count;
    if (self->colors) {
        glColor4ubv(&self->colors[index].r);
    }
    if (self->surface) {
        gluBeginSurface(self->nurbs);
        gluNurbsSurface(self->nurbs, points + 4, self->knots, points + 4, self->knots, 3 * points,
                        3, self->points, 4, 4, GL_MAP2_VERTEX_3);
        gluEndSurface(self->nurbs);
    } else {
        gluBeginCurve(self->nurbs);
        gluNurbsCurve(self->nurbs, points + 4, self->knots, 3,
                      self->points + index * 3 * self->point_count, 4, GL_MAP1_VERTEX_3);
        gluEndCurve(self->nurbs);
    }
}

/* Two lights and a highlight, as in our shader, but worked out only at the vertices. */
static void push_lights(void) {
    static const float directions[2][4] = {{-0.35F, 0.55F, 0.76F, 0}, {0.7F, -0.2F, 0.68F, 0}};
    static const float strengths[2][4] = {{0.52F, 0.52F, 0.52F, 1}, {0.2F, 0.2F, 0.2F, 1}};
    glPushAttrib(GL_ENABLE_BIT | GL_LIGHTING_BIT | GL_CURRENT_BIT);
    glMatrixMode(GL_MODELVIEW);
    glLoadIdentity();
    for (GLenum i = 0; i < 2; i++) {
        glLightfv(GL_LIGHT0 + i, GL_POSITION, directions[i]);
        glLightfv(GL_LIGHT0 + i, GL_DIFFUSE, strengths[i]);
        glEnable(GL_LIGHT0 + i);
    }
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (float[]){0.36F, 0.36F, 0.36F, 1});
    glMaterialfv(GL_FRONT, GL_SPECULAR, (float[]){0.16F, 0.16F, 0.16F, 1});
    glMaterialf(GL_FRONT, GL_SHININESS, 32);
    glEnable(GL_COLOR_MATERIAL);
    glEnable(GL_LIGHTING);
    glEnable(GL_AUTO_NORMAL);
    glEnable(GL_DEPTH_TEST);
}

void glu_frame(void *user, int turn) {
    const glu_peer *self = user;
    stage_begin(self->surface);
    if (self->surface) {
        push_lights();
    } else {
        push_smooth_lines();
    }
    set_view(self, turn);
    for (size_t i = 0; i < self->count; i++) {
        draw_spline(self, i);
    }
    glPopAttrib();
    stage_finish(self->surface);
}

static double error_at(void *user, double setting) {
    glu_peer *self = user;
    apply(self, (choice){self->chosen.sampling, setting, self->chosen.callbacks});
    stage_begin(false);
    const kw_view view = set_view(self, 0);
    double worst = 0;
    for (size_t i = 0; i < self->count && i < SAMPLE_CURVES; i++) {
        glFeedbackBuffer(FEEDBACK_SIZE, GL_3D, self->feedback);
        glRenderMode(GL_FEEDBACK);
        draw_spline(self, i);
        const int size = glRenderMode(GL_RENDER);
        if (size <= 0) {
            give_up("GLU's output is empty, or overflows the feedback buffer");
        }
        worst =
            fmax(worst, self->surface ? fed_hills_error(self->surface, &view, self->feedback, size)
                                      : fed_curve_error(kw_scene_curve(self->scene, i), &view,
                                                        self->feedback, size));
    }
    return worst;
}

/* Matches each of GLU's methods to our tolerance, and keeps the fastest. */
static void choose(glu_peer *self, matched *match) {
    enum {
        METHODS = sizeof methods / sizeof *methods
    };
    choice best = {methods, methods[0].loosest, false};
    double least = INFINITY;
    for (int i = 0; i < 2 * METHODS; i++) {
        choice tried = self->chosen = (choice){&methods[i % METHODS], 0, i >= METHODS};
        double error;
        tried.setting =
            match_setting(error_at, self, tried.sampling->loosest, self->like->tolerance, &error);
        apply(self, tried);
        /* A fifth of the curves is enough to rank the methods. */
        const size_t all = self->count;
        self->count = (all + 4) / 5;
        side trial = {.run = glu_frame, .user = self};
        race(&trial, 1, settings.quick ? 1 : 3);
        self->count = all;
        if (trial.seconds < least) {
            least = trial.seconds;
            best = tried;
            match->error = error;
        }
    }
    apply(self, best);
    snprintf(match->setting, sizeof match->setting, "%s %.2g%s", best.sampling->name, best.setting,
             best.callbacks ? " with callbacks" : "");
}

glu_peer *glu_open(const kw_scene *scene, const ours *like, matched *match) {
    glu_peer *self = allocate(1, sizeof *self);
    *self = (glu_peer){scene, like, kw_scene_surface(scene, 0), .nurbs = gluNewNurbsRenderer()};
    if (self->surface) {
        take_surface(self);
    } else {
        take_curves(self);
    }
    self->feedback = allocate(FEEDBACK_SIZE, sizeof *self->feedback);
    choose(self, match);
    return self;
}

void glu_close(glu_peer *self) {
    gluDeleteNurbsRenderer(self->nurbs);
    free(self->points);
    free(self->knots);
    free(self->colors);
    free(self->feedback);
    free(self);
}
