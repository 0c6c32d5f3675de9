/* Mode subdiv: a control cage's subdivision surface, under a light with a soft shadow. Each picture
 * tessellates it twice: for the shadow map, and to the camera's tolerance in pixels. */
#include "cage/surface.h"
#include "tools/play/effects/posing.h"
#include "tools/play/effects/shadow.h"
#include "tools/play/modes/modes.h"

#include <stdlib.h>

/* The tolerance of the shadow's tessellation, in the model's radii. No camera may change it. */
#define SHADOW_TOLERANCE 0.002

/* The bits of the knob "overlay". */
enum { OVERLAY_CAGE = 1, OVERLAY_WIRE = 2 };

static void release(void *mesh) {
    play_buffers_free(mesh);
}

static play_fit fit(const play_files *files) {
    const play_file *file = play_mesh_file(files);
    if (!file || file->role == PLAY_VERTICES) {
        return PLAY_UNFIT;
    }
    return file->role == PLAY_CAGE ? PLAY_CALLED_FOR : PLAY_POSSIBLE;
}

static bool draw_edges(play_stage *stage, const play_shot *shot, const bake_surface *s,
                       const float *points, const float colour[4], bake_error *err) {
    bake_bytes lines = {0};
    for (size_t f = 0; f < s->face_count; f++) {
        const size_t start = bake_surface_start(s, f);
        const size_t size = bake_surface_start(s, f + 1) - start;
        for (size_t i = 0; i < 2 * size; i++) {
            const size_t vertex = s->indices[start + (i + 1) / 2 % size];
            float end[3];
            vec3_store(end, play_into_ball(&stage->geometry, vec3_load(points + 3 * vertex)));
            bake_bytes_add(&lines, end, sizeof end);
        }
    }
    const bool ok = bake_bytes_check(&lines, err) &&
                    play_use(stage, shot, (play_recipe){"lines.vert", "flat.frag"}, err);
    if (ok) {
        glUniform4fv(play_uniform(&stage->programs, "u_colour"), 1, colour);
        play_draw_floats(GL_LINES, &lines, 3);
    }
    bake_bytes_free(&lines);
    return ok;
}

static bool draw_overlays(play_stage *stage, const play_shot *shot, const bake_surface *surface,
                          const float *points, bake_error *err) {
    const int overlay = (int)play_view_knob(shot->view, "overlay");
    const bake_level *l = &stage->cage.cage->shape;
    const bake_surface cage = {
        .face_count = l->face_count, .face_starts = l->face_starts, .indices = l->corner_vertices};
    return (!(overlay & OVERLAY_WIRE) || draw_edges(stage, shot, surface, surface->positions,
                                                    (const float[]){0.03F, 0.05F, 0.1F, 1}, err)) &&
           (!(overlay & OVERLAY_CAGE) ||
            draw_edges(stage, shot, &cage, points, (const float[]){1.2F, 0.4F, 0.03F, 1}, err));
}

static const play_shadow *draw_shadow(play_buffers *mesh, play_stage *stage, const play_shot *shot,
                                      const float *points, bake_error *err) {
    bake_tessellation_options options = play_tessellation_of(stage, shot);
    options.camera.height = 0;
    options.tolerance = (float)(SHADOW_TOLERANCE * stage->geometry.radius);
    bake_surface surface;
    const bool ok = play_tessellate(&surface, mesh, stage, points, &options, err);
    bake_surface_free(&surface);
    return ok ? play_shadow_draw(stage, shot, mesh, err) : NULL;
}

static bool draw(play_stage *stage, const play_shot *shot, bake_error *err) {
    play_buffers *mesh = play_stage_state(stage, sizeof *mesh, release, err);
    float *points = mesh ? play_pose(stage, shot->view, err) : NULL;
    if (!points) {
        return false;
    }
    bake_tessellation_options options = play_tessellation_of(stage, shot);
    options.cull_off_screen = true;
    options.cull_back_faces = play_cage_is_closed(stage->cage.cage);
    bake_surface surface = {0};
    const play_shadow *shadow = draw_shadow(mesh, stage, shot, points, err);
    const bool ok = shadow && play_tessellate(&surface, mesh, stage, points, &options, err) &&
                    play_use(stage, shot, (play_recipe){"mesh.vert", "subdiv.frag"}, err) &&
                    play_shadow_draw_scene(shadow, stage, shot, mesh, err) &&
                    draw_overlays(stage, shot, &surface, points, err);
    stage->drawn_face_count = surface.face_count;
    bake_surface_free(&surface);
    free(points);
    return ok;
}

const play_mode play_mode_subdiv = {
    .name = "subdiv",
    .needs = "a .cage, or a mesh to take as one",
    .is_animated = true,
    .moves_model = true,
    .knobs = (const play_knob[]){{"overlay", .choices = "none|cage|wire|both"},
                                 {"pixels", {0.5}, 0.1, 8.1},
                                 PLAY_BUMP_KNOB,
                                 {"displace", {0}, 0, 4},
                                 PLAY_ROUGHNESS_KNOB,
                                 PLAY_ALBEDO_KNOB,
                                 {0}},
    .fit = fit,
    .draw = draw};
