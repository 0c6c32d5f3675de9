/* A late afternoon: a low sun, lit clouds, ranges of hills, and a lake that mirrors them. */
#include "samples/samples.h"

#include "core/image.h"
#include "formats/image/hdr.h"

enum { WIDTH = 1024, HEIGHT = 512 };

static vec3 sun_direction(void) {
    return vec3_unit((vec3){0.45, 0.27, 0.85});
}

static vec3 air(vec3 d) {
    const double angle = vec3_angle(d, sun_direction());
    const vec3 haze =
        blend((vec3){1.9, 1.0, 0.42}, (vec3){0.55, 0.48, 0.55}, smooth_step(0, 2.4, angle));
    const vec3 sky = blend((vec3){0.04, 0.13, 0.45}, haze, exp(-5 * d.y));
    return vec3_madd(sky, (vec3){1, 0.72, 0.4}, 0.9 * exp(-4 * angle) + 12 * exp(-35 * angle));
}

static vec3 above_water(vec3 d, double sun_radiance) {
    const vec3 sun = sun_direction();
    const double angle = vec3_angle(d, sun);
    const double x = 1.3 * d.x / (d.y + 0.18);
    const double z = 1.3 * d.z / (d.y + 0.18);
    const double cloud = fractal(x + 3, z, 6);
    const double lit =
        smooth_step(-0.2, 0.25, cloud - fractal(x + 3 + 0.15 * sun.x, z + 0.15 * sun.z, 6));
    const vec3 cloud_colour = blend(
        (vec3){0.3, 0.28, 0.36}, vec3_scale((vec3){1.5, 1.1, 0.8}, 1 + 2 * exp(-2 * angle)), lit);
    vec3 colour =
        blend(air(d), cloud_colour, smooth_step(0.05, 0.45, cloud) * smooth_step(0.02, 0.3, d.y));
    colour =
        vec3_madd(colour, (vec3){1, 0.85, 0.62}, sun_radiance * smooth_step(0.014, 0.008, angle));
    for (int range = 0; range < 3; range++) {
        const double ridge = 0.12 - 0.04 * range +
                             0.1 * fractal((2 + range) * d.x + 7 * range, (2 + range) * d.z, 6);
        const vec3 hill = blend((vec3){0.015, 0.03, 0.03}, air(d), 0.3 / (1 + range * range * 2));
        colour = blend(colour, hill, smooth_step(0.003, -0.003, d.y - ridge));
    }
    return colour;
}

/* Schlick's Fresnel term, with ripples that fade into the distance. The sun leaves no second one.
 */
static vec3 lake(vec3 d) {
    const double depth = -d.y;
    const double ripple =
        0.12 * depth * fractal(5 * d.x / (depth + 0.05), 5 * d.z / (depth + 0.05), 2);
    const vec3 mirrored = above_water(vec3_unit((vec3){d.x, fabs(depth + ripple), d.z}), 0);
    return blend((vec3){0.01, 0.04, 0.05}, mirrored, 0.08 + 0.85 * pow(1 - depth, 5));
}

bool write_sky(FILE *file) {
    bake_image image;
    bake_bytes bytes = {0};
    bake_error err;
    bool ok = bake_image_create(&image, WIDTH, HEIGHT, 3, &err);
    for (size_t y = 0; ok && y < HEIGHT; y++) {
        for (size_t x = 0; x < WIDTH; x++) {
            const double longitude = 2 * BAKE_PI * (((double)x + 0.5) / WIDTH - 0.5);
            const double polar = BAKE_PI * ((double)y + 0.5) / HEIGHT;
            const vec3 d = {sin(polar) * cos(longitude), cos(polar), sin(polar) * sin(longitude)};
            vec3_store(bake_texel(&image, x, y), d.y > 0 ? above_water(d, 20000) : lake(d));
        }
    }
    const bake_label label = bake_label_of("sky");
    ok = ok && bake_hdr_encode(&bytes, &image, &label, &err) &&
         fwrite(bytes.data, 1, bytes.size, file) == bytes.size;
    bake_bytes_free(&bytes);
    bake_image_free(&image);
    return ok;
}
