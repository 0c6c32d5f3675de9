/* Resampling and convolving skies, against closed forms and brute force. */
#include "core/series.h"
#include "test/unit/support/skies.h"

static bake_filter_options options_for(bake_filter filter, bake_layout layout, uint32_t size,
                                       uint32_t level_count) {
    bake_filter_options options = bake_filter_defaults();
    options.filter = filter;
    options.layout = layout;
    options.size = size;
    options.level_count = level_count;
    return options;
}

TEST(series_agree_with_libm) {
    uint32_t seed = 20;
    for (int trial = 0; trial < 20000; trial++) {
        const float x = (float)random_between(&seed, -2, 2);
        const float y = (float)random_between(&seed, -2, 2);
        const float exponent = (float)random_between(&seed, 0, 8);
        CHECK_NEAR(bake_sin_pi(x), sin(BAKE_PI * x), 1e-6);
        CHECK_NEAR(bake_cos_pi(x), cos(BAKE_PI * x), 1e-6);
        CHECK_NEAR(bake_atan2_pi(y, x), atan2f(y, x) / BAKE_PI, 1e-6);
        CHECK_NEAR(bake_power(fabsf(x) / 2, exponent), powf(fabsf(x) / 2, exponent), 5e-6);
    }
}

/* Every texel is held to it, so a seam at an edge or a pole fails too. */
static void check_sloped(const bake_sky *sky, double steepness, double tolerance) {
    for (size_t i = 0; i < texel_count(&sky->image); i++) {
        const vec3 direction = texel_direction(sky, i);
        const vec3 expected = vec3_has_direction(direction)
                                  ? vec3_madd((vec3){2, 2, 2}, direction, steepness)
                                  : direction;
        CHECK_NEAR(vec3_length(vec3_sub(texel_colour(sky, i), expected)), 0, tolerance);
    }
}

TEST(every_layout_converts_to_every_other_larger_or_smaller) {
    for (uint32_t from = 0; from < LAYOUTS; from++) {
        bake_sky fine = sloped_sky(from, 200, 1);
        bake_sky coarse = sloped_sky(from, 31, 1);
        for (uint32_t to = 0; to < MADE_LAYOUTS; to++) {
            const bool has_faces = to != BAKE_LAYOUT_LATLONG && to != BAKE_LAYOUT_OCTAHEDRAL;
            bake_sky results[2];
            bake_filter_options options = options_for(BAKE_FILTER_NONE, to, has_faces ? 21 : 50, 1);
            filter_sky(&results[0], &fine, &options);
            options.size = has_faces ? 51 : 121;
            filter_sky(&results[1], &coarse, &options);
            check_sloped(&results[0], 1, 0.03);
            /* The rim of a disc is ragged by a texel. */
            check_sloped(&results[1], 1,
                         from == BAKE_LAYOUT_ANGULAR || from == BAKE_LAYOUT_FISHEYES ? 0.25 : 0.04);
            free_skies(results, 2);
        }
        free_skies(&fine, 1);
        free_skies(&coarse, 1);
    }
}

TEST(a_constant_sky_stays_constant) {
    for (uint32_t i = 0; i < 5 * LAYOUTS; i++) {
        const uint32_t from = i % LAYOUTS;
        bake_sky sky = sloped_sky(from, from < MADE_LAYOUTS && i % 3 == 0 ? 1 : 4 + i, 0);
        const bake_filter_options options = options_for(i / LAYOUTS, i % MADE_LAYOUTS, 13, 4);
        bake_sky levels[4];
        filter_sky(levels, &sky, &options);
        for (size_t level = 0; level < 4; level++) {
            check_sloped(&levels[level], 0, 2e-5);
        }
        free_skies(levels, 4);
        free_skies(&sky, 1);
    }
}

