/* Mode skin: a glTF in motion, with the baked occlusion of its shapes and frames. It is shaded
 * after Beeson and Bjorke 2004, Skin in the "Dawn" Demo, with a Phong cube for the highlight if
 * there is one. */
#include "tools/play/effects/bloom.h"
#include "tools/play/effects/character.h"
#include "tools/play/modes/modes.h"

static play_fit fit(const play_files *files) {
    const play_file *file = play_mesh_file(files);
    if (!file || !file->is_gltf) {
        return PLAY_UNFIT;
    }
    return file->moves ? PLAY_CALLED_FOR : PLAY_POSSIBLE;
}

static bool is_highlight(const play_file *file) {
    return file->role == PLAY_OTHER_CUBE && file->cube.filter == BAKE_FILTER_PHONG;
}

static bool set_material(const play_character *c, size_t part, const play_stage *stage,
                         bake_error *err) {
    const bake_look *look = &c->model.parts[part].look;
    play_file *map = c->limbs[part].map;
    play_file *highlight = play_files_pick(&stage->files, is_highlight, 0);
    glUniform4f(play_uniform(&stage->programs, "u_colour"), (float)look->colour[0],
                (float)look->colour[1], (float)look->colour[2], (float)look->colour[3]);
    play_set_float(stage, "u_cutoff", look->cutoff);
    play_set_float(stage, "u_has_colour_map", map != NULL);
    play_set_float(stage, "u_has_highlight", highlight != NULL);
    play_use_texture(stage, "u_colour_map", 0, GL_TEXTURE_2D, 0);
    if (map && !play_bind_image(map, err)) {
        return false;
    }
    play_use_unit(stage, "u_highlight", 1);
    return !highlight || play_bind_cube(&highlight->cube, highlight->path, err);
}

static bool draw_parts(play_stage *stage, const play_shot *shot, bake_error *err) {
    play_character *c = play_character_of(stage, err);
    play_moment moment;
    bool ok = c && play_character_pose(&moment, c, stage, shot->view, err);
    /* A moving character may step out of the unit ball, and so before the near plane. */
    glEnable(GL_DEPTH_CLAMP);
    for (size_t i = 0; ok && i < c->model.part_count; i++) {
        ok = play_character_use(c, i, &moment, stage, shot, "skin.frag", err) &&
             set_material(c, i, stage, err);
        if (ok) {
            play_character_draw(c, i, GL_TRIANGLES);
        }
    }
    glDisable(GL_DEPTH_CLAMP);
    return ok;
}

static bool draw(play_stage *stage, const play_shot *shot, bake_error *err) {
    const char *background = play_is_studio(stage) ? "plain.frag" : "backdrop.frag";
    return draw_parts(stage, shot, err) && play_draw_background(stage, shot, background, err) &&
           (play_view_knob(shot->view, "bloom") == 0 || play_bloom_add(stage, shot, err));
}

const play_mode play_mode_skin = {
    .name = "skin",
    .needs = "a glTF",
    .is_animated = true,
    .moves_model = true,
    .knobs = (const play_knob[]){{"animation", {0}, -1, 9999, .is_whole = true},
                                 {"shape", {-1}, -1, 9999, .is_whole = true},
                                 {"weight", {1}, -1, 1},
                                 {"blood", {0.7, 0.15, 0.08}, 0, 1, .is_colour = true},
                                 {"front", {0.04}, 0, 0.4},
                                 {"side", {0.3}, 0, 0.6},
                                 {"bloom", {0.25}, 0, 1},
                                 PLAY_ROUGHNESS_KNOB,
                                 PLAY_BUMP_KNOB,
                                 {0}},
    .fit = fit,
    .draw = draw};
