#include "tools/play/visibility.h"

#include "core/error.h"
#include "core/image.h"
#include "formats/baked/vertex_bake.h"
#include "tools/play/meshes.h"
#include "tools/play/probes.h"

#include <stdlib.h>
#include <string.h>

static bool has_channel(const play_files *files, const char *name) {
    const play_file *file = play_vertex_bake(files);
    return file && file->role == PLAY_VERTICES && bake_table_find(&file->table, name) >= 0;
}

bool play_has_caps(const play_files *files) {
    return has_channel(files, "cap0_weight");
}

bool play_has_visibility_harmonics(const play_files *files) {
    return has_channel(files, "sh0");
}

/* The stage has the table's triangles in their order, but it may have split their vertices. */
static void fill(float (*values)[BAKE_VISIBILITY_FLOATS], const play_geometry *g,
                 const bake_table *table, const bake_mesh *mesh) {
    for (size_t i = 0; i < BAKE_VISIBILITY_FLOATS; i++) {
        char name[BAKE_MAX_CHANNEL_NAME];
        (void)bake_visibility_channel(name, i, 0, false);
        const int channel = bake_table_find(table, name);
        for (size_t c = 0; channel >= 0 && c < g->index_count; c++) {
            values[g->indices[c]][i] = bake_texel(&table->values, mesh->indices[c], 0)[channel];
        }
    }
}

bool play_visibility_upload(GLuint *buffer, play_stage *stage, bake_error *err) {
    const bake_table *table = &play_vertex_bake(&stage->files)->table;
    const play_geometry *g = &stage->geometry;
    float(*values)[BAKE_VISIBILITY_FLOATS] = bake_alloc(g->vertex_count, sizeof *values, err);
    bake_mesh mesh = {0};
    const bool ok = values && play_mesh_of_table(&mesh, table, err);
    if (ok) {
        fill(values, g, table, &mesh);
        glBindVertexArray(play_mesh_of(stage)->array);
        glGenBuffers(1, buffer);
        glBindBuffer(GL_ARRAY_BUFFER, *buffer);
        glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(g->vertex_count * sizeof *values),
                     (const void *)values, GL_STATIC_DRAW);
        for (size_t i = 0, offset = 0; offset < sizeof *values; i++) {
            const GLint size = offset < offsetof(bake_visibility, harmonics) ? 4 : 3;
            play_float_attribute((GLuint)(PLAY_ATTRIBUTES + i), size, sizeof *values, offset);
            offset += (size_t)size * sizeof(float);
        }
    }
    bake_mesh_free(&mesh);
    free((void *)values);
    return ok;
}

static bake_cap put_light(play_probe *probe) {
    return play_put_cap(probe, 1,
                        (bake_cap){play_random_direction(probe, 1), play_random(probe, 0.1, 1.5)});
}

/* An aperture and an anti-aperture, in the columns that a.w chooses. */
static void fill_caps(play_probe *probe, const void *context) {
    (void)context;
    bake_visibility seen = {.weights = {1, -0.5F}};
    const vec3 normal = play_random_direction(probe, 0);
    for (size_t k = 0; k < 2; k++) {
        const vec3 axis = vec3_unit(vec3_madd(normal, play_random_direction(probe, 2 + k), 0.9));
        (void)play_put_cap(probe, 2 + k, (bake_cap){axis, play_random(probe, 0.05, BAKE_PI / 2)});
        memcpy(seen.caps[k], probe->in[2 + k], sizeof seen.caps[k]);
    }
    const bake_cap light = put_light(probe);
    probe->in[0][3] = (float)(probe->index % BAKE_MAX_CAPS);
    probe->expected[0] = bake_light_through_caps(&seen, normal, light);
    probe->scale = bake_cap_area(light.radius_radians) / BAKE_PI;
}

/* The constant term in c.x, and term c.y of size c.z. */
static void fill_harmonics(play_probe *probe, const void *context) {
    (void)context;
    const size_t term = 1 + probe->index % (BAKE_HARMONIC_TERMS - 1);
    bake_visibility seen = {.harmonics = {(float)play_random(probe, 0, 2)}};
    seen.harmonics[term] = (float)play_random(probe, -1, 1);
    memcpy(probe->in[2], (const float[]){seen.harmonics[0], (float)term, seen.harmonics[term]},
           sizeof(float[3]));
    const vec3 normal = play_random_direction(probe, 0);
    const bake_cap light = put_light(probe);
    probe->expected[0] = bake_light_through_harmonics(&seen, normal, light);
    probe->scale = bake_cap_area(light.radius_radians) / BAKE_PI;
}

bool play_verify_visibility(play_verifier *verifier) {
    const play_files *files = &verifier->stage->files;
    const play_probing probings[] = {{"aperture.glsl", "light through caps, as a part of all of it",
                                      PLAY_PROBE(probed_caps()), 1e-3, fill_caps},
                                     {"aperture.glsl", "light through harmonics, likewise",
                                      PLAY_PROBE(probed_harmonics()), 1e-3, fill_harmonics}};
    return (!play_has_caps(files) || play_probe_run(verifier, &probings[0])) &&
           (!play_has_visibility_harmonics(files) || play_probe_run(verifier, &probings[1]));
}
