/* Occlusion against exact answers, and against brute force where there are none. */
#include "test/unit/support/support.h"

#define TOLERANCE 0.01
#define ENDLESS 1e4

static const vec3 up = {0, 1, 0};

typedef struct exact {
    double ao, open_fraction;
    vec3 bent;
} exact;

static void check_sample(bake_occlusion_sample sample, exact expected) {
    CHECK_NEAR(sample.ao, expected.ao, TOLERANCE);
    CHECK_NEAR(sample.aperture_radians, acos(1 - expected.open_fraction), TOLERANCE);
    CHECK_NEAR(vec3_angle(vec3_load(sample.bent_normal), expected.bent), 0, TOLERANCE);
    CHECK_NEAR(vec3_length(vec3_load(sample.bent_normal)), 1, 1e-6);
}

/* At the middle of the target: as a vertex, as a reconstructed texel and as a traced one. */
static void check_middle(setup *s, exact expected) {
    s->rays.ray_count = 4096;
    check_sample(bake_first_vertex(s), expected);
    for (int exhaustive = 0; exhaustive < 2; exhaustive++) {
        s->map.exhaustive = exhaustive;
        bake_occlusion_maps maps = bake_maps(s);
        check_sample(texel_sample(&maps, s->map.width / 2, s->map.height / 2), expected);
        bake_occlusion_maps_free(&maps);
    }
    free_setup(s);
}

static setup small_floor(void) {
    setup s = new_setup(9);
    add_floor(&s.target, 0.01);
    return s;
}

static void add_wall(bake_mesh *mesh, double x) {
    add_quad(mesh, (vec3){x, 0, 0}, (vec3){0, 0, ENDLESS}, (vec3){0, ENDLESS, 0});
}

static const exact beside_wall = {0.5, 0.5, {-1, 1, 0}};

TEST(beside_an_endless_wall) {
    setup s = small_floor();
    add_wall(&s.occluders, 1);
    check_middle(&s, beside_wall);
}

TEST(at_the_foot_of_a_wall) {
    setup s = new_setup(8);
    add_floor(&s.target, 1);
    add_wall(&s.occluders, 1);
    s.rays.ray_count = 1024;
    bake_occlusion_sample *samples = bake_vertices(&s);
    check_sample(samples[2], beside_wall);
    check_sample(samples[3], beside_wall);
    free(samples);
    free_setup(&s);
}

static exact under_sphere(double sine) {
    return (exact){1 - sine * sine, sqrt(1 - sine * sine), up};
}

TEST(under_a_sphere) {
    setup s = small_floor();
    add_sphere(&s.occluders, (vec3){0, 2, 0}, 1, 96);
    check_middle(&s, under_sphere(0.5));
}

static exact in_well(double radius, double depth) {
    const double cosine = depth / hypot(radius, depth);
    return (exact){1 - cosine * cosine, 1 - cosine, up};
}

TEST(down_a_round_well) {
    for (int depth = 1; depth <= 2; depth++) {
        setup s = small_floor();
        add_tube(&s.occluders, 1, depth, 128);
        check_middle(&s, in_well(1, depth));
    }
}

TEST(at_any_scale_place_and_angle) {
    const struct {
        double scale, offset;
    } cases[] = {{1e-3, 0}, {1e3, 0}, {1e-6, 0}, {1e6, 0}, {1, 1e3}, {100, -1e5}};
    uint32_t seed = 1;
    for (size_t i = 0; i < BAKE_COUNT_OF(cases); i++) {
        const placement p =
            random_placement(&seed, cases[i].scale, vec3_scale((vec3){1, -2, 3}, cases[i].offset));
        setup s = new_setup(1);
        add_floor(&s.target, 1.5);
        add_tube(&s.occluders, 1, 1, 128);
        place_mesh(&s.target, &p);
        place_mesh(&s.occluders, &p);
        exact expected = in_well(1, 1);
        expected.bent = turned(&p, up);
        check_middle(&s, expected);
    }
}

TEST(with_origins_past_what_a_float_holds) {
    setup s = small_floor();
    add_sphere(&s.occluders, (vec3){0, 0, 0}, 1, 96);
    s.target.origin[0] = s.occluders.origin[0] = 4e9;
    s.target.origin[1] = 1e9;
    s.occluders.origin[1] = 1e9 + 2;
    check_middle(&s, under_sphere(0.5));
}

TEST(on_a_wall_above_the_ground) {
    setup s = new_setup(9);
    add_quad(&s.target, (vec3){0, 5, 0}, (vec3){1, 0, 0}, up);
    s.scene.ground_height = 3;
    check_middle(&s, (exact){0.5, 0.5, {0, 1, 1}});
}

static void add_ceiling(bake_mesh *mesh, double height, double facing) {
    add_quad(mesh, (vec3){0, height, 0}, (vec3){ENDLESS, 0, 0}, (vec3){0, 0, -facing * ENDLESS});
}

