#include "occlusion/gather.h"

#include "core/error.h"

#include <string.h>

/* The sine of the lowest elevation, above its own triangle, that a ray is traced at. */
#define MIN_ELEVATION 4e-3F

/* What is summed over the directions: the weighted direction's xyz, mirrored to the front side; its
 * cosine with the normal; and 1. */
enum { SUM_DIRECTION, SUM_COSINE = 3, SUM_COUNT, SUMS };

typedef struct gathering {
    bake_rays rays;
    /* Each lane's sums, weighted by how open each ray was, and unweighted. */
    lanes open[SUMS];
    lanes all[SUMS];
} gathering;

/* Sets up the rays for a bundle. A shading normal that tilts away from its triangle has directions
 * below that triangle, where the smooth surface it stands for has none. They are traced along the
 * triangle instead, and counted as they were, so a convex mesh is wholly open however coarse it
 * is. */
BAKE_INLINE void aim(bake_rays *rays, const bake_points *points, const bake_bundle *bundle,
                     const lanes cosine, float reach) {
    const lanes *plane = points->plane;
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        const float side = cosine[i] < 0 ? -1.0F : 1.0F;
        float x = bundle->direction[0][i];
        float y = bundle->direction[1][i];
        float z = bundle->direction[2][i];
        const float elevation = side * (x * plane[0][i] + y * plane[1][i] + z * plane[2][i]);
        const float lift = side * BAKE_MAX(MIN_ELEVATION - elevation, 0);
        x += lift * plane[0][i];
        y += lift * plane[1][i];
        z += lift * plane[2][i];
        const float scale = 1 / sqrtf(x * x + y * y + z * z);
        const float offset = side * points->clearance[i];
        rays->direction[0][i] = x * scale;
        rays->direction[1][i] = y * scale;
        rays->direction[2][i] = z * scale;
        rays->origin[0][i] = points->position[0][i] + offset * plane[0][i];
        rays->origin[1][i] = points->position[1][i] + offset * plane[1][i];
        rays->origin[2][i] = points->position[2][i] + offset * plane[2][i];
        rays->reach[i] = cosine[i] != 0 ? reach : 0;
    }
}

/* Traces the rays, and gives the part of each that gets through, from 0 to 1. */
BAKE_INLINE void trace(lanes open, const bake_gatherer *gatherer, bake_rays *rays) {
    const float distance = gatherer->options.max_distance;
    const float exponent = gatherer->options.falloff_exponent;
    if (exponent > 0) {
        bake_scene_nearest_hit(gatherer->scene, rays);
        for (size_t i = 0; i < BAKE_LANES; i++) {
            const float reach = rays->reach[i];
            open[i] = reach < distance ? 1 - powf(1 - reach / distance, exponent) : 1;
        }
        return;
    }
    bake_scene_any_hit(gatherer->scene, rays);
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        open[i] = rays->reach[i] > 0 ? 1.0F : 0.0F;
    }
}

/* Traces and sums the lanes whose direction leaves a side that is baked. */
BAKE_INLINE void cast(gathering *g, const bake_gatherer *gatherer, const bake_points *points,
                      const bake_bundle *bundle, lanes open) {
    const lanes *normal = points->normal;
    const lanes *direction = bundle->direction;
    const float lowest = gatherer->options.two_sided ? -2.0F : 0.0F;
    lanes cosine; /* 0 in an idle lane. */
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        const float dot = direction[0][i] * normal[0][i] + direction[1][i] * normal[1][i] +
                          direction[2][i] * normal[2][i];
        cosine[i] = BAKE_MAX(dot, lowest) * bundle->used[i];
    }
    aim(&g->rays, points, bundle, cosine, gatherer->options.max_distance);
    trace(open, gatherer, &g->rays);
    /* A branch on this would keep the loop from being vectorised. */
    const float evenly = gatherer->cosine_bent ? 0.0F : 1.0F;
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        const float used = cosine[i] != 0 ? 1.0F : 0.0F;
        const float weight = evenly * used + (1 - evenly) * fabsf(cosine[i]);
        const float mirror = fabsf(cosine[i]) - cosine[i];
        const float x = weight * (direction[0][i] + mirror * normal[0][i]);
        const float y = weight * (direction[1][i] + mirror * normal[1][i]);
        const float z = weight * (direction[2][i] + mirror * normal[2][i]);
        g->all[SUM_DIRECTION + 0][i] += x;
        g->all[SUM_DIRECTION + 1][i] += y;
        g->all[SUM_DIRECTION + 2][i] += z;
        g->all[SUM_COSINE][i] += fabsf(cosine[i]);
        g->all[SUM_COUNT][i] += used;
        g->open[SUM_DIRECTION + 0][i] += open[i] * x;
        g->open[SUM_DIRECTION + 1][i] += open[i] * y;
        g->open[SUM_DIRECTION + 2][i] += open[i] * z;
        g->open[SUM_COSINE][i] += open[i] * fabsf(cosine[i]);
        g->open[SUM_COUNT][i] += open[i] * used;
    }
}

