/* Checks aperture.glsl against libbake: the overlap of two caps by each method, the light that
 * passes, and the light through several caps or harmonics if the vertices have those. */
#include "shading/visibility.h"
#include "tools/play/verify/checks.h"

#include <string.h>

static bake_cap put_light(play_probe *probe) {
    return play_put_cap(probe, 1,
                        (bake_cap){play_random_direction(probe, 1), play_random(probe, 0.1, 1.5)});
}

/* Probes one open cap and one that is subtracted, in the slots that a.w chooses. */
static void fill_caps(play_probe *probe) {
    bake_visibility seen = {.weights = {1, -0.5F}};
    const vec3 normal = play_random_direction(probe, 0);
    for (size_t k = 0; k < 2; k++) {
        const vec3 axis = vec3_unit(vec3_madd(normal, play_random_direction(probe, 2 + k), 0.9));
        (void)play_put_cap(probe, 2 + k, (bake_cap){axis, play_random(probe, 0.05, BAKE_PI / 2)});
        memcpy(seen.caps[k], probe->in[2 + k], sizeof seen.caps[k]);
    }
    const bake_cap light = put_light(probe);
    probe->in[0][3] = (float)(probe->index % BAKE_MAX_CAPS);
    probe->expected[0] = bake_light_through_caps(&seen, normal, light);
    probe->scale = bake_cap_area(light.radius_radians) / BAKE_PI;
}

/* Puts the constant term in c.x, and one other term's index and value in c.y and c.z. */
static void fill_harmonics(play_probe *probe) {
    const size_t term = 1 + probe->index % (BAKE_HARMONIC_TERMS - 1);
    bake_visibility seen = {.harmonics = {(float)play_random(probe, 0, 2)}};
    seen.harmonics[term] = (float)play_random(probe, -1, 1);
    memcpy(probe->in[2], (const float[]){seen.harmonics[0], (float)term, seen.harmonics[term]},
           sizeof(float[3]));
    const vec3 normal = play_random_direction(probe, 0);
    const bake_cap light = put_light(probe);
    probe->expected[0] = bake_light_through_harmonics(&seen, normal, light);
    probe->scale = bake_cap_area(light.radius_radians) / BAKE_PI;
}

static bool verify_visibility(play_verifier *verifier) {
    const play_files *files = &verifier->stage->files;
    const play_probing probings[] = {{"aperture.glsl", "light through caps, as a part of all of it",
                                      PLAY_PROBE(probed_caps()), 1e-3, fill_caps},
                                     {"aperture.glsl", "light through harmonics, likewise",
                                      PLAY_PROBE(probed_harmonics()), 1e-3, fill_harmonics}};
    return (!play_has_caps(files) || play_probe_run(verifier, &probings[0])) &&
           (!play_has_visibility_harmonics(files) || play_probe_run(verifier, &probings[1]));
}

/* Probes lights from the sun's size to a hemisphere, most of them on the aperture's rim. */
static void fill_light(play_probe *probe) {
    const bake_overlap method = *(const bake_overlap *)probe->context;
    const vec3 axis = play_random_direction(probe, 1);
    const vec3 side = vec3_unit(vec3_cross(axis, play_random_direction(probe, 2)));
    const vec3 tilted = vec3_unit(vec3_madd(axis, play_random_direction(probe, 0), 0.7));
    const double open = play_random(probe, 0.01, BAKE_PI / 2);
    const double size = BAKE_PI / 2 * exp2(play_random(probe, -8.4, 0));
    const double apart = fmax(open, size) + fmin(open, size) * play_random(probe, -1.5, 1.5);
    const vec3 normal = play_put_cap(probe, 0, (bake_cap){tilted, 0}).axis;
    const bake_cap aperture = play_put_cap(probe, 1, (bake_cap){axis, open});
    const bake_cap light = play_put_cap(
        probe, 2, (bake_cap){vec3_madd(vec3_scale(axis, cos(apart)), side, sin(apart)), size});
    const bake_aperture_weights weights = bake_aperture_light(method, normal, aperture, light);
    const double area = bake_cap_area(fmin(open, size));
    probe->in[3][0] = (float)area;
    probe->expected[0] = bake_cap_overlap(method, aperture.radius_radians, light.radius_radians,
                                          vec3_angle(aperture.axis, light.axis)) /
                         area;
    probe->expected[1] = weights.light * BAKE_PI / area;
    probe->expected[2] = weights.sky;
}

static void fill_ball(play_probe *probe) {
    const vec3 direction = play_random_direction(probe, 0);
    const double distance = play_random(probe, 0.1, 100);
    const double radius = play_random(probe, 0, 1.5);
    play_put(probe, 0, vec3_scale(direction, distance), distance * sin(radius));
    play_expect(probe, direction);
    probe->expected[3] = radius;
}

/* A GPU may have angles wrong by 1e-5, and the sun is only 0.005 across. */
#define LIMIT 0.01

bool play_verify_aperture(play_verifier *verifier) {
    static const bake_overlap methods[] = {BAKE_OVERLAP_EXACT, BAKE_OVERLAP_SMOOTHSTEP};
    const play_file *caps = verifier->stage->files.with_role[PLAY_CAPS];
    const play_probing probings[] = {
        {"aperture.glsl", "exact overlap and its light, as a part of the smaller cap",
         PLAY_PROBE(probed_light(bake_cap_overlap(b, c))), LIMIT, fill_light, &methods[0]},
        {"aperture.glsl", "smoothstep overlap and its light, likewise",
         PLAY_PROBE(probed_light(bake_cap_overlap_smoothstep(b, c))), LIMIT, fill_light,
         &methods[1]},
        {"aperture.glsl", "the table's overlap and its light, likewise",
         PLAY_PROBE(probed_light(bake_cap_overlap_table(u_caps, b, c))),
         LIMIT + (caps ? 2 / pow(caps->table.values.width - 1, 2) + exp2(-(double)caps->table.depth)
                       : 0),
         fill_light, &methods[0]},
        {"aperture.glsl", "a ball's cap", PLAY_PROBE(bake_ball_cap(a.xyz, a.w)), 0.001, fill_ball}};
    return play_probe_all(verifier, probings, BAKE_COUNT_OF(probings)) &&
           verify_visibility(verifier);
}
