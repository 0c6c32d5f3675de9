/* Growing hair (after Nguyen and Donnelly 2005, Hair Animation and Rendering in the Nalu Demo). */
#include "core/error.h"
#include "core/parallel.h"
#include "hair/controls.h"
#include "hair/head.h"

#include <stdlib.h>

enum {
    STEPS_PER_SEGMENT = 12,
    MAX_POINTS = 1024,
    MAX_CONTROLS = 65536,
    CANDIDATES = 6,
    SPREAD_COUNT = 4096
};

typedef struct grooming {
    bake_groom_options options;
    const bake_mesh *scalp;
    /* The scalp's area up to the end of each triangle. */
    double *areas;
    /* That of a ball that the scalp would be half of. */
    double size;
    /* xyz and then the normal, for each strand. */
    float *roots;
    bake_head head;
    bake_control *controls;
    /* Each control hair, smoothed and curled, from its root. */
    vec3 *curves;
    bake_strands *strands;
} grooming;

bake_groom_options bake_groom_defaults(void) {
    return (bake_groom_options){
        .control_count = 762, .strand_count = 4096, .point_count = 31, .droop = 1};
}

static double random_for(const grooming *g, size_t hair, uint32_t purpose) {
    return bake_hash_unit(bake_hash(bake_hash(g->options.seed, purpose), (uint32_t)hair));
}

static void pick_root(float root[6], const grooming *g, size_t hair, uint32_t attempt) {
    const bake_mesh *mesh = g->scalp;
    const double wanted =
        random_for(g, hair, 10 + 3 * attempt) * g->areas[mesh->triangle_count - 1];
    size_t triangle = 0;
    for (size_t end = mesh->triangle_count - 1; triangle < end;) {
        const size_t middle = (triangle + end) / 2;
        triangle = g->areas[middle] <= wanted ? middle + 1 : triangle;
        end = g->areas[middle] <= wanted ? end : middle;
    }
    const double out = sqrt(random_for(g, hair, 11 + 3 * attempt));
    const double across = random_for(g, hair, 12 + 3 * attempt);
    const double weights[3] = {1 - out, out * across, out * (1 - across)};
    vec3 sums[2] = {{0, 0, 0}};
    for (size_t i = 0; i < 3; i++) {
        sums[0] = vec3_madd(sums[0], bake_mesh_position(mesh, mesh->indices[3 * triangle + i]),
                            weights[i]);
        sums[1] =
            vec3_madd(sums[1], bake_mesh_normal(mesh, mesh->indices[3 * triangle + i]), weights[i]);
    }
    vec3_store(root, sums[0]);
    vec3_store(root + 3, vec3_unit_or(sums[1], vec3_unit(bake_mesh_face_cross(mesh, triangle))));
}

/* A control hair takes, of a few places, the one that is furthest from those before it. */
static void pick_roots(const grooming *g) {
    for (size_t hair = 0; hair < g->options.strand_count; hair++) {
        const bool is_spread = hair < BAKE_MIN(g->options.control_count, SPREAD_COUNT);
        double best = -1;
        for (uint32_t attempt = 0; attempt < (is_spread ? CANDIDATES : 1); attempt++) {
            float root[6];
            double nearest = HUGE_VAL;
            pick_root(root, g, hair, attempt);
            for (size_t other = 0; is_spread && other < hair; other++) {
                const vec3 offset = vec3_sub(vec3_load(root), vec3_load(g->roots + 6 * other));
                nearest = BAKE_MIN(nearest, vec3_dot(offset, offset));
            }
            for (size_t i = 0; nearest > best && i < 6; i++) {
                g->roots[6 * hair + i] = root[i];
            }
            best = fmax(best, nearest);
        }
    }
}

/* It leaves along the normal, is bent by the comb and then by its weight, and slides over the head.
 * The further it has come, the more hair lies under it. */