/* Turns each lane's sums into its terms, and returns the number of rays. Idle lanes get NaN. */
BAKE_INLINE uint32_t finish(lanes terms[BAKE_TERMS], const gathering *g, bool cosine_bent) {
    const float *open = terms[cosine_bent ? BAKE_TERM_AO : BAKE_TERM_OPEN];
    const float *weight = g->all[cosine_bent ? SUM_COSINE : SUM_COUNT];
    uint32_t ray_count = 0;
#pragma omp simd reduction(+ : ray_count)
    for (size_t i = 0; i < BAKE_LANES; i++) {
        terms[BAKE_TERM_AO][i] = g->open[SUM_COSINE][i] / g->all[SUM_COSINE][i];
        terms[BAKE_TERM_OPEN][i] = g->open[SUM_COUNT][i] / g->all[SUM_COUNT][i];
        ray_count += (uint32_t)(int32_t)g->all[SUM_COUNT][i];
    }
    for (size_t axis = 0; axis < 3; axis++) {
#pragma omp simd
        for (size_t i = 0; i < BAKE_LANES; i++) {
            const float if_even = open[i] * g->all[SUM_DIRECTION + axis][i];
            terms[BAKE_TERM_BEND + axis][i] =
                (g->open[SUM_DIRECTION + axis][i] - if_even) / weight[i];
        }
    }
    return ray_count;
}

/* Returns the greatest distance of a lane's normal from the first lane's. No lane's cosine with any
 * direction differs from the first's by more. */
BAKE_INLINE float normal_spread(const bake_points *points) {
    const lanes *normal = points->normal;
    float squared = 0;
    for (size_t i = 1; i < BAKE_LANES; i++) {
        const float x = normal[0][i] - normal[0][0];
        const float y = normal[1][i] - normal[1][0];
        const float z = normal[2][i] - normal[2][0];
        squared = BAKE_MAX(squared, x * x + y * y + z * z);
    }
    return sqrtf(squared);
}

BAKE_VECTORISED static uint32_t gather_together(lanes terms[BAKE_TERMS],
                                                const bake_gatherer *gatherer,
                                                const bake_points *points, bake_packet_plan plan) {
    gathering g = {.rays.parallel = plan.close};
    bake_bundle bundle;
    for (size_t i = 0; i < BAKE_LANES; i++) {
        bundle.used[i] = i < plan.point_count ? 1.0F : 0.0F;
    }
    const float lowest = gatherer->options.two_sided ? -2 : -normal_spread(points);
    for (uint32_t step = 0; step < 2 * plan.phase.ray_count; step++) {
        float direction[3];
        bake_phase_direction(direction, &gatherer->directions, plan.phase, step);
        if (direction[0] * points->normal[0][0] + direction[1] * points->normal[1][0] +
                direction[2] * points->normal[2][0] <
            lowest) {
            continue;
        }
#pragma omp simd
        for (size_t i = 0; i < BAKE_LANES; i++) {
            bundle.direction[0][i] = direction[0];
            bundle.direction[1][i] = direction[1];
            bundle.direction[2][i] = direction[2];
        }
        lanes open;
        cast(&g, gatherer, points, &bundle, open);
    }
    return finish(terms, &g, gatherer->cosine_bent);
}

