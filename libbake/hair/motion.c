/* Verlet integration, with constraints that are met by moving points (Jakobsen 2001, Advanced
 * Character Physics). */
#include "hair/motion.h"

#include "core/error.h"
#include "core/parallel.h"

#include <stdlib.h>
#include <string.h>

enum { USUAL_CONTROLS = 762, ITERATIONS = 3 };

static vec3 strand_at(const bake_strands *s, size_t strand, double place) {
    const uint32_t last = s->starts[strand + 1] - s->starts[strand] - 1;
    const float *points = s->points + 3 * (size_t)s->starts[strand];
    const size_t first = (size_t)(place * last);
    const vec3 from = vec3_load(points + 3 * first);
    return vec3_madd(from, vec3_sub(vec3_load(points + 3 * BAKE_MIN(first + 1, last)), from),
                     place * last - (double)first);
}

static double segment_length(const bake_control *control, size_t end) {
    return vec3_length(vec3_sub(control->points[end], control->points[end - 1]));
}

bool bake_motion_create(bake_motion *motion, const bake_strands *strands, const bake_mesh *head,
                        bake_error *err) {
    const uint32_t count = strands->control_count ? strands->control_count
                                                  : BAKE_MIN(strands->strand_count, USUAL_CONTROLS);
    bake_motion *m = motion;
    *m = (bake_motion){strands, .control_count = count};
    m->rest = bake_alloc(3 * (size_t)count, sizeof *m->rest, err);
    m->triples = bake_alloc(strands->strand_count, sizeof *m->triples, err);
    float *roots = bake_alloc(strands->strand_count, sizeof(float[3]), err);
    const bool ok = m->rest && m->triples && roots;
    for (size_t hair = 0; ok && hair < count; hair++) {
        const size_t strand = strands->control_count ? hair : hair * strands->strand_count / count;
        for (size_t i = 0; i < BAKE_CONTROL_POINTS; i++) {
            m->rest[hair].points[i] = strand_at(strands, strand, bake_control_place(i));
            m->length += i ? segment_length(&m->rest[hair], i) / count : 0;
        }
    }
    for (size_t strand = 0; ok && strand < strands->strand_count; strand++) {
        vec3_store(roots + 3 * strand, strand_at(strands, strand, 0));
        m->triples[strand] = bake_triple_at(strand_at(strands, strand, 0), m->rest, count);
    }
    if (ok) {
        m->now = m->rest + count;
        m->before = m->now + count;
        bake_head_fit(&m->head, roots, 3, strands->strand_count, head,
                      head ? bake_mesh_origin(head) : (vec3){0, 0, 0});
        bake_motion_reset(m, 0);
    }
    free(roots);
    return ok;
}

void bake_motion_free(bake_motion *motion) {
    free(motion->rest);
    free(motion->triples);
}

void bake_motion_reset(bake_motion *motion, int64_t step) {
    memcpy(motion->now, motion->rest, motion->control_count * sizeof *motion->now);
    memcpy(motion->before, motion->rest, motion->control_count * sizeof *motion->now);
    motion->step = step;
}

/* Gusts that drift through the hair, in its lengths for each second squared. */
static vec3 gust(vec3 place, double seconds) {
    return (vec3){1.2 + 2.2 * sin(1.1 * seconds - 2 * place.x) +
                      1.3 * sin(3.1 * seconds + 7 * place.y + 9 * place.z),
                  0.5 * sin(2.3 * seconds + 8 * place.x),
                  -1 + 1.4 * sin(0.7 * seconds + 1) +
                      1.1 * sin(2.7 * seconds + 9 * place.x - 6 * place.y)};
}

typedef struct running {
    const bake_motion *motion;
    int64_t end;
    double wind;
} running;

/* Both ends of a segment give way. The last pass moves only the outer one, which makes every length
 * exact. A point may stay as deep in the head as the groom has it. */
