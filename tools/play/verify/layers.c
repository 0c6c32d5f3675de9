/* Checks layers.glsl against closed forms: that it follows a ray to each layer, that its blurs
 * average over a disc of the test pattern, and that layers composite from front to back. */
#include "tools/play/verify/checks.h"

/* Without bumps the ray goes straight on; a bump turns it by twice its tilt. */
static void fill_parallax(play_probe *probe) {
    const double azimuth = play_random(probe, 0, 2 * BAKE_PI);
    const double slant = play_random(probe, 0, 0.9);
    const double tilt = play_random(probe, -0.2, 0.2);
    const double depth = play_random(probe, 0, 1);
    for (size_t i = 0; i < 2; i++) {
        const double angle = i ? tilt : slant;
        play_put(probe, i, (vec3){sin(angle) * cos(azimuth), sin(angle) * sin(azimuth), cos(angle)},
                 depth);
    }
    const double away = -depth * tan(slant - 2 * tilt);
    play_expect(probe, (vec3){away * cos(azimuth), -away * sin(azimuth), hypot(away, depth)});
}

static void fill_disc(play_probe *probe) {
    play_expect(probe, play_put_disc(probe, play_random(probe, 0.06, 0.18)));
    probe->expected[3] = PLAY_PATTERN_ALPHA;
}

/* The pattern is both the light and the layer above. */
static void fill_light(play_probe *probe) {
    const vec3 mean = play_put_disc(probe, play_random(probe, 0.06, 0.18));
    const double shadowing = play_random(probe, 0, 1);
    probe->in[1][0] = (float)shadowing;
    play_expect(probe, vec3_scale(mean, 1 / PLAY_PATTERN_ALPHA - shadowing));
    probe->scale = 1 / PLAY_PATTERN_ALPHA;
}

/* The pattern's red, unpacked, is negative on the left. */
static void fill_lambert(play_probe *probe) {
    const double radius = play_random(probe, 0.06, 0.18);
    const double x = play_put_disc(probe, radius).x - 0.5;
    const double t = bake_clamp(x / radius, -1, 1);
    probe->expected[0] =
        2 * (x * play_disc_part(t) + 2 * radius * pow(1 - t * t, 1.5) / (3 * BAKE_PI));
}

static void fill_under(play_probe *probe) {
    double behind = 1;
    for (size_t i = 0; i < 3; i++) {
        const double opacity = play_random(probe, 0, 1);
        probe->in[0][i] = (float)opacity;
        probe->expected[i] = behind * opacity;
        behind *= 1 - opacity;
    }
    probe->expected[3] = 1 - behind;
}

bool play_verify_layers(play_verifier *verifier) {
    if (!verifier->stage->files.with_role[PLAY_INNER]) {
        return true;
    }
    const GLuint pattern = play_pattern_create();
    const play_probing probings[] = {
        {"layers.glsl", "parallax", PLAY_PROBE_VEC3(bake_layer_parallax(a.xyz, b.xyz, a.w)), 1e-3,
         fill_parallax},
        {"layers.glsl", "the mean over a disc", PLAY_PROBE(bake_poisson(u_image, a.xy, a.z)),
         PLAY_DISC_LIMIT, fill_disc, .texture = pattern},
        {"layers.glsl", "light and shadow from above",
         PLAY_PROBE_VEC3(bake_layer_light(u_image, u_image, a.xy, a.z, b.x)), PLAY_DISC_LIMIT,
         fill_light, .texture = pattern},
        {"layers.glsl", "Lambert's term over a disc",
         PLAY_PROBE_FLOAT(
             bake_layer_lambert(u_image, vec2(2.0, -1.0), a.xy, a.z, vec3(1.0, 0.0, 0.0))),
         0.012, fill_lambert, .texture = pattern},
        {"layers.glsl", "three layers",
         PLAY_PROBE(
             bake_layer_under(bake_layer_under(vec4(a.x, 0.0, 0.0, a.x), vec3(0.0, 1.0, 0.0), a.y),
                              vec3(0.0, 0.0, 1.0), a.z)),
         1e-5, fill_under}};
    const bool ok = play_probe_all(verifier, probings, BAKE_COUNT_OF(probings));
    glDeleteTextures(1, &pattern);
    return ok;
}
