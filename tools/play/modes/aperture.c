/* Ambient aperture lighting: a moving sun of any size, and the sky, through each point's cap. */
#include "core/error.h"
#include "tools/play/effects/visibility.h"
#include "tools/play/modes/modes.h"

/* The choices of the knob. */
typedef enum visibility { FINEST, ONE_CAP, CAPS, HARMONICS } visibility;

static visibility finest(const play_files *files) {
    if (play_has_caps(files)) {
        return CAPS;
    }
    return play_has_visibility_harmonics(files) ? HARMONICS : ONE_CAP;
}

static void release(void *buffer) {
    glDeleteBuffers(1, buffer);
}

static play_fit fit(const play_files *files) {
    const bool has_map = files->with_role[PLAY_APERTURE] != NULL;
    if (!has_map && !play_vertex_bake(files)) {
        return PLAY_UNFIT;
    }
    return play_mesh_file(files) &&
                   (has_map || files->with_role[PLAY_SUN] || finest(files) != ONE_CAP)
               ? PLAY_CALLED_FOR
               : PLAY_POSSIBLE;
}

static bool draw_per_vertex(play_stage *stage, const play_shot *shot, visibility kind,
                            bake_error *err) {
    const play_files *files = &stage->files;
    if (kind == CAPS ? !play_has_caps(files) : !play_has_visibility_harmonics(files)) {
        return BAKE_FAIL(err, UNSUPPORTED, "that visibility needs vertices from bake-ao %s",
                         kind == CAPS ? "--apertures" : "--harmonics");
    }
    GLuint *buffer = play_stage_state(stage, sizeof *buffer, release, err);
    const play_recipe recipe = {"visibility.vert", "aperture.frag",
                                kind == CAPS ? "#define PER_VERTEX"
                                             : "#define PER_VERTEX\n#define HARMONICS"};
    if (!buffer || (!*buffer && !play_visibility_upload(buffer, stage, err)) ||
        !play_use(stage, shot, recipe, err)) {
        return false;
    }
    return play_draw_mesh(stage, shot->view, err) &&
           play_draw_background(stage, shot, "day.frag", err);
}

static bool draw(play_stage *stage, const play_shot *shot, bake_error *err) {
    const visibility chosen = (visibility)play_view_knob(shot->view, "visibility");
    const visibility kind = chosen == FINEST ? finest(&stage->files) : chosen;
    return kind == ONE_CAP || shot->view->without_bake
               ? play_draw_scene(stage, shot, "aperture.frag", "day.frag", err)
               : draw_per_vertex(stage, shot, kind, err);
}

const play_mode play_mode_aperture = {
    .name = "aperture",
    .needs = "a map from bake-ao --aperture, or a bake per vertex",
    .is_animated = true,
    .knobs = (const play_knob[]){{"overlap", .choices = "exact|smoothstep"},
                                 {"visibility", .choices = "finest|cap|caps|harmonics"},
                                 PLAY_ALBEDO_KNOB,
                                 {0}},
    .fit = fit,
    .draw = draw};
