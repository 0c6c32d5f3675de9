#include "tools/play/stage.h"

#include "core/error.h"
#include "tools/play/mode.h"

#include <stdlib.h>

static bool read_cage(play_stage *stage, bake_error *err) {
    const play_file *file = stage->files.with_role[PLAY_CAGE];
    return !file || bake_cage_read(&stage->cage, file->path, NULL, &(bake_cage_rules){0}, err);
}

bool play_stage_load(play_stage **stage, const play_sources *sources, bake_bytes *opened,
                     bake_error *err) {
    play_stage *s = bake_alloc(1, sizeof *s, err);
    const bool ok =
        s && play_files_read(&s->files, sources, opened, err) && read_cage(s, err) &&
        play_geometry_read(&s->geometry, &s->files, s->cage.cage, &sources->selection, opened,
                           err) &&
        play_hairdo_read(&s->hairdo, &s->geometry, &s->files, &sources->run, err) &&
        play_lighting_init(&s->lighting, &s->files, &sources->run, err) &&
        (!sources->shaders || play_programs_replace(&s->programs, sources->shaders, opened, err)) &&
        bake_bytes_check(opened, err);
    if (ok) {
        s->run = sources->run;
        s->selection = sources->selection;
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
        const play_file *file = &stage->files.items[i];
        delete_texture(file->texture);
        delete_texture(file->cube.texture);
        for (size_t k = 0; file->maps && k < file->table.maps.count; k++) {
            delete_texture(file->maps[k].texture);
        }
    }
    delete_texture(stage->lighting.made_sky.texture);
    delete_texture(stage->lighting.made_specular.texture);
    delete_texture(stage->lighting.made_diffuse.texture);
    for (size_t i = 0; i < PLAY_LUTS; i++) {
        delete_texture(stage->luts[i].texture);
        bake_image_free(&stage->luts[i].table);
    }
    if (stage->empty_array) {
        glDeleteVertexArrays(1, &stage->empty_array);
    }
    for (size_t i = 0; play_modes[i]; i++) {
        if (stage->mode_states[i]) {
            play_modes[i]->release(stage->mode_states[i]);
            free(stage->mode_states[i]);
        }
    }
    play_buffers_free(&stage->mesh);
    bake_cage_input_free(&stage->cage);
    free(stage->posed_occlusion);
    play_programs_free(&stage->programs);
    play_lighting_free(&stage->lighting);
    play_hairdo_free(&stage->hairdo);
    play_geometry_free(&stage->geometry);
    play_files_free(&stage->files);
    free(stage);
}

bool play_is_studio(const play_stage *stage) {
    return stage->lighting.sky == &stage->lighting.made_sky && !play_has_sky(&stage->files);
}

void play_draw_screen(play_stage *stage) {
    if (!stage->empty_array) {
        glGenVertexArrays(1, &stage->empty_array);
    }
    glBindVertexArray(stage->empty_array);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

const play_buffers *play_mesh_of(play_stage *stage) {
    if (!stage->mesh.array) {
        play_buffers_upload(&stage->mesh, &stage->geometry);
    }
    return &stage->mesh;
}

bool play_draw_mesh(play_stage *stage, const play_view *view, bake_error *err) {
    const play_buffers *mesh = play_mesh_of(stage);
    const play_file *file = play_mapped_bake(&stage->files);
    if (!file) {
        play_buffers_draw(mesh);
        return true;
    }
    const uint32_t *maps = file->table.maps.of_faces;
    for (size_t first = 0, end = 0; first < file->table.face_count; first = end) {
        while (end < file->table.face_count && maps[end] == maps[first]) {
            end++;
        }
        play_file *map = maps[first] == BAKE_NO_INDEX ? NULL : &file->maps[maps[first]];
        if (!play_set_map(stage, view, PLAY_AO, map, err)) {
            return false;
        }
        play_buffers_draw_range(mesh, GL_TRIANGLES, 3 * first, 3 * (end - first));
    }
    return true;
}

bool play_draw_background(play_stage *stage, const play_shot *shot, const char *shader,
                          bake_error *err) {
    if (!play_use(stage, shot, (play_recipe){"screen.vert", shader}, err)) {
        return false;
    }
    play_draw_screen(stage);
    return true;
}

bool play_draw_scene(play_stage *stage, const play_shot *shot, const char *mesh_shader,
                     const char *background_shader, bake_error *err) {
    return play_use(stage, shot, (play_recipe){"mesh.vert", mesh_shader}, err) &&
           play_draw_mesh(stage, shot->view, err) &&
           play_draw_background(stage, shot, background_shader, err);
}
