/* Checks aging.glsl and surround.glsl against libbake: a coat's state and colour at a time, its
 * dulling reflection, and the normals that come from a surround map's four heights. */
#include "core/lookup.h"
#include "cube/lookup.h"
#include "lut/functions.h"
#include "tools/play/verify/checks.h"

#include <bake/height.h>

static double blend(double a, double b, double t) {
    return a + (b - a) * t;
}

/* Probes at the centres of the rust table's texels, where the table is the function itself. */
static void fill_age(play_probe *probe) {
    const bake_lut_options *o = probe->context;
    double coats[4];
    for (size_t i = 0; i < 4; i++) {
        coats[i] = play_random(probe, 0, 1);
        probe->in[0][i] = (float)coats[i];
    }
    const double reveal = (floor(play_random(probe, 0, o->size)) + 0.5) / o->size;
    const double time = (floor(play_random(probe, 0, o->size)) + 0.5) / o->size;
    const double velocity = play_random(probe, 0, 1);
    vec3_store(probe->in[1], (vec3){reveal, velocity, time});
    const vec3 rust = bake_rust_at(o, reveal, time);
    const double top = blend(coats[0], coats[1], fmin(2 * velocity * time, 1));
    for (size_t c = 0; c < 4; c++) {
        probe->expected[c] =
            blend(c == 1 ? top * rust.z : top, blend(coats[2], coats[3], rust.y), rust.x);
    }
}

static void fill_colour(play_probe *probe) {
    const vec3 normal = play_random_direction(probe, 0);
    const vec3 light = play_random_direction(probe, 1);
    const vec3 halfway = vec3_add(light, play_random_direction(probe, 2));
    const double amount = play_random(probe, 0, 1);
    probe->in[3][0] = (float)amount;
    for (size_t c = 0; c < 3; c++) {
        probe->expected[c] =
            amount * blend(1,
                           bake_image_lookup(probe->context, c, vec3_dot(normal, light),
                                             vec3_dot(normal, vec3_unit(halfway)), BAKE_WRAP_CLAMP),
                           amount);
    }
}

/* No cube is bound for the old reflection, which is therefore black. */
static void fill_reflection(play_probe *probe) {
    const double dullness = play_random(probe, 0, 1);
    play_expect_cube(probe, probe->context, play_random_direction(probe, 0), 0);
    probe->in[1][0] = (float)dullness;
    for (size_t c = 0; c < 3; c++) {
        probe->expected[c] *= 1 - dullness;
    }
}

/* Expects the middle normal of a 3x3 height map, as libbake bakes it. */
static void fill_normal(play_probe *probe) {
    float maps[2][9] = {{0}};
    for (size_t i = 0; i < 8; i++) {
        probe->in[i / 4][i % 4] = maps[i / 4][(const size_t[]){3, 5, 1, 7}[i % 4]] =
            (float)play_random(probe, 0, 1);
    }
    bake_surround_options o = bake_surround_defaults();
    o.run.thread_count = 1;
    o.growth = &(bake_image){3, 3, 1, maps[1]};
    probe->in[2][0] = o.time = (float)play_random(probe, 0, 3);
    probe->in[2][1] = o.height_scale = (float)play_random(probe, -8, 8);
    bake_image normals;
    if (bake_surround(NULL, &normals, &(bake_image){3, 3, 1, maps[0]}, &o, &(bake_error){{0}})) {
        play_expect(probe, vec3_load(bake_texel(&normals, 1, 1)));
        bake_image_free(&normals);
    }
}

/* Expects the central difference of a product of two planes: mipped heights and a growth. */
static void fill_rises(play_probe *probe) {
    double n[10];
    for (size_t i = 0; i < 10; i++) {
        n[i] = play_random(probe, -1, 1);
    }
    const double level = play_random(probe, 0, 3);
    const double spacing = blend(exp2(floor(level)), exp2(floor(level) + 1), level - floor(level));
    for (size_t i = 0; i < 4; i++) {
        probe->in[0][i] = (float)(n[0] + (i % 2 ? spacing : -spacing) * n[1 + i / 2]);
        probe->in[1][i] = (float)n[3 + i];
        probe->in[2][i] = (float)(i < 3 ? n[7 + i] : level);
    }
    for (size_t i = 0; i < 2; i++) {
        const double step = n[1] * n[3 + 2 * i] + n[2] * n[4 + 2 * i];
        probe->expected[i] =
            ((n[0] + step) * (n[7] + n[8 + i]) - (n[0] - step) * (n[7] - n[8 + i])) / 2;
    }
}

bool play_verify_aging(play_verifier *verifier) {
    const play_stage *stage = verifier->stage;
    const bake_lut_options rust =
        play_lut_options(BAKE_LUT_RUST, stage->files.with_role[PLAY_RUST]);
    const play_probing probings[] = {
        {"aging.glsl", "the coat at a time", PLAY_PROBE(probed_age()), PLAY_LOOKUP_LIMIT, fill_age,
         &rust},
        {"aging.glsl", "the paint's colour",
         PLAY_PROBE_VEC3(bake_coat_color(probed_coat(d.x), u_paint, a.xyz, b.xyz, c.xyz)),
         PLAY_LOOKUP_LIMIT, fill_colour, &stage->luts[BAKE_LUT_PAINT].table},
        {"aging.glsl", "the reflection as it dulls",
         PLAY_PROBE_VEC3(bake_coat_reflection(probed_coat(b.x), u_sky, u_cube, a.xyz, 0.0)),
         PLAY_LOOKUP_LIMIT, fill_reflection, stage->lighting.sky},
        {"surround.glsl", "the grown normal",
         PLAY_PROBE_VEC3(bake_surround_normal(bake_surround_grow(a, b, c.x), c.y)), 1e-4,
         fill_normal},
        {"surround.glsl", "the product rule",
         PLAY_PROBE(vec4(bake_surround_rises(a, mat2(b) / bake_surround_spacing(c.w), c.x, c.yz),
                         0.0, 0.0)),
         1e-4, fill_rises}};
    return play_mode_aging.fit(&stage->files) == PLAY_UNFIT ||
           play_probe_all(verifier, probings, BAKE_COUNT_OF(probings));
}
