/* Mode ibl: image-based lighting, with diffuse light along the bent normal and occluded GGX
 * reflections. It has a default for every input, so it can show any files. */
#include "tools/play/modes/modes.h"

static play_fit fit(const play_files *files) {
    const bool has_material = play_painted_map(files) && !files->with_role[PLAY_APERTURE];
    return play_mesh_file(files) &&
                   (play_has_sky(files) || has_material || files->with_role[PLAY_DFG])
               ? PLAY_CALLED_FOR
               : PLAY_POSSIBLE;
}

static bool draw(play_stage *stage, const play_shot *shot, bake_error *err) {
    return play_draw_scene(stage, shot, "ibl.frag",
                           play_is_studio(stage) ? "plain.frag" : "backdrop.frag", err);
}

const play_mode play_mode_ibl = {
    .name = "ibl",
    .knobs = (const play_knob[]){PLAY_ROUGHNESS_KNOB,
                                 {"metallic", {0}, 0, 1},
                                 PLAY_ALBEDO_KNOB,
                                 PLAY_BUMP_KNOB,
                                 {"sheen", {0.5, 0.5, 0.5}, 0, 1, .is_colour = true},
                                 {0}},
    .fit = fit,
    .draw = draw};
