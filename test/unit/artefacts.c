/* The faults that occlusion bakers are known for. */
#include "test/unit/support/support.h"

static void check_all_ao(const bake_occlusion_maps *maps, double expected, double tolerance) {
    for (size_t i = 0; i < (size_t)maps->ao.width * maps->ao.height; i++) {
        CHECK_NEAR(maps->ao.texels[i], expected, tolerance);
    }
}

static void add_wall_at_x(bake_mesh *mesh, double x) {
    add_quad(mesh, (vec3){x, 0, 0}, (vec3){0, 0, 1e4}, (vec3){0, 1e4, 0});
}

/* Bilinear and mip filters make weighted means of texels, so it is enough that every texel of the
 * map holds the chart's value. */
TEST(no_dark_or_light_lines_at_chart_borders) {
    setup s = new_setup(64);
    add_triangle(&s.target, (vec3){0, 0, 0}, (vec3){1, 0, 0}, (vec3){0, 0, -1});
    move_uvs(&s.target, 0, 0.31, 0.22, 0.37, 0.41);
    add_wall_at_x(&s.occluders, 2);
    bake_occlusion_maps maps = bake_maps(&s);
    check_all_ao(&maps, 0.5, 0.02);
    bake_occlusion_maps_free(&maps);
    free_setup(&s);
}

/* The light differs too little between the charts for any test of the values to notice. */
TEST(charts_that_touch_do_not_mix) {
    setup s = new_setup(32);
    add_floor(&s.target, 0.01);
    move_uvs(&s.target, 0, 0, 0, 0.5, 1);
    add_quad(&s.target, (vec3){0, 10, 0}, (vec3){0.01, 0, 0}, (vec3){0, 0, -0.01});
    move_uvs(&s.target, 5, 0.5, 0, 0.5, 1);
    add_sphere(&s.occluders, (vec3){0, 5, 0}, 0.7, 32);
    bake_occlusion_maps maps = bake_maps(&s);
    for (size_t y = 0; y < 32; y++) {
        CHECK_NEAR(texel_sample(&maps, 15, y).ao, 1 - 0.14 * 0.14, 0.015);
        CHECK_NEAR(texel_sample(&maps, 16, y).ao, 1, 0);
    }
    bake_occlusion_maps_free(&maps);
    free_setup(&s);
}

TEST(triangles_thinner_than_a_texel_are_baked) {
    setup s = new_setup(16);
    s.map.padding = 0;
    add_triangle(&s.target, (vec3){0, 0, 0}, (vec3){1, 0, 0}, (vec3){0, 0, -1});
    move_uvs(&s.target, 0, 0.1 / 16, 4.1 / 16, 15.8 / 16, 0.01 / 16);
    add_triangle(&s.target, (vec3){0, 0, 3}, (vec3){1, 0, 3}, (vec3){0, 0, 2});
    move_uvs(&s.target, 3, 9.8 / 16, 12.8 / 16, 1e-4, 1e-4);
    add_wall_at_x(&s.occluders, 2);
    bake_occlusion_maps maps = bake_maps(&s);
    for (size_t i = 0; i < 256; i++) {
        const bool touched = i / 16 == 11 || i == 3 * 16 + 9;
        CHECK_NEAR(maps.ao.texels[i], touched ? 0.5 : 1, 0.02);
    }
    bake_occlusion_maps_free(&maps);
    free_setup(&s);
}

/* The centres of the edge texels lie behind the wall, where the bent normal points the other way.
 */
TEST(edge_texels_are_sampled_on_the_surface) {
    setup s = new_setup(8);
    add_floor(&s.target, 1);
    move_uvs(&s.target, 0, 0, 0, 5.2 / 8, 1);
    add_wall_at_x(&s.occluders, 1);
    s.map.padding = 0;
    bake_occlusion_maps maps = bake_maps(&s);
    for (size_t y = 0; y < 8; y++) {
        CHECK_NEAR(texel_sample(&maps, 5, y).ao, 0.5, 0.02);
        CHECK_NEAR(texel_sample(&maps, 5, y).bent_normal[0], -sqrt(0.5), 0.02);
    }
    bake_occlusion_maps_free(&maps);
    free_setup(&s);
}

