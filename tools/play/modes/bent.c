/* Mode bent: the bent normals, which are the mean open directions, as colours. They are shown in
 * object space whatever space the map has, so a wrong tangent frame shows as a seam. */
#include "tools/play/modes/modes.h"

static play_fit fit(const play_files *files) {
    if (files->with_role[PLAY_BENT] && play_mesh_file(files)) {
        return PLAY_CALLED_FOR;
    }
    return play_bent_map(files) || play_vertex_bake(files) ? PLAY_POSSIBLE : PLAY_UNFIT;
}

static bool draw(play_stage *stage, const play_shot *shot, bake_error *err) {
    return play_draw_scene(stage, shot, "bent.frag", "plain.frag", err);
}

const play_mode play_mode_bent = {.name = "bent",
                                  .needs = "a map from bake-ao --bent, or a bake per vertex",
                                  .shows_data = true,
                                  .fit = fit,
                                  .draw = draw};
