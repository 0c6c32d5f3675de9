/* The lookup tables, against their definitions summed plainly. */
#include "core/lookup.h"
#include "shading/caps.h"
#include "test/unit/support/support.h"

static bake_image table_of(bake_lut_options options) {
    bake_image table;
    bake_error err;
    CHECK(bake_lut(&table, &options, &err));
    return table;
}

static double smith_lambda(double cosine, double alpha) {
    return (sqrt(1 + alpha * alpha * (1 / (cosine * cosine) - 1)) - 1) / 2;
}

/* Each BRDF as it is published, times the cosine, over a grid of the light's directions. */
static vec3 integrate_brdfs(double n_dot_v, double alpha) {
    enum { STEPS = 500 };
    const vec3 view = {sqrt(1 - n_dot_v * n_dot_v), 0, n_dot_v};
    vec3 sum = {0, 0, 0};
    for (int row = 0; row < STEPS; row++) {
        for (int column = 0; column < STEPS; column++) {
            const double polar = BAKE_PI / 2 * (row + 0.5) / STEPS;
            /* At a slant the lobe is very narrow, so the columns crowd towards it. */
            const double root = (column + 0.5) / STEPS;
            const double turn = BAKE_PI * (1 - root * root);
            const vec3 l = {sin(polar) * cos(turn), sin(polar) * sin(turn), cos(polar)};
            const vec3 h = vec3_unit(vec3_add(view, l));
            const double ggx =
                alpha * alpha / BAKE_PI / pow(h.z * h.z * (alpha * alpha - 1) + 1, 2) /
                (1 + smith_lambda(l.z, alpha) + smith_lambda(n_dot_v, alpha)) / (4 * n_dot_v * l.z);
            const double sheen = (2 + 1 / alpha) * pow(1 - h.z * h.z, 0.5 / alpha) / (2 * BAKE_PI) /
                                 (4 * (l.z + n_dot_v - l.z * n_dot_v));
            const double fresnel = pow(1 - vec3_dot(view, h), 5);
            sum = vec3_madd(sum, (vec3){ggx * (1 - fresnel), ggx * fresnel, sheen},
                            2 * root * l.z * sin(polar) * BAKE_PI * BAKE_PI / STEPS / STEPS);
        }
    }
    return sum;
}

TEST(the_split_sum_matches_the_brdfs) {
    bake_lut_options options = bake_lut_defaults(BAKE_LUT_DFG);
    options.size = 16;
    bake_image table = table_of(options);
    options.multiscatter = true;
    bake_image other = table_of(options);
    for (size_t y = 3; y < 16; y += 3) {
        for (size_t x = 0; x < 16; x += 5) {
            const vec3 expected =
                integrate_brdfs(((double)x + 0.5) / 16, pow(((double)y + 0.5) / 16, 2));
            CHECK_NEAR(bake_texel(&table, x, y)[0], expected.x, 5e-4);
            CHECK_NEAR(bake_texel(&table, x, y)[1], expected.y, 5e-4);
            CHECK_NEAR(bake_texel(&table, x, y)[2], expected.z, 1e-3);
            CHECK_NEAR(bake_texel(&other, x, y)[0], expected.y, 5e-4);
            CHECK_NEAR(bake_texel(&other, x, y)[1], expected.x + expected.y, 5e-4);
        }
    }
    for (size_t x = 1; x < 16; x++) {
        const double fresnel = pow(1 - ((double)x + 0.5) / 16, 5);
        CHECK_NEAR(bake_texel(&table, x, 0)[0], 1 - fresnel, 5e-4);
        CHECK_NEAR(bake_texel(&table, x, 0)[1], fresnel, 5e-4);
    }
    bake_image_free(&table);
    bake_image_free(&other);
}

/* With whole vectors, and a test for the horizon. Returns false if the eye is nearly always below.
 */
static bool mean_of_lobes(double mean[3], const bake_paint_lobe lobes[3], double n_dot_l,
                          double n_dot_h) {
    const vec3 l = {sqrt(1 - n_dot_l * n_dot_l), 0, n_dot_l};
    const double ring = sqrt(1 - n_dot_h * n_dot_h);
    int seen = 0;
    for (int i = 0; i < 8000; i++) {
        const double turn = (i + 0.5) * BAKE_PI / 8000;
        const vec3 h = {ring * cos(turn), ring * sin(turn), n_dot_h};
        const vec3 v = vec3_sub(vec3_scale(h, 2 * vec3_dot(l, h)), l);
        seen += v.z > 0;
        for (size_t k = 0; v.z > 0 && k < 9; k++) {
            const bake_paint_lobe *lobe = &lobes[k / 3];
            mean[k % 3] +=
                lobe->color[k % 3] *
                pow(fmax(lobe->cxy * l.x * v.x + lobe->cz * l.z * v.z, 0), lobe->exponent);
        }
    }
    return seen > 800;
}

TEST(paint_has_the_colour_of_its_lobes) {
    uint32_t seed = 90;
    size_t compared = 0;
    for (int trial = 0; trial < 6; trial++) {
        bake_paint_lobe lobes[3];
        for (size_t i = 0; i < 3; i++) {
            lobes[i] = (bake_paint_lobe){(float)random_between(&seed, -1.1, -0.5),
                                         (float)random_between(&seed, 0.5, 1.1),
                                         (float)((double)i * random_between(&seed, 1, 20))};
            for (size_t c = 0; c < 3; c++) {
                lobes[i].color[c] = (float)random_between(&seed, 0, i ? 1 : 0.02);
            }
        }
        bake_image table = table_of((bake_lut_options){BAKE_LUT_PAINT, 8, .lobes = lobes,
                                                       .lobe_count = 3, .fade = 1, .lead = 1});
        for (size_t y = 0; y < 8; y++) {
            for (size_t x = 0; x < 8; x++) {
                double mean[3] = {0};
                const bool is_seen =
                    mean_of_lobes(mean, lobes, ((double)x + 0.5) / 8, ((double)y + 0.5) / 8);
                for (size_t c = 0; is_seen && c < 3; c++, compared++) {
                    CHECK_NEAR(bake_texel(&table, x, y)[c],
                               mean[c] / fmax(mean[0], fmax(mean[1], mean[2])), 0.005);
                }
            }
        }
        bake_image_free(&table);
    }
    CHECK(compared > 600);
}

