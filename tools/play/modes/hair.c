/* Mode hair: strands in the wind, lit by bake-hair's tables. Each picture moves the strands on the
 * CPU, draws the head's shadow map and the strands' opacity maps, and then draws both lit. */
#include "core/error.h"
#include "hair/motion.h"
#include "jobs/hair/presets.h"
#include "tools/play/effects/fibre_tables.h"
#include "tools/play/effects/opacity.h"
#include "tools/play/modes/modes.h"

#include <stdlib.h>

/* After so many steps the hair has forgotten how it began, so no more need be simulated. */
enum { MOST_STEPS = 8 * BAKE_MOTION_STEPS_PER_SECOND };

typedef struct state {
    bake_motion motion;
    /* The stage's strands as they have moved. Only the points belong to this copy. */
    bake_strands posed;
    play_fibre_tables tables;
    play_buffers ribbons;
    const play_shadow *shadow;
    play_opacity opacity;
} state;

static void release(void *context) {
    state *s = context;
    bake_motion_free(&s->motion);
    free(s->posed.points);
    glDeleteTextures(1, &s->tables.texture);
    play_buffers_free(&s->ribbons);
    play_target_free(&s->opacity.maps);
}

static play_fit fit(const play_files *files) {
    return files->with_role[PLAY_STRANDS] || files->with_role[PLAY_HAIR] ? PLAY_CALLED_FOR
                                                                         : PLAY_UNFIT;
}

static bool pose(state *s, const play_stage *stage, const play_view *view, bake_error *err) {
    const play_hairdo *h = &stage->hairdo;
    if (!s->posed.points) {
        bake_motion_free(&s->motion);
        if (!bake_motion_create(&s->motion, &h->strands, h->head.triangle_count ? &h->head : NULL,
                                err)) {
            return false;
        }
        s->posed = h->strands;
        s->posed.points = bake_alloc(h->strands.point_count, sizeof(float[3]), err);
        if (!s->posed.points) {
            return false;
        }
    }
    const int64_t step = llround(view->time_seconds * BAKE_MOTION_STEPS_PER_SECOND);
    if (step < s->motion.step || step > s->motion.step + MOST_STEPS) {
        bake_motion_reset(&s->motion, step >= 0 && step < MOST_STEPS ? 0 : step - MOST_STEPS);
    }
    bake_motion_run(&s->motion, step, play_view_knob(view, "wind"), &stage->run);
    bake_motion_pose(s->posed.points, &s->motion, &stage->run);
    return play_ribbons_upload(&s->ribbons, &s->posed, err);
}

/* Makes a program current, with the shadows and the fibre's tables. */
static bool use_lit(const state *s, play_stage *stage, const play_shot *shot, play_recipe recipe,
                    bake_error *err) {
    if (!play_use(stage, shot, recipe, err)) {
        return false;
    }
    const play_fibre_tables *t = &s->tables;
    const bake_fan through = bake_fan_of(&t->fibre, BAKE_LOBE_TT, 1, 1);
    play_shadow_use(s->shadow, stage);
    play_opacity_use(&s->opacity, stage);
    play_use_texture(stage, "u_hair", 0, GL_TEXTURE_2D, t->texture);
    glUniform4fv(play_uniform(&stage->programs, "u_hair_scale"), 1, t->scales);
    play_set_float(stage, "u_has_linear_phi", t->options.phi_axis == BAKE_PHI_LINEAR);
    play_set_float(stage, "u_needs_geometry", t->fibre.model == BAKE_HAIR_MARSCHNER);
    play_set_vec3(stage, "u_passed", bake_fan_total(&through));
    play_set_vec3(stage, "u_head_centre", s->motion.head.centre);
    return true;
}

static bool draw_lit(const state *s, play_stage *stage, const play_shot *shot, bake_error *err) {
    const char *background = play_has_sky(&stage->files) ? "backdrop.frag" : "plain.frag";
    if (!use_lit(s, stage, shot, (play_recipe){"mesh.vert", "head.frag"}, err) ||
        !play_draw_mesh(stage, shot->view, err) ||
        !play_draw_background(stage, shot, background, err) ||
        !use_lit(s, stage, shot, (play_recipe){"hair.vert", "hair.frag"}, err)) {
        return false;
    }
    glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);
    play_ribbons_draw(&s->ribbons);
    glDisable(GL_SAMPLE_ALPHA_TO_COVERAGE);
    return true;
}

static bool draw(play_stage *stage, const play_shot *shot, bake_error *err) {
    state *s = play_stage_state(stage, sizeof *s, release, err);
    if (!s || !play_fibre_tables_update(&s->tables, stage, shot->view, err) ||
        !pose(s, stage, shot->view, err)) {
        return false;
    }
    s->shadow = play_shadow_draw(stage, shot, play_mesh_of(stage), err);
    return s->shadow &&
           play_opacity_draw(&s->opacity, stage, shot, s->shadow, &s->posed, &s->ribbons, err) &&
           draw_lit(s, stage, shot, err);
}

const play_mode play_mode_hair = {
    .name = "hair",
    .needs = "strands, or tables from bake-hair",
    .is_animated = true,
    .moves_model = true,
    .knobs = (const play_knob[]){{"preset", .choices = "file|" HAIR_PRESETS},
                                 {"pigment", {1}, 0, 4},
                                 {"shift", {1}, 0, 2},
                                 {"width", {1}, 0.2, 2.2},
                                 {"refraction", {1}, 0, 2},
                                 {"r", {1}, 0, 4},
                                 {"tt", {1}, 0, 4},
                                 {"trt", {1}, 0, 4},
                                 {"gain", {5}, 0, 10},
                                 {"fill", {1}, 0, 2},
                                 {"density", {1}, 0, 4},
                                 {"wind", {1}, 0, 4},
                                 PLAY_ROUGHNESS_KNOB,
                                 PLAY_ALBEDO_KNOB,
                                 {0}},
    .fit = fit,
    .draw = draw};
