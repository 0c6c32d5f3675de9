/* Sharing rays on dense meshes: what it saves, and the detail that it must keep. */
#include "occlusion/gather.h"
#include "occlusion/texels.h"
#include "occlusion/vertices.h"
#include "test/unit/support/support.h"

enum { SIZE = 48, TEXELS = SIZE * SIZE };

typedef double height_function(double x, double z);

/* A square from -1 to 1, with so many quads along a side, and UVs that fill the map. */
static bake_mesh grid(uint32_t quads, height_function *height, float crease_radians) {
    bake_mesh plain;
    bake_mesh mesh;
    const uint32_t side = quads + 1;
    CHECK(bake_mesh_create(&plain, (size_t)side * side, 2 * (size_t)quads * quads, BAKE_MESH_UVS,
                           NULL));
    uint32_t *corner = plain.indices;
    for (uint32_t v = 0; v < side * side; v++) {
        const uint32_t row = v / side;
        const double x = 2.0 * (v % side) / quads - 1;
        const double z = 2.0 * row / quads - 1;
        vec3_store(plain.positions + 3 * (size_t)v, (vec3){x, height(x, z), z});
        memcpy(plain.uvs + 2 * (size_t)v, (const float[]){(float)(x + 1) / 2, (float)(1 - z) / 2},
               sizeof(float[2]));
        if (v % side < quads && row < quads) {
            memcpy(corner, (const uint32_t[]){v, v + side, v + 1, v + 1, v + side, v + side + 1},
                   sizeof(uint32_t[6]));
            corner += 6;
        }
    }
    CHECK(bake_mesh_with_normals(&mesh, &plain, crease_radians, NULL));
    bake_mesh_free(&plain);
    return mesh;
}

static double flat(double x, double z) {
    return 0 * (x + z);
}

/* Pillows about seven texels wide, with sharp creases between them. */
static double pillows(double x, double z) {
    return 0.06 * (fabs(sin(11 * x + 2 * z)) + fabs(sin(10 * z - 3 * x))) - 0.06;
}

/* The same pillows, three times as large. */
static double large_pillows(double x, double z) {
    return 3 * pillows(x / 3, z / 3);
}

/* One V-shaped groove, two texels wide, whose sides rise at 45 degrees. */
static double groove(double x, double z) {
    return fmin(fabs(x) - 2.0 / SIZE, 0) + 0 * z;
}

/* The surface, which may have a low mesh under it, and a wall that stands on it at x = wall_x,
 * unless that is infinite. */
typedef struct sculpture {
    bake_mesh low, meshes[2];
    bake_scene *scene;
    bake_occlusion_options options;
    bake_occlusion_stats stats;
} sculpture;

static sculpture sculpture_of(bake_mesh surface, double wall_x) {
    sculpture s = {new_mesh(), {surface, new_mesh()}, .options = bake_occlusion_defaults()};
    add_floor(&s.low, 1);
    add_quad(&s.meshes[1], (vec3){isfinite(wall_x) ? wall_x : 0, 0, 0}, (vec3){0, 300, 0},
             (vec3){0, 0, 300});
    const bake_scene_options options = bake_scene_defaults();
    CHECK(bake_scene_create(&s.scene, s.meshes, isfinite(wall_x) ? 2 : 1, &options, NULL));
    return s;
}

static void sculpture_free(sculpture *s) {
    bake_scene_free(s->scene);
    bake_mesh_free(&s->low);
    bake_mesh_free(&s->meshes[0]);
    bake_mesh_free(&s->meshes[1]);
}

static bake_occlusion_maps maps_of(sculpture *s, bool is_projected, uint32_t ray_count,
                                   bool exhaustive) {
    const bake_projection projection = {s->meshes, .distance = 0.5};
    const bake_map_subject subject = {is_projected ? &s->low : s->meshes,
                                      .projection = is_projected ? &projection : NULL};
    const bake_occlusion_map_options map = {SIZE, SIZE, .with_cap = true,
                                            .space = BAKE_SPACE_OBJECT, .exhaustive = exhaustive};
    bake_occlusion_maps maps = {0};
    s->options.ray_count = ray_count;
    CHECK(bake_subject_texels(&maps, NULL, &s->stats, &subject, s->scene, &map, &s->options, NULL));
    return maps;
}

static double rms_between(const bake_image *a, const bake_image *b) {
    const size_t count = (size_t)TEXELS * a->channel_count;
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += pow((double)(a->texels[i] - b->texels[i]), 2);
    }
    return sqrt(sum / (double)count);
}