static void grow_control(const grooming *g, size_t hair) {
    const bake_groom_options *o = &g->options;
    bake_control *control = &g->controls[hair];
    vec3 point = vec3_load(g->roots + 6 * hair);
    vec3 heading = vec3_load(g->roots + 6 * hair + 3);
    const vec3 stray = {random_for(g, hair, 0) - 0.5, 0, random_for(g, hair, 1) - 0.5};
    const double length = (double)o->length * (0.85 + 0.15 * random_for(g, hair, 2));
    const double loft = g->size * (0.06 + 0.08 * random_for(g, hair, 3));
    double grown = 0;
    control->points[0] = point;
    for (size_t i = 1; i < BAKE_CONTROL_POINTS; i++) {
        const double step =
            length * (bake_control_place(i) - bake_control_place(i - 1)) / STEPS_PER_SEGMENT;
        for (int k = 0; k < STEPS_PER_SEGMENT; k++) {
            const vec3 weight = vec3_scale(vec3_madd((vec3){0, -1, 0}, stray, 0.25),
                                           6 * (double)o->droop * (double)o->droop);
            vec3 pull = vec3_madd(weight, vec3_unit(vec3_load(o->comb)), 22 * exp(-1.6 * grown));
            /* A hair that points against the pull topples, and does not balance. */
            if (vec3_dot(pull, heading) < -0.9 * vec3_length(pull)) {
                pull = vec3_scale(
                    vec3_unit_or(vec3_reject(pull, heading), vec3_perpendicular(heading)),
                    0.44 * vec3_length(pull));
            }
            const vec3 ahead = vec3_madd(
                point, vec3_unit_or(vec3_madd(heading, pull, step / g->size), heading), step);
            heading = vec3_unit_or(
                vec3_sub(bake_head_push(&g->head, ahead, loft * sqrt(grown)), point), heading);
            point = vec3_madd(point, heading, step);
            grown += step / g->size;
        }
        control->points[i] = point;
    }
}

/* Neighbours curl nearly in step, so that blending them does not cancel it. */
static void smooth_control(void *context, size_t hair) {
    const grooming *g = context;
    const bake_groom_options *o = &g->options;
    const bake_control *control = &g->controls[hair];
    grow_control(g, hair);
    const double turns = (double)o->curl;
    const double radius =
        turns > 0 ? fmin(0.075 * (double)o->length / turns, 0.05 * (double)o->length * turns) : 0;
    const vec3 root = control->points[0];
    const double phase =
        0.7 * random_for(g, hair, 4) +
        1.2 * (sin(4 * root.x / g->size) + sin(3 * root.y / g->size) + sin(5 * root.z / g->size));
    vec3 before = vec3_madd(root, vec3_load(g->roots + 6 * hair + 3), -g->size);
    vec3 side = {0, 0, 0};
    for (size_t i = 0; i < o->point_count; i++) {
        const double place = (double)i / (o->point_count - 1);
        double weights[BAKE_CONTROL_POINTS];
        bake_control_weights(weights, place);
        const vec3 point = bake_control_at(control, weights);
        const vec3 tangent = vec3_unit_or(vec3_sub(point, before), (vec3){0, 1, 0});
        const double angle = 2 * BAKE_PI * turns * place + phase;
        side = vec3_unit_or(vec3_reject(side, tangent), vec3_perpendicular(tangent));
        const vec3 outwards =
            vec3_madd(vec3_scale(side, cos(angle)), vec3_cross(tangent, side), sin(angle));
        g->curves[hair * o->point_count + i] =
            vec3_madd(vec3_sub(point, root), outwards, radius * place / (place + 0.25));
        before = point;
    }
}

/* Towards its tip a strand is drawn to the nearest control hair, as hair gathers in locks. */
static void blend_strands(void *context, size_t first, size_t end) {
    const grooming *g = context;
    const size_t count = g->options.point_count;
    for (size_t hair = first; hair < end; hair++) {
        const vec3 root = vec3_load(g->roots + 6 * hair);
        const bake_triple triple = bake_triple_at(root, g->controls, g->options.control_count);
        const vec3 to_lock = vec3_sub(g->controls[triple.controls[0]].points[0], root);
        const double gathering = 0.7 * random_for(g, hair, 5);
        g->strands->starts[hair + 1] = (uint32_t)((hair + 1) * count);
        for (size_t i = 0; i < count; i++) {
            const double place = (double)i / (double)(count - 1);
            const vec3 offsets[3] = {g->curves[triple.controls[0] * count + i],
                                     g->curves[triple.controls[1] * count + i],
                                     g->curves[triple.controls[2] * count + i]};
            const vec3 blend = vec3_mix(offsets, triple.weights);
            const vec3 point =
                vec3_madd(vec3_add(root, blend), vec3_sub(vec3_add(to_lock, offsets[0]), blend),
                          gathering * place);
            vec3_store(g->strands->points + 3 * (hair * count + i),
                       vec3_add(i && g->options.droop > 0
                                    ? bake_head_push(&g->head, point, 0.01 * g->size)
                                    : point,
                                bake_mesh_origin(g->scalp)));
        }
    }
}

