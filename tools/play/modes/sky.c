/* Mode sky: a cube map seen from inside, with a reflecting ball for each of its filtered levels, so
 * that a whole chain of roughnesses can be judged at once. */
#include "tools/play/modes/modes.h"

static play_fit fit(const play_files *files) {
    if (!play_files_pick(files, play_is_cube, 0)) {
        return PLAY_UNFIT;
    }
    /* A sheen or Phong cube alone lights no model, so it is what was asked to be seen. */
    return play_mesh_file(files) && play_has_sky(files) ? PLAY_POSSIBLE : PLAY_CALLED_FOR;
}

static bool draw(play_stage *stage, const play_shot *shot, bake_error *err) {
    play_file *file = play_files_pick(&stage->files, play_is_cube, shot->view->file_index);
    const bake_filter filter = file->cube.filter;
    if (!play_use(stage, shot, (play_recipe){"screen.vert", "sky.frag"}, err)) {
        return false;
    }
    play_use_unit(stage, "u_cube", 0);
    if (!play_bind_cube(&file->cube, file->path, err)) {
        return false;
    }
    play_set_float(stage, "u_ball_count", filter == BAKE_FILTER_NONE ? 1 : file->cube.level_count);
    play_set_float(stage, "u_is_matt", filter == BAKE_FILTER_DIFFUSE);
    play_draw_screen();
    return true;
}

const play_mode play_mode_sky = {.name = "sky",
                                 .needs = "a cube map or a panorama",
                                 .eye = PLAY_EYE_INSIDE,
                                 .shown = play_is_cube,
                                 .fit = fit,
                                 .draw = draw};
