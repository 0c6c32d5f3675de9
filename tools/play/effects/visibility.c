#include "tools/play/effects/visibility.h"

#include "core/error.h"
#include "core/image.h"
#include "formats/baked/vertex_bake.h"
#include "tools/play/scene/meshes.h"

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
