/* Several caps, and harmonics, against the directions that are truly open. */
#include "occlusion/vertices.h"
#include "test/unit/support/support.h"

static const vec3 up = {0, 1, 0};

typedef struct place {
    bool (*is_open)(vec3 direction);
    bake_occlusion_sample sample;
    bake_visibility seen;
} place;

/* In the middle of a small floor. */
static void bake_place(place *p, void (*build)(bake_mesh *), uint32_t cap_count) {
    setup s = new_setup(8);
    add_floor(&s.target, 0.01);
    build(&s.occluders);
    s.rays.ray_count = 1024;
    bake_scene *scene = scene_of(&s);
    bake_error err;
    CHECK(bake_planned_vertices(&p->sample, NULL,
                                &(bake_vertex_plan){1, false, &p->seen, cap_count}, &s.target,
                                scene, &s.rays, &err));
    bake_scene_free(scene);
    free_setup(&s);
}

/* Evenly spread over a cap. */
static vec3 nth_of(bake_cap cap, size_t i, size_t count) {
    const double height = 1 - (1 - cos(cap.radius_radians)) * ((double)i + 0.5) / (double)count;
    const double turn = 2 * BAKE_PI * BAKE_GOLDEN_TURNS * (double)i;
    const vec3 side = vec3_perpendicular(cap.axis);
    const double ring = sqrt(1 - height * height);
    return vec3_mix((const vec3[]){side, vec3_cross(cap.axis, side), cap.axis},
                    (const double[]){ring * cos(turn), ring * sin(turn), height});
}

static double true_light(const place *p, bake_cap light) {
    enum { COUNT = 400 };
    double sum = 0;
    for (size_t i = 0; i < COUNT; i++) {
        const vec3 d = nth_of(light, i, COUNT);
        sum += d.y > 0 && p->is_open(d) ? d.y : 0;
    }
    return sum / COUNT * bake_cap_area(light.radius_radians) / BAKE_PI;
}

typedef struct errors {
    double one_cap, caps, harmonics;
} errors;

/* The rms over lights all round the sky, as a part of the light from overhead in the open. */
static errors errors_of(const place *p, double light_radius) {
    enum { LIGHTS = 500 };
    const bake_cap aperture = {vec3_load(p->sample.bent_normal), p->sample.aperture_radians};
    errors e = {0};
    for (size_t i = 0; i < LIGHTS; i++) {
        const bake_cap light = {nth_of((bake_cap){up, BAKE_PI / 2}, i, LIGHTS), light_radius};
        const double truth = true_light(p, light);
        e.one_cap +=
            pow(bake_aperture_light(BAKE_OVERLAP_EXACT, up, aperture, light).light - truth, 2);
        e.caps += pow(bake_light_through_caps(&p->seen, up, light) - truth, 2);
        e.harmonics += pow(bake_light_through_harmonics(&p->seen, up, light) - truth, 2);
    }
    const double full = pow(sin(light_radius), 2);
    e = (errors){sqrt(e.one_cap / LIGHTS) / full, sqrt(e.caps / LIGHTS) / full,
                 sqrt(e.harmonics / LIGHTS) / full};
    print_message("one cap %.3f, several %.3f, harmonics %.3f\n", e.one_cap, e.caps, e.harmonics);
    return e;
}

/* It is 2 wide, long and high; the walls at x = 1 and -1 each have a window of 1 by 1. */
static void build_room(bake_mesh *mesh) {
    add_quad(mesh, (vec3){0, 2, 0}, (vec3){1, 0, 0}, (vec3){0, 0, 1});
    for (int i = 0; i < 2; i++) {
        const double side = i ? 1 : -1;
        add_quad(mesh, (vec3){0, 1, side}, (vec3){1, 0, 0}, up);
        for (int k = 0; k < 2; k++) {
            const double end = k ? 0.75 : -0.75;
            add_quad(mesh, (vec3){side, 1 + end, 0}, (vec3){0, 0.25, 0}, (vec3){0, 0, 1});
            add_quad(mesh, (vec3){side, 1, end}, up, (vec3){0, 0, 0.25});
        }
    }
}

static bool leaves_room(vec3 d) {
    return fabs(d.y / fabs(d.x) - 1) < 0.5 && fabs(d.z / d.x) < 0.5;
}

TEST(two_windows_get_a_cap_each) {
    place p = {leaves_room};
    bake_place(&p, build_room, 2);
    CHECK(p.seen.caps[0][0] * p.seen.caps[1][0] < -0.4F);
    CHECK(p.seen.weights[2] == 0 && p.seen.weights[3] == 0);
    const errors two = errors_of(&p, 0.17);
    CHECK(two.caps < 0.2 * two.one_cap && two.harmonics < 0.7 * two.one_cap);
    bake_place(&p, build_room, 4);
    CHECK(errors_of(&p, 0.17).caps < 0.2 * two.one_cap);
}

