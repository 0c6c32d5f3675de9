/* Running a shader's function on many inputs, and comparing with what the CPU expects. */
#ifndef BAKE_PLAY_PROBES_H
#define BAKE_PLAY_PROBES_H

#include "shading/caps.h"
#include "tools/play/modes/modes.h"

typedef struct play_verifier {
    play_stage *stage;
    const play_view *view;
    /* Passes are printed unless quiet; failures always. */
    bool quiet;
    size_t check_count, failure_count;
    bake_error first_failure;
    bake_error *err;
} play_verifier;

/* Prints one check. NaN is past every limit. */
void play_record(play_verifier *verifier, const char *subject, const char *check, double error,
                 double limit);

/* A GPU places a lookup to 1/256 of a texel, and may blend 8-bit texels in 8 bits. */
#define PLAY_LOOKUP_LIMIT 0.012

enum { PLAY_PROBE_INPUTS = 4 };

typedef struct play_probe {
    /* The shader's a, b, c and d. */
    float in[PLAY_PROBE_INPUTS][4];
    double expected[4];
    /* What the error is measured in: 1 unless it is set. Infinity leaves the probe out. */
    double scale;
    /* Counts from 0; and the state of play_random. */
    uint32_t index, seed;
} play_probe;

typedef struct play_probing {
    const char *subject, *check;
    /* PLAY_PROBE of a vec4 expression. */
    const char *defines;
    double limit;
    void (*fill)(play_probe *probe, const void *context);
    const void *context;
    /* Bound as u_cube or u_image, if not NULL. */
    play_file *file;
    /* Bound as u_shadow, and without a file as u_image, if not 0. */
    GLuint shadow_map, texture;
    /* Whether the limit is on the rms error, and not on the largest. */
    bool is_rms;
} play_probing;

#define PLAY_PROBE(expression) "#define PROBE " #expression

/* Records the error. Fails only on trouble. */
bool play_probe_run(play_verifier *verifier, const play_probing *probing);

double play_random(play_probe *probe, double low, double high);

/* Each puts a value in an input, and returns it as the floats there have it. */
vec3 play_random_direction(play_probe *probe, size_t input);
bake_cap play_put_cap(play_probe *probe, size_t input, bake_cap cap);

void play_expect(play_probe *probe, vec3 value);

/* Expects a lookup in a cube, with an error measured in the brightest texel that it blends. */
void play_expect_cube(play_probe *probe, const play_cube *cube, vec3 direction, double level);

#endif
