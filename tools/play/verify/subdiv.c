/* Checks what mode subdiv relies on: that a .cage file's stencils agree with subdivision, that its
 * tessellation is watertight on the GPU, and that bumps and soft shadows match closed forms. */
#include "cage/surface.h"
#include "core/error.h"
#include "tools/play/effects/posing.h"
#include "tools/play/effects/shadow.h"
#include "tools/play/gl/frame.h"
#include "tools/play/verify/checks.h"

#include <stdlib.h>

enum { SIDE = 512, PROBED_SIZE = 64 };

/* Moves every control point at random first, so that no weight goes untested. */
static bool verify_stencils(play_verifier *v, const char *path, float *points) {
    const bake_cage *cage = v->stage->cage.cage;
    const bake_surface *faces = bake_cage_stencil_surface(cage);
    const double radius = v->stage->geometry.radius;
    for (uint32_t i = 0; i < 3 * cage->shape.vertex_count; i++) {
        points[i] += (float)(0.1 * radius * bake_hash_unit(bake_hash(0, i)));
    }
    const bake_subdivision_options options = {
        .level = cage->stencils.level, .limit = cage->stencils.limit, .run = v->stage->run};
    bake_surface s = {0};
    float *positions = bake_alloc(faces->vertex_count, sizeof(float[3]), v->err);
    /* The file's own count is checked first, since it bounds the work. */
    const bool is_sized =
        cage->is_hole || faces->face_count == bake_cage_face_count(cage, options.level);
    const bool ok =
        positions && (!is_sized || bake_cage_subdivide(&s, cage, points, &options, v->err));
    double worst = is_sized && s.corner_count == faces->corner_count ? 0 : HUGE_VAL;
    if (ok) {
        bake_cage_evaluate(positions, NULL, cage, points, &options.run);
    }
    for (size_t c = 0; ok && isfinite(worst) && c < s.corner_count; c++) {
        const double error =
            vec3_length(vec3_sub(vec3_load(positions + 3 * (size_t)faces->indices[c]),
                                 vec3_load(s.positions + 3 * (size_t)s.indices[c])));
        worst = play_worse(worst, error);
    }
    if (ok) {
        play_record(v, path, "stencils against subdivision, as a part of its size",
                    worst / (2 * radius), 1e-5);
    }
    free(positions);
    bake_surface_free(&s);
    return ok;
}

/* Counts front faces less back faces in each pixel. That is 0 unless the surface has a crack. */
static bool verify_watertight(play_verifier *v, const char *path, const float *points) {
    play_view view;
    play_view_init(&view);
    view.mode = &play_mode_subdiv;
    view.camera.zoom = 0.7;
    const play_shot shot = {&view, SIDE, SIDE};
    const bake_tessellation_options options = play_tessellation_of(v->stage, &shot);
    bake_surface surface = {0};
    play_buffers buffers = {0};
    play_canvas canvas = {0};
    bake_image image = {0};
    bool ok = play_tessellate(&surface, &buffers, v->stage, points, &options, v->err) &&
              play_use(v->stage, &shot, (play_recipe){"lines.vert", "flat.frag"}, v->err) &&
              play_canvas_create(&canvas, SIDE, SIDE, v->err);
    if (ok) {
        glUniform4f(play_uniform(&v->stage->programs, "u_colour"), 1, 1, 1, 1);
        play_set_float(v->stage, "u_counts_sides", true);
        glClear(GL_COLOR_BUFFER_BIT);
        glEnable(GL_BLEND);
        glEnable(GL_DEPTH_CLAMP);
        glBlendFunc(GL_ONE, GL_ONE);
        play_buffers_draw(&buffers);
        glDisable(GL_DEPTH_CLAMP);
        glDisable(GL_BLEND);
        play_set_float(v->stage, "u_counts_sides", false);
        ok = play_canvas_read(&image, &canvas, v->err);
    }
    double count = 0;
    for (size_t i = 0; ok && i < (size_t)SIDE * SIDE; i++) {
        count += image.texels[4 * i] != 0;
    }
    if (ok) {
        play_record(v, path, "pixels that look through a crack", count, 0);
    }
    bake_image_free(&image);
    play_canvas_free(&canvas);
    play_buffers_free(&buffers);
    bake_surface_free(&surface);
    return ok;
}

