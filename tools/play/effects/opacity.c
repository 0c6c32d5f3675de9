#include "tools/play/effects/opacity.h"

enum { UNIT = 2 };

static void create_maps(play_opacity *o) {
    (void)play_bind_texture(&o->maps.texture, GL_TEXTURE_2D_ARRAY, GL_CLAMP_TO_BORDER, GL_LINEAR);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA16F, PLAY_OPACITY_SIZE, PLAY_OPACITY_SIZE,
                 PLAY_OPACITY_TARGETS, 0, GL_RGBA, GL_FLOAT, NULL);
    GLenum targets[PLAY_OPACITY_TARGETS];
    for (GLint i = 0; i < PLAY_OPACITY_TARGETS; i++) {
        targets[i] = (GLenum)(GL_COLOR_ATTACHMENT0 + i);
        glFramebufferTextureLayer(GL_FRAMEBUFFER, targets[i], o->maps.texture, 0, i);
    }
    glDrawBuffers(PLAY_OPACITY_TARGETS, targets);
}

static void find_span(play_opacity *o, const bake_strands *strands, vec3 away) {
    o->near = HUGE_VAL;
    o->far = -HUGE_VAL;
    for (size_t i = 0; i < strands->point_count; i++) {
        const double depth = vec3_dot(vec3_load(strands->points + 3 * i), away);
        o->near = BAKE_MIN(o->near, depth - 0.001);
        o->far = BAKE_MAX(o->far, depth + 0.001);
    }
}

bool play_opacity_draw(play_opacity *opacity, play_stage *stage, const play_shot *shot,
                       const play_shadow *shadow, const bake_strands *strands,
                       const play_buffers *ribbons, bake_error *err) {
    if (!play_use(stage, shot, (play_recipe){"opacity.vert", "opacity.frag"}, err)) {
        return false;
    }
    play_target_enter(&opacity->maps, PLAY_OPACITY_SIZE, PLAY_OPACITY_SIZE);
    if (!opacity->maps.texture) {
        create_maps(opacity);
    }
    find_span(opacity, strands, vec3_load(shadow->axes[2]));
    play_shadow_use(shadow, stage);
    play_opacity_use(opacity, stage);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    play_ribbons_draw(ribbons);
    glDisable(GL_BLEND);
    play_target_leave(&opacity->maps);
    return play_gl_check(err);
}

void play_opacity_use(const play_opacity *opacity, const play_stage *stage) {
    play_use_texture(stage, "u_opacity", UNIT, GL_TEXTURE_2D_ARRAY, opacity->maps.texture);
    glUniform2f(play_uniform(&stage->programs, "u_opacity_span"), (float)opacity->near,
                (float)opacity->far);
    play_set_float(stage, "u_opacity_size", PLAY_OPACITY_SIZE);
}
