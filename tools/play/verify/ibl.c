/* Checks the shaders of image-based lighting against libbake: the mip level for a roughness, the
 * split-sum reflectance, specular occlusion, and spherical harmonics. */
#include "core/lookup.h"
#include "cube/filter.h"
#include "cube/lookup.h"
#include "lut/functions.h"
#include "tools/play/verify/checks.h"

/* Picks a level at random, and asks the shader for the roughness that the baker gives it. */
static void fill_radiance(play_probe *probe) {
    const play_cube *cube = ((const play_lighting *)probe->context)->specular;
    const vec3 direction = play_random_direction(probe, 0);
    const double fraction = play_random(probe, 0, 1);
    probe->in[0][3] = (float)bake_curve_roughness(cube->curve, fraction);
    play_expect_cube(probe, cube, direction, fraction * (cube->level_count - 1));
}

static void fill_harmonics(play_probe *probe) {
    const bake_harmonics *harmonics = &((const play_lighting *)probe->context)->harmonics;
    play_expect(probe, bake_harmonics_lookup(harmonics, play_random_direction(probe, 0)));
    probe->scale = vec3_length(vec3_load(harmonics->coefficients[0])) + 1e-9;
}

/* Probes each term alone, since a file's coefficients may leave a term unused. */
static void fill_basis(play_probe *probe) {
    bake_harmonics harmonics = {{{0}}};
    const size_t term = probe->index % 9;
    harmonics.coefficients[term][0] = 1;
    probe->in[1][0] = (float)term;
    play_expect(probe, bake_harmonics_lookup(&harmonics, play_random_direction(probe, 0)));
}

static void fill_reflectance(play_probe *probe) {
    const bake_image *dfg = probe->context;
    const double n_dot_v = play_random(probe, 0, 1);
    const double roughness = play_random(probe, 0, 1);
    const double scale = bake_image_lookup(dfg, 0, n_dot_v, roughness, BAKE_WRAP_CLAMP);
    const double bias = bake_image_lookup(dfg, 1, n_dot_v, roughness, BAKE_WRAP_CLAMP);
    for (size_t c = 0; c < 3; c++) {
        const double f0 = play_random(probe, 0, 1);
        probe->in[0][c] = (float)f0;
        probe->expected[c] = bake_dfg_reflectance(scale, bias, f0);
    }
    probe->expected[3] = fmin(bake_image_lookup(dfg, 2, n_dot_v, roughness, BAKE_WRAP_CLAMP), 1);
    probe->in[1][0] = (float)n_dot_v;
    probe->in[1][1] = (float)roughness;
}

static void fill_occlusion(play_probe *probe) {
    const vec3 normal = play_random_direction(probe, 0);
    const vec3 axis = vec3_unit(vec3_madd(normal, play_random_direction(probe, 1), 0.9));
    const bake_cap aperture =
        play_put_cap(probe, 1, (bake_cap){axis, play_random(probe, 0, BAKE_PI / 2)});
    const vec3 reflected = play_random_direction(probe, 2);
    const double roughness = play_random(probe, 0, 1);
    const double ao = play_random(probe, 0, 0.999);
    probe->in[2][3] = (float)roughness;
    probe->in[3][0] = (float)ao;
    probe->expected[0] = bake_specular_occlusion(normal, aperture, reflected, roughness);
    probe->expected[1] = asin(sqrt(ao));
}

bool play_verify_ibl(play_verifier *verifier) {
    play_lighting *l = &verifier->stage->lighting;
    const play_probing probings[] = {
        {"ggx.glsl", "radiance by roughness", PLAY_PROBE_VEC3(specular_light(a.xyz, a.w)),
         PLAY_LOOKUP_LIMIT, fill_radiance, l},
        {"ggx.glsl", "reflectance",
         PLAY_PROBE(vec4(bake_ggx_reflectance(u_dfg, a.xyz, b.x, b.y),
                         bake_sheen_reflectance(u_dfg, b.x, b.y))),
         0.003, fill_reflectance, &verifier->stage->luts[BAKE_LUT_DFG].table},
        {"specular_occlusion.glsl", "visibility",
         PLAY_PROBE(vec4(bake_specular_occlusion(a.xyz, b.xyz, b.w, c.xyz, c.w),
                         bake_aperture_from_ao(d.x), 0.0, 0.0)),
         0.003, fill_occlusion},
        {"harmonics.glsl", "basis", PLAY_PROBE(probed_basis()), 1e-5, fill_basis},
        {"harmonics.glsl", "irradiance", PLAY_PROBE_VEC3(bake_harmonics(u_harmonics, a.xyz)), 1e-5,
         fill_harmonics, l}};
    return play_lighting_filter(l, &verifier->stage->run, verifier->err) &&
           play_probe_all(verifier, probings, BAKE_COUNT_OF(probings));
}