/* The mean cosine under c^e is (e + 1) / (e + 2), and a slope shrinks by just that. */
TEST(diffuse_and_phong_match_their_closed_form_from_every_layout) {
    for (uint32_t from = 0; from < LAYOUTS; from++) {
        bake_sky sky = sloped_sky(from, 96, 1);
        bake_sky results[2];
        bake_filter_options options = options_for(BAKE_FILTER_DIFFUSE, from % MADE_LAYOUTS, 9, 1);
        filter_sky(&results[0], &sky, &options);
        options.filter = BAKE_FILTER_PHONG;
        options.exponent = 8;
        filter_sky(&results[1], &sky, &options);
        check_sloped(&results[0], 2.0 / 3, 0.004);
        check_sloped(&results[1], 9.0 / 10, 0.004);
        free_skies(results, 2);
        free_skies(&sky, 1);
    }
}

/* Past about ten million texels the tree's leaves grow, and resampling shrinks the sky first. */
TEST(a_large_sky_gives_the_same) {
    bake_sky sky = sloped_sky(BAKE_LAYOUT_LATLONG, 2200, 1);
    bake_sky levels[2];
    const bake_filter_options options = options_for(BAKE_FILTER_GGX, BAKE_LAYOUT_STRIP, 32, 2);
    filter_sky(levels, &sky, &options);
    check_sloped(&levels[0], 1, 0.01);
    check_sloped(&levels[1], 2.0 / 3, 0.002);
    free_skies(levels, 2);
    free_skies(&sky, 1);
}

TEST(mirror_comes_before_yaw) {
    bake_sky sky = sloped_sky(BAKE_LAYOUT_STRIP, 16, 1);
    sky.mirrored = true;
    sky.yaw_radians = (float)(BAKE_PI / 2);
    bake_sky result;
    const bake_filter_options options = options_for(BAKE_FILTER_NONE, BAKE_LAYOUT_STRIP, 16, 1);
    filter_sky(&result, &sky, &options);
    for (size_t i = 0; i < texel_count(&result.image); i++) {
        const vec3 d = texel_direction(&result, i);
        CHECK_NEAR(
            vec3_length(vec3_sub(texel_colour(&result, i), (vec3){2 + d.z, 2 + d.y, 2 + d.x})), 0,
            1e-5);
    }
    free_skies(&result, 1);
    free_skies(&sky, 1);
}

TEST(a_one_texel_sun_keeps_its_energy_at_every_level) {
    const uint32_t sizes[] = {8, 25, 32, 45, 100};
    uint32_t seed = 21;
    for (uint32_t trial = 0; trial < 60; trial++) {
        bake_sky sky = sloped_sky(trial % 4 == 3 ? BAKE_LAYOUT_VERTICAL_STRIP : BAKE_LAYOUT_LATLONG,
                                  trial % 2 ? 64 : 128, 0);
        const size_t count = texel_count(&sky.image);
        memset(sky.image.texels, 0, count * sizeof(float[3]));
        /* Poles, the seam and the corners of faces first. */
        const size_t special[] = {3, count - 1, count / 2, 0};
        const size_t texel =
            trial < 20 ? special[trial % 4] : (size_t)random_between(&seed, 0, (double)count);
        vec3_store(sky.image.texels + 3 * texel, (vec3){30000, 20000, 10000});
        sky.yaw_radians = trial % 7 == 0 ? 1 : 0;
        const bake_layout to = (bake_layout[]){BAKE_LAYOUT_VERTICAL_STRIP, BAKE_LAYOUT_LATLONG,
                                               BAKE_LAYOUT_CROSS}[trial % 3];
        const bake_filter_options options = options_for(BAKE_FILTER_NONE, to, sizes[trial % 5], 4);
        bake_sky levels[4];
        filter_sky(levels, &sky, &options);
        for (size_t level = 0; level < 4; level++) {
            CHECK_NEAR(total_energy(&levels[level]).y / total_energy(&sky).y, 1, 0.01);
        }
        free_skies(levels, 4);
        free_skies(&sky, 1);
    }
}