/* Under a ceiling at height h, a ray with cosine z hits at h / z. With k = h / distance the rays
 * below z = k are open. With a linear falloff, k / z of each other ray is too. */
TEST(within_a_distance_and_with_falloff) {
    const double k = 0.4;
    const exact expected[2] = {{k * k, k, up}, {2 * k - k * k, k - k * log(k), up}};
    for (int i = 0; i < 4; i++) {
        setup s = new_setup(9);
        const double side = i < 2 ? 1 : -1;
        add_quad(&s.target, (vec3){0, 0, 0}, (vec3){0.01, 0, 0}, (vec3){0, 0, -0.01 * side});
        if (side > 0) {
            add_ceiling(&s.occluders, 1, -1);
        } else {
            s.scene.ground_height = -1;
        }
        s.rays.max_distance = (float)(1 / k);
        s.rays.falloff_exponent = (float)(i % 2);
        check_middle(
            &s, (exact){expected[i % 2].ao, expected[i % 2].open_fraction, vec3_scale(up, side)});
    }
}

TEST(two_sided_is_the_mean_of_both_sides) {
    setup s = small_floor();
    add_quad(&s.occluders, (vec3){1, -ENDLESS, 0}, (vec3){0, 0, ENDLESS}, (vec3){0, ENDLESS, 0});
    s.rays.two_sided = true;
    /* Open directions sum to (0, 2, 0) / 4 above and, mirrored, to (-1, 1, 0) / 4 below. */
    check_middle(&s, (exact){0.75, 0.75, {-1, 3, 0}});
}

TEST(back_faces_occlude_unless_ignored) {
    for (int i = 0; i < 8; i++) {
        const bool faces_away = i & 1;
        setup s = small_floor();
        add_ceiling(&s.occluders, 1e-2, faces_away ? 1 : -1);
        s.scene.ignore_back_faces = i & 2;
        s.rays.max_distance = 1000;
        s.rays.falloff_exponent = i & 4 ? 1 : 0;
        CHECK_NEAR(bake_first_vertex(&s).ao, faces_away && s.scene.ignore_back_faces, 1e-3);
        free_setup(&s);
    }
}

/* By signed volumes, in double precision, with nothing shared with the baker. */
static bool hits_any(const bake_mesh *mesh, vec3 direction) {
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        const vec3 a = bake_mesh_position(mesh, 3 * t);
        const vec3 b = bake_mesh_position(mesh, 3 * t + 1);
        const vec3 c = bake_mesh_position(mesh, 3 * t + 2);
        const vec3 d = vec3_scale(direction, vec3_dot(a, vec3_cross(b, c)));
        if (vec3_dot(d, vec3_cross(a, b)) > 0 && vec3_dot(d, vec3_cross(b, c)) > 0 &&
            vec3_dot(d, vec3_cross(c, a)) > 0) {
            return true;
        }
    }
    return false;
}

static exact brute_force(const bake_mesh *occluders, const placement *p) {
    const int steps = 400;
    exact sum = {0};
    for (int row = 0; row < steps; row++) {
        for (int column = 0; column < steps; column++) {
            const double y = (row + 0.5) / steps;
            const double angle = 2 * BAKE_PI * (column + 0.5) / steps;
            const vec3 direction =
                turned(p, (vec3){sqrt(1 - y * y) * cos(angle), y, sqrt(1 - y * y) * sin(angle)});
            const double open = hits_any(occluders, direction) ? 0 : 1.0 / steps / steps;
            sum = (exact){sum.ao + 2 * y * open, sum.open_fraction + open,
                          vec3_madd(sum.bent, direction, open)};
        }
    }
    return sum;
}

TEST(among_random_triangles_at_every_packet_width) {
    uint32_t seed = 2;
    for (uint32_t trial = 0; trial < 6; trial++) {
        const placement p = random_placement(&seed, 1, (vec3){0, 0, 0});
        setup s = small_floor();
        place_mesh(&s.target, &p);
        for (int t = 0; t < 12; t++) {
            const vec3 corner = vec3_scale(random_direction(&seed), 2);
            const vec3 second = vec3_madd(corner, random_direction(&seed), 2.5);
            add_triangle(&s.occluders, corner, second,
                         vec3_madd(corner, random_direction(&seed), 2.5));
        }
        s.packet_width = 4U << trial % 3;
        check_middle(&s, brute_force(&s.occluders, &p));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(beside_an_endless_wall),
        cmocka_unit_test(at_the_foot_of_a_wall),
        cmocka_unit_test(under_a_sphere),
        cmocka_unit_test(down_a_round_well),
        cmocka_unit_test(at_any_scale_place_and_angle),
        cmocka_unit_test(with_origins_past_what_a_float_holds),
        cmocka_unit_test(on_a_wall_above_the_ground),
        cmocka_unit_test(within_a_distance_and_with_falloff),
        cmocka_unit_test(two_sided_is_the_mean_of_both_sides),
        cmocka_unit_test(back_faces_occlude_unless_ignored),
        cmocka_unit_test(among_random_triangles_at_every_packet_width),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