static bool check_options(const bake_groom_options *o, bake_error *err) {
    return (o->control_count >= 1 && o->control_count <= MAX_CONTROLS &&
            o->strand_count >= o->control_count && o->point_count >= 2 &&
            o->point_count <= MAX_POINTS && o->length >= 0 &&
            (double)o->length <= BAKE_MAX_COORDINATE && o->thickness >= 0 &&
            isfinite(o->thickness + o->curl) && o->curl >= 0 && o->droop >= 0 && o->droop <= 1 &&
            isfinite(vec3_length(vec3_load(o->comb)))) ||
           BAKE_FAIL(err, USAGE,
                     "an option is out of range, or there are fewer strands than control hairs");
}

static bool check_meshes(const bake_mesh *scalp, const bake_mesh *head, bake_error *err) {
    return BAKE_GIVEN(scalp, err) && BAKE_GIVEN(head, err) && bake_mesh_check(scalp, err) &&
           bake_mesh_check(head, err) && bake_mesh_check_not_empty(head, "the head", err);
}

static bool measure_scalp(grooming *g, bake_error *err) {
    double area = 0;
    for (size_t t = 0; t < g->scalp->triangle_count; t++) {
        area += vec3_length(bake_mesh_face_cross(g->scalp, t)) / 2;
        g->areas[t] = area;
    }
    bake_groom_options *o = &g->options;
    g->size = sqrt(area / (2 * BAKE_PI));
    o->length = o->length > 0 ? o->length : (float)(3.5 * g->size);
    o->thickness = o->thickness > 0 ? o->thickness
                                    : (float)(0.8 * g->size / sqrt(fmax(o->strand_count, 4096)));
    return area > 0 || BAKE_FAIL(err, UNSUPPORTED, "the scalp has no area");
}

bool bake_groom(bake_strands *strands, const bake_mesh *scalp, const bake_mesh *head,
                const bake_groom_options *options, bake_error *err) {
    if (!BAKE_GIVEN(strands, err)) {
        return false;
    }
    *strands = (bake_strands){0};
    const bake_groom_options *o = options;
    if (!BAKE_GIVEN(options, err) || !check_options(o, err) || !check_meshes(scalp, head, err) ||
        !bake_strands_create(strands, o->strand_count, (size_t)o->strand_count * o->point_count,
                             err)) {
        return false;
    }
    grooming g = {*options, scalp, .strands = strands};
    g.areas = bake_alloc(scalp->triangle_count, sizeof *g.areas, err);
    g.roots = bake_alloc(o->strand_count, sizeof(float[6]), err);
    g.controls = bake_alloc(o->control_count, sizeof *g.controls, err);
    g.curves = bake_alloc(o->control_count, o->point_count * sizeof *g.curves, err);
    bool ok = g.areas && g.roots && g.controls && g.curves && measure_scalp(&g, err);
    if (ok) {
        pick_roots(&g);
        bake_head_fit(&g.head, g.roots, 6, o->strand_count, head,
                      vec3_sub(bake_mesh_origin(head), bake_mesh_origin(scalp)));
        ok = bake_steps_for(&(bake_steps){o->run, o->control_count}, o->control_count,
                            smooth_control, &g, err);
    }
    if (ok) {
        bake_parallel_ranges(&o->run, o->strand_count, blend_strands, &g);
        strands->control_count = o->control_count;
        strands->thickness = g.options.thickness;
    } else {
        bake_strands_free(strands);
    }
    free(g.areas);
    free(g.roots);
    free(g.controls);
    free(g.curves);
    return ok;
}