/* A dark ground, a sky that is rough in each colour apart, a red lamp and a sun. */
static bake_sky harsh_sky(uint32_t *seed) {
    bake_sky sky = sloped_sky(BAKE_LAYOUT_LATLONG, 64, 1);
    const vec3 lamp = random_direction(seed);
    for (size_t i = 0; i < texel_count(&sky.image); i++) {
        const vec3 d = texel_direction(&sky, i);
        for (size_t c = 0; c < 3; c++) {
            sky.image.texels[3 * i + c] *=
                (float)((d.y > 0 ? 1 : 0.02) * exp(random_between(seed, -2, 1)));
        }
        sky.image.texels[3 * i] += vec3_angle(d, lamp) < 0.2 ? 50 : 0;
    }
    vec3_store(sky.image.texels + 3 * (size_t)random_between(seed, 1000, 4000),
               (vec3){30000, 25000, 18000});
    return sky;
}

/* The definitions, by the half vector. */
static double weight_of(bake_filter filter, double roughness, double exponent, vec3 n, vec3 l) {
    const double c = vec3_dot(n, l);
    const double h = vec3_dot(n, vec3_unit(vec3_add(n, l)));
    const double alpha = roughness * roughness;
    if (c <= 0 || filter == BAKE_FILTER_DIFFUSE) {
        return fmax(c, 0);
    }
    if (filter == BAKE_FILTER_GGX) {
        return c / pow(h * h * (alpha * alpha - 1) + 1, 2);
    }
    return filter == BAKE_FILTER_SHEEN ? c * pow(fmax(1 - h * h, 0), 0.5 / alpha)
                                       : pow(c, exponent);
}

static void check_against_brute_force(const bake_sky *result, const bake_sky *sky,
                                      const bake_filter_options *options, double roughness) {
    enum { PROBES = 96 };
    double sums[PROBES][4] = {{0}};
    vec3 normals[PROBES];
    const size_t step = texel_count(&result->image) / PROBES;
    for (size_t p = 0; p < PROBES; p++) {
        normals[p] = texel_direction(result, p * step + p % step);
    }
    for (size_t i = 0; i < texel_count(&sky->image); i++) {
        const vec3 l = texel_direction(sky, i);
        const double angle = texel_solid_angle(sky, i);
        for (size_t p = 0; p < PROBES; p++) {
            const double weight =
                angle * weight_of(options->filter, roughness, options->exponent, normals[p], l);
            for (size_t c = 0; c < 4; c++) {
                sums[p][c] += weight * (c < 3 ? sky->image.texels[3 * i + c] : 1);
            }
        }
    }
    double mean = 0;
    for (size_t k = 0; k < 3 * (size_t)PROBES; k++) {
        const size_t p = k / 3;
        const double ratio =
            result->image.texels[3 * (p * step + p % step) + k % 3] * sums[p][3] / sums[p][k % 3];
        CHECK_NEAR(ratio, 1, 0.02);
        mean += fabs(ratio - 1) / 3 / PROBES;
    }
    CHECK_NEAR(mean, 0, 0.003);
}

TEST(chains_match_the_sum_over_every_texel) {
    uint32_t seed = 22;
    for (uint32_t trial = 0; trial < 4; trial++) {
        bake_sky sky = harsh_sky(&seed);
        bake_filter_options options = options_for(trial / 2 ? BAKE_FILTER_SHEEN : BAKE_FILTER_GGX,
                                                  BAKE_LAYOUT_VERTICAL_STRIP, 67, 5);
        options.curve = trial % 2;
        bake_sky levels[5];
        filter_sky(levels, &sky, &options);
        for (uint32_t i = options.filter == BAKE_FILTER_GGX; i < 5; i++) {
            check_against_brute_force(&levels[i], &sky, &options,
                                      fmax(options.curve ? 1 - sqrt(1 - i / 4.0) : i / 4.0, 0.07));
        }
        free_skies(levels, 5);
        free_skies(&sky, 1);
    }
}

