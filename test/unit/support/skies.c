#include "test/unit/support/skies.h"

/* Columns and rows of squares. */
static const uint32_t shapes[LAYOUTS][2] = {{2, 1}, {4, 3}, {3, 4}, {6, 1}, {1, 6},
                                            {1, 1}, {1, 1}, {2, 1}, {2, 1}, {1, 6}};

size_t texel_count(const bake_image *image) {
    return (size_t)image->width * image->height;
}

static vec3 on_face(int face, double s, double t) {
    const vec3 faces[] = {{0, 0, 0},   {1, -t, -s}, {-1, -t, s}, {s, 1, t},
                          {s, -1, -t}, {s, -t, 1},  {-s, -t, -1}};
    return faces[face + 1];
}

static vec3 on_disc(double s, double t, double rim, double facing) {
    const double radius = hypot(s, t) + 1e-30;
    const double sine = sin(radius * rim) / radius;
    return radius < 1 ? (vec3){-facing * s * sine, -t * sine, facing * cos(radius * rim)}
                      : (vec3){0, 0, 0};
}

/* At a place within a texel, from 0 to 1 each way. */
static vec3 direction_at(const bake_sky *sky, size_t texel, double within_x, double within_y) {
    const size_t size = sky->image.height / shapes[sky->layout][1];
    const size_t x = texel % sky->image.width;
    const size_t y = texel / sky->image.width;
    const size_t square = y / size * shapes[sky->layout][0] + x / size;
    const double s = 2 * ((double)(x % size) + within_x) / (double)size - 1;
    const double t = 2 * ((double)(y % size) + within_y) / (double)size - 1;
    const double edge = (double)size / ((double)size - 1);
    const double polar = BAKE_PI * (t + 1) / 2;
    const double longitude = BAKE_PI * (((double)x + within_x) / (double)size - 1);
    const double exr_longitude = BAKE_PI * (1 - 2 * (double)x / (sky->image.width - 1.0));
    const double exr_latitude = -BAKE_PI / 2 * t * edge;
    const double fold = 1 - fabs(s) - fabs(t);
    switch (sky->layout) {
    case BAKE_LAYOUT_LATLONG:
        return (vec3){sin(polar) * cos(longitude), cos(polar), sin(polar) * sin(longitude)};
    case BAKE_LAYOUT_CROSS:
        return on_face((int[]){-1, 2, -1, -1, 1, 4, 0, 5, -1, 3, -1, -1}[square], s, t);
    case BAKE_LAYOUT_VERTICAL_CROSS:
        return square == 10
                   ? on_face(5, -s, -t)
                   : on_face((int[]){-1, 2, -1, 1, 4, 0, -1, 3, -1, -1, -1, -1}[square], s, t);
    case BAKE_LAYOUT_OCTAHEDRAL:
        return fold >= 0 ? (vec3){s, fold, t}
                         : (vec3){copysign(1 - fabs(t), s), fold, copysign(1 - fabs(s), t)};
    case BAKE_LAYOUT_ANGULAR:
        return on_disc(s, t, BAKE_PI, -1);
    case BAKE_LAYOUT_FISHEYES:
        return on_disc(s, t, BAKE_PI / 2, square ? 1 : -1);
    case BAKE_LAYOUT_OPENEXR_LATLONG:
        return (vec3){cos(exr_latitude) * sin(exr_longitude), sin(exr_latitude),
                      cos(exr_latitude) * cos(exr_longitude)};
    case BAKE_LAYOUT_OPENEXR_CUBE:
        return square / 2 == 1 ? on_face((int)square, s * edge, -t * edge)
                               : on_face((int)square, -s * edge, t * edge);
    default:
        return on_face((int)square, s, t);
    }
}

vec3 texel_direction(const bake_sky *sky, size_t texel) {
    return vec3_unit(direction_at(sky, texel, 0.5, 0.5));
}

/* Van Oosterom and Strackee 1983. */
static double triangle_angle(vec3 a, vec3 b, vec3 c) {
    return 2 * atan2(fabs(vec3_dot(a, vec3_cross(b, c))),
                     1 + vec3_dot(a, b) + vec3_dot(b, c) + vec3_dot(c, a));
}

double texel_solid_angle(const bake_sky *sky, size_t texel) {
    const vec3 middle = texel_direction(sky, texel);
    vec3 corners[4];
    for (size_t i = 0; i < 4; i++) {
        corners[i] = vec3_unit(direction_at(sky, texel, i == 1 || i == 2, i >= 2));
    }
    if (sky->layout == BAKE_LAYOUT_LATLONG) {
        return (corners[0].y - corners[3].y) * 2 * BAKE_PI / sky->image.width;
    }
    double sum = 0;
    for (size_t i = 0; i < 4; i++) {
        sum += triangle_angle(middle, corners[i], corners[(i + 1) % 4]);
    }
    return sum;
}

bake_sky sloped_sky(bake_layout layout, uint32_t size, double steepness) {
    bake_sky sky = {.layout = layout};
    bake_error err;
    CHECK(
        bake_image_create(&sky.image, shapes[layout][0] * size, shapes[layout][1] * size, 3, &err));
    for (size_t i = 0; i < texel_count(&sky.image); i++) {
        const vec3 direction = texel_direction(&sky, i);
        vec3_store(sky.image.texels + 3 * i, vec3_has_direction(direction)
                                                 ? vec3_madd((vec3){2, 2, 2}, direction, steepness)
                                                 : (vec3){99, 99, 99});
    }
    return sky;
}

vec3 texel_colour(const bake_sky *sky, size_t texel) {
    return vec3_load(sky->image.texels + 3 * texel);
}

vec3 total_energy(const bake_sky *sky) {
    vec3 sum = {0, 0, 0};
    for (size_t i = 0; i < texel_count(&sky->image); i++) {
        if (vec3_has_direction(texel_colour(sky, i))) {
            sum = vec3_madd(sum, texel_colour(sky, i), texel_solid_angle(sky, i));
        }
    }
    return sum;
}

void filter_sky(bake_sky *levels, const bake_sky *sky, const bake_filter_options *options) {
    bake_image images[BAKE_MAX_LEVELS];
    bake_error err;
    CHECK(bake_sky_filter(images, sky, options, &err));
    for (size_t i = 0; i < options->level_count; i++) {
        levels[i] = (bake_sky){images[i], options->layout};
    }
}

void free_skies(bake_sky *skies, size_t count) {
    for (size_t i = 0; i < count; i++) {
        bake_image_free(&skies[i].image);
    }
}
