/* Normals, tangents and polygons. */
#include "core/polygon.h"
#include "core/tangents.h"
#include "test/unit/support/support.h"

static bake_mesh with_new_normals(const bake_mesh *mesh, double crease_degrees) {
    bake_mesh bare = *mesh;
    bake_mesh copy;
    bake_error err;
    bare.normals = NULL;
    CHECK(bake_mesh_with_normals(&copy, &bare, (float)(crease_degrees * BAKE_PI / 180), &err));
    return copy;
}

TEST(normals_are_smooth_across_seams_and_poles) {
    bake_mesh sphere = new_mesh();
    add_sphere(&sphere, (vec3){0, 0, 0}, 1, 24);
    bake_mesh copy = with_new_normals(&sphere, 80);
    CHECK(copy.vertex_count == sphere.vertex_count);
    for (size_t v = 0; v < copy.vertex_count; v++) {
        CHECK_NEAR(vec3_angle(bake_mesh_normal(&copy, v), bake_mesh_position(&copy, v)), 0, 0.02);
        assert_memory_equal(copy.normals + 75 * (v / 25), copy.normals + 75 * (v / 25) + 72, 12);
    }
    bake_mesh_free(&copy);
    bake_mesh_free(&sphere);
}

TEST(creases_split_vertices_and_keep_their_order) {
    bake_mesh prism = new_mesh();
    add_tube(&prism, 1, 1, 4);
    bake_mesh round = with_new_normals(&prism, 90);
    bake_mesh square = with_new_normals(&prism, 89);
    CHECK(round.vertex_count == 10 && square.vertex_count == 16);
    assert_memory_equal(square.positions, prism.positions, sizeof(float[10][3]));
    for (size_t c = 0; c < 24; c++) {
        CHECK_NEAR(vec3_angle(bake_mesh_normal(&square, square.indices[c]),
                              bake_mesh_face_cross(&square, c / 3)),
                   0, 1e-6);
        CHECK_NEAR(vec3_angle(bake_mesh_normal(&round, round.indices[c]),
                              bake_mesh_normal(&prism, prism.indices[c])),
                   0, 1e-6);
    }
    bake_mesh_free(&round);
    bake_mesh_free(&square);
    bake_mesh_free(&prism);
}

TEST(tangents_follow_u_and_flip_with_mirrored_uvs) {
    for (int sign = -1; sign <= 1; sign += 2) {
        bake_mesh tube = new_mesh();
        bake_error err;
        add_tube(&tube, 1, 3, 7);
        move_uvs(&tube, 0, 0, 0, sign, 1);
        float *tangents = bake_corner_tangents(&tube, &err);
        CHECK(tangents);
        for (size_t c = 0; c < 3 * (size_t)tube.triangle_count; c++) {
            const vec3 along_u =
                vec3_cross((vec3){0, sign, 0}, bake_mesh_normal(&tube, tube.indices[c]));
            CHECK_NEAR(vec3_angle(vec3_load(tangents + 4 * c), along_u), 0, 1e-6);
            CHECK_NEAR(tangents[4 * c + 3], sign, 0);
        }
        free(tangents);
        bake_mesh_free(&tube);
    }
}

TEST(a_shader_gets_the_direction_back_from_tangent_space) {
    uint32_t seed = 7;
    for (int trial = 0; trial < 100; trial++) {
        const vec3 direction = random_direction(&seed);
        const vec3 normal = vec3_scale(random_direction(&seed), 0.8);
        const vec3 tangent = vec3_scale(random_direction(&seed), 0.6);
        const double w = trial % 2 ? 1 : -1;
        const vec3 local = bake_to_tangent_space(direction, normal, tangent, w);
        const vec3 axes[3] = {tangent, vec3_scale(vec3_cross(normal, tangent), w), normal};
        CHECK_NEAR(
            vec3_angle(vec3_mix(axes, (const double[]){local.x, local.y, local.z}), direction), 0,
            1e-9);
    }
}

/* Triangles that all face the right way and add up to the polygon's area tile it. */
static void check_tiling(const vec3 *flat, uint32_t count, const placement *p) {
    vec3 corners[64] = {{0}};
    uint32_t indices[3 * 64];
    double area = 0;
    for (uint32_t i = 0; i < count; i++) {
        corners[i] = turned(p, flat[i]);
        area += vec3_cross(flat[i], flat[(i + 1) % count]).z;
    }
    bake_error err;
    CHECK(bake_triangulate(indices, corners, count, &err));
    for (const uint32_t *t = indices; t < indices + 3 * (size_t)(count - 2); t += 3) {
        area -=
            fabs(vec3_cross(vec3_sub(flat[t[1]], flat[t[0]]), vec3_sub(flat[t[2]], flat[t[0]])).z);
    }
    CHECK_NEAR(area, 0, 1e-9);
}

TEST(concave_polygons_are_tiled) {
    uint32_t seed = 8;
    for (uint32_t trial = 0; trial < 300; trial++) {
        const uint32_t count = 4 + trial % 60;
        const placement p = random_placement(&seed, 1, (vec3){0, 0, 0});
        vec3 star[64];
        for (uint32_t i = 0; i < count; i++) {
            const double angle = 2 * BAKE_PI * (i + random_between(&seed, 0, 0.9)) / count;
            star[i] = vec3_scale((vec3){cos(angle), sin(angle), 0}, random_between(&seed, 0.1, 1));
        }
        check_tiling(star, count, &p);
    }
    const vec3 frame[] = {{0, 0, 0}, {2, 0, 0}, {4, 0, 0}, {4, 4, 0}, {0, 4, 0}, {0, 0, 0},
                          {1, 1, 0}, {1, 3, 0}, {3, 3, 0}, {3, 1, 0}, {1, 1, 0}};
    check_tiling(frame, BAKE_COUNT_OF(frame),
                 &(placement){.axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(normals_are_smooth_across_seams_and_poles),
        cmocka_unit_test(creases_split_vertices_and_keep_their_order),
        cmocka_unit_test(tangents_follow_u_and_flip_with_mirrored_uvs),
        cmocka_unit_test(a_shader_gets_the_direction_back_from_tangent_space),
        cmocka_unit_test(concave_polygons_are_tiled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
