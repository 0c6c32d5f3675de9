/* Mode ao: ambient occlusion alone, as a white model under a white sky. The values are shown
 * without tone mapping, so that a fault in a bake is plain to see. */
#include "tools/play/modes/modes.h"

static play_fit fit(const play_files *files) {
    if (!files->with_role[PLAY_AO] && !play_vertex_bake(files)) {
        return files->with_role[PLAY_APERTURE] ? PLAY_POSSIBLE : PLAY_UNFIT;
    }
    return play_mesh_file(files) ? PLAY_CALLED_FOR : PLAY_POSSIBLE;
}

static bool draw(play_stage *stage, const play_shot *shot, bake_error *err) {
    return play_draw_scene(stage, shot, "ao.frag", "plain.frag", err);
}

const play_mode play_mode_ao = {.name = "ao",
                                .needs = "an ao map or a bake per vertex, from bake-ao",
                                .shows_data = true,
                                .fit = fit,
                                .draw = draw};
