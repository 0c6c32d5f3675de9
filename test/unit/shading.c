/* The CPU's side of bake-play --verify: caps, lookups, seams and the split sum. */
#include "core/lookup.h"
#include "cube/lookup.h"
#include "cube/seams.h"
#include "shading/caps.h"
#include "test/unit/support/skies.h"

enum { SAMPLES = 40000 };

/* The integral of the direction over what two caps share; its length is at most their area. */
static vec3 integrate_overlap(double *area, bake_cap a, bake_cap b) {
    const vec3 side = vec3_unit(vec3_cross(b.axis, (vec3){0.3, 0.5, 0.7}));
    const vec3 axes[3] = {side, vec3_cross(b.axis, side), b.axis};
    const double height = 1 - cos(b.radius_radians);
    vec3 sum = {0, 0, 0};
    *area = 0;
    for (int i = 0; i < SAMPLES; i++) {
        const double z = 1 - height * (i + 0.5) / SAMPLES;
        const double turn = 2 * BAKE_PI * BAKE_GOLDEN_TURNS * i;
        const double ring = sqrt(1 - z * z);
        const vec3 d = vec3_mix(axes, (const double[]){ring * cos(turn), ring * sin(turn), z});
        if (vec3_dot(d, a.axis) > cos(a.radius_radians)) {
            *area += 2 * BAKE_PI * height / SAMPLES;
            sum = vec3_madd(sum, d, 2 * BAKE_PI * height / SAMPLES);
        }
    }
    return sum;
}

/* Of a radius up to a's, and near a's rim. */
static bake_cap random_light(uint32_t *seed, bake_cap a) {
    const double radius = a.radius_radians * exp2(random_between(seed, -7, 0));
    const double apart = a.radius_radians + radius * random_between(seed, -1.2, 1.2);
    const vec3 side = vec3_unit(vec3_cross(a.axis, random_direction(seed)));
    return (bake_cap){vec3_madd(vec3_scale(a.axis, cos(apart)), side, sin(apart)), radius};
}

TEST(overlaps_and_their_light_match_brute_force) {
    uint32_t seed = 50;
    for (int i = 0; i < 200; i++) {
        const bake_cap a = {random_direction(&seed), random_between(&seed, 0.1, BAKE_PI / 2)};
        const bake_cap b = random_light(&seed, a);
        const double apart = vec3_angle(a.axis, b.axis);
        const double whole = bake_cap_area(b.radius_radians);
        double area = 0;
        const vec3 sum = integrate_overlap(&area, a, b);
        CHECK_NEAR(bake_cap_overlap(BAKE_OVERLAP_EXACT, a.radius_radians, b.radius_radians, apart),
                   area, 0.001 * whole);
        CHECK_NEAR(bake_cap_overlap(BAKE_OVERLAP_EXACT, b.radius_radians, a.radius_radians, apart),
                   area, 0.001 * whole);
        CHECK_NEAR(
            bake_cap_overlap(BAKE_OVERLAP_SMOOTHSTEP, a.radius_radians, b.radius_radians, apart),
            area, 0.12 * whole);
        if (area > 0.05 * whole) {
            CHECK_NEAR(vec3_angle(bake_overlap_centroid(a, b), sum), 0, 0.12 * b.radius_radians);
        }
        /* About the normal, an aperture lies wholly above the surface. */
        CHECK_NEAR(bake_aperture_light(BAKE_OVERLAP_EXACT, a.axis, a, b).light,
                   vec3_dot(sum, a.axis) / BAKE_PI, 0.04 * whole / BAKE_PI);
    }
}

TEST(a_light_in_the_open_follows_lambert_and_the_sky_fills_the_rest) {
    const vec3 up = {0, 1, 0};
    for (bake_overlap method = BAKE_OVERLAP_EXACT; method <= BAKE_OVERLAP_SMOOTHSTEP; method++) {
        const bake_cap light = {{sin(1.0), cos(1.0), 0}, 0.4};
        const bake_aperture_weights open =
            bake_aperture_light(method, up, (bake_cap){up, BAKE_PI / 2}, light);
        CHECK_NEAR(open.light, pow(sin(0.4), 2) * cos(1.0), 1e-12);
        CHECK_NEAR(open.light + open.sky, 1, 1e-12);
        const bake_aperture_weights hidden =
            bake_aperture_light(method, up, (bake_cap){up, 0.5}, light);
        CHECK(hidden.light == 0);
        CHECK_NEAR(hidden.sky, pow(sin(0.5), 2), 1e-12);
        const bake_aperture_weights filled =
            bake_aperture_light(method, up, (bake_cap){up, 0.2}, (bake_cap){up, 1});
        CHECK_NEAR(filled.light, pow(sin(0.2), 2), 1e-12);
        CHECK_NEAR(filled.sky, 0, 1e-12);
    }
}