static void check_wholly_open(setup *s) {
    s->map.space = BAKE_SPACE_TANGENT;
    s->rays.ray_count = 64;
    bake_occlusion_maps maps = bake_maps(s);
    check_all_ao(&maps, 1, 0);
    for (size_t i = 0; i < (size_t)s->map.width * s->map.height; i++) {
        CHECK_NEAR(texel_sample(&maps, i, 0).bent_normal[2], 1, 1e-6);
        CHECK_NEAR(texel_sample(&maps, i, 0).aperture_radians, BAKE_PI / 2, 1e-6);
    }
    bake_occlusion_sample *samples = bake_vertices(s);
    for (size_t v = 0; v < s->target.vertex_count; v++) {
        CHECK_NEAR(samples[v].ao, 1, 0);
        CHECK_NEAR(vec3_angle(vec3_load(samples[v].bent_normal), bake_mesh_normal(&s->target, v)),
                   0, 1e-6);
    }
    free(samples);
    bake_occlusion_maps_free(&maps);
    free_setup(s);
}

TEST(coarse_smooth_convex_meshes_are_open_at_any_scale_and_place) {
    uint32_t seed = 3;
    for (uint32_t trial = 0; trial < 60; trial++) {
        const double scale = pow(10, random_between(&seed, -4, 4));
        const vec3 offset =
            vec3_scale(random_direction(&seed), scale * pow(10, random_between(&seed, -1, 3)));
        const placement p = random_placement(&seed, scale, offset);
        setup s = new_setup(40);
        if (trial % 3 == 0) {
            add_sphere(&s.target, (vec3){0, 0, 0}, 1, 4 + trial / 6);
        } else if (trial % 3 == 1) {
            add_tube(&s.target, 1, 1 + 5 * trial, 3 + trial / 6);
        } else {
            add_floor(&s.target, 1);
        }
        place_mesh(&s.target, &p);
        check_wholly_open(&s);
    }
}

TEST(a_small_gap_on_a_large_model_is_seen) {
    setup s = new_setup(1);
    add_floor(&s.target, 0.001);
    add_floor(&s.occluders, 1000);
    add_sphere(&s.occluders, (vec3){0, 0.002, 0}, 0.001, 64);
    CHECK_NEAR(bake_first_vertex(&s).ao, 0.75, 0.01);
    free_setup(&s);
}

TEST(a_vertex_is_the_same_across_a_uv_seam) {
    const size_t segments = 12;
    setup s = new_setup(1);
    add_sphere(&s.target, (vec3){0, 0, 0}, 1, segments);
    add_sphere(&s.occluders, (vec3){0.5, 0.5, 2.5}, 1, 16);
    s.rays.ray_count = 50;
    bake_occlusion_sample *samples = bake_vertices(&s);
    for (size_t v = 0; v < s.target.vertex_count; v += segments + 1) {
        assert_memory_equal(&samples[v], &samples[v + segments], sizeof *samples);
    }
    CHECK(samples[3 * (segments + 1)].ao < 0.8F);
    free(samples);
    free_setup(&s);
}

TEST(where_nothing_is_open_the_bent_normal_is_the_normal) {
    const uint32_t ray_counts[] = {1, 3, 4, 17, 256};
    for (size_t i = 0; i < BAKE_COUNT_OF(ray_counts); i++) {
        setup s = new_setup(24);
        add_floor(&s.target, 1);
        add_sphere(&s.occluders, (vec3){0, 0, 0}, 3, 8);
        s.rays.ray_count = ray_counts[i];
        const bake_occlusion_sample expected = {0, {0, 1, 0}, 0};
        bake_occlusion_maps maps = bake_maps(&s);
        for (size_t texel = 0; texel <= 576; texel++) {
            const bake_occlusion_sample sample =
                texel < 576 ? texel_sample(&maps, texel, 0) : bake_first_vertex(&s);
            CHECK(sample.ao == 0 && sample.aperture_radians == 0);
            CHECK_NEAR(vec3_dot(vec3_load(sample.bent_normal), vec3_load(expected.bent_normal)), 1,
                       0);
        }
        bake_occlusion_maps_free(&maps);
        free_setup(&s);
    }
}

enum { SIZE = 128 };

