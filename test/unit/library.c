/* What libbake promises its callers. */
#include "test/unit/support/support.h"

#include <float.h>

static setup busy_setup(void) {
    setup s = new_setup(1);
    s.map.width = 1500;
    s.map.height = 170;
    s.rays.ray_count = 16;
    add_sphere(&s.target, (vec3){0, 0, 0}, 1, 24);
    add_sphere(&s.occluders, (vec3){1.2, 0.3, 0.4}, 0.7, 16);
    return s;
}

TEST(threads_and_the_cap_change_no_byte) {
    setup s = busy_setup();
    const size_t texels = (size_t)s.map.width * s.map.height;
    s.rays.run.thread_count = s.scene.run.thread_count = 1;
    bake_occlusion_maps alone = bake_maps(&s);
    bake_occlusion_sample *vertices_alone = bake_vertices(&s);
    s.rays.run.thread_count = s.scene.run.thread_count = 5;
    bake_occlusion_maps shared = bake_maps(&s);
    bake_occlusion_sample *vertices_shared = bake_vertices(&s);
    s.map.with_cap = false;
    bake_occlusion_maps ao_only = bake_maps(&s);

    assert_memory_equal(alone.ao.texels, shared.ao.texels, texels * sizeof(float));
    assert_memory_equal(alone.cap.texels, shared.cap.texels, 4 * texels * sizeof(float));
    assert_memory_equal(alone.ao.texels, ao_only.ao.texels, texels * sizeof(float));
    assert_memory_equal(vertices_alone, vertices_shared,
                        s.target.vertex_count * sizeof *vertices_alone);
    bake_occlusion_maps_free(&alone);
    bake_occlusion_maps_free(&shared);
    bake_occlusion_maps_free(&ao_only);
    free(vertices_alone);
    free(vertices_shared);
    free_setup(&s);
}

TEST(ray_counts_are_what_was_asked) {
    setup s = busy_setup();
    s.rays.ray_count = 21;
    bake_first_vertex(&s);
    CHECK(s.stats.point_count == 24 * 11 + 2 && s.stats.ray_count == 21 * s.stats.point_count);
    s.map.exhaustive = true;
    bake_occlusion_maps maps = bake_maps(&s);
    CHECK_NEAR((double)s.stats.ray_count / (double)s.stats.point_count, 21, 0.05);
    bake_occlusion_maps_free(&maps);
    free_setup(&s);
}

static bool stop_halfway(void *user, double fraction) {
    double *last = user;
    *last = fraction < *last ? HUGE_VAL : fraction;
    return fraction < 0.5;
}

TEST(progress_grows_and_can_cancel) {
    setup s = busy_setup();
    double last = 0;
    s.rays.run = (bake_run){.thread_count = 1, .progress = stop_halfway, .user = &last};
    bake_scene *scene = scene_of(&s);
    bake_occlusion_maps maps;
    bake_error err;
    CHECK(!bake_occlusion_texels(&maps, NULL, &s.target, scene, &s.map, &s.rays, &err));
    assert_string_equal(err.message, "cancelled");
    CHECK_NEAR(last, 0.5, 0.01);
    CHECK(!maps.ao.texels && !maps.cap.texels);
    bake_scene_free(scene);
    free_setup(&s);
}

TEST(denormals_still_work_afterwards) {
    setup s = busy_setup();
    bake_first_vertex(&s);
    int flushing_threads = 0;
#pragma omp parallel reduction(+ : flushing_threads)
    {
        const volatile float tiny = FLT_MIN;
        const volatile float half = tiny / 2;
        flushing_threads += half * 2 != FLT_MIN;
    }
    CHECK(flushing_threads == 0);
    free_setup(&s);
}

static void check_refused(const setup *s, const bake_mesh *mesh, const bake_scene *scene,
                          const char *cause) {
    bake_occlusion_maps maps;
    bake_error err;
    CHECK(!bake_occlusion_texels(&maps, NULL, mesh, scene, &s->map, &s->rays, &err));
    CHECK(strstr(err.message, cause) != NULL);
}

TEST(bad_meshes_and_options_are_refused) {
    setup s = busy_setup();
    bake_scene *scene = scene_of(&s);
    setup bad = s;
    bad.rays.ray_count = 0;
    check_refused(&bad, &s.target, scene, "ray_count");
    bad = s;
    bad.rays.max_distance = NAN;
    check_refused(&bad, &s.target, scene, "max_distance");
    bad = s;
    bad.rays.falloff_exponent = 1;
    check_refused(&bad, &s.target, scene, "falloff_exponent");
    bad = s;
    bad.map.width = 0;
    check_refused(&bad, &s.target, scene, "each side");
    bad = s;
    bad.target.uvs = NULL;
    check_refused(&s, &bad.target, scene, "no UVs");
    bad.target.normals = NULL;
    check_refused(&s, &bad.target, scene, "no normals");
    s.target.indices[7] = s.target.vertex_count;
    check_refused(&s, &s.target, scene, "triangle 2 uses vertex");
    s.target.positions[4] = NAN;
    check_refused(&s, &s.target, scene, "coordinate of nan");
    bake_scene_free(scene);
    free_setup(&s);
}

/* Zero and NaN normals, wild UVs, and triangles of no area, in any mix. */
TEST(rubbish_attributes_give_values_in_range) {
    const float wild[] = {0, NAN, INFINITY, -1e30F, 1e-30F, 7.5F};
    uint32_t seed = 4;
    for (int trial = 0; trial < 20; trial++) {
        setup s = new_setup(37);
        add_sphere(&s.target, (vec3){0, 0, 0}, 1, 8);
        for (int i = 0; i < 10; i++) {
            const size_t v = (size_t)random_between(&seed, 0, s.target.vertex_count);
            const float value = wild[(size_t)random_between(&seed, 0, 6)];
            s.target.uvs[2 * (v / 2) + v % 2] = value;
            vec3_store(s.target.normals + 3 * v, vec3_scale(random_direction(&seed), value));
            s.target.indices[3 * v] = (uint32_t)v;
        }
        s.rays.ray_count = 16;
        s.map.space = trial % 2 ? BAKE_SPACE_TANGENT : BAKE_SPACE_OBJECT;
        bake_occlusion_maps maps = bake_maps(&s);
        bake_occlusion_sample *vertices = bake_vertices(&s);
        for (size_t i = 0; i < (size_t)37 * 37 + s.target.vertex_count; i++) {
            const bake_occlusion_sample sample =
                i < s.target.vertex_count ? vertices[i]
                                          : texel_sample(&maps, i - s.target.vertex_count, 0);
            CHECK_NEAR(sample.ao, 0.5, 0.5);
            CHECK_NEAR(sample.aperture_radians, BAKE_PI / 4, BAKE_PI / 4 + 1e-7);
            CHECK_NEAR(vec3_length(vec3_load(sample.bent_normal)), 1, 1e-6);
        }
        free(vertices);
        bake_occlusion_maps_free(&maps);
        free_setup(&s);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_and_the_cap_change_no_byte),
        cmocka_unit_test(ray_counts_are_what_was_asked),
        cmocka_unit_test(progress_grows_and_can_cancel),
        cmocka_unit_test(denormals_still_work_afterwards),
        cmocka_unit_test(bad_meshes_and_options_are_refused),
        cmocka_unit_test(rubbish_attributes_give_values_in_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
