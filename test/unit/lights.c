/* Repairing skies, spherical harmonics and the sun. */
#include "test/unit/support/skies.h"

static vec3 evaluate(const bake_harmonics *h, vec3 d) {
    const double basis[9] = {1,
                             sqrt(3) * d.y,
                             sqrt(3) * d.z,
                             sqrt(3) * d.x,
                             sqrt(15) * d.x * d.y,
                             sqrt(15) * d.y * d.z,
                             sqrt(5) / 2 * (3 * d.z * d.z - 1),
                             sqrt(15) * d.x * d.z,
                             sqrt(15) / 2 * (d.x * d.x - d.y * d.y)};
    vec3 sum = {0, 0, 0};
    for (size_t i = 0; i < 9; i++) {
        sum = vec3_madd(sum, vec3_load(h->coefficients[i]), basis[i] / sqrt(4 * BAKE_PI));
    }
    return sum;
}

static bake_harmonics harmonics_of(const bake_sky *sky, bool irradiance, bool windowed) {
    bake_harmonics_options options = bake_harmonics_defaults();
    options.irradiance = irradiance;
    options.windowed = windowed;
    bake_harmonics harmonics;
    bake_error err;
    CHECK(bake_sky_harmonics(&harmonics, sky, &options, &err));
    return harmonics;
}

/* Each colour is 2, plus band 1 and band 2 about its own axis, which the cosine lobe scales. */
static vec3 zonal_sky(const placement *p, vec3 d, double band_1, double band_2) {
    double rgb[3];
    for (size_t c = 0; c < 3; c++) {
        const double cosine = vec3_dot(p->axes[c], d);
        rgb[c] = 2 + band_1 * cosine + band_2 * (3 * cosine * cosine - 1) / 2;
    }
    return (vec3){rgb[0], rgb[1], rgb[2]};
}

TEST(harmonics_give_back_a_sky_of_three_bands) {
    uint32_t seed = 30;
    for (uint32_t layout = 0; layout < LAYOUTS; layout++) {
        const placement p = random_placement(&seed, 1, (vec3){0, 0, 0});
        bake_sky sky = sloped_sky(layout, 130, 0);
        for (size_t i = 0; i < texel_count(&sky.image); i++) {
            vec3_store(sky.image.texels + 3 * i, zonal_sky(&p, texel_direction(&sky, i), 1, 1));
        }
        const bake_harmonics radiance = harmonics_of(&sky, false, true);
        const bake_harmonics irradiance = harmonics_of(&sky, true, true);
        CHECK(irradiance.window[1] == 1 && irradiance.window[2] == 1);
        for (int probe = 0; probe < 50; probe++) {
            const vec3 d = random_direction(&seed);
            CHECK_NEAR(vec3_length(vec3_sub(evaluate(&radiance, d), zonal_sky(&p, d, 1, 1))), 0,
                       0.01);
            CHECK_NEAR(
                vec3_length(vec3_sub(evaluate(&irradiance, d), zonal_sky(&p, d, 2.0 / 3, 0.25))), 0,
                0.004);
        }
        free_skies(&sky, 1);
    }
}

static double darkest(const bake_harmonics *h, uint32_t seed) {
    double least = HUGE_VAL;
    for (int probe = 0; probe < 50000; probe++) {
        const vec3 rgb = evaluate(h, random_direction(&seed));
        least = fmin(least, fmin(rgb.x, fmin(rgb.y, rgb.z)));
    }
    return least / (h->coefficients[0][0] * 0.282);
}

TEST(the_window_is_just_enough_and_keeps_the_mean) {
    uint32_t seed = 31;
    for (int trial = 0; trial < 8; trial++) {
        bake_sky sky = sloped_sky(BAKE_LAYOUT_STRIP, 16, 1);
        sky.image.texels[3 * (size_t)random_between(&seed, 0, 1536)] = 1e6F;
        const bake_harmonics exact = harmonics_of(&sky, true, false);
        const bake_harmonics windowed = harmonics_of(&sky, true, true);
        CHECK(darkest(&exact, seed) < -0.1);
        CHECK(darkest(&windowed, seed) >= 0 && darkest(&windowed, seed) < 0.005);
        assert_memory_equal(exact.coefficients[0], windowed.coefficients[0], sizeof(float[3]));
        free_skies(&sky, 1);
    }
}