/* Expects the normal of the plane through three raised points. */
static void fill_bump(play_probe *probe) {
    const vec3 normal = play_random_direction(probe, 0);
    const vec3 first = vec3_perpendicular(normal);
    const vec3 second = vec3_madd(vec3_scale(first, play_random(probe, -1, 1)),
                                  vec3_cross(normal, first), probe->index % 2 ? 0.7 : -1.3);
    const double rises[2] = {play_random(probe, -1, 1), play_random(probe, -1, 1)};
    play_put(probe, 1, first, rises[0]);
    play_put(probe, 2, second, rises[1]);
    const vec3 raised = vec3_unit(
        vec3_cross(vec3_madd(first, normal, rises[0]), vec3_madd(second, normal, rises[1])));
    play_expect(probe, vec3_scale(raised, vec3_dot(raised, normal) < 0 ? -1 : 1));
}

/* The map is a sloping floor, with a roof over its left half. The light on the floor is the part of
 * the disc that is right of the middle. */
static double floor_depth(double x, double y) {
    return 0.5 + 0.3 * (x - 0.5) - 0.4 * (y - 0.5);
}

static void fill_shadow(play_probe *probe) {
    const double radius = play_random(probe, 0.1, 0.2);
    const double past = play_random(probe, -1.2, 1.2);
    const double x = 0.5 + radius * past;
    const double y = play_random(probe, 0.25, 0.75);
    play_put(probe, 0, (vec3){x, y, floor_depth(x, y) - 0.015}, radius);
    probe->expected[0] = play_disc_part(past);
}

static bool verify_shadow(play_verifier *verifier) {
    float depths[PROBED_SIZE][PROBED_SIZE];
    for (int y = 0; y < PROBED_SIZE; y++) {
        for (int x = 0; x < PROBED_SIZE; x++) {
            depths[y][x] = x < PROBED_SIZE / 2 ? 0
                                               : (float)floor_depth((x + 0.5) / PROBED_SIZE,
                                                                    (y + 0.5) / PROBED_SIZE);
        }
    }
    const play_probing probing = {
        "soft_shadow.glsl",
        "the lit part of a disc",
        PLAY_PROBE_FLOAT(bake_soft_shadow(u_shadow, a.xyz, vec2(0.3, -0.4), a.w)),
        2.0 / 32,
        fill_shadow,
        .shadow_map = play_shadow_map(PROBED_SIZE, depths[0])};
    const bool ok = play_probe_run(verifier, &probing);
    glDeleteTextures(1, &probing.shadow_map);
    return ok;
}

bool play_verify_subdiv(play_verifier *verifier) {
    const play_file *file = verifier->stage->files.with_role[PLAY_CAGE];
    const play_probing bump = {"bump.glsl", "normal",
                               PLAY_PROBE_VEC3(bake_bump(a.xyz, b.xyz, c.xyz, vec2(b.w, c.w))),
                               1e-4, fill_bump};
    if (!play_probe_run(verifier, &bump) || !verify_shadow(verifier)) {
        return false;
    }
    if (!file && verifier->view->mode != &play_mode_subdiv) {
        return true;
    }
    const char *path = play_mesh_file(&verifier->stage->files)->path;
    float *points = play_pose(verifier->stage, verifier->view, verifier->err);
    const bool ok = points &&
                    (!play_cage_is_closed(verifier->stage->cage.cage) ||
                     verify_watertight(verifier, path, points)) &&
                    (!file || verify_stencils(verifier, path, points));
    free(points);
    return ok;
}
