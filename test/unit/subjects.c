/* Bakes of more than a still, plain mesh: fitted, moving, terrain, and high to low. */
#include "occlusion/texels.h"
#include "occlusion/vertices.h"
#include "test/unit/support/support.h"

static bake_error err;

/* Open underneath. */
static void add_box(bake_mesh *mesh, vec3 foot, double half) {
    const vec3 x = {half, 0, 0};
    const vec3 y = {0, half, 0};
    const vec3 z = {0, 0, half};
    add_quad(mesh, vec3_madd(foot, y, 2), x, z);
    for (int side = -1; side < 2; side += 2) {
        add_quad(mesh, vec3_madd(vec3_add(foot, y), x, side), y, z);
        add_quad(mesh, vec3_madd(vec3_add(foot, y), z, side), x, y);
    }
}

/* Of a floor's interpolated ao, against a map of it. */
static double floor_error(const setup *s, const bake_occlusion_sample *samples,
                          const bake_occlusion_maps *truth) {
    const size_t size = s->map.width;
    double squares = 0;
    for (size_t i = 0; i < size * size; i++) {
        const size_t row = i / size;
        const double x = 2 * ((double)(i % size) + 0.5) / (double)size - 1;
        const double z = 2 * ((double)row + 0.5) / (double)size - 1;
        double ao = (1 - fmax(fabs(x), fabs(z))) * samples[0].ao;
        for (size_t v = 1; v < 5; v++) {
            const vec3 corner = bake_mesh_position(&s->target, v);
            ao += fmax(x * corner.x + z * corner.z, 0) / 2 * samples[v].ao;
        }
        squares += pow(ao - truth->ao.texels[i], 2);
    }
    return sqrt(squares) / (double)size;
}

TEST(a_fitted_floor_does_not_go_dark_from_one_corner) {
    setup s = new_setup(64);
    add_floor(&s.target, 1);
    const vec3 corner = bake_mesh_position(&s.target, 1);
    add_box(&s.occluders, corner, 0.1);
    bake_occlusion_maps truth = bake_maps(&s);
    bake_occlusion_sample *plain = bake_vertices(&s);
    bake_occlusion_sample fitted[5];
    bake_scene *scene = scene_of(&s);
    CHECK(bake_fitted_vertices(fitted, &s.stats, NULL, &s.target, scene, &s.rays, &err));
    CHECK(plain[1].ao == 0 && fitted[1].ao > 0.8F);
    const double errors[2] = {floor_error(&s, plain, &truth), floor_error(&s, fitted, &truth)};
    print_message("at the vertices %.3f, fitted %.3f\n", errors[0], errors[1]);
    CHECK(errors[1] < 0.25 * errors[0]);
    /* No other value at a vertex does much better. */
    for (size_t i = 0; i < 10; i++) {
        const float kept = fitted[i / 2].ao;
        fitted[i / 2].ao = fminf(kept + (i % 2 ? 0.05F : -0.05F), 1);
        CHECK(floor_error(&s, fitted, &truth) > 0.98 * errors[1]);
        fitted[i / 2].ao = kept;
    }
    bake_scene_free(scene);
    bake_occlusion_maps_free(&truth);
    free(plain);
    free_setup(&s);
}

TEST(fitting_keeps_what_is_even) {
    setup s = new_setup(8);
    add_floor(&s.target, 1);
    add_quad(&s.occluders, (vec3){2, 0, 0}, (vec3){0, 0, 1e4}, (vec3){0, 1e4, 0});
    bake_occlusion_sample fitted[5];
    bake_scene *scene = scene_of(&s);
    CHECK(bake_fitted_vertices(fitted, &s.stats, NULL, &s.target, scene, &s.rays, &err));
    for (size_t v = 0; v < 5; v++) {
        CHECK_NEAR(fitted[v].ao, 0.5, 0.01);
        CHECK_NEAR(fitted[v].aperture_radians, BAKE_PI / 3, 0.01);
        CHECK_NEAR(vec3_angle(vec3_load(fitted[v].bent_normal), (vec3){-1, 1, 0}), 0, 0.02);
    }
    bake_scene_free(scene);
    free_setup(&s);
}