TEST(a_sculpt_has_the_error_of_full_tracing_from_half_the_rays) {
    for (int is_projected = 0; is_projected < 2; is_projected++) {
        sculpture s = sculpture_of(grid(2 * SIZE, large_pillows, 3), 1.2);
        bake_occlusion_maps exact = maps_of(&s, is_projected, 1024, true);
        bake_occlusion_maps full = maps_of(&s, is_projected, 64, true);
        const uint64_t full_rays = s.stats.ray_count;
        s.options.run.thread_count = 3;
        bake_occlusion_maps shared = maps_of(&s, is_projected, 64, false);
        CHECK(s.stats.ray_count < full_rays / 2);
        CHECK(rms_between(&shared.ao, &exact.ao) < rms_between(&full.ao, &exact.ao));
        CHECK(rms_between(&shared.cap, &exact.cap) < 1.2 * rms_between(&full.cap, &exact.cap));
        s.options.run.thread_count = 1;
        bake_occlusion_maps alone = maps_of(&s, is_projected, 64, false);
        assert_memory_equal(alone.ao.texels, shared.ao.texels, TEXELS * sizeof(float));
        assert_memory_equal(alone.cap.texels, shared.cap.texels, TEXELS * sizeof(float[4]));
        bake_occlusion_maps *const all[] = {&exact, &full, &shared, &alone};
        for (size_t i = 0; i < BAKE_COUNT_OF(all); i++) {
            bake_occlusion_maps_free(all[i]);
        }
        sculpture_free(&s);
    }
}

TEST(detail_too_fine_to_share_is_traced) {
    sculpture s = sculpture_of(grid(2 * SIZE, pillows, 3), 1.2);
    bake_occlusion_maps exact = maps_of(&s, true, 2048, true);
    bake_occlusion_maps full = maps_of(&s, true, 256, true);
    bake_occlusion_maps shared = maps_of(&s, true, 256, false);
    CHECK(rms_between(&shared.ao, &exact.ao) < 1.2 * rms_between(&full.ao, &exact.ao));
    bake_occlusion_maps_free(&exact);
    bake_occlusion_maps_free(&full);
    bake_occlusion_maps_free(&shared);
    sculpture_free(&s);
}

/* Halfway up one side, the other reaches atan(2) above the tangent plane, and hides (1 - cos) / 2
 * of the light. The plain beside the groove is wholly open. */
TEST(a_groove_of_two_texels_stays_sharp) {
    sculpture s = sculpture_of(grid(2 * SIZE, groove, 0.1F), INFINITY);
    bake_occlusion_maps maps = maps_of(&s, true, 256, false);
    for (size_t x = SIZE / 2 - 4; x < SIZE / 2 + 4; x++) {
        const bool is_inside = x == SIZE / 2 - 1 || x == SIZE / 2;
        CHECK_NEAR((double)*bake_texel(&maps.ao, x, SIZE / 2),
                   is_inside ? (1 + 1 / sqrt(5)) / 2 : 1, 0.02);
    }
    bake_occlusion_maps_free(&maps);
    sculpture_free(&s);
}

/* A lid closes in the left of the wall, which has no thickness. The right sees half the sky. */
static sculpture divided_floor(void) {
    sculpture s = sculpture_of(grid(SIZE, flat, 3), 0.001);
    bake_scene_free(s.scene);
    add_quad(&s.meshes[1], (vec3){-299.999, 0.01, 0}, (vec3){300, 0, 0}, (vec3){0, 0, 300});
    const bake_scene_options options = bake_scene_defaults();
    CHECK(bake_scene_create(&s.scene, s.meshes, 2, &options, NULL));
    return s;
}

TEST(no_light_leaks_through_a_thin_wall) {
    sculpture s = divided_floor();
    for (int is_projected = 0; is_projected < 2; is_projected++) {
        bake_occlusion_maps maps = maps_of(&s, is_projected, 256, false);
        for (size_t i = 0; i < TEXELS; i++) {
            CHECK_NEAR((double)maps.ao.texels[i], i % SIZE < SIZE / 2 ? 0 : 0.5,
                       i % SIZE < SIZE / 2 ? 0.002 : 0.04);
        }
        bake_occlusion_maps_free(&maps);
    }
    bake_occlusion_sample *samples = calloc(s.meshes->vertex_count, sizeof *samples);
    s.options.ray_count = 64;
    CHECK(samples && bake_occlusion_vertices(samples, NULL, s.meshes, s.scene, &s.options, NULL));
    for (size_t v = 0; v < s.meshes->vertex_count; v++) {
        const bool is_shut_in = s.meshes->positions[3 * v] < 0.001F;
        CHECK_NEAR((double)samples[v].ao, is_shut_in ? 0 : 0.5, is_shut_in ? 0 : 0.07);
    }
    free(samples);
    sculpture_free(&s);
}