/* Turns a bundle about +z into one about frame[2]. */
BAKE_INLINE void turn_bundle(bake_bundle *out, const bake_bundle *local, const vec3 frame[3]) {
    float axes[3][3];
    for (size_t k = 0; k < 3; k++) {
        vec3_store(axes[k], frame[k]);
    }
    for (size_t axis = 0; axis < 3; axis++) {
#pragma omp simd
        for (size_t i = 0; i < BAKE_LANES; i++) {
            out->direction[axis][i] = local->direction[0][i] * axes[0][axis] +
                                      local->direction[1][i] * axes[1][axis] +
                                      local->direction[2][i] * axes[2][axis];
        }
    }
    memcpy(out->used, local->used, sizeof out->used);
}

/* Keeps how open a bundle's rays were. Side 1, the back, is averaged into the front. */
BAKE_INLINE void record(bake_bundle *seen, const bake_bundle *bundle, const lanes open, int side) {
    if (side == 0) {
        *seen = *bundle;
    }
    for (size_t i = 0; i < BAKE_LANES; i++) {
        seen->used[i] = bundle->used[i] * (side ? (seen->used[i] + open[i]) / 2 : open[i]);
    }
}

BAKE_VECTORISED static uint32_t gather_alone(float terms[BAKE_TERMS], const bake_gatherer *gatherer,
                                             const bake_points *points, bake_alone_plan plan) {
    const vec3 normal = {(double)points->normal[0][0], (double)points->normal[1][0],
                         (double)points->normal[2][0]};
    const vec3 across = vec3_unit_or(
        vec3_cross(normal, plan.across),
        vec3_unit(vec3_cross(normal, fabs(normal.x) < 0.5 ? (vec3){1, 0, 0} : (vec3){0, 1, 0})));
    const double turn = 2 * BAKE_PI * bake_hash_unit(plan.seed);
    const vec3 tangent =
        vec3_madd(vec3_scale(across, cos(turn)), vec3_cross(normal, across), sin(turn));
    gathering g = {0};
    for (int side = 0; side <= (int)gatherer->options.two_sided; side++) {
        const vec3 frame[3] = {tangent, vec3_cross(normal, tangent),
                               vec3_scale(normal, side ? -1 : 1)};
        for (uint32_t b = 0; b < gatherer->directions.bundle_count; b++) {
            bake_bundle bundle;
            turn_bundle(&bundle, &gatherer->directions.bundles[b], frame);
            lanes open;
            cast(&g, gatherer, points, &bundle, open);
            if (plan.seen) {
                record(&plan.seen[b], &bundle, open, side);
            }
        }
    }
    for (size_t i = 1; i < BAKE_LANES; i++) {
        for (size_t sum = 0; sum < SUMS; sum++) {
            g.open[sum][0] += g.open[sum][i];
            g.all[sum][0] += g.all[sum][i];
        }
    }
    lanes by_lane[BAKE_TERMS];
    finish(by_lane, &g, gatherer->cosine_bent);
    for (size_t term = 0; term < BAKE_TERMS; term++) {
        terms[term] = by_lane[term][0];
    }
    return (uint32_t)g.all[SUM_COUNT][0];
}

uint32_t bake_gather_together(float terms[BAKE_TERMS][BAKE_LANES], const bake_gatherer *gatherer,
                              const bake_points *points, bake_packet_plan plan) {
    return gather_together(terms, gatherer, points, plan);
}

uint32_t bake_gather_alone(float terms[BAKE_TERMS], const bake_gatherer *gatherer,
                           const bake_points *points, bake_alone_plan plan) {
    return gather_alone(terms, gatherer, points, plan);
}