static bake_mesh two_balls(double gap, const placement *p) {
    bake_mesh mesh = new_mesh();
    add_sphere(&mesh, (vec3){0, 0, 0}, 1, 16);
    add_sphere(&mesh, (vec3){2 + gap, 0, 0}, 1, 16);
    place_mesh(&mesh, p);
    return mesh;
}

/* The rms change in ao, as two balls are moved together and one a little away. */
static double flicker(bool steady) {
    uint32_t seed = 3;
    bake_occlusion_sample *frames[2];
    bake_occlusion_options options = bake_occlusion_defaults();
    const bake_scene_options plain = bake_scene_defaults();
    bake_scene *scene = NULL;
    uint32_t count = 0;
    options.ray_count = 64;
    for (size_t i = 0; i < 2; i++) {
        const placement p = random_placement(&seed, 1, (vec3){3.0 * (double)i, 0, 0});
        bake_mesh mesh = two_balls(0.1 + 0.002 * (double)i, &p);
        count = mesh.vertex_count;
        frames[i] = calloc(count, sizeof **frames);
        CHECK(i ? bake_scene_refit(scene, &mesh, &err)
                : bake_scene_build(&scene, &(bake_scene_contents){&mesh, 1, .moves = true}, &plain,
                                   &err));
        CHECK(bake_planned_vertices(frames[i], NULL, &(bake_vertex_plan){count, steady}, &mesh,
                                    scene, &options, &err));
        bake_mesh_free(&mesh);
    }
    double squares = 0;
    float darkest = 1;
    for (size_t v = 0; v < count; v++) {
        squares += pow(frames[1][v].ao - frames[0][v].ao, 2);
        darkest = fminf(darkest, frames[1][v].ao);
    }
    /* The refitted scene still casts shade. */
    CHECK_NEAR(darkest, 1 - 1 / (1.102 * 1.102), 0.06);
    free(frames[0]);
    free(frames[1]);
    bake_scene_free(scene);
    return sqrt(squares / count);
}

TEST(a_moving_mesh_does_not_flicker) {
    CHECK(flicker(true) < 0.25 * flicker(false));
}

/* A groove along z, with walls at 45 degrees; long enough to count as endless in its middle. */
TEST(a_terrain_has_the_ao_of_its_groove) {
    enum { HALF = 8, LENGTH = 401 };
    bake_image heights;
    CHECK(bake_image_create(&heights, 2 * HALF + 1, LENGTH, 1, &err));
    for (size_t i = 0; i < (size_t)heights.width * LENGTH; i++) {
        heights.texels[i] = fabsf((float)(i % heights.width) - HALF) / HALF;
    }
    const bake_terrain terrain = {&heights, HALF};
    setup s = new_setup(8);
    bake_scene *scene = NULL;
    CHECK(bake_scene_build(&scene, &(bake_scene_contents){.terrain = &terrain}, &s.scene, &err));
    s.map.width = heights.width;
    s.map.height = LENGTH;
    s.rays.ray_count = 512;
    for (int exhaustive = 0; exhaustive < 2; exhaustive++) {
        bake_occlusion_maps maps = {.ao.width = 0};
        s.map.exhaustive = exhaustive;
        CHECK(bake_subject_texels(&maps, NULL, NULL, &(bake_map_subject){.terrain = &terrain},
                                  scene, &s.map, &s.rays, &err));
        const bake_occlusion_sample bottom = texel_sample(&maps, HALF, LENGTH / 2);
        CHECK_NEAR(bottom.ao, sqrt(0.5), 0.015);
        CHECK_NEAR(bottom.aperture_radians, BAKE_PI / 3, 0.015);
        /* Across an endless wall, ao is half the sum of the sines to the two horizons. */
        for (size_t x = 1; x <= HALF; x++) {
            const double along = (double)x / HALF;
            const bake_occlusion_sample wall = texel_sample(&maps, HALF + x, LENGTH / 2);
            CHECK_NEAR(wall.ao, (1 + along / hypot(along, 1)) / 2, 0.015);
            CHECK(wall.bent_normal[0] < 0);
        }
        bake_occlusion_maps_free(&maps);
    }
    bake_scene_free(scene);
    bake_image_free(&heights);
    free_setup(&s);
}

