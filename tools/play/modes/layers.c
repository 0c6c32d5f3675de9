/* Translucent layers under a surface, lit through a map of the light on it. */
#include "tools/play/effects/shadow.h"
#include "tools/play/gl/target.h"
#include "tools/play/modes/modes.h"

enum { LIGHT_MAP_SIZE = 512 };

typedef struct state {
    play_shadow shadow;
    play_target light_map;
} state;

static void release(void *context) {
    state *s = context;
    play_shadow_free(&s->shadow);
    play_target_free(&s->light_map);
}

static play_fit fit(const play_files *files) {
    if (!files->with_role[PLAY_INNER]) {
        return PLAY_UNFIT;
    }
    return play_mesh_file(files) || files->count > 1 ? PLAY_CALLED_FOR : PLAY_POSSIBLE;
}

static bool draw_light_map(state *s, play_stage *stage, const play_shot *shot, bake_error *err) {
    if (!play_use(stage, shot, (play_recipe){"mesh.vert", "light_map.frag", "#define LIGHT_MAP"},
                  err)) {
        return false;
    }
    play_shadow_use(&s->shadow, stage);
    play_use_unit(stage, "u_light_map", 0);
    play_target_begin(&s->light_map, LIGHT_MAP_SIZE, LIGHT_MAP_SIZE, GL_REPEAT);
    const bool ok = play_draw_mesh(stage, shot->view, err);
    play_target_end(&s->light_map);
    return ok;
}

static bool draw(play_stage *stage, const play_shot *shot, bake_error *err) {
    state *s = play_stage_state(stage, sizeof *s, release, err);
    if (!s || !play_shadow_draw(&s->shadow, stage, shot, play_mesh_of(stage), err) ||
        (play_view_knob(shot->view, "inner-light") == 0 && !draw_light_map(s, stage, shot, err)) ||
        !play_use(stage, shot, (play_recipe){"mesh.vert", "layers.frag"}, err)) {
        return false;
    }
    play_use_unit(stage, "u_light_map", 0);
    glBindTexture(GL_TEXTURE_2D, s->light_map.texture);
    return play_shadow_draw_scene(&s->shadow, stage, shot, &stage->mesh, err);
}

const play_mode play_mode_layers = {
    .name = "layers",
    .needs = "a map for --texture inner=FILE",
    .knobs = (const play_knob[]){{"thickness", {1.5}, 0, 10},
                                 {"diffusion", {1}, 0, 4},
                                 {"shadowing", {0.7}, 0, 1},
                                 {"inner-light", .choices = "map|normals|geometry"},
                                 PLAY_ROUGHNESS_KNOB,
                                 PLAY_BUMP_KNOB,
                                 PLAY_ALBEDO_KNOB,
                                 {0}},
    .fit = fit,
    .draw = draw};
