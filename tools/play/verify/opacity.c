/* Checks the opacity shadow maps in two ways: that opacity_shadow.glsl reads back what it spreads
 * over the slices, and that the real pass gives each slice the known area of the rods before it. */
#include "tools/play/effects/opacity.h"
#include "core/error.h"
#include "hair/controls.h"
#include "tools/play/verify/checks.h"

#include <stdlib.h>

enum { SLICES = 4 * PLAY_OPACITY_TARGETS, RODS = 64 };

/* Probes three fragments: one well before the depth, one well behind it, and one half a slice
 * before it, which by symmetry counts for a half. */
static void fill_slices(play_probe *probe) {
    const double slice = 1.0 / (SLICES - 1);
    const double depth = slice * floor(play_random(probe, 2, SLICES - 1));
    const double late = play_random(probe, 0, 1) * slice * (probe->index % 2);
    const double opacities[3] = {play_random(probe, 0, 1), play_random(probe, 0, 1),
                                 probe->index % 2 ? 0 : 1};
    vec3_store(probe->in[0], (vec3){play_random(probe, 0, depth - slice),
                                    play_random(probe, depth + slice, 1), depth - slice / 2});
    vec3_store(probe->in[1], (vec3){opacities[0], opacities[1], opacities[2]});
    probe->in[2][0] = (float)(depth + late);
    probe->expected[0] = opacities[0] + opacities[2] / 2;
}

/* Makes rods across the light, one behind another: some thin, and some many texels wide. */
static bool make_rods(bake_strands *rods, const play_shadow *shadow, bake_error *err) {
    if (!bake_strands_create(rods, RODS, 2 * (size_t)RODS, err)) {
        return false;
    }
    rods->thicknesses = bake_alloc(rods->point_count, sizeof *rods->thicknesses, err);
    const vec3 axes[3] = {vec3_load(shadow->axes[0]), vec3_load(shadow->axes[1]),
                          vec3_load(shadow->axes[2])};
    for (uint32_t i = 0; rods->thicknesses && i < 2 * RODS; i++) {
        const uint32_t rod = i / 2;
        const double out = i % 2 ? 0.9 : -0.1;
        vec3_store(rods->points + 3 * (size_t)i,
                   vec3_mix(axes, (const double[]){out * cos(rod + 0.3), out * sin(rod + 0.3),
                                                   (double)rod / RODS - 0.5}));
        rods->thicknesses[i] = rod % 2 ? 0.004F : 0.03F;
        rods->starts[rod + 1] = i + 1;
    }
    return rods->thicknesses != NULL;
}

/* Returns the worst slice's error, as a part of the area of all the rods, which are each 1 long. */
static double worst_area(const play_opacity *opacity, const bake_strands *rods,
                         const float *texels) {
    const size_t count = (size_t)PLAY_OPACITY_SIZE * PLAY_OPACITY_SIZE;
    double worst = 0;
    double expected = 0;
    for (size_t slice = 0; slice < SLICES; slice++) {
        double area = 0;
        for (size_t i = 0; i < count; i++) {
            area += (double)texels[4 * (slice / 4 * count + i) + slice % 4];
        }
        area *= pow(2 * PLAY_SHADOW_REACH / PLAY_OPACITY_SIZE, 2);
        expected = 0;
        for (size_t rod = 0; rod < RODS; rod++) {
            const double depth =
                ((double)rod / RODS - 0.5 - opacity->near) / (opacity->far - opacity->near);
            expected += (double)rods->thicknesses[2 * rod] *
                        bake_clamp((double)slice + 1 - (SLICES - 1) * depth, 0, 1);
        }
        worst = play_worse(worst, fabs(area - expected));
    }
    return worst / expected;
}

static bool verify_pass(play_verifier *v) {
    const play_shot shot = {v->view, 1, 1};
    play_shadow shadow = {0};
    play_opacity opacity = {0};
    play_buffers ribbons = {0};
    bake_strands rods = {0};
    play_shadow_aim(&shadow, v->stage, v->view);
    float *texels =
        bake_alloc((size_t)PLAY_OPACITY_SIZE * PLAY_OPACITY_SIZE, sizeof(float[SLICES]), v->err);
    const bool ok = texels && make_rods(&rods, &shadow, v->err) &&
                    play_ribbons_upload(&ribbons, &rods, v->err) &&
                    play_opacity_draw(&opacity, v->stage, &shot, &shadow, &rods, &ribbons, v->err);
    if (ok) {
        glGetTexImage(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA, GL_FLOAT, texels);
        play_record(v, "opacity_shadow.glsl", "the area of rods before each slice",
                    worst_area(&opacity, &rods, texels), 0.01);
    }
    free(texels);
    bake_strands_free(&rods);
    play_buffers_free(&ribbons);
    play_target_free(&opacity.maps);
    return ok;
}

bool play_verify_opacity(play_verifier *verifier) {
    const play_probing slices = {"opacity_shadow.glsl", "opacity before a depth",
                                 PLAY_PROBE_FLOAT(bake_opacity_at(
                                     bake_opacity_slices(a.x, b.x) + bake_opacity_slices(a.y, b.y) +
                                         bake_opacity_slices(a.z, b.z),
                                     c.x)),
                                 1e-4, fill_slices};
    return play_probe_run(verifier, &slices) && verify_pass(verifier);
}