TEST(single_lobes_match_the_sum_over_every_texel) {
    const struct {
        bake_filter filter;
        float exponent;
    } cases[] = {{BAKE_FILTER_DIFFUSE, 1}, {BAKE_FILTER_PHONG, 1},    {BAKE_FILTER_PHONG, 1.5F},
                 {BAKE_FILTER_PHONG, 40},  {BAKE_FILTER_PHONG, 1000}, {BAKE_FILTER_GGX, 1}};
    uint32_t seed = 23;
    for (size_t i = 0; i < BAKE_COUNT_OF(cases); i++) {
        bake_sky sky = harsh_sky(&seed);
        bake_filter_options options =
            options_for(cases[i].filter, i % 2 ? BAKE_LAYOUT_OCTAHEDRAL : BAKE_LAYOUT_STRIP, 30, 1);
        options.exponent = cases[i].exponent;
        options.perceptual_roughness = 0.4F;
        bake_sky result;
        filter_sky(&result, &sky, &options);
        check_against_brute_force(&result, &sky, &options, 0.4);
        free_skies(&result, 1);
        free_skies(&sky, 1);
    }
}

TEST(black_and_blinding_skies_stay_finite) {
    for (uint32_t i = 0; i < 10; i++) {
        bake_sky sky = sloped_sky(BAKE_LAYOUT_LATLONG, 16, 0);
        memset(sky.image.texels, 0, texel_count(&sky.image) * sizeof(float[3]));
        sky.image.texels[300] = i % 2 ? 1e30F : 0;
        const bake_filter_options options = options_for(i / 2, BAKE_LAYOUT_STRIP, 8, 4);
        bake_sky levels[4];
        filter_sky(levels, &sky, &options);
        for (size_t level = 0; level < 4; level++) {
            for (size_t k = 0; k < 3 * texel_count(&levels[level].image); k++) {
                const float value = levels[level].image.texels[k];
                CHECK(value >= 0 && value <= (k % 3 ? 0 : sky.image.texels[300] * 1.001F));
            }
        }
        free_skies(levels, 4);
        free_skies(&sky, 1);
    }
}

TEST(bad_shapes_and_options_are_refused) {
    bake_sky sky = sloped_sky(BAKE_LAYOUT_LATLONG, 8, 0);
    bake_image levels[BAKE_MAX_LEVELS];
    bake_error err;
    bake_filter_options options = options_for(BAKE_FILTER_GGX, BAKE_LAYOUT_STRIP, 8, 5);
    CHECK(!bake_sky_filter(levels, &sky, &options, &err) && strstr(err.message, "1 to 4 levels"));
    options = options_for(BAKE_FILTER_GGX, BAKE_LAYOUT_ANGULAR, 8, 1);
    CHECK(!bake_sky_filter(levels, &sky, &options, &err) && strstr(err.message, "cannot be made"));
    options = bake_filter_defaults();
    sky.layout = BAKE_LAYOUT_CROSS;
    CHECK(!bake_sky_filter(levels, &sky, &options, &err) &&
          strstr(err.message, "16x8 is no cross"));
    free_skies(&sky, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(series_agree_with_libm),
        cmocka_unit_test(every_layout_converts_to_every_other_larger_or_smaller),
        cmocka_unit_test(a_constant_sky_stays_constant),
        cmocka_unit_test(diffuse_and_phong_match_their_closed_form_from_every_layout),
        cmocka_unit_test(a_large_sky_gives_the_same),
        cmocka_unit_test(mirror_comes_before_yaw),
        cmocka_unit_test(a_one_texel_sun_keeps_its_energy_at_every_level),
        cmocka_unit_test(chains_match_the_sum_over_every_texel),
        cmocka_unit_test(single_lobes_match_the_sum_over_every_texel),
        cmocka_unit_test(black_and_blinding_skies_stay_finite),
        cmocka_unit_test(bad_shapes_and_options_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
