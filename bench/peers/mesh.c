/* What a CAD viewer does: meshes once, and draws indexed triangles and lines from static buffers.
 * Repeated solids are instanced, and the back faces of closed solids are culled. */
#include "bench/peers/occt.h"
#include "bench/peers/peers.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const char vertex_shader[] =
    "#version 410 core\n"
    "layout(location = 0) in vec3 position;\n"
    "layout(location = 1) in vec3 given_normal;\n"
    "layout(location = 2) in mat3x4 placement;\n"
    "uniform mat4 to_clip;\n"
    "uniform mat3 to_eye;\n"
    "out vec3 normal;\n"
    "void main() {\n"
    "    gl_Position = to_clip * vec4(vec4(position, 1.0) * placement, 1.0);\n"
    "    normal = to_eye * (vec4(given_normal, 0.0) * placement);\n"
    "}\n";

/* The same lights as knotwork's, so that a pixel costs the same and the pictures compare. */
static const char face_shader[] =
    "#version 410 core\n"
    "in vec3 normal;\n"
    "out vec4 color;\n"
    "const vec3 KEY = normalize(vec3(-0.35, 0.55, 0.76));\n"
    "const vec3 FILL = normalize(vec3(0.7, -0.2, 0.68));\n"
    "void main() {\n"
    "    vec3 n = normalize(gl_FrontFacing ? normal : -normal);\n"
    "    float light = 0.3 + 0.1 * n.y + 0.52 * max(dot(n, KEY), 0.0)\n"
    "                  + 0.2 * max(dot(n, FILL), 0.0);\n"
    "    float shine = max(dot(n, normalize(KEY + vec3(0.0, 0.0, 1.0))), 0.0);\n"
    "    for (int i = 0; i < 5; i++) shine *= shine;\n"
    "    color = vec4(vec3(196.0, 210.0, 228.0) / 255.0 * light + 0.16 * shine, 1.0);\n"
    "}\n";

static const char edge_shader[] =
    "#version 410 core\n"
    "out vec4 color;\n"
    "void main() { color = vec4(44.0, 50.0, 62.0, 255.0) / 255.0; }\n";

enum {
    FACES,
    EDGES,
    PASSES
};
enum {
    VERTICES,
    MATRICES,
    INDEXES,
    BUFFERS
};

typedef struct uploaded_batch {
    GLuint vertex_array, buffers[BUFFERS];
    GLsizei index_counts[PASSES], instances;
    bool closed;
} uploaded_batch;

struct mesh_peer {
    const ours *like;
    double centre[3], diagonal; /* of the part's box */
    GLuint programs[PASSES];
    uploaded_batch *batches;
    size_t batch_count;
};

static GLuint link_program(const char *fragment_shader) {
    const GLuint program = glCreateProgram();
    for (int i = 0; i < 2; i++) {
        const GLuint shader = glCreateShader(i ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
        glShaderSource(shader, 1, &(const char *){i ? fragment_shader : vertex_shader}, NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
        glDeleteShader(shader);
    }
    GLint linked = 0;
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked) {
        give_up("the driver refuses the mesh's shaders");
    }
    return program;
}

static const void *buffer_offset(size_t bytes) {
    return (const void *)bytes; /* NOLINT(performance-no-int-to-ptr): GL takes offsets so */
}

static void upload_batch(void *user, const mesh_batch *batch) {
    mesh_peer *self = user;
    uploaded_batch *grown = realloc(self->batches, (self->batch_count + 1) * sizeof *grown);
    if (!grown) {
        give_up("out of memory");
    }
    self->batches = grown;
    uploaded_batch *made = &grown[self->batch_count++];
    *made = (uploaded_batch){
        .index_counts = {(GLsizei)(3 * batch->triangle_count), (GLsizei)(2 * batch->line_count)},
        .instances = (GLsizei)batch->instance_count,
        .closed = batch->closed};
    glGenVertexArrays(1, &made->vertex_array);
    glBindVertexArray(made->vertex_array);
    glGenBuffers(BUFFERS, made->buffers);

    glBindBuffer(GL_ARRAY_BUFFER, made->buffers[VERTICES]);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(batch->vertex_count * sizeof(mesh_vertex)),
                 batch->vertices, GL_STATIC_DRAW);
    for (GLuint i = 0; i < 2; i++) {
        glEnableVertexAttribArray(i);
        glVertexAttribPointer(i, 3, GL_FLOAT, GL_FALSE, sizeof(mesh_vertex),
                              buffer_offset(i * sizeof(float[3])));
    }
    glBindBuffer(GL_ARRAY_BUFFER, made->buffers[MATRICES]);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(batch->instance_count * sizeof(float[12])),
                 batch->matrices, GL_STATIC_DRAW);
    for (GLuint row = 0; row < 3; row++) {
        glEnableVertexAttribArray(2 + row);
        glVertexAttribPointer(2 + row, 4, GL_FLOAT, GL_FALSE, sizeof(float[12]),
                              buffer_offset(row * sizeof(float[4])));
        glVertexAttribDivisor(2 + row, 1);
    }
    const GLsizeiptr face_bytes = (GLsizeiptr)(batch->triangle_count * sizeof(uint32_t[3]));
    const GLsizeiptr edge_bytes = (GLsizeiptr)(batch->line_count * sizeof(uint32_t[2]));
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, made->buffers[INDEXES]);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, face_bytes + edge_bytes, NULL, GL_STATIC_DRAW);
    glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, 0, face_bytes, batch->triangles);
    glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, face_bytes, edge_bytes, batch->lines);
    glBindVertexArray(0);
    glBindBuffer(GL_ARRAY_BUFFER, 0);
}

