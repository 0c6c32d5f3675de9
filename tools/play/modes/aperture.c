/* Mode aperture: ambient aperture lighting (Oat and Sander 2007). A moving sun of any size, and the
 * sky, shine through each point's cap of open directions, so soft shadows need no shadow map. A
 * bake per vertex may describe visibility more finely, by several caps or by harmonics. */
#include "core/error.h"
#include "core/image.h"
#include "formats/baked/vertex_bake.h"
#include "tools/play/modes/modes.h"
#include "tools/play/scene/meshes.h"

#include <stdlib.h>

/* The choices of the knob "visibility", in its order. */
typedef enum visibility { FINEST, ONE_CAP, CAPS, HARMONICS } visibility;

static visibility finest(const play_files *files) {
    if (play_has_caps(files)) {
        return CAPS;
    }
    return play_has_visibility_harmonics(files) ? HARMONICS : ONE_CAP;
}

static void release(void *buffer) {
    glDeleteBuffers(1, buffer);
}

static play_fit fit(const play_files *files) {
    const bool has_map = files->with_role[PLAY_APERTURE] != NULL;
    if (!has_map && !play_vertex_bake(files)) {
        return PLAY_UNFIT;
    }
    return play_mesh_file(files) &&
                   (has_map || files->with_role[PLAY_SUN] || finest(files) != ONE_CAP)
               ? PLAY_CALLED_FOR
               : PLAY_POSSIBLE;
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

/* Adds the caps and the harmonics to the stage's mesh, for visibility.vert. What is absent is 0. */
static bool upload(GLuint *buffer, play_stage *stage, bake_error *err) {
    const bake_table *table = &play_vertex_bake(&stage->files)->table;
    const play_geometry *g = &stage->geometry;
    float(*values)[BAKE_VISIBILITY_FLOATS] = bake_alloc(g->vertex_count, sizeof *values, err);
    bake_mesh mesh = {0};
    const bool ok = values && play_mesh_of_table(&mesh, table, err);
    if (ok) {
        fill(values, g, table, &mesh);
        glBindVertexArray(play_mesh_of(stage)->array);
        play_buffer_fill(buffer, GL_ARRAY_BUFFER, values, g->vertex_count * sizeof *values,
                         GL_STATIC_DRAW);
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

static bool draw_per_vertex(play_stage *stage, const play_shot *shot, visibility kind,
                            bake_error *err) {
    const play_files *files = &stage->files;
    if (kind == CAPS ? !play_has_caps(files) : !play_has_visibility_harmonics(files)) {
        return BAKE_FAIL(err, UNSUPPORTED, "that visibility needs vertices from bake-ao %s",
                         kind == CAPS ? "--apertures" : "--harmonics");
    }
    GLuint *buffer = play_stage_state(stage, sizeof *buffer, release, err);
    const play_recipe recipe = {"visibility.vert", "aperture.frag",
                                kind == CAPS ? "#define PER_VERTEX"
                                             : "#define PER_VERTEX\n#define HARMONICS"};
    if (!buffer || (!*buffer && !upload(buffer, stage, err)) ||
        !play_use(stage, shot, recipe, err)) {
        return false;
    }
    return play_draw_mesh(stage, shot->view, err) &&
           play_draw_background(stage, shot, "day.frag", err);
}

static bool draw(play_stage *stage, const play_shot *shot, bake_error *err) {
    const visibility chosen = (visibility)play_view_knob(shot->view, "visibility");
    const visibility kind = chosen == FINEST ? finest(&stage->files) : chosen;
    return kind == ONE_CAP || shot->view->without_bake
               ? play_draw_scene(stage, shot, "aperture.frag", "day.frag", err)
               : draw_per_vertex(stage, shot, kind, err);
}

const play_mode play_mode_aperture = {
    .name = "aperture",
    .needs = "a map from bake-ao --aperture, or a bake per vertex",
    .is_animated = true,
    .knobs = (const play_knob[]){{"overlap", .choices = "exact|smoothstep"},
                                 {"visibility", .choices = "finest|cap|caps|harmonics"},
                                 PLAY_ALBEDO_KNOB,
                                 {0}},
    .fit = fit,
    .draw = draw};
