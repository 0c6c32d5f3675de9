#include "tools/play/gl/stage.h"

#include "core/error.h"

#include <assert.h>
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
    for (play_state *state = stage->states; state->data; state++) {
        state->release(state->data);
        free(state->data);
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

void *play_stage_state(play_stage *stage, size_t size, void (*release)(void *), bake_error *err) {
    play_state *state = stage->states;
    while (state->data && state->release != release) {
        state++;
    }
    if (!state->data) {
        assert(state + 1 < stage->states + PLAY_MAX_STATES);
        *state = (play_state){bake_alloc(1, size, err), release};
    }
    return state->data;
}

bool play_is_studio(const play_stage *stage) {
    return stage->lighting.sky == &stage->lighting.made_sky && !play_has_sky(&stage->files);
}
