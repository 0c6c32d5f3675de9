#include "tools/play/effects/shadow.h"

enum { SIZE = 2048, UNIT = 1 };

GLuint play_shadow_map(GLsizei size, const float *depths) {
    GLuint texture = 0;
    (void)play_bind_texture(&texture, GL_TEXTURE_2D, GL_CLAMP_TO_BORDER, GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, size, size, 0, GL_DEPTH_COMPONENT,
                 GL_FLOAT, depths);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (const float[]){1, 1, 1, 1});
    return texture;
}

static void set_axes(const play_shadow *shadow, const play_stage *stage) {
    glUniformMatrix3fv(play_uniform(&stage->programs, "u_light_axes"), 1, GL_FALSE,
                       shadow->axes[0]);
}

void play_shadow_aim(play_shadow *shadow, const play_stage *stage, const play_view *view) {
    const play_light light = play_light_of(view, &stage->lighting);
    const vec3 away =
        vec3_scale(play_direction(light.azimuth_degrees, light.elevation_degrees), -1);
    const vec3 across = play_direction(light.azimuth_degrees + 90, 0);
    vec3_store(shadow->axes[0], across);
    vec3_store(shadow->axes[1], vec3_cross(across, away));
    vec3_store(shadow->axes[2], away);
}

static void release(void *shadow) {
    play_target_free(&((play_shadow *)shadow)->map);
}

const play_shadow *play_shadow_draw(play_stage *stage, const play_shot *shot,
                                    const play_buffers *caster, bake_error *err) {
    play_shadow *shadow = play_stage_state(stage, sizeof *shadow, release, err);
    if (!shadow || !play_use(stage, shot, (play_recipe){"shadow.vert", "flat.frag"}, err)) {
        return NULL;
    }
    play_shadow_aim(shadow, stage, shot->view);
    play_target_enter(&shadow->map, SIZE, SIZE);
    if (!shadow->map.texture) {
        play_use_unit(stage, "u_shadow", UNIT);
        shadow->map.texture = play_shadow_map(SIZE, NULL);
        glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, shadow->map.texture, 0);
        glDrawBuffer(GL_NONE);
        glReadBuffer(GL_NONE);
    }
    glClear(GL_DEPTH_BUFFER_BIT);
    set_axes(shadow, stage);
    play_buffers_draw(caster);
    play_target_leave(&shadow->map);
    return shadow;
}

void play_shadow_use(const play_shadow *shadow, const play_stage *stage) {
    play_use_texture(stage, "u_shadow", UNIT, GL_TEXTURE_2D, shadow->map.texture);
    set_axes(shadow, stage);
}

bool play_shadow_draw_scene(const play_shadow *shadow, play_stage *stage, const play_shot *shot,
                            const play_buffers *mesh, bake_error *err) {
    play_shadow_use(shadow, stage);
    play_buffers_draw(mesh);
    if (!play_use(stage, shot, (play_recipe){"screen.vert", "floor.frag"}, err)) {
        return false;
    }
    play_shadow_use(shadow, stage);
    play_set_float(stage, "u_floor_height", stage->geometry.bottom);
    play_draw_screen();
    return true;
}