static const vec3 ball = {0.6, 1.8, -0.3};

static void build_ball(bake_mesh *mesh) {
    add_sphere(mesh, ball, 1, 96);
}

static bool misses_ball(vec3 d) {
    return vec3_angle(d, ball) > asin(1 / vec3_length(ball));
}

TEST(a_floating_sphere_is_an_anti_aperture) {
    place p = {misses_ball};
    bake_place(&p, build_ball, 2);
    CHECK_NEAR(p.seen.weights[0], 1, 0.03);
    CHECK_NEAR(p.seen.weights[1], -1, 0.05);
    CHECK_NEAR(vec3_angle(vec3_load(p.seen.caps[1]), ball), 0, 0.03);
    CHECK_NEAR(p.seen.caps[1][3], asin(1 / vec3_length(ball)), 0.03);
    const errors e = errors_of(&p, 0.17);
    CHECK(e.caps < 0.1 * e.one_cap && e.harmonics < 0.7 * e.one_cap);
}

static void build_nothing(bake_mesh *mesh) {
    add_triangle(mesh, (vec3){0, -1, 0}, (vec3){1, -1, 0}, (vec3){0, -1, 1});
}

static bool is_always_open(vec3 d) {
    return d.y > 0;
}

TEST(an_open_point_follows_lamberts_law) {
    place p = {is_always_open};
    bake_place(&p, build_nothing, 4);
    const errors e = errors_of(&p, 0.17);
    /* What is left is the approximation for a light that the horizon cuts. */
    CHECK(e.caps < 0.005 && e.harmonics < 0.005);
}

TEST(harmonics_are_the_integrals_of_visibility) {
    enum { COUNT = 40000 };
    place places[] = {{leaves_room}, {misses_ball}, {is_always_open}};
    void (*const builders[])(bake_mesh *) = {build_room, build_ball, build_nothing};
    for (size_t n = 0; n < BAKE_COUNT_OF(places); n++) {
        bake_place(&places[n], builders[n], 0);
        double sums[BAKE_HARMONIC_TERMS] = {0};
        for (size_t i = 0; i < COUNT; i++) {
            const vec3 d = nth_of((bake_cap){up, BAKE_PI / 2}, i, COUNT);
            const double basis[] = {0.282095,
                                    0.488603 * d.y,
                                    0.488603 * d.z,
                                    0.488603 * d.x,
                                    1.092548 * d.x * d.y,
                                    1.092548 * d.y * d.z,
                                    0.315392 * (3 * d.z * d.z - 1),
                                    1.092548 * d.x * d.z,
                                    0.546274 * (d.x * d.x - d.y * d.y)};
            for (size_t k = 0; k < BAKE_HARMONIC_TERMS && places[n].is_open(d); k++) {
                sums[k] += basis[k] * 2 * BAKE_PI / COUNT;
            }
        }
        for (size_t k = 0; k < BAKE_HARMONIC_TERMS; k++) {
            CHECK_NEAR(places[n].seen.harmonics[k], sums[k], 0.02);
        }
    }
}

TEST(turning_both_the_bake_and_the_light_changes_nothing) {
    place p = {misses_ball};
    bake_place(&p, build_ball, 3);
    uint32_t seed = 5;
    for (int i = 0; i < 50; i++) {
        const placement at = random_placement(&seed, 1, (vec3){0, 0, 0});
        const bake_affine m = {{at.axes[0], at.axes[1], at.axes[2]}, {0, 0, 0}};
        const bake_visibility moved = bake_visibility_turned(&p.seen, &m, false);
        const bake_visibility back = bake_visibility_turned(&moved, &m, true);
        const bake_cap light = {random_direction(&seed), random_between(&seed, 0.1, 1.5)};
        const bake_cap there = {turned(&at, light.axis), light.radius_radians};
        CHECK_NEAR(bake_light_through_caps(&moved, turned(&at, up), there),
                   bake_light_through_caps(&p.seen, up, light), 1e-5);
        CHECK_NEAR(bake_light_through_harmonics(&moved, turned(&at, up), there),
                   bake_light_through_harmonics(&p.seen, up, light), 1e-5);
        CHECK_NEAR(back.harmonics[i % 9], p.seen.harmonics[i % 9], 1e-5);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_windows_get_a_cap_each),
        cmocka_unit_test(a_floating_sphere_is_an_anti_aperture),
        cmocka_unit_test(an_open_point_follows_lamberts_law),
        cmocka_unit_test(harmonics_are_the_integrals_of_visibility),
        cmocka_unit_test(turning_both_the_bake_and_the_light_changes_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