mesh_peer *mesh_open(const char *path, const kw_scene *scene, const ours *like, matched *match) {
    occt_part *part = occt_part_open(path);
    if (!part) {
        give_up("OpenCASCADE cannot read %s as STEP or IGES", path);
    }
    stage_renderer();
    mesh_peer *self = allocate(1, sizeof *self);
    *self = (mesh_peer){like, .programs = {link_program(face_shader), link_program(edge_shader)}};
    double low[3], high[3];
    kw_scene_bounds(scene, low, high);
    for (int c = 0; c < 3; c++) {
        self->centre[c] = (low[c] + high[c]) / 2;
        self->diagonal = hypot(self->diagonal, high[c] - low[c]);
    }
    const double pixel = 2 / (like->camera(like->camera_user, 0).projection[0] * WIDTH);
    occt_part_mesh(part, like->tolerance * pixel);
    const occt_mesh mesh = occt_part_survey(part);
    occt_part_batches(part, upload_batch, self);
    occt_part_close(part);
    match->error = mesh.deflection / pixel;
    snprintf(match->setting, sizeof match->setting, "%zu triangles on %zu of %zu faces",
             mesh.triangles, mesh.faces - mesh.bare_faces, mesh.faces);
    return self;
}

/* The view has no perspective. Its depth reaches to infinity, so one that fits the part replaces
 * it. */
static void set_view(const mesh_peer *self, GLuint program, const kw_view *view) {
    float to_clip[4][4] = {[3][3] = 1}, to_eye[3][3];
    double centre_depth = 0;
    for (int column = 0; column < 4; column++) {
        const double *axis = view->view + 4 * column;
        for (int row = 0; row < 2; row++) {
            to_clip[column][row] = (float)(view->projection[5 * row] * axis[row] +
                                           view->projection[12 + row] * axis[3]);
        }
        if (column < 3) {
            to_clip[column][2] = (float)(-axis[2] / self->diagonal);
            centre_depth += axis[2] * self->centre[column];
            for (int row = 0; row < 3; row++) {
                to_eye[column][row] = (float)axis[row];
            }
        }
    }
    to_clip[3][2] = (float)(centre_depth / self->diagonal);
    glUseProgram(program);
    glUniformMatrix4fv(glGetUniformLocation(program, "to_clip"), 1, GL_FALSE, (float *)to_clip);
    glUniformMatrix3fv(glGetUniformLocation(program, "to_eye"), 1, GL_FALSE, (float *)to_eye);
}

void mesh_frame(void *user, int turn) {
    const mesh_peer *self = user;
    const kw_view view = self->like->camera(self->like->camera_user, turn);
    stage_begin(true);
    glPushAttrib(GL_ENABLE_BIT | GL_POLYGON_BIT | GL_LINE_BIT);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(1, 1);
    glLineWidth(1.2F); /* as knotwork's edges are */
    for (int pass = FACES; pass < PASSES; pass++) {
        set_view(self, self->programs[pass], &view);
        for (size_t i = 0; i < self->batch_count; i++) {
            const uploaded_batch *batch = &self->batches[i];
            const size_t first = pass == FACES ? 0 : (size_t)batch->index_counts[FACES];
            (batch->closed ? glEnable : glDisable)(GL_CULL_FACE);
            glBindVertexArray(batch->vertex_array);
            glDrawElementsInstanced(pass == FACES ? GL_TRIANGLES : GL_LINES,
                                    batch->index_counts[pass], GL_UNSIGNED_INT,
                                    buffer_offset(first * sizeof(uint32_t)), batch->instances);
        }
    }
    glBindVertexArray(0);
    glUseProgram(0);
    glPopAttrib();
    stage_finish(true);
}

void mesh_close(mesh_peer *self) {
    for (size_t i = 0; i < self->batch_count; i++) {
        glDeleteVertexArrays(1, &self->batches[i].vertex_array);
        glDeleteBuffers(BUFFERS, self->batches[i].buffers);
    }
    glDeleteProgram(self->programs[FACES]);
    glDeleteProgram(self->programs[EDGES]);
    free(self->batches);
    free(self);
}
