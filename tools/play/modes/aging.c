/* Mode aging: paint, chrome, wood or glass that grows old with the clock. aging.frag does the work,
 * from the reveal, velocity and surround maps and bake-lut's paint and rust tables. */
#include "tools/play/effects/shadow.h"
#include "tools/play/modes/modes.h"

/* The model ages for ten seconds, and stays old for two more before it is new again. */
enum { LIFE_SECONDS = 10, LOOP_SECONDS = 12 };

static play_fit fit(const play_files *files) {
    play_file *const *with = files->with_role;
    if (!(with[PLAY_SURROUND] || with[PLAY_REVEAL] || with[PLAY_VELOCITY] || with[PLAY_PAINT] ||
          with[PLAY_RUST] || with[PLAY_OLD])) {
        return PLAY_UNFIT;
    }
    return play_mesh_file(files) ? PLAY_CALLED_FOR : PLAY_POSSIBLE;
}

static bool draw(play_stage *stage, const play_shot *shot, bake_error *err) {
    const play_shadow *shadow = play_shadow_draw(stage, shot, play_mesh_of(stage), err);
    if (!shadow || !play_use(stage, shot, (play_recipe){"mesh.vert", "aging.frag"}, err)) {
        return false;
    }
    const play_file *surround = stage->files.with_role[PLAY_SURROUND];
    play_set_float(stage, "u_surround_levels", surround ? surround->table.mip_count + 1 : 1);
    play_set_float(stage, "u_age",
                   bake_clamp(fmod(shot->view->time_seconds, LOOP_SECONDS) / LIFE_SECONDS, 0, 1));
    return play_shadow_draw_scene(shadow, stage, shot, &stage->mesh, err);
}

const play_mode play_mode_aging = {
    .name = "aging",
    .needs = "a surround map, a reveal or velocity map, or a paint or rust table",
    .is_animated = true,
    .moves_model = true,
    .knobs = (const play_knob[]){{"material", .choices = "paint|chrome|wood|glass"},
                                 PLAY_BUMP_KNOB,
                                 PLAY_ALBEDO_KNOB,
                                 {0}},
    .fit = fit,
    .draw = draw};