TEST(a_disc_is_taken_out_and_described) {
    uint32_t seed = 32;
    for (int trial = 0; trial < 9; trial++) {
        const vec3 towards = trial < 2 ? (vec3){-trial, 1 - trial, 0} : random_direction(&seed);
        const double radius = 0.05 * (1 + trial % 3);
        bake_sky sky = sloped_sky(trial % 4 == 3 ? BAKE_LAYOUT_STRIP : BAKE_LAYOUT_LATLONG, 200, 0);
        double solid_angle = 0;
        for (size_t i = 0; i < texel_count(&sky.image); i++) {
            if (vec3_angle(texel_direction(&sky, i), towards) < radius) {
                vec3_store(sky.image.texels + 3 * i, (vec3){3002, 2002, 1002});
                solid_angle += texel_solid_angle(&sky, i);
            }
        }
        bake_sun sun;
        bake_error err;
        CHECK(bake_sky_take_sun(&sun, &sky, &err) && sun.found);
        CHECK_NEAR(vec3_angle(vec3_load(sun.direction), towards), 0, 0.004);
        CHECK_NEAR(sun.radius_radians, sqrt(solid_angle / BAKE_PI), 0.002);
        CHECK_NEAR(sun.irradiance[1] / (2000 * solid_angle), 1, 0.01);
        CHECK_NEAR(sun.radiance[0], 3000, 200);
        for (size_t k = 0; k < 3 * texel_count(&sky.image); k++) {
            CHECK_NEAR(sky.image.texels[k], 2, 1e-5);
        }
        CHECK(bake_sky_take_sun(&sun, &sky, &err) && !sun.found);
        free_skies(&sky, 1);
    }
}

TEST(bad_texels_are_repaired_and_counted) {
    bake_sky sky = sloped_sky(BAKE_LAYOUT_LATLONG, 16, 0);
    bake_image *image = &sky.image;
    bake_texel(image, 0, 0)[0] = bake_texel(image, 0, 0)[1] = bake_texel(image, 1, 0)[0] = NAN;
    bake_texel(image, 9, 9)[1] = INFINITY;
    bake_texel(image, 10, 9)[1] = 500;
    bake_texel(image, 20, 5)[2] = -3;
    bake_texel(image, 25, 5)[2] = -INFINITY;
    bake_texel(image, 31, 15)[0] = -0.002F;
    bake_prepare_options options = bake_prepare_defaults();
    options.scale = 2;
    options.clamp = 100;
    bake_repair_counts counts;
    bake_error err;
    CHECK(bake_sky_prepare(&sky, &counts, &options, &err));
    CHECK(counts.nan_count == 2 && counts.infinite_count == 1 && counts.negative_count == 2 &&
          counts.slightly_negative_count == 1);
    CHECK(bake_texel(image, 0, 0)[0] == 4 && bake_texel(image, 0, 0)[1] == 4 &&
          bake_texel(image, 1, 0)[0] == 4);
    CHECK(bake_texel(image, 20, 5)[2] == 0 && bake_texel(image, 25, 5)[2] == 0 &&
          bake_texel(image, 31, 15)[0] == 0);
    CHECK_NEAR(bake_texel(image, 9, 9)[1], 100, 1e-4);
    CHECK_NEAR(bake_texel(image, 9, 9)[0], 0.4, 1e-6);
    free_skies(&sky, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(harmonics_give_back_a_sky_of_three_bands),
        cmocka_unit_test(the_window_is_just_enough_and_keeps_the_mean),
        cmocka_unit_test(a_disc_is_taken_out_and_described),
        cmocka_unit_test(bad_texels_are_repaired_and_counted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
