#include "tools/play/effects/bloom.h"
#include "tools/play/gl/target.h"

typedef struct play_bloom {
    play_target picture, bright;
    uint32_t width, height;
} play_bloom;

static void release(void *state) {
    play_bloom *bloom = state;
    play_target_free(&bloom->picture);
    play_target_free(&bloom->bright);
}

static void copy_frame(play_target *picture, const play_shot *shot) {
    const GLint width = (GLint)shot->width;
    const GLint height = (GLint)shot->height;
    play_target_begin(picture, shot->width, shot->height, GL_CLAMP_TO_EDGE);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, (GLuint)picture->previous);
    glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    play_target_end(picture);
}

bool play_bloom_add(play_stage *stage, const play_shot *shot, bake_error *err) {
    play_bloom *bloom = play_stage_state(stage, sizeof *bloom, release, err);
    if (!bloom) {
        return false;
    }
    if (bloom->width != shot->width || bloom->height != shot->height) {
        release(bloom);
        *bloom = (play_bloom){.width = shot->width, .height = shot->height};
    }
    if (!play_use(stage, shot, (play_recipe){"screen.vert", "bloom.frag", "#define BRIGHT"}, err)) {
        return false;
    }
    play_use_unit(stage, "u_picture", 0);
    copy_frame(&bloom->picture, shot);
    play_target_begin(&bloom->bright, shot->width, shot->height, GL_CLAMP_TO_EDGE);
    glBindTexture(GL_TEXTURE_2D, bloom->picture.texture);
    play_draw_screen();
    play_target_end(&bloom->bright);

    if (!play_use(stage, shot, (play_recipe){"screen.vert", "bloom.frag"}, err)) {
        return false;
    }
    play_use_unit(stage, "u_picture", 0);
    glDisable(GL_DEPTH_TEST);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    play_draw_screen();
    glDisable(GL_BLEND);
    glEnable(GL_DEPTH_TEST);
    return true;
}