typedef struct projected {
    bake_occlusion_maps maps;
    bake_high_maps detail;
} projected;

static projected project(setup *s, const bake_projection *projection) {
    projected p = {.detail.missed_count = 0};
    bake_scene *scene = NULL;
    CHECK(bake_scene_create(&scene, projection->high, 1, &s->scene, &err));
    CHECK(bake_subject_texels(&p.maps, &p.detail, NULL,
                              &(bake_map_subject){&s->target, .projection = projection}, scene,
                              &s->map, &s->rays, &err));
    bake_scene_free(scene);
    return p;
}

static void free_projected(projected *p) {
    bake_occlusion_maps_free(&p->maps);
    bake_image_free(&p->detail.normal);
    bake_image_free(&p->detail.height);
}

/* A ball of radius 1/2 lies half sunk in the high floor. */
static void check_dome(const projected *p, size_t x, size_t y) {
    const double u = ((double)x + 0.5) / 32 - 1;
    const double v = 1 - ((double)y + 0.5) / 32;
    const double radius = hypot(u, v);
    const double height = sqrt(fmax(0.25 - radius * radius, 0));
    const vec3 normal = radius < 0.5 ? (vec3){2 * u, 2 * v, 2 * height} : (vec3){0, 0, 1};
    const double cone = asin(fmin(0.5 / radius, 1));
    if (fabs(radius - 0.5) > 0.03) {
        CHECK_NEAR(*bake_texel(&p->detail.height, x, y), height, 0.003);
        CHECK_NEAR(vec3_angle(vec3_load(bake_texel(&p->detail.normal, x, y)), normal), 0, 0.01);
        CHECK_NEAR(*bake_texel(&p->maps.ao, x, y),
                   radius < 0.5 ? (1 + normal.z) / 2 : 1 - (cone - sin(cone) * cos(cone)) / BAKE_PI,
                   0.025);
    }
}

TEST(a_flat_map_takes_a_dome_from_the_high_mesh) {
    setup s = new_setup(64);
    add_floor(&s.target, 1);
    add_floor(&s.occluders, 100);
    add_sphere(&s.occluders, (vec3){0, 0, 0}, 0.5, 96);
    s.map.space = BAKE_SPACE_TANGENT;
    s.rays.ray_count = 512;
    for (int exhaustive = 0; exhaustive < 2; exhaustive++) {
        s.map.exhaustive = exhaustive;
        projected p = project(&s, &(bake_projection){&s.occluders, .distance = 0.6});
        CHECK(p.detail.missed_count == 0);
        for (size_t i = 0; i < (size_t)64 * 64; i++) {
            check_dome(&p, i % 64, i / 64);
        }
        free_projected(&p);
    }
    free_setup(&s);
}

TEST(what_is_out_of_reach_is_counted) {
    setup s = new_setup(8);
    add_floor(&s.target, 1);
    add_quad(&s.occluders, (vec3){0, -0.3, 0}, (vec3){2, 0, 0}, (vec3){0, 0, -2});
    for (int reaches = 0; reaches < 2; reaches++) {
        projected p =
            project(&s, &(bake_projection){&s.occluders, .distance = reaches ? 0.31 : 0.29});
        CHECK(p.detail.missed_count == (reaches ? 0 : 64));
        CHECK_NEAR(p.detail.height.texels[20], -0.3 * reaches, 1e-5);
        free_projected(&p);
    }
    free_setup(&s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fitted_floor_does_not_go_dark_from_one_corner),
        cmocka_unit_test(fitting_keeps_what_is_even),
        cmocka_unit_test(a_moving_mesh_does_not_flicker),
        cmocka_unit_test(a_terrain_has_the_ao_of_its_groove),
        cmocka_unit_test(a_flat_map_takes_a_dome_from_the_high_mesh),
        cmocka_unit_test(what_is_out_of_reach_is_counted)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
