/* What the checks share. A probe is one random input to a shader function, with the result that the
 * CPU expects. A probing draws 16,384 of them as points, one to a pixel, to read back. */
#ifndef BAKE_PLAY_PROBES_H
#define BAKE_PLAY_PROBES_H

#include "shading/caps.h"
#include "tools/play/modes/modes.h"

typedef struct play_verifier {
    play_stage *stage;
    const play_view *view;
    /* Whether to print only the checks that fail. */
    bool quiet;
    size_t check_count, failure_count;
    bake_error first_failure;
    bake_error *err;
} play_verifier;

/* Counts and prints one check, which passes if the error is within the limit. NaN never is. */
void play_record(play_verifier *verifier, const char *subject, const char *check, double error,
                 double limit);

/* A GPU places a lookup to 1/256 of a texel, and may blend 8-bit texels in 8 bits. */
#define PLAY_LOOKUP_LIMIT 0.012

enum { PLAY_PROBE_INPUTS = 4 };

typedef struct play_probe {
    /* The inputs, which the shader's expression calls a, b, c and d. */
    float in[PLAY_PROBE_INPUTS][4];
    double expected[4];
    /* The error is divided by this, which starts as 1. Infinity leaves the probe out. */
    double scale;
    /* The probe's number from 0, the state of play_random, and the probing's context. */
    uint32_t index, seed;
    const void *context;
} play_probe;

typedef struct play_probing {
    const char *subject, *check;
    /* The GLSL expression to evaluate, wrapped in the PLAY_PROBE macro for its type. */
    const char *defines;
    double limit;
    /* Sets a probe's inputs and its expected result. */
    void (*fill)(play_probe *probe);
    const void *context;
    /* This file is bound as u_cube or u_image, unless it is NULL. */
    play_file *file;
    /* These textures are bound as u_shadow and, if there is no file, as u_image. */
    GLuint shadow_map, texture;
    /* Whether the limit is on the rms error, and not on the largest. */
    bool is_rms;
} play_probing;

#define PLAY_PROBE(expression) "#define PROBE " #expression
#define PLAY_PROBE_VEC3(expression) "#define PROBE vec4(" #expression ", 0.0)"
#define PLAY_PROBE_FLOAT(expression) "#define PROBE vec4(" #expression ", 0.0, 0.0, 0.0)"

/* These run one probing or several, and record the errors. They fail only if one cannot run. */
bool play_probe_run(play_verifier *verifier, const play_probing *probing);
bool play_probe_all(play_verifier *verifier, const play_probing *probings, size_t count);

/* Returns the larger of two errors, or NaN if either is NaN. */
double play_worse(double a, double b);

/* Returns the probe's next uniform random number. Every run gets the same sequence. */
double play_random(play_probe *probe, double low, double high);

/* These put a vector, a random unit vector or a cap in an input. The last two return the value as
 * the input's floats have rounded it. */
void play_put(play_probe *probe, size_t input, vec3 xyz, double w);
vec3 play_random_direction(play_probe *probe, size_t input);
bake_cap play_put_cap(play_probe *probe, size_t input, bake_cap cap);

/* These expect three channels: a value, or a cube's lookup relative to its brightest texel. */
void play_expect(play_probe *probe, vec3 value);
void play_expect_cube(play_probe *probe, const play_cube *cube, vec3 direction, double level);

/* Returns a new texture of pattern.c's picture, with mips and with this alpha, to delete. */
#define PLAY_PATTERN_ALPHA 0.125
GLuint play_pattern_create(void);

/* A blur's few taps only come this near to the true mean over a disc. */
#define PLAY_DISC_LIMIT 0.06

/* Returns the part of a disc that is past a line, when its centre is `offset` radii past it. */
double play_disc_part(double offset);

/* Puts the x, y and radius of a disc near the pattern's step in input 0, and returns its mean. */
vec3 play_put_disc(play_probe *probe, double radius);

#endif
