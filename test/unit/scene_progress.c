/* Building a scene's BVH reports its progress on the caller's thread, and can be cancelled. */
#include "core/scene.h"
#include "test/unit/support/support.h"

#include <pthread.h>

/* 131,072 triangles. Embree reports after each subtree of at most 1,024. */
enum { SIDE = 257 };

typedef struct watcher {
    pthread_t caller;
    /* It cancels at the first fraction above this. */
    double limit;
    double last;
    /* Calls with a fraction strictly between 0 and 1, which only the build itself makes. */
    size_t inner_count;
    bool has_cancelled, saw_a_fault;
} watcher;

static bool watch(void *user, double fraction) {
    watcher *w = user;
    w->saw_a_fault |= !pthread_equal(pthread_self(), w->caller) || w->has_cancelled ||
                      !(fraction >= w->last && fraction <= 1);
    w->last = fraction;
    w->inner_count += fraction > 0 && fraction < 1;
    w->has_cancelled = fraction > w->limit;
    return !w->has_cancelled;
}

static bake_image heights;
static bake_terrain terrain = {&heights, 1};
static bake_mesh mesh;

static const bake_scene_contents subjects[] = {{&mesh, 1}, {.terrain = &terrain}};

static int create_subjects(void **state __attribute__((unused))) {
    const size_t quad_count = (size_t)(SIDE - 1) * (SIDE - 1);
    CHECK(bake_image_create(&heights, 2 * SIDE, 2 * SIDE, 1, NULL));
    CHECK(bake_mesh_create(&mesh, (size_t)SIDE * SIDE, 2 * quad_count, 0, NULL));
    for (size_t v = 0; v < mesh.vertex_count; v++) {
        vec3_store(mesh.positions + 3 * v, bake_terrain_point(&terrain, v % SIDE, v / SIDE));
    }
    for (size_t quad = 0; quad < quad_count; quad++) {
        const uint32_t v = (uint32_t)(quad + quad / (SIDE - 1));
        const uint32_t corners[6] = {v, v + SIDE, v + 1, v + 1, v + SIDE, v + SIDE + 1};
        memcpy(mesh.indices + 6 * quad, corners, sizeof corners);
    }
    return 0;
}

static int free_subjects(void **state __attribute__((unused))) {
    bake_image_free(&heights);
    bake_mesh_free(&mesh);
    return 0;
}

static watcher build(bake_scene **scene, const bake_scene_contents *contents, uint32_t thread_count,
                     double limit) {
    watcher w = {pthread_self(), limit};
    bake_scene_options options = bake_scene_defaults();
    options.run = (bake_run){thread_count, watch, &w};
    bake_error err = {{0}};
    const bool ok = bake_scene_build(scene, contents, &options, &err);
    CHECK(!w.saw_a_fault && ok == !w.has_cancelled && ok == (*scene != NULL));
    CHECK(bake_error_cause(&err) == (ok ? BAKE_ERROR_NONE : BAKE_ERROR_CANCELLED));
    return w;
}

TEST(fractions_rise_through_the_build_to_one) {
    for (size_t i = 0; i < 2 * BAKE_COUNT_OF(subjects); i++) {
        const uint32_t thread_count = i % 2 ? 4 : 1;
        bake_scene *scene = NULL;
        const watcher w = build(&scene, &subjects[i / 2], thread_count, 1);
        /* Other threads may take any part of the work. */
        CHECK(w.last == 1 && (thread_count > 1 || w.inner_count >= 60));
        bake_scene_free(scene);
    }
}

TEST(a_build_stops_where_it_is_cancelled) {
    for (size_t i = 0; i < BAKE_COUNT_OF(subjects); i++) {
        bake_scene *scene = NULL;
        CHECK_NEAR(build(&scene, &subjects[i], 1, 0.5).last, 0.51, 0.01);
        CHECK(!scene && build(&scene, &subjects[i], 4, 0).has_cancelled);
    }
}

TEST(a_refit_calls_no_progress_function) {
    watcher w = {pthread_self(), 1};
    bake_scene_options options = bake_scene_defaults();
    options.run = (bake_run){1, watch, &w};
    bake_scene *scene = NULL;
    CHECK(
        bake_scene_build(&scene, &(bake_scene_contents){&mesh, 1, .moves = true}, &options, NULL));
    w.has_cancelled = true;
    CHECK(bake_scene_refit(scene, &mesh, NULL) && !w.saw_a_fault);
    bake_scene_free(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fractions_rise_through_the_build_to_one),
        cmocka_unit_test(a_build_stops_where_it_is_cancelled),
        cmocka_unit_test(a_refit_calls_no_progress_function),
    };
    return cmocka_run_group_tests(tests, create_subjects, free_subjects);
}