TEST(specular_occlusion_is_1_in_the_open_and_grows_with_the_aperture) {
    uint32_t seed = 51;
    for (int i = 0; i < 200; i++) {
        const vec3 normal = random_direction(&seed);
        const vec3 reflected = vec3_unit(vec3_add(normal, random_direction(&seed)));
        const double roughness = random_between(&seed, 0, 1);
        double last = 0;
        for (int step = 0; step <= 8; step++) {
            const double visible = bake_specular_occlusion(
                normal, (bake_cap){normal, step * BAKE_PI / 16}, reflected, roughness);
            CHECK(step ? visible >= last : visible == 0);
            last = visible;
        }
        CHECK_NEAR(last, 1, 1e-9);
    }
}

TEST(image_lookups_blend_and_wrap) {
    const bake_image image = {2, 2, 1, (float[]){0, 1, 2, 4}};
    CHECK_NEAR(bake_image_lookup(&image, 0, 0.75, 0.25, BAKE_WRAP_REPEAT), 1, 1e-12);
    CHECK_NEAR(bake_image_lookup(&image, 0, 0.375, 0.75, BAKE_WRAP_REPEAT), 2.5, 1e-12);
    CHECK_NEAR(bake_image_lookup(&image, 0, -3, 0.75, BAKE_WRAP_REPEAT), 3, 1e-12);
    CHECK_NEAR(bake_image_lookup(&image, 0, -3, 0.75, BAKE_WRAP_CLAMP), 2, 1e-12);
}

TEST(cube_lookups_run_smoothly_over_the_seams) {
    uint32_t seed = 52;
    bake_sky skies[2] = {sloped_sky(BAKE_LAYOUT_VERTICAL_STRIP, 32, 1),
                         sloped_sky(BAKE_LAYOUT_VERTICAL_STRIP, 16, 0)};
    const bake_image levels[2] = {skies[0].image, skies[1].image};
    for (int i = 0; i < 4000; i++) {
        const vec3 d = random_direction(&seed);
        const double level = random_between(&seed, 0, 1);
        const bake_cube_sample sample = bake_cube_lookup(levels, 2, d, level);
        const vec3 expected = vec3_madd((vec3){2, 2, 2}, d, 1 - level);
        CHECK_NEAR(vec3_length(vec3_sub(sample.colour, expected)), 0,
                   sample.is_past_corner ? 0.02 : 0.006);
    }
    free_skies(skies, 2);
}

/* Gives a face the texels of another, in one of the square's eight symmetries. */
static void move_face(const bake_image *cube, size_t to, const bake_image *source, size_t from,
                      int symmetry) {
    const size_t size = cube->width;
    for (size_t i = 0; i < size * size; i++) {
        const size_t x = symmetry & 1 ? size - 1 - i % size : i % size;
        const size_t y = symmetry & 2 ? size - 1 - i / size : i / size;
        memcpy(bake_texel(cube, i, to * size),
               bake_texel(source, symmetry & 4 ? y : x, from * size + (symmetry & 4 ? x : y)),
               sizeof(float[3]));
    }
}

TEST(every_swapped_turned_or_mirrored_face_opens_a_seam) {
    bake_sky skies[2] = {sloped_sky(BAKE_LAYOUT_VERTICAL_STRIP, 16, 1),
                         sloped_sky(BAKE_LAYOUT_VERTICAL_STRIP, 16, 1)};
    const bake_image *cube = &skies[0].image;
    for (size_t a = 0; a < 6; a++) {
        for (size_t b = a; b < 6; b++) {
            for (int symmetry = a == b; symmetry < (a == b ? 8 : 1); symmetry++) {
                move_face(cube, a, &skies[1].image, b, symmetry);
                move_face(cube, b, &skies[1].image, a, symmetry);
                const bake_seams seams = bake_cube_seams(cube);
                CHECK(seams.worst_step > BAKE_SEAM_LIMIT && seams.has_partners);
                move_face(cube, a, &skies[1].image, a, 0);
                move_face(cube, b, &skies[1].image, b, 0);
            }
        }
    }
    CHECK(bake_cube_seams(cube).worst_step <= 1);
    /* A wall of another colour fits nowhere. */
    memset(cube->texels, 0, sizeof(float[16][16][3]));
    CHECK(!bake_cube_seams(cube).has_partners);
    free_skies(skies, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(overlaps_and_their_light_match_brute_force),
        cmocka_unit_test(a_light_in_the_open_follows_lambert_and_the_sky_fills_the_rest),
        cmocka_unit_test(specular_occlusion_is_1_in_the_open_and_grows_with_the_aperture),
        cmocka_unit_test(image_lookups_blend_and_wrap),
        cmocka_unit_test(cube_lookups_run_smoothly_over_the_seams),
        cmocka_unit_test(every_swapped_turned_or_mirrored_face_opens_a_seam),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