/* Returns the rms error of ao, the aperture and the bent normal beside an endless wall. Steady
 * vertices share no rays. */
static vec3 errors_beside_a_wall(sculpture *s, bool steady) {
    const bake_mesh *mesh = s->meshes;
    bake_occlusion_sample *samples = calloc(mesh->vertex_count, sizeof *samples);
    CHECK(samples &&
          bake_planned_vertices(samples, NULL, &(bake_vertex_plan){mesh->vertex_count, steady},
                                mesh, s->scene, &s->options, NULL));
    vec3 sums = {0, 0, 0};
    for (size_t v = 0; v < mesh->vertex_count; v++) {
        sums.x += pow((double)samples[v].ao - 0.5, 2);
        sums.y += pow((double)samples[v].aperture_radians - BAKE_PI / 3, 2);
        sums.z += pow(vec3_angle(vec3_load(samples[v].bent_normal), (vec3){-1, 1, 0}), 2);
    }
    free(samples);
    const double count = mesh->vertex_count;
    return (vec3){sqrt(sums.x / count), sqrt(sums.y / count), sqrt(sums.z / count)};
}

TEST(a_ring_of_vertices_nearly_halves_the_noise) {
    sculpture s = sculpture_of(grid(24, flat, 3), 1.1);
    s.options.ray_count = 32;
    const vec3 pooled = errors_beside_a_wall(&s, false);
    const vec3 alone = errors_beside_a_wall(&s, true);
    CHECK(pooled.x < 0.6 * alone.x && pooled.y < 0.6 * alone.y && pooled.z < 0.75 * alone.z);
    sculpture_free(&s);
}

/* Pooling mixes neighbours whose normals differ, and a regression may overshoot. */
TEST(estimates_stay_in_range_in_deep_shade) {
    sculpture s = sculpture_of(grid(SIZE, pillows, 3), 1.2);
    bake_scene_free(s.scene);
    add_quad(&s.meshes[1], (vec3){0, 0.07, 0}, (vec3){1, 0, 0}, (vec3){0, 0, 0.8});
    const bake_scene_options options = bake_scene_defaults();
    CHECK(bake_scene_create(&s.scene, s.meshes, 2, &options, NULL));
    bake_occlusion_maps maps = maps_of(&s, false, 32, false);
    for (size_t i = 0; i < TEXELS; i++) {
        CHECK(maps.ao.texels[i] >= 0 && maps.ao.texels[i] <= 1);
    }
    bake_occlusion_sample *samples = calloc(s.meshes->vertex_count, sizeof *samples);
    CHECK(samples && bake_occlusion_vertices(samples, NULL, s.meshes, s.scene, &s.options, NULL));
    for (size_t v = 0; v < s.meshes->vertex_count; v++) {
        CHECK(samples[v].ao >= 0 && samples[v].ao <= 1 && samples[v].aperture_radians >= 0);
        CHECK(vec3_dot(vec3_load(samples[v].bent_normal), bake_mesh_normal(s.meshes, v)) > -1e-6);
    }
    free(samples);
    bake_occlusion_maps_free(&maps);
    sculpture_free(&s);
}

/* Under a lid with one small hole, a point's rays find the hole once or not at all. */
TEST(one_ray_does_not_swing_a_bent_normal_round) {
    const vec3 up = {0, 1, 0};
    const uint32_t ray_count = 256;
    double before = 0;
    for (uint32_t open = 0; open <= 8; open++) {
        /* The open rays all run along x. */
        const float part = (float)open / (float)ray_count;
        const float terms[BAKE_TERMS] = {0, part, part, -part / 2, 0};
        const double angle =
            vec3_angle(vec3_load(bake_sample_from_terms(terms, up, ray_count).bent_normal), up);
        CHECK(angle >= before && angle - before < BAKE_PI / 4 &&
              (open < 5 || fabs(angle - BAKE_PI / 2) < 1e-6));
        before = angle;
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sculpt_has_the_error_of_full_tracing_from_half_the_rays),
        cmocka_unit_test(detail_too_fine_to_share_is_traced),
        cmocka_unit_test(a_groove_of_two_texels_stays_sharp),
        cmocka_unit_test(no_light_leaks_through_a_thin_wall),
        cmocka_unit_test(a_ring_of_vertices_nearly_halves_the_noise),
        cmocka_unit_test(estimates_stay_in_range_in_deep_shade),
        cmocka_unit_test(one_ray_does_not_swing_a_bent_normal_round),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
