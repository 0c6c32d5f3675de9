/* Checks hair.glsl and the files' tables against libbake's model of the fibre, lobe by lobe. The
 * lobes are R, TT and TRT: light that is reflected, passes through, or is reflected once inside. */
#include "core/error.h"
#include "core/parallel.h"
#include "tools/play/effects/fibre_tables.h"
#include "tools/play/verify/checks.h"

#include <stdlib.h>

/* Each direct value traces a fan of rays through the fibre, so dense fans get fewer probes. */
enum { MOST_SAMPLES = 4096, MOST_RAYS = 8000000 };

typedef struct sample {
    /* The strand's tangent, and the directions to the light and to the eye. */
    vec3 directions[3];
    /* The lobe's value by the model itself, and from freshly baked tables. */
    vec3 direct, looked_up;
} sample;

typedef struct sampling {
    const play_fibre_tables *tables;
    bake_image fresh;
    bake_longitudinal m;
    bake_hair_lobe lobe;
    size_t count;
    double peak;
    sample samples[MOST_SAMPLES];
} sampling;

/* The directions are made from the angles, so that nothing here repeats the shader's way back. */
static void fill_sample(void *context, size_t index) {
    sampling *s = context;
    play_probe random = {.index = (uint32_t)index};
    const vec3 tangent = play_random_direction(&random, 0);
    const vec3 first = vec3_perpendicular(tangent);
    const double thetas[2] = {asin(play_random(&random, -1, 1)), asin(play_random(&random, -1, 1))};
    const double phis[2] = {play_random(&random, 0, 7), play_random(&random, 0, 7)};
    sample *out = &s->samples[index];
    out->directions[0] = tangent;
    for (size_t i = 0; i < 2; i++) {
        const vec3 across =
            vec3_madd(vec3_scale(first, cos(phis[i])), vec3_cross(tangent, first), sin(phis[i]));
        out->directions[i + 1] =
            vec3_madd(vec3_scale(across, cos(thetas[i])), tangent, sin(thetas[i]));
    }
    const double cosine = cos((thetas[1] - thetas[0]) / 2);
    const double phi = remainder(phis[1] - phis[0], 2 * BAKE_PI);
    const bake_fan fan = bake_fan_of(&s->tables->fibre, s->lobe, cosine, 1);
    double m[BAKE_HAIR_LOBES];
    bake_longitudinal_at(m, &s->m, thetas[0], thetas[1]);
    out->direct = vec3_scale(bake_fan_density(&fan, phi), m[s->lobe]);
    out->looked_up =
        vec3_scale(bake_hair_lookup_n(&s->fresh, s->tables->options.phi_axis, s->lobe, cosine, phi),
                   bake_hair_lookup_m(&s->fresh, s->lobe, thetas[0], thetas[1]));
}

static void fill_lobe(play_probe *probe) {
    const sampling *s = probe->context;
    const sample *own = &s->samples[probe->index % s->count];
    play_put(probe, 0, own->directions[0], s->lobe);
    play_put(probe, 1, own->directions[1], s->tables->options.phi_axis == BAKE_PHI_LINEAR);
    play_put(probe, 2, own->directions[2], 0);
    for (size_t i = 0; i < BAKE_HAIR_SCALES; i++) {
        probe->in[3][i] = s->tables->scales[i];
    }
    play_expect(probe, own->direct);
    probe->scale = probe->index < s->count ? s->peak : HUGE_VAL;
}

static double largest(vec3 v) {
    return fmax(fabs(v.x), fmax(fabs(v.y), fabs(v.z)));
}

/* The limit is the error that tables of this size must have, and a little for the GPU. */
static bool verify_lobe(play_verifier *v, sampling *s, double rounding) {
    const uint32_t rays = bake_fan_of(&s->tables->fibre, s->lobe, 1, 1).count;
    s->count = BAKE_MIN(MOST_RAYS / rays, (size_t)MOST_SAMPLES);
    bake_parallel_for(&v->stage->run, s->count, fill_sample, s);
    double squares = 0;
    s->peak = 1e-6;
    for (const sample *p = s->samples; p < s->samples + s->count; p++) {
        squares += pow(largest(vec3_sub(p->looked_up, p->direct)), 2);
        s->peak = fmax(s->peak, largest(p->direct));
    }
    const char *const checks[BAKE_HAIR_LOBES] = {"R against the model, rms over its peak",
                                                 "TT against the model, rms over its peak",
                                                 "TRT against the model, rms over its peak"};
    return play_probe_run(
        v, &(play_probing){
               "hair.glsl", checks[s->lobe],
               PLAY_PROBE_VEC3(bake_hair_lobes(
                   u_image, bake_hair_places(a.xyz, b.xyz, c.xyz, b.w > 0.0), d)[int(a.w)]),
               1.1 * sqrt(squares / (double)s->count) / s->peak + 0.001 + rounding, fill_lobe, s,
               .texture = s->tables->texture, .is_rms = true});
}