/* A floor under a sphere, where ao = 1 - r^2 h / d^3 everywhere. */
static void bake_errors(double errors[SIZE][SIZE], uint32_t ray_count, bool exhaustive) {
    setup s = new_setup(SIZE);
    add_floor(&s.target, 2);
    add_sphere(&s.occluders, (vec3){0, 1.5, 0}, 1, 128);
    s.rays.ray_count = ray_count;
    s.map.exhaustive = exhaustive;
    bake_occlusion_maps maps = bake_maps(&s);
    for (int y = 0; y < SIZE; y++) {
        for (int x = 0; x < SIZE; x++) {
            const double d =
                vec3_length((vec3){4 * (x + 0.5) / SIZE - 2, 1.5, 4 * (y + 0.5) / SIZE - 2});
            errors[y][x] = texel_sample(&maps, x, y).ao - (1 - 1.5 / (d * d * d));
        }
    }
    bake_occlusion_maps_free(&maps);
    free_setup(&s);
}

/* The rms of the error's difference from the one step texels to the right, in columns that are a
 * multiple of every. A step of 0 gives the rms of the error itself. */
static double rms_step(double errors[SIZE][SIZE], int step, int every) {
    double sum = 0;
    double count = 0;
    for (int y = 2; y < SIZE - 2; y++) {
        for (int x = every * (2 + step / every); x < SIZE - 2; x += every) {
            sum += pow(errors[y][x] - (step ? errors[y][x - step] : 0), 2);
            count++;
        }
    }
    return sqrt(sum / count);
}

TEST(shared_directions_print_no_pattern) {
    static double errors[SIZE][SIZE];
    for (int exhaustive = 0; exhaustive < 2; exhaustive++) {
        bake_errors(errors, 64, exhaustive);
        /* Nothing repeats with the 4x4 phases, and tile borders are steps like any other. */
        CHECK(rms_step(errors, 4, 1) > 0.95 * rms_step(errors, 3, 1));
        CHECK(rms_step(errors, 1, 4) < 1.15 * rms_step(errors, 1, 1));
        CHECK(rms_step(errors, 1, 16) < 1.15 * rms_step(errors, 1, 1));
    }
}

TEST(reconstruction_lowers_the_error_and_converges) {
    static double errors[SIZE][SIZE];
    bake_errors(errors, 64, true);
    const double traced = rms_step(errors, 0, 1);
    bake_errors(errors, 64, false);
    CHECK(rms_step(errors, 0, 1) < 0.6 * traced);
    bake_errors(errors, 1024, false);
    CHECK(rms_step(errors, 0, 1) < 0.001);
}

/* Lids just above the floor black out a line, a dot, and a grille with the period of the phases. */
TEST(features_of_one_texel_stay_sharp) {
    setup s = new_setup(64);
    add_floor(&s.target, 32);
    for (int x = 8; x < 24; x += 4) {
        add_quad(&s.occluders, (vec3){x - 31.5, 0.001, 0}, (vec3){0.5, 0, 0}, (vec3){0, 0, 40});
    }
    add_quad(&s.occluders, (vec3){33 - 31.5, 0.001, 0}, (vec3){0.5, 0, 0}, (vec3){0, 0, 40});
    add_quad(&s.occluders, (vec3){50 - 31.5, 0.001, 20 - 31.5}, (vec3){0.5, 0, 0},
             (vec3){0, 0, 0.5});
    bake_occlusion_maps maps = bake_maps(&s);
    for (size_t y = 0; y < 64; y++) {
        for (size_t x = 0; x < 64; x++) {
            const bool covered =
                (x >= 8 && x < 24 && x % 4 == 0) || x == 33 || (x == 50 && y == 20);
            CHECK_NEAR(texel_sample(&maps, x, y).ao, covered ? 0 : 1, 0.01);
        }
    }
    bake_occlusion_maps_free(&maps);
    free_setup(&s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_dark_or_light_lines_at_chart_borders),
        cmocka_unit_test(charts_that_touch_do_not_mix),
        cmocka_unit_test(triangles_thinner_than_a_texel_are_baked),
        cmocka_unit_test(edge_texels_are_sampled_on_the_surface),
        cmocka_unit_test(coarse_smooth_convex_meshes_are_open_at_any_scale_and_place),
        cmocka_unit_test(a_small_gap_on_a_large_model_is_seen),
        cmocka_unit_test(a_vertex_is_the_same_across_a_uv_seam),
        cmocka_unit_test(where_nothing_is_open_the_bent_normal_is_the_normal),
        cmocka_unit_test(shared_directions_print_no_pattern),
        cmocka_unit_test(reconstruction_lowers_the_error_and_converges),
        cmocka_unit_test(features_of_one_texel_stay_sharp),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