static void constrain(bake_control *hair, const bake_control *rest,
                      const double depths[BAKE_CONTROL_POINTS], const bake_head *head) {
    for (int pass = 0; pass <= ITERATIONS; pass++) {
        for (size_t i = 1; i < BAKE_CONTROL_POINTS; i++) {
            const vec3 point = pass + 1 >= ITERATIONS
                                   ? bake_head_push(head, hair->points[i], -depths[i])
                                   : hair->points[i];
            const vec3 along = vec3_sub(point, hair->points[i - 1]);
            const vec3 excess = vec3_madd(along, vec3_unit(along), -segment_length(rest, i));
            const double inner = i > 1 && pass < ITERATIONS ? 0.5 : 0;
            hair->points[i - 1] = vec3_madd(hair->points[i - 1], excess, inner);
            hair->points[i] = vec3_madd(point, excess, inner - 1);
        }
    }
}

static void run_hair(void *context, size_t hair) {
    const running *r = context;
    const bake_motion *m = r->motion;
    const bake_control *rest = &m->rest[hair];
    const double dt = 1.0 / BAKE_MOTION_STEPS_PER_SECOND;
    double depths[BAKE_CONTROL_POINTS];
    for (size_t i = 0; i < BAKE_CONTROL_POINTS; i++) {
        depths[i] =
            vec3_length(vec3_sub(bake_head_push(&m->head, rest->points[i], 0), rest->points[i]));
    }
    for (int64_t step = m->step; m->length > 0 && step < r->end; step++) {
        for (size_t i = 1; i < BAKE_CONTROL_POINTS; i++) {
            const vec3 point = m->now[hair].points[i];
            /* Weight and stiffness pull towards the groom, the harder the nearer the root. */
            const vec3 back =
                vec3_scale(vec3_sub(rest->points[i], point), 14 / pow(bake_control_place(i), 2));
            const vec3 force =
                vec3_madd(back, gust(vec3_scale(rest->points[i], 1 / m->length), (double)step * dt),
                          r->wind * m->length);
            m->now[hair].points[i] =
                vec3_madd(vec3_madd(point, vec3_sub(point, m->before[hair].points[i]), 1 - 3 * dt),
                          force, dt * dt);
            m->before[hair].points[i] = point;
        }
        constrain(&m->now[hair], rest, depths, &m->head);
    }
}

void bake_motion_run(bake_motion *motion, int64_t step, double wind, const bake_run *run) {
    bake_parallel_for(run, motion->control_count, run_hair, &(running){motion, step, wind});
    motion->step = step;
}

typedef struct posing {
    float *points;
    const bake_motion *motion;
} posing;

static void pose_strands(void *context, size_t first, size_t end) {
    const posing *p = context;
    const bake_motion *m = p->motion;
    const bake_strands *s = m->strands;
    for (size_t strand = first; strand < end; strand++) {
        const bake_triple *triple = &m->triples[strand];
        bake_control moves = {{{0, 0, 0}}};
        for (size_t i = 0; i < 3 * (size_t)BAKE_CONTROL_POINTS; i++) {
            const size_t hair = triple->controls[i % 3];
            moves.points[i / 3] =
                vec3_madd(moves.points[i / 3],
                          vec3_sub(m->now[hair].points[i / 3], m->rest[hair].points[i / 3]),
                          triple->weights[i % 3]);
        }
        const double last = fmax(s->starts[strand + 1] - s->starts[strand] - 1, 1);
        for (size_t i = s->starts[strand]; i < s->starts[strand + 1]; i++) {
            double weights[BAKE_CONTROL_POINTS];
            bake_control_weights(weights, (double)(i - s->starts[strand]) / last);
            const vec3 move = bake_control_at(&moves, weights);
            const vec3 moved = vec3_add(vec3_load(s->points + 3 * i), move);
            /* The head pushes back no further than the point has moved, so that the groom stays. */
            const vec3 push =
                vec3_sub(bake_head_push(&m->head, moved, 0.005 * m->head.radius), moved);
            vec3_store(p->points + 3 * i, vec3_madd(moved, vec3_unit(push),
                                                    fmin(vec3_length(push), vec3_length(move))));
        }
    }
}

void bake_motion_pose(float *points, const bake_motion *motion, const bake_run *run) {
    posing p = {.motion = motion};
    p.points = points;
    bake_parallel_ranges(run, motion->strands->strand_count, pose_strands, &p);
}