TEST(paint_passes_through_its_stops_and_outlasts_a_mirror) {
    const bake_paint_stop stops[2] = {{0.1F, 0.1F, {0.2F, 0, 0.1F}}, {0.9F, 0.5F, {0, 7, 0}}};
    bake_lut_options options = {BAKE_LUT_PAINT,  5,         .stops = stops,
                                .stop_count = 2, .fade = 1, .lead = 1};
    bake_image table = table_of(options);
    CHECK(vec3_length(vec3_sub(vec3_load(bake_texel(&table, 0, 0)), (vec3){1, 0, 0.5})) < 1e-6);
    CHECK(vec3_length(vec3_sub(vec3_load(bake_texel(&table, 4, 2)), (vec3){0, 1, 0})) < 1e-6);
    CHECK(vec3_length(vec3_sub(vec3_load(bake_texel(&table, 2, 1)), (vec3){1, 1, 0.5})) < 1e-6);
    bake_image_free(&table);
    options.lobes = &(bake_paint_lobe){-1, 1, 1e5F, {2, 1, 0}};
    options.lobe_count = 1;
    CHECK(!bake_lut(&table, &options, &(bake_error){{0}}));
    options.stop_count = 0;
    table = table_of(options);
    for (size_t i = 0; i < 25; i++) {
        CHECK(vec3_length(vec3_sub(vec3_load(bake_texel(&table, i, 0)), (vec3){1, 0.5, 0})) < 1e-6);
    }
    bake_image_free(&table);
}

TEST(rust_follows_its_blister_and_never_recedes) {
    bake_image table = table_of((bake_lut_options){BAKE_LUT_RUST, 100, .fade = 0.1F, .lead = 0.2F});
    for (size_t x = 0; x < 100; x++) {
        for (size_t y = 1; y < 100; y++) {
            const float *now = bake_texel(&table, x, y);
            const float *before = bake_texel(&table, x, y - 1);
            CHECK(now[0] >= before[0] && now[1] >= before[1] && now[2] >= before[2]);
            CHECK_NEAR(now[1], fmax((double)y - (double)x, 0) / (99.5 - (double)x), 1e-6);
            CHECK((y > x) == (now[0] > 0) && (y < x + 10 || now[0] > 0.9999));
            CHECK(y + 20 > x || now[2] < 1e-6);
        }
        CHECK(bake_texel(&table, x, 0)[2] < 0.01);
    }
    CHECK_NEAR(bake_texel(&table, 40, 45)[0], 0.5, 1e-6);
    CHECK_NEAR(bake_texel(&table, 40, 30)[2], 0.5, 1e-6);
    bake_image_free(&table);
}

/* Rings of the smaller cap, each by the arc of it that lies in the larger. */
static double part_within(double larger, double smaller, double apart) {
    double sum = 0;
    for (int i = 0; i < 2000; i++) {
        const double ring = smaller * (i + 0.5) / 2000;
        const double cosine = (cos(larger) - cos(apart) * cos(ring)) / (sin(apart) * sin(ring));
        sum += 2 * acos(bake_clamp(cosine, -1, 1)) * sin(ring) * smaller / 2000;
    }
    return sum / bake_cap_area(smaller);
}

TEST(caps_are_looked_up_to_half_a_percent) {
    bake_image table = table_of(bake_lut_defaults(BAKE_LUT_CAPS));
    for (size_t x = 0; x < 32; x++) {
        const double t = 2 * (double)x / 31 - 1;
        CHECK_NEAR(bake_texel(&table, x, 1023)[0], 0.5 + (asin(t) + t * sqrt(1 - t * t)) / BAKE_PI,
                   0.001);
    }
    uint32_t seed = 91;
    for (int i = 0; i < 1000; i++) {
        const vec3 p = {random_between(&seed, 0, 1), random_between(&seed, 0, 0.998),
                        random_between(&seed, 0, 0.998)};
        double value = 0;
        for (int side = 0; side < 2; side++) {
            const double slice = floor(31 * p.z) + side;
            value += (1 - fabs(31 * p.z - slice)) *
                     bake_image_lookup(&table, 0, (31 * p.x + 0.5) / 32,
                                       (31 * p.y + 0.5 + 32 * slice) / 1024, BAKE_WRAP_CLAMP);
        }
        const double larger = (1 - p.z * p.z) * BAKE_PI / 2;
        const double ratio = 1 - p.y * p.y;
        CHECK_NEAR(value, part_within(larger, larger * ratio, larger * (1 + ratio * (1 - 2 * p.x))),
                   0.005);
    }
    bake_image_free(&table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_split_sum_matches_the_brdfs),
        cmocka_unit_test(paint_has_the_colour_of_its_lobes),
        cmocka_unit_test(paint_passes_through_its_stops_and_outlasts_a_mirror),
        cmocka_unit_test(rust_follows_its_blister_and_never_recedes),
        cmocka_unit_test(caps_are_looked_up_to_half_a_percent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
