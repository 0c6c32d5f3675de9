/* Finding the sun: the brightest texel, and those near it that stand far above the sky around. */
#include "core/error.h"
#include "cube/sphere.h"

/* The peak must be this many times the ring around it; a texel, to be part of the sun. */
#define PEAK_CONTRAST 20.0
#define DISC_CONTRAST 4.0
/* The sun is sought within 4 degrees of the peak, then 8, up to this. */
#define MAX_RADIUS (33 * BAKE_PI / 180)

typedef struct near_texel {
    float *rgb;
    vec3 direction;
    double solid_angle;
    /* From the peak. */
    double angle;
} near_texel;

typedef struct search {
    bake_sphere sphere;
    vec3 peak_direction;
    double peak;
    double radius;
    double threshold;
    /* Sums over what a visit takes. */
    vec3 energy, moment;
    double solid_angle, squares, furthest;
    vec3 fill;
} search;

static double brightness(vec3 rgb) {
    return rgb.x + rgb.y + rgb.z;
}

static void find_peak(search *s) {
    for (size_t row = 0; row < bake_sphere_row_count(&s->sphere); row++) {
        bake_block at = bake_sphere_row(&s->sphere, row);
        for (; at.x < s->sphere.width; at.x++) {
            const double value =
                brightness(vec3_load(bake_sphere_texel(&s->sphere, at.patch, at.x, at.y)));
            if (value > s->peak) {
                bake_spots spots;
                bake_sphere_texels(&spots, &s->sphere, at);
                s->peak = spots.solid_angle[0] > 0 ? value : s->peak;
                s->peak_direction = spots.solid_angle[0] > 0 ? bake_lane_load(spots.direction, 0)
                                                             : s->peak_direction;
            }
        }
    }
}

/* Clears the sums, and calls take for each texel within an angle of the peak. */
static void visit(search *s, double angle, void (*take)(search *, const near_texel *)) {
    const double least_cosine = cos(fmin(angle, BAKE_PI)) - 1e-6;
    s->energy = s->moment = (vec3){0, 0, 0};
    s->solid_angle = s->squares = 0;
    for (size_t item = 0; item < bake_sphere_square_count(&s->sphere, 4); item++) {
        const bake_block block = bake_sphere_square(&s->sphere, item, 4);
        bake_spots spots;
        bake_sphere_texels(&spots, &s->sphere, block);
        for (size_t i = 0; i < BAKE_LANES; i++) {
            const vec3 direction = bake_lane_load(spots.direction, i);
            if (vec3_dot(direction, s->peak_direction) >= least_cosine &&
                spots.solid_angle[i] > 0) {
                take(s, &(near_texel){bake_sphere_texel(&s->sphere, block.patch, block.x + i % 4,
                                                        block.y + i / 4),
                                      direction, (double)spots.solid_angle[i],
                                      vec3_angle(direction, s->peak_direction)});
            }
        }
    }
}

static void add(search *s, const near_texel *t) {
    s->energy = vec3_madd(s->energy, vec3_load(t->rgb), t->solid_angle);
    s->solid_angle += t->solid_angle;
}

static void take_ring(search *s, const near_texel *t) {
    if (t->angle > s->radius) {
        add(s, t);
    }
}

static bool is_sun(const search *s, const near_texel *t) {
    return brightness(vec3_load(t->rgb)) > s->threshold;
}

static void take_extent(search *s, const near_texel *t) {
    s->furthest = is_sun(s, t) ? fmax(s->furthest, t->angle) : s->furthest;
}

static void take_rim(search *s, const near_texel *t) {
    if (!is_sun(s, t)) {
        add(s, t);
    }
}

/* What is taken out is just what is reported, so no energy is lost. */
static void take_out(search *s, const near_texel *t) {
    if (!is_sun(s, t)) {
        return;
    }
    const vec3 own = vec3_load(t->rgb);
    const vec3 left = {fmin(own.x, s->fill.x), fmin(own.y, s->fill.y), fmin(own.z, s->fill.z)};
    const vec3 energy = vec3_scale(vec3_sub(own, left), t->solid_angle);
    s->energy = vec3_add(s->energy, energy);
    s->moment = vec3_madd(s->moment, vec3_unit(t->direction), brightness(energy));
    /* A texel's own mean squared radius. */
    s->squares += brightness(energy) * t->solid_angle / (2 * BAKE_PI);
    vec3_store(t->rgb, left);
}

static bool find_threshold(search *s) {
    s->radius = fmax(4 * BAKE_PI / 180, 2 * (double)bake_sphere_texel_size(&s->sphere));
    while (s->peak > 0 && s->radius < MAX_RADIUS) {
        visit(s, 2 * s->radius, take_ring);
        const double ring = brightness(s->energy) / s->solid_angle;
        if (s->peak > PEAK_CONTRAST * ring) {
            s->threshold = DISC_CONTRAST * ring;
            return true;
        }
        s->radius *= 2;
    }
    return false;
}

bool bake_sky_take_sun(bake_sun *sun, bake_sky *sky, bake_error *err) {
    search s = {.peak = 0};
    if (!BAKE_GIVEN(sun, err)) {
        return false;
    }
    *sun = (bake_sun){.found = false};
    if (!bake_sphere_of_rgb(&s.sphere, sky, err)) {
        return false;
    }
    find_peak(&s);
    if (isinf(s.peak)) {
        return BAKE_FAIL(err, DAMAGED, "the sky is not finite; bake_sky_prepare repairs it");
    }
    if (!find_threshold(&s)) {
        return true;
    }
    /* The peak may lie at the sun's edge, so some of the sun may lie in the ring. */
    visit(&s, 2 * s.radius, take_extent);
    visit(&s, s.furthest + 2 * (double)bake_sphere_texel_size(&s.sphere), take_rim);
    s.fill = vec3_scale(s.energy, s.solid_angle > 0 ? 1 / s.solid_angle : 0);
    visit(&s, 2 * s.radius, take_out);

    /* An even cap of radius r has a mean direction of length (1 + cos r) / 2 = cos^2(r/2). */
    const double total = brightness(s.energy);
    const double length = (vec3_length(s.moment) - s.squares / 2) / total;
    const double radius = 2 * acos(sqrt(bake_clamp(length, 0, 1)));
    sun->found = true;
    sun->radius_radians = (float)radius;
    vec3_store(sun->direction, vec3_unit(s.moment));
    vec3_store(sun->irradiance, vec3_scale(s.energy, length));
    vec3_store(sun->radiance, vec3_scale(s.energy, 1 / (2 * BAKE_PI * (1 - cos(radius)))));
    return true;
}
