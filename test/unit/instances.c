/* Scenes of instances, against the same scenes with a copy of the mesh in each place. */
#include "core/scene.h"
#include "rig/rig.h"
#include "test/unit/support/support.h"

enum { PLACEMENTS = 12 };

/* A baked mesh, and one shared mesh both as instances and as copies. */
typedef struct twins {
    bake_mesh meshes[2];
    bake_affine placements[PLACEMENTS];
    bake_shared_mesh shared;
    bake_scene *instanced, *flattened;
} twins;

/* Any rotation, with a scale of either sign along each of the mesh's axes. */
static bake_affine random_affine(uint32_t *seed, vec3 offset) {
    const placement p = random_placement(seed, 1, offset);
    bake_affine t = {.translation = vec3_madd(offset, random_direction(seed), 3)};
    for (size_t i = 0; i < 3; i++) {
        const double sign = random_between(seed, 0, 1) < 0.5 ? -1 : 1;
        t.axes[i] = vec3_scale(p.axes[i], sign * random_between(seed, 0.1, 2));
    }
    return t;
}

static void flatten(bake_mesh *out, const bake_shared_mesh *shared, vec3 origin) {
    const bake_mesh *m = &shared->mesh;
    const size_t corners = 3 * (size_t)m->triangle_count;
    CHECK(bake_mesh_create(out, (size_t)PLACEMENTS * m->vertex_count, PLACEMENTS * corners / 3, 0,
                           NULL));
    memcpy(out->origin, &origin, sizeof out->origin);
    for (size_t i = 0; i < PLACEMENTS; i++) {
        const bake_affine *t = &shared->placements[i];
        for (size_t v = 0; v < m->vertex_count; v++) {
            const vec3 own = vec3_add(bake_mesh_origin(m), bake_mesh_position(m, v));
            vec3_store(out->positions + 3 * (i * m->vertex_count + v),
                       vec3_sub(bake_affine_place(t, own), origin));
        }
        for (size_t c = 0; c < corners; c++) {
            const size_t from = bake_affine_mirrors(t) ? c - c % 3 + 2 - c % 3 : c;
            out->indices[i * corners + c] = (uint32_t)(i * m->vertex_count) + m->indices[from];
        }
    }
}

static void build_twins(twins *t, bool ignores_back_faces) {
    t->shared.placements = t->placements;
    t->shared.placement_count = PLACEMENTS;
    flatten(&t->meshes[1], &t->shared, bake_mesh_origin(t->meshes));
    bake_scene_options options = bake_scene_defaults();
    options.ignore_back_faces = ignores_back_faces;
    const bake_instances instances = {&t->shared, 1};
    CHECK(bake_scene_build(&t->instanced,
                           &(bake_scene_contents){t->meshes, 1, .instances = &instances}, &options,
                           NULL));
    CHECK(bake_scene_create(&t->flattened, t->meshes, 2, &options, NULL));
}

static void free_twins(twins *t) {
    bake_scene_free(t->instanced);
    bake_scene_free(t->flattened);
    bake_mesh_free(&t->meshes[0]);
    bake_mesh_free(&t->meshes[1]);
    bake_mesh_free(&t->shared.mesh);
}

/* Odd seeds put the scene far from zero, and every third puts the shared mesh far from its own. */
static void scatter(twins *t, uint32_t seed) {
    const vec3 far = vec3_scale((vec3){3e8, -2e7, 5e8}, seed % 2);
    const vec3 own = vec3_scale((vec3){1e6, 2e6, -4e6}, seed % 3 == 0);
    *t = (twins){{new_mesh()}, .shared.mesh = new_mesh()};
    add_floor(t->meshes, 1);
    add_sphere(&t->shared.mesh, (vec3){0.3, 0, 0}, 0.7, 8);
    add_tube(&t->shared.mesh, 1, 1, 5);
    memcpy(t->meshes->origin, &far, sizeof far);
    memcpy(t->shared.mesh.origin, &own, sizeof own);
    for (size_t i = 0; i < PLACEMENTS; i++) {
        bake_affine *p = &t->placements[i];
        *p = random_affine(&seed, far);
        p->translation = vec3_sub(p->translation, bake_affine_turn(p, own));
    }
}

