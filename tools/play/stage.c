#include "tools/play/stage.h"

#include "core/error.h"

#include <stdlib.h>

bool play_stage_load(play_stage **stage, const play_sources *sources, bake_bytes *opened,
                     bake_error *err) {
    play_stage *s = bake_alloc(1, sizeof *s, err);
    const bool ok =
        s && play_files_read(&s->files, sources, opened, err) &&
        play_geometry_read(&s->geometry, &s->files, &sources->selection, opened, err) &&
        play_lighting_init(&s->lighting, &s->files, &sources->run, err) &&
        (!sources->shaders || play_programs_replace(&s->programs, sources->shaders, opened, err)) &&
        bake_bytes_check(opened, err);
    if (ok) {
        s->run = sources->run;
    } else {
        play_stage_free(s);
    }
    *stage = ok ? s : NULL;
    return ok;
}

/* OpenGL is called only for what was made, since there may be no context. */
static void delete_texture(GLuint texture) {
    if (texture) {
        glDeleteTextures(1, &texture);
    }
}

void play_stage_free(play_stage *stage) {
    if (!stage) {
        return;
    }
    for (size_t i = 0; i < stage->files.count; i++) {
        delete_texture(stage->files.items[i].texture);
        delete_texture(stage->files.items[i].cube.texture);
    }
    delete_texture(stage->lighting.made_sky.texture);
    delete_texture(stage->lighting.made_specular.texture);
    delete_texture(stage->lighting.made_diffuse.texture);
    delete_texture(stage->lighting.dfg_texture);
    if (stage->mesh_array || stage->empty_array) {
        glDeleteVertexArrays(2, (const GLuint[]){stage->mesh_array, stage->empty_array});
        glDeleteBuffers(2, stage->mesh_buffers);
    }
    play_programs_free(&stage->programs);
    play_lighting_free(&stage->lighting);
    play_geometry_free(&stage->geometry);
    play_files_free(&stage->files);
    free(stage);
}

static void upload_mesh(play_stage *stage) {
    /* By their locations in mesh.vert. */
    const struct {
        GLint size;
        size_t offset;
    } attributes[] = {
        {3, offsetof(play_vertex, position)},   {3, offsetof(play_vertex, normal)},
        {4, offsetof(play_vertex, cap)},        {1, offsetof(play_vertex, ao)},
        {2, offsetof(play_vertex, baked.uv)},   {4, offsetof(play_vertex, baked.tangent)},
        {2, offsetof(play_vertex, painted.uv)}, {4, offsetof(play_vertex, painted.tangent)}};
    const play_geometry *g = &stage->geometry;
    glGenVertexArrays(1, &stage->mesh_array);
    glBindVertexArray(stage->mesh_array);
    glGenBuffers(2, stage->mesh_buffers);
    glBindBuffer(GL_ARRAY_BUFFER, stage->mesh_buffers[0]);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(g->vertex_count * sizeof *g->vertices), g->vertices,
                 GL_STATIC_DRAW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, stage->mesh_buffers[1]);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(g->index_count * sizeof *g->indices),
                 g->indices, GL_STATIC_DRAW);
    for (GLuint i = 0; i < BAKE_COUNT_OF(attributes); i++) {
        play_float_attribute(i, attributes[i].size, sizeof(play_vertex), attributes[i].offset);
    }
}

void play_float_attribute(GLuint location, GLint count, size_t stride, size_t offset) {
    glEnableVertexAttribArray(location);
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes the offset as a pointer. */
    const void *start = (const void *)offset;
    glVertexAttribPointer(location, count, GL_FLOAT, GL_FALSE, (GLsizei)stride, start);
}

void play_draw_mesh(play_stage *stage) {
    if (!stage->mesh_array) {
        upload_mesh(stage);
    }
    glBindVertexArray(stage->mesh_array);
    glDrawElements(GL_TRIANGLES, (GLsizei)stage->geometry.index_count, GL_UNSIGNED_INT, NULL);
}

void play_draw_screen(play_stage *stage) {
    if (!stage->empty_array) {
        glGenVertexArrays(1, &stage->empty_array);
    }
    glBindVertexArray(stage->empty_array);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

bool play_draw_scene(play_stage *stage, const play_shot *shot, const char *mesh_shader,
                     const char *background_shader, bake_error *err) {
    if (!play_use(stage, shot, (play_recipe){"mesh.vert", mesh_shader}, err)) {
        return false;
    }
    play_draw_mesh(stage);
    if (!play_use(stage, shot, (play_recipe){"screen.vert", background_shader}, err)) {
        return false;
    }
    play_draw_screen(stage);
    return true;
}