/* Each channel's error is a part of the largest value that shares its scale. */
static void verify_texels(play_verifier *v, const play_file *file, const bake_image *fresh) {
    const bake_table *t = &file->table;
    const bake_hair_table which = bake_hair_table_of_label(&t->label);
    const float *expected = bake_hair_table_of(fresh, which % BAKE_HAIR_TABLES).texels;
    double scales[BAKE_HAIR_SCALES + 1] = {1, 1, 1, 1, 1};
    if (t->is_integer) {
        (void)bake_label_numbers(scales, BAKE_HAIR_SCALES, &t->label, "scale");
    }
    double errors[BAKE_HAIR_SCALES + 1] = {0};
    double peaks[BAKE_HAIR_SCALES + 1] = {0};
    for (size_t i = 0; i < (size_t)t->values.width * t->values.height; i++) {
        for (size_t c = 0; c < t->values.channel_count; c++) {
            const size_t k = bake_hair_scale_of(which, &t->values, i, c);
            const double stored = (double)bake_texel(&t->values, i, 0)[c] * scales[k];
            errors[k] = fmax(errors[k], fabs(stored - (double)expected[4 * i + c]));
            peaks[k] = fmax(peaks[k], (double)expected[4 * i + c]);
        }
    }
    double worst = 0;
    for (size_t k = 0; k <= BAKE_HAIR_SCALES; k++) {
        worst = fmax(worst, errors[k] / fmax(peaks[k], 1e-3));
    }
    play_record(v, file->path, "texels against the fibre in its label, over the peak", worst,
                0.005);
}

static void fill_geometry(play_probe *probe) {
    const vec3 tangent = play_random_direction(probe, 0);
    const double theta_i = asin(vec3_dot(tangent, play_random_direction(probe, 1)));
    const double theta_r = asin(vec3_dot(tangent, play_random_direction(probe, 2)));
    probe->expected[0] = bake_hair_geometry(BAKE_HAIR_MARSCHNER, theta_i, theta_r);
    probe->scale = fmax(probe->expected[0], 1);
}

bool play_verify_hair(play_verifier *verifier) {
    const play_stage *stage = verifier->stage;
    if (!stage->hairdo.strands.strand_count) {
        return true;
    }
    play_fibre_tables tables = {.texture = 0};
    sampling *s = bake_alloc(1, sizeof *s, verifier->err);
    bool ok = s && play_fibre_tables_update(&tables, stage, NULL, verifier->err) &&
              bake_hair_tables(&s->fresh, &tables.fibre, &tables.options, verifier->err);
    double rounding = 0;
    for (const play_file *f = stage->files.items; ok && f < stage->files.items + stage->files.count;
         f++) {
        if (f->role == PLAY_HAIR) {
            verify_texels(verifier, f, &s->fresh);
            rounding = fmax(rounding, f->table.is_integer ? 2 * exp2(-(double)f->table.depth) : 0);
        }
    }
    if (ok) {
        s->tables = &tables;
        bake_longitudinal_init(&s->m, &tables.fibre, &stage->run);
    }
    for (bake_hair_lobe lobe = BAKE_LOBE_R; ok && lobe < BAKE_HAIR_LOBES; lobe++) {
        s->lobe = lobe;
        ok = verify_lobe(verifier, s, rounding);
    }
    if (s) {
        bake_image_free(&s->fresh);
    }
    free(s);
    glDeleteTextures(1, &tables.texture);
    const play_probing geometry = {"hair.glsl", "geometry",
                                   PLAY_PROBE_FLOAT(bake_hair_geometry(a.xyz, b.xyz, c.xyz)), 2e-3,
                                   fill_geometry};
    return ok && play_probe_run(verifier, &geometry) && play_verify_opacity(verifier);
}