TEST(rays_hit_instances_where_they_hit_copies) {
    size_t hits = 0;
    size_t differences = 0;
    for (uint32_t round = 0; round < 12; round++) {
        twins t;
        scatter(&t, round);
        build_twins(&t, round % 4 < 2);
        bake_scene_set_packet_width(t.instanced, 4U << round / 4 % 2);
        uint32_t seed = round;
        for (size_t packet = 0; packet < 100; packet++) {
            bake_rays rays = {.parallel = packet % 2};
            for (size_t i = 0; i < BAKE_LANES; i++) {
                float from[3];
                float towards[3];
                vec3_store(from, vec3_scale(random_direction(&seed), 2));
                vec3_store(towards, random_direction(&seed));
                for (size_t axis = 0; axis < 3; axis++) {
                    rays.origin[axis][i] = from[axis];
                    rays.direction[axis][i] = towards[axis];
                }
                rays.reach[i] = 100;
            }
            bake_rays expected = rays;
            bake_rays any = rays;
            bake_scene_nearest_hit(t.flattened, &expected);
            bake_scene_nearest_hit(t.instanced, &rays);
            bake_scene_any_hit(t.instanced, &any);
            for (size_t i = 0; i < BAKE_LANES; i++) {
                hits += expected.reach[i] < 100;
                differences += !(fabsf(rays.reach[i] - expected.reach[i]) <= 1e-3F);
                CHECK((any.reach[i] == 0) == (rays.reach[i] < 100));
            }
        }
        free_twins(&t);
    }
    /* A ray may pass an outline within rounding. */
    CHECK(hits > 4000 && differences <= 2);
}

/* Flat instances lie in the very plane of a small tilted quad, as decals do. They are placed from
 * far off their own origin, so their rounding is many times the quad's. */
TEST(an_instance_that_lies_on_a_surface_does_not_shade_it) {
    for (uint32_t round = 0; round < 40; round++) {
        uint32_t seed = round;
        const double scale = pow(10, random_between(&seed, -3, 3));
        const placement tilt = random_placement(&seed, scale, (vec3){0, 0, 0});
        twins t = {{new_mesh()}, .shared.mesh = new_mesh()};
        add_floor(t.meshes, 0.01);
        place_mesh(t.meshes, &tilt);
        add_quad(&t.shared.mesh, (vec3){0, 7, 0}, (vec3){1, 0.25, 0}, (vec3){0, 0, -1});
        for (size_t i = 0; i < PLACEMENTS; i++) {
            const double size = scale * random_between(&seed, 0.5, 2);
            const vec3 up = vec3_scale(turned(&tilt, (vec3){0, 1, 0}), size);
            const vec3 across = vec3_scale(turned(&tilt, (vec3){1, 0, 0}), size);
            t.placements[i] = (bake_affine){{vec3_madd(across, up, -0.25), up,
                                             vec3_scale(turned(&tilt, (vec3){0, 0, 1}), size)},
                                            vec3_scale(up, -7)};
        }
        build_twins(&t, false);
        bake_occlusion_sample samples[5];
        const bake_occlusion_options options = bake_occlusion_defaults();
        CHECK(bake_occlusion_vertices(samples, NULL, t.meshes, t.instanced, &options, NULL));
        for (size_t v = 0; v < BAKE_COUNT_OF(samples); v++) {
            CHECK_NEAR((double)samples[v].ao, 1, 1e-6);
        }
        free_twins(&t);
    }
}

TEST(the_bounds_are_those_of_the_copies) {
    for (uint32_t round = 0; round < 12; round++) {
        twins t;
        scatter(&t, round);
        build_twins(&t, false);
        const bake_bounds expected = bake_mesh_bounds(&t.meshes[1]);
        const bake_bounds box =
            bake_bounds_with_instances(bake_bounds_empty(), &(bake_instances){&t.shared, 1});
        CHECK_NEAR(vec3_length(vec3_sub(box.low, expected.low)), 0, 1e-5);
        CHECK_NEAR(vec3_length(vec3_sub(box.high, expected.high)), 0, 1e-5);
        free_twins(&t);
    }
}

TEST(only_a_placement_that_can_be_undone_is_an_instance) {
    for (uint32_t seed = 0, round = 0; round < 200; round++) {
        const bake_affine sound = random_affine(&seed, (vec3){0, 0, 0});
        bake_affine t[4] = {sound, sound, sound, sound};
        t[0].axes[round % 3] = (vec3){0, 0, 0};
        t[1].axes[0] = vec3_add(sound.axes[1], sound.axes[2]);
        t[2].axes[1].y = (double)NAN;
        t[3].translation.z = HUGE_VAL;
        CHECK(bake_can_instance(&sound));
        for (size_t i = 0; i < BAKE_COUNT_OF(t); i++) {
            CHECK(!bake_can_instance(&t[i]));
        }
    }
}

TEST(a_placement_survives_as_translation_rotation_and_scale) {
    for (uint32_t seed = 0, round = 0; round < 200; round++) {
        const bake_affine t = random_affine(&seed, (vec3){0, 0, 0});
        double values[BAKE_NODE_VALUES];
        bake_values_of_affine(values, &t);
        const bake_affine back = bake_affine_of_values(values);
        const vec3 p = random_direction(&seed);
        CHECK_NEAR(vec3_length(vec3_sub(bake_affine_place(&t, p), bake_affine_place(&back, p))), 0,
                   1e-9);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rays_hit_instances_where_they_hit_copies),
        cmocka_unit_test(an_instance_that_lies_on_a_surface_does_not_shade_it),
        cmocka_unit_test(the_bounds_are_those_of_the_copies),
        cmocka_unit_test(only_a_placement_that_can_be_undone_is_an_instance),
        cmocka_unit_test(a_placement_survives_as_translation_rotation_and_scale)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
