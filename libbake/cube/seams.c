#include "cube/seams.h"

#include "cube/lookup.h"

enum { EDGES = 24, STRETCHES = 16 };

/* One side of one face: edge / 4 is the face. */
typedef struct border {
    size_t edge;
    bool backwards;
    /* Of its first row: 0 is the face's outermost, and -1 the next face's. */
    int32_t depth;
    /* Towards its second row. */
    int32_t step;
} border;

static vec3 border_texel(const bake_image *cube, border b, int32_t along, int32_t row) {
    const int32_t last = (int32_t)cube->width - 1;
    const int32_t depth = b.depth + row * b.step;
    const int32_t across = b.edge & 1 ? last - depth : depth;
    along = b.backwards ? last - along : along;
    return b.edge & 2 ? bake_cube_texel(cube, b.edge / 4, along, across)
                      : bake_cube_texel(cube, b.edge / 4, across, along);
}

/* The mean over a stretch of a row, since fine detail steps as far as a wrong face does. */
static vec3 border_colour(const bake_image *cube, border b, int32_t stretch, int32_t row) {
    const int32_t first = stretch * (int32_t)cube->width / STRETCHES;
    const int32_t end = BAKE_MAX((stretch + 1) * (int32_t)cube->width / STRETCHES, first + 1);
    vec3 sum = {0, 0, 0};
    for (int32_t along = first; along < end; along++) {
        sum = vec3_madd(sum, border_texel(cube, b, along, row), 1.0 / (end - first));
    }
    return sum;
}

/* From 0 to 1, so that a sun does not drown the rest of the seam. */
static double contrast(vec3 a, vec3 b, double black) {
    return vec3_length(vec3_sub(a, b)) / (vec3_length(a) + vec3_length(b) + black);
}

static double step_between(const bake_image *cube, border a, border b, double black) {
    double across = 0;
    double beside = 0;
    for (int32_t i = 0; i < STRETCHES; i++) {
        const vec3 near_a = border_colour(cube, a, i, 0);
        const vec3 near_b = border_colour(cube, b, i, 0);
        across += contrast(near_a, near_b, black);
        /* The constant is a few roundings of the coarsest encoding. */
        beside += 0.002 + fmax(contrast(near_a, border_colour(cube, a, i, 1), black),
                               contrast(near_b, border_colour(cube, b, i, 1), black));
    }
    return across / beside;
}

static bool has_partner(const bake_image *cube, size_t edge, double black) {
    for (size_t other = 0; other < 2 * (size_t)EDGES; other++) {
        if (other / 8 != edge / 4 &&
            step_between(cube, (border){edge, false, 0, 1}, (border){other / 2, other % 2, 0, 1},
                         black) <= BAKE_SEAM_LIMIT) {
            return true;
        }
    }
    return false;
}

/* What counts as no light: far below the cube's mean. */
static double black_of(const bake_image *cube) {
    const size_t count = (size_t)cube->width * cube->height;
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += vec3_length(vec3_load(bake_texel(cube, i, 0)));
    }
    return 0.01 * sum / (double)count + 1e-6;
}

bake_seams bake_cube_seams(const bake_image *cube) {
    bake_seams seams = {.has_partners = cube->width >= 16};
    const double black = black_of(cube);
    for (size_t edge = 0; cube->width >= 8 && edge < EDGES; edge++) {
        const double step =
            step_between(cube, (border){edge, false, 0, 1}, (border){edge, false, -1, -1}, black);
        if (step > seams.worst_step) {
            seams.worst_step = step;
            seams.worst_face = edge / 4;
        }
        seams.has_partners = seams.has_partners && has_partner(cube, edge, black);
    }
    return seams;
}
