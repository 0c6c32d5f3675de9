#include "tools/play/verify/probes.h"

#include "core/error.h"
#include "cube/lookup.h"
#include "tools/play/gl/frame.h"

#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 128, PROBES = SIDE * SIDE };

void play_record(play_verifier *verifier, const char *subject, const char *check, double error,
                 double limit) {
    const bool passes = error <= limit;
    if (!passes || !verifier->quiet) {
        printf("%-4s %9.3g %9.3g  %s: %s\n", passes ? "ok" : "FAIL", error, limit, subject, check);
    }
    verifier->check_count++;
    if (!passes && verifier->failure_count++ == 0) {
        bake_error_set(&verifier->first_failure, BAKE_ERROR_DAMAGED,
                       "%s: %s: %.3g, past the limit of %.3g", subject, check, error, limit);
    }
}

double play_worse(double a, double b) {
    return isnan(a) || b <= a ? a : b;
}

double play_random(play_probe *probe, double low, double high) {
    return low + (high - low) * bake_hash_unit(bake_hash(probe->index, probe->seed++));
}

void play_put(play_probe *probe, size_t input, vec3 xyz, double w) {
    vec3_store(probe->in[input], xyz);
    probe->in[input][3] = (float)w;
}

bake_cap play_put_cap(play_probe *probe, size_t input, bake_cap cap) {
    float *in = probe->in[input];
    vec3_store(in, cap.axis);
    in[3] = (float)cap.radius_radians;
    return (bake_cap){vec3_unit(vec3_load(in)), (double)in[3]};
}

vec3 play_random_direction(play_probe *probe, size_t input) {
    const double azimuth = play_random(probe, 0, 360);
    const vec3 d = play_direction(azimuth, asin(play_random(probe, -1, 1)) / PLAY_DEGREE);
    return play_put_cap(probe, input, (bake_cap){d, 0}).axis;
}

void play_expect(play_probe *probe, vec3 value) {
    probe->expected[0] = value.x;
    probe->expected[1] = value.y;
    probe->expected[2] = value.z;
}

void play_expect_cube(play_probe *probe, const play_cube *cube, vec3 direction, double level) {
    const bake_cube_sample sample =
        bake_cube_lookup(cube->levels, cube->level_count, direction, level);
    play_expect(probe, sample.colour);
    /* A GPU may flush the smallest halves to zero. */
    probe->scale = sample.is_past_corner ? HUGE_VAL : sample.peak + 0.01;
}

static bool prepare(play_verifier *v, const play_probing *probing) {
    /* Whatever the options say, the bake is on and the sky is not turned. */
    play_view view;
    play_view_init(&view);
    view.mode = &play_mode_ibl;
    const play_recipe recipe = {"probe.vert", "probe.frag", probing->defines};
    if (!play_use(v->stage, &(play_shot){&view, SIDE, SIDE}, recipe, v->err)) {
        return false;
    }
    play_file *file = probing->file;
    play_use_texture(v->stage, "u_shadow", 1, GL_TEXTURE_2D, probing->shadow_map);
    if (file && play_is_cube(file)) {
        play_use_unit(v->stage, "u_cube", 0);
        return play_bind_cube(&file->cube, file->path, v->err);
    }
    /* Samplers of two types may not share a unit. */
    play_use_texture(v->stage, "u_cube", 2, GL_TEXTURE_CUBE_MAP, 0);
    play_use_texture(v->stage, "u_image", 0, GL_TEXTURE_2D, probing->texture);
    return !file || play_bind_image(file, v->err);
}

/* Returns the largest or the rms error; or NaN if any error is, or if every probe was left out. */
static double error_of(const play_probe *probes, const bake_image *results, bool is_rms) {
    double worst = 0;
    double squares = 0;
    size_t count = 0;
    for (size_t i = 0; i < PROBES; i++) {
        double own = 0;
        for (size_t c = 0; c < 4 && !isinf(probes[i].scale); c++) {
            const double error =
                fabs((double)bake_texel(results, i, 0)[c] - probes[i].expected[c]) /
                probes[i].scale;
            own = play_worse(own, error);
        }
        worst = fmax(worst, own);
        squares += own * own;
        count += !isinf(probes[i].scale);
    }
    const double rms = sqrt(squares / (double)count);
    return is_rms || isnan(rms) ? rms : worst;
}

bool play_probe_run(play_verifier *verifier, const play_probing *probing) {
    play_probe *probes = bake_alloc(PROBES, sizeof *probes, verifier->err);
    play_canvas canvas = {0};
    bake_image results = {0};
    bool ok = probes && prepare(verifier, probing) &&
              play_canvas_create(&canvas, SIDE, SIDE, verifier->err);
    if (ok) {
        for (uint32_t i = 0; i < PROBES; i++) {
            probes[i] = (play_probe){.scale = 1, .index = i, .context = probing->context};
            probing->fill(&probes[i]);
        }
        /* A probe that is never drawn must not pass. */
        glClearBufferfv(GL_COLOR, 0, (const float[]){NAN, NAN, NAN, NAN});
        play_draw_once(GL_POINTS, probes, PROBES, sizeof *probes, 4 * PLAY_PROBE_INPUTS);
        ok = play_canvas_read(&results, &canvas, verifier->err);
    }
    if (ok) {
        play_record(verifier, probing->subject, probing->check,
                    error_of(probes, &results, probing->is_rms), probing->limit);
    }
    bake_image_free(&results);
    play_canvas_free(&canvas);
    free(probes);
    return ok;
}

bool play_probe_all(play_verifier *verifier, const play_probing *probings, size_t count) {
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        ok = play_probe_run(verifier, &probings[i]);
    }
    return ok;
}
