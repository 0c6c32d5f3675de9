/* Mode layers: translucent layers under a surface (Oat 2006, Efficient Shader Tricks). A first pass
 * draws the surface's light into a map in UV space, which the inner layers then read blurred. */
#include "tools/play/effects/shadow.h"
#include "tools/play/modes/modes.h"

enum { LIGHT_MAP_SIZE = 512 };

static void release(void *light_map) {
    play_target_free(light_map);
}

static play_fit fit(const play_files *files) {
    if (!files->with_role[PLAY_INNER]) {
        return PLAY_UNFIT;
    }
    return play_mesh_file(files) || files->count > 1 ? PLAY_CALLED_FOR : PLAY_POSSIBLE;
}

static bool draw_light_map(play_target *light_map, const play_shadow *shadow, play_stage *stage,
                           const play_shot *shot, bake_error *err) {
    if (!play_use(stage, shot, (play_recipe){"mesh.vert", "light_map.frag", "#define LIGHT_MAP"},
                  err)) {
        return false;
    }
    play_shadow_use(shadow, stage);
    play_use_unit(stage, "u_light_map", 0);
    play_target_begin(light_map, LIGHT_MAP_SIZE, LIGHT_MAP_SIZE, GL_REPEAT);
    const bool ok = play_draw_mesh(stage, shot->view, err);
    play_target_end(light_map);
    return ok;
}

static bool draw(play_stage *stage, const play_shot *shot, bake_error *err) {
    play_target *light_map = play_stage_state(stage, sizeof *light_map, release, err);
    const play_shadow *shadow = play_shadow_draw(stage, shot, play_mesh_of(stage), err);
    const bool needs_map = play_view_knob(shot->view, "inner-light") == 0;
    if (!light_map || !shadow ||
        (needs_map && !draw_light_map(light_map, shadow, stage, shot, err)) ||
        !play_use(stage, shot, (play_recipe){"mesh.vert", "layers.frag"}, err)) {
        return false;
    }
    play_use_texture(stage, "u_light_map", 0, GL_TEXTURE_2D, light_map->texture);
    return play_shadow_draw_scene(shadow, stage, shot, &stage->mesh, err);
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
