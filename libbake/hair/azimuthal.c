/* N is half the integral, over the offset h from -1 to 1, of the attenuation of the ray that leaves
 * at phi. Each ray is spread by a Gaussian of unit area, which makes caustics finite and keeps
 * their energy (d'Eon et al. 2011, An Energy-Conserving Hair Reflectance Model). */
#include "hair/fibre.h"

/* An ellipse focuses TRT as a circle of another index would (Marschner et al., section 5.2.3).
 * `turn` is twice the angle to its long axis. */
static double elliptical_ior(const bake_fibre *fibre, double turn) {
    const double squared = (double)fibre->eccentricity * (double)fibre->eccentricity;
    const double mean = squared + 1 / squared + cos(turn) * (squared - 1 / squared);
    return 1 + ((double)fibre->ior - 1) * (mean - 1);
}

bake_fan bake_fan_of(const bake_fibre *fibre, bake_hair_lobe lobe, double cos_theta_d,
                     uint32_t fineness) {
    bake_fan fan = {fibre, lobe, cos_theta_d,
                    (double)(lobe == BAKE_LOBE_TRT ? fibre->glint_radians : fibre->blur_radians),
                    .turn_count = 1};
    /* Phi moves at most twice as fast as the angle of incidence. R needs more, since it is still
     * strong at the fan's edge. */
    fan.offset_count =
        fineness * (lobe == BAKE_LOBE_R ? 3U : 1U) * (uint32_t)fmax(BAKE_PI / fan.sigma + 8, 48);
    if (lobe == BAKE_LOBE_TRT && fibre->eccentricity < 1) {
        const double sweep =
            4 * (asin(1 / elliptical_ior(fibre, 0)) - asin(1 / elliptical_ior(fibre, BAKE_PI)));
        fan.turn_count = fineness * (uint32_t)fmin(2 + sweep / fan.sigma, 64);
    }
    fan.count = fan.offset_count * fan.turn_count;
    return fan;
}

/* The Bravais indices are n' = root / cos theta and n'' = n^2 cos theta / root. Neither is formed,
 * so that a grazing ray needs no care. */
static double bravais_root(double ior, double cos_theta) {
    return sqrt(ior * ior - 1 + cos_theta * cos_theta);
}

static double squared_ratio(double a, double b) {
    return (a - b) * (a - b) / ((a + b) * (a + b));
}

bake_hair_ray bake_fan_ray(const bake_fan *fan, uint32_t index) {
    const bake_fibre *fibre = fan->fibre;
    const double ior = (double)fibre->ior;
    const double cosine = fan->cos_theta_d;
    const double step = BAKE_PI / 2 / fan->offset_count;
    const double gamma = (index % fan->offset_count + 0.5) * step;
    const double h = sin(gamma);
    const double cos_gamma = cos(gamma);
    const double root = bravais_root(ior, cosine);
    const double sin_inside = h * cosine / root;
    const double cos_inside = sqrt(1 - sin_inside * sin_inside);
    const double fresnel = (squared_ratio(cosine * cos_gamma, root * cos_inside) +
                            squared_ratio(ior * ior * cosine * cos_gamma, root * cos_inside)) /
                           2;
    const double width = cos_gamma * 2 * sin(step / 2) / fan->turn_count;
    if (fan->lobe == BAKE_LOBE_R) {
        return (bake_hair_ray){-2 * gamma, vec3_scale((vec3){1, 1, 1}, width * fresnel)};
    }
    const double crossings = fan->lobe;
    const double share =
        width * (1 - fresnel) * (1 - fresnel) * (fan->lobe == BAKE_LOBE_TRT ? fresnel : 1);
    /* Each chord is 2 cos gamma' across, and longer by 1 / cos theta' = n / root. */
    const vec3 depth =
        vec3_scale(vec3_load(fibre->absorption), crossings * 2 * cos_inside * ior / root);
    const uint32_t turn = index / fan->offset_count;
    const double focus =
        fan->turn_count > 1
            ? bravais_root(elliptical_ior(fibre, (turn + 0.5) * BAKE_PI / fan->turn_count), cosine)
            : root;
    return (bake_hair_ray){2 * crossings * asin(h * cosine / focus) - 2 * gamma +
                               crossings * BAKE_PI,
                           {share * exp(-depth.x), share * exp(-depth.y), share * exp(-depth.z)}};
}

static double wrapped_gaussian(double angle, double sigma) {
    const double near = fabs(remainder(angle, 2 * BAKE_PI)) / sigma;
    const double far = 2 * BAKE_PI / sigma - near;
    return ((near < 7 ? exp(-near * near / 2) : 0) + (far < 7 ? exp(-far * far / 2) : 0)) /
           (sigma * sqrt(2 * BAKE_PI));
}

vec3 bake_fan_density(const bake_fan *fan, double phi) {
    vec3 sum = {0, 0, 0};
    for (uint32_t i = 0; i < fan->count; i++) {
        const bake_hair_ray ray = bake_fan_ray(fan, i);
        sum = vec3_madd(sum, ray.share,
                        (wrapped_gaussian(phi - ray.phi, fan->sigma) +
                         wrapped_gaussian(phi + ray.phi, fan->sigma)) /
                            2);
    }
    return sum;
}

vec3 bake_fan_total(const bake_fan *fan) {
    vec3 sum = {0, 0, 0};
    for (uint32_t i = 0; i < fan->count; i++) {
        sum = vec3_add(sum, bake_fan_ray(fan, i).share);
    }
    return sum;
}