vec3 bake_bent_normal_of(vec3 mean, vec3 normal) {
    return vec3_unit_or(vec3_dot(mean, normal) < 0 ? vec3_reject(mean, normal) : mean, normal);
}

/* An enclosed point has its normal, and one ray more would swing that right round to the ray. So
 * the normal counts as a few open rays of its own, and fades out as real ones come in. Returns
 * their weight, as a part of all the rays. It is 0 for a point that is an eighth open, however few
 * they are. */
static double weight_of_normal(double open, uint32_t ray_count) {
    const double normal_rays = 2;
    const double enough_rays = 5;
    const double lacking = BAKE_MAX(1 - open * ray_count / enough_rays, 0);
    return BAKE_MIN(normal_rays / ray_count, 1) * lacking * lacking * BAKE_MAX(1 - 8 * open, 0);
}

bake_occlusion_sample bake_sample_from_terms(const float terms[BAKE_TERMS], vec3 normal,
                                             uint32_t ray_count) {
    const double open = bake_clamp((double)terms[BAKE_TERM_OPEN], 0, 1);
    /* The mean direction of a whole hemisphere is half its normal. */
    const vec3 mean = vec3_madd(vec3_load(terms + BAKE_TERM_BEND), normal,
                                open / 2 + weight_of_normal(open, ray_count));
    bake_occlusion_sample sample = {.ao = terms[BAKE_TERM_AO],
                                    .aperture_radians = acosf((float)(1 - open))};
    vec3_store(sample.bent_normal, open > 0 ? bake_bent_normal_of(mean, normal) : normal);
    return sample;
}

vec3 bake_cosine_bent_normal(const float terms[BAKE_TERMS], vec3 normal, uint32_t ray_count) {
    const double ao = bake_clamp((double)terms[BAKE_TERM_AO], 0, 1);
    /* Weighted by the cosine, a whole hemisphere's mean is two thirds of its normal. */
    const vec3 mean = vec3_madd(vec3_load(terms + BAKE_TERM_BEND), normal,
                                2 * ao / 3 + weight_of_normal(ao, ray_count));
    return ao > 0 ? bake_bent_normal_of(mean, normal) : normal;
}

bake_occlusion_options bake_occlusion_defaults(void) {
    return (bake_occlusion_options){.ray_count = 256, .max_distance = INFINITY};
}

bool bake_occlusion_check_arguments(const bake_mesh *mesh, const bake_scene *scene,
                                    const bake_occlusion_options *options, bake_error *err) {
    return BAKE_GIVEN(mesh, err) && BAKE_GIVEN(scene, err) && BAKE_GIVEN(options, err) &&
           bake_mesh_check_not_empty(mesh, "the mesh", err);
}

bool bake_gatherer_create(bake_gatherer *gatherer, const bake_mesh *mesh, const bake_scene *scene,
                          const bake_occlusion_options *options, bake_error *err) {
    *gatherer = (bake_gatherer){.scene = scene, .options = *options};
    if (options->ray_count < 1 || options->ray_count > BAKE_MAX_RAYS) {
        return BAKE_FAIL(err, USAGE, "ray_count is %u; it must be 1 to %d", options->ray_count,
                         BAKE_MAX_RAYS);
    }
    if (!(options->max_distance > 0)) {
        return BAKE_FAIL(err, USAGE, "max_distance must be above 0");
    }
    if (!(options->falloff_exponent >= 0) ||
        (options->falloff_exponent > 0 && isinf(options->max_distance))) {
        return BAKE_FAIL(err, USAGE,
                         "falloff_exponent must be 0, or above 0 with a finite max_distance");
    }
    if (mesh && !mesh->normals) {
        return BAKE_FAIL(err, UNSUPPORTED, "no normals; bake_mesh_with_normals makes them");
    }
    return (!mesh || bake_mesh_check_on(&options->run, mesh, err)) &&
           bake_directions_create(&gatherer->directions, options->ray_count, err);
}

void bake_gatherer_free(bake_gatherer *gatherer) {
    bake_directions_free(&gatherer->directions);
}
