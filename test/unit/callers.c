/* Every baker reports progress, can be cancelled, and can run beside the others. */
#include "test/unit/support/cages.h"
#include "test/unit/support/skies.h"

#include <pthread.h>

/* Each gives a hash of what it made. */
typedef bool baker(uint32_t *hash, bake_run run, bake_error *err);

static void add(uint32_t *hash, const void *data, size_t size) {
    for (size_t i = 0; data && i < size; i++) {
        *hash = bake_hash(*hash, ((const uint8_t *)data)[i]);
    }
}

static bool take_image(uint32_t *hash, bake_image *image, bool ok) {
    if (ok) {
        add(hash, image->texels, texel_count(image) * image->channel_count * sizeof(float));
        bake_image_free(image);
    }
    return ok;
}

static bool take_surface(uint32_t *hash, bake_surface *surface, bool ok) {
    if (ok) {
        add(hash, surface->positions, surface->vertex_count * sizeof(float[3]));
        bake_surface_free(surface);
    }
    return ok;
}

/* The threads share these. */
static setup world;
static bake_scene *scene;
static bake_cage *cage;
static bake_sky sky;

static bool own_scene(uint32_t *hash, bake_run run, bake_error *err) {
    bake_scene_options options = bake_scene_defaults();
    options.run = run;
    bake_scene *own = NULL;
    bake_occlusion_maps maps;
    const bool ok =
        bake_scene_create(&own, &world.occluders, 1, &options, err) &&
        bake_occlusion_texels(&maps, NULL, &world.target, own, &world.map, &world.rays, err);
    bake_scene_free(own);
    return take_image(hash, &maps.ao, ok);
}

static bool texels(uint32_t *hash, bake_run run, bake_error *err) {
    bake_occlusion_options options = world.rays;
    options.run = run;
    bake_occlusion_maps maps;
    return take_image(
        hash, &maps.ao,
        bake_occlusion_texels(&maps, NULL, &world.target, scene, &world.map, &options, err));
}

static bool vertices(uint32_t *hash, bake_run run, bake_error *err) {
    bake_occlusion_options options = world.rays;
    options.run = run;
    bake_occlusion_sample *samples = calloc(world.target.vertex_count, sizeof *samples);
    const bool ok = bake_occlusion_vertices(samples, NULL, &world.target, scene, &options, err);
    add(hash, samples, world.target.vertex_count * sizeof *samples);
    free(samples);
    return ok;
}

static bool filter(uint32_t *hash, bake_run run, bake_error *err) {
    bake_filter_options options = bake_filter_defaults();
    options.size = 16;
    options.level_count = 1;
    options.perceptual_roughness = 0.5F;
    options.run = run;
    bake_image level;
    return take_image(hash, &level, bake_sky_filter(&level, &sky, &options, err));
}

static bool prepare(uint32_t *hash, bake_run run, bake_error *err) {
    bake_prepare_options options = bake_prepare_defaults();
    options.run = run;
    bake_sky own = sloped_sky(BAKE_LAYOUT_LATLONG, 16, 1);
    const bool ok = bake_sky_prepare(&own, NULL, &options, err);
    return take_image(hash, &own.image, true) && ok;
}

static bool harmonics(uint32_t *hash, bake_run run, bake_error *err) {
    bake_harmonics_options options = bake_harmonics_defaults();
    options.run = run;
    bake_harmonics result = {{{0}}};
    const bool ok = bake_sky_harmonics(&result, &sky, &options, err);
    add(hash, &result, sizeof result);
    return ok;
}

static bool subdivide(uint32_t *hash, bake_run run, bake_error *err) {
    bake_subdivision_options options = bake_subdivision_defaults();
    options.level = 5;
    options.run = run;
    bake_surface s;
    return take_surface(hash, &s,
                        bake_cage_subdivide(&s, cage, bake_cage_frame(cage, 0), &options, err));
}

static bool tessellate(uint32_t *hash, bake_run run, bake_error *err) {
    bake_tessellation_options options = bake_tessellation_defaults();
    options.tolerance = 0.001F;
    options.run = run;
    bake_surface s;
    return take_surface(hash, &s,
                        bake_cage_tessellate(&s, cage, bake_cage_frame(cage, 0), &options, err));
}

static bool hair(uint32_t *hash, bake_run run, bake_error *err) {
    bake_hair_options options = bake_hair_defaults();
    options.size = 16;
    options.run = run;
    const bake_fibre fibre = bake_fibre_defaults();
    bake_image tables;
    return take_image(hash, &tables, bake_hair_tables(&tables, &fibre, &options, err));
}

static bool groom(uint32_t *hash, bake_run run, bake_error *err) {
    bake_groom_options options = bake_groom_defaults();
    options.control_count = options.strand_count = 20;
    options.run = run;
    bake_strands strands;
    const bool ok = bake_groom(&strands, &world.target, &world.target, &options, err);
    add(hash, strands.points, strands.point_count * sizeof(float[3]));
    bake_strands_free(&strands);
    return ok;
}

static bool surround(uint32_t *hash, bake_run run, bake_error *err) {
    bake_surround_options options = bake_surround_defaults();
    options.run = run;
    bake_image map;
    return take_image(
        hash, &map,
        bake_surround(&map, NULL, &(bake_image){16, 16, 1, sky.image.texels}, &options, err));
}

static bool lut(uint32_t *hash, bake_run run, bake_error *err) {
    bake_lut_options options = bake_lut_defaults(BAKE_LUT_DFG);
    options.size = 16;
    options.run = run;
    bake_image table;
    return take_image(hash, &table, bake_lut(&table, &options, err));
}

static baker *const bakers[] = {own_scene, texels,     vertices, filter, prepare,  harmonics,
                                subdivide, tessellate, hair,     groom,  surround, lut};

enum { BAKERS = BAKE_COUNT_OF(bakers), THREADS = 3, ROUNDS = 4 };

typedef struct watch {
    pthread_t caller;
    double last;
    size_t count, most;
    bool is_orderly;
} watch;

static bool look(void *user, double fraction) {
    watch *w = user;
    w->is_orderly &=
        fraction >= w->last && fraction <= 1 && pthread_equal(w->caller, pthread_self());
    w->last = fraction;
    return ++w->count < w->most;
}

TEST(progress_grows_on_the_callers_thread_and_false_cancels) {
    for (size_t i = 0; i < BAKERS; i++) {
        uint32_t hash = 0;
        bake_error err;
        watch w = {pthread_self(), .most = SIZE_MAX, .is_orderly = true};
        CHECK(bakers[i](&hash, (bake_run){2, look, &w}, &err) && w.is_orderly);
        w = (watch){pthread_self(), .most = SIZE_MAX, .is_orderly = true};
        CHECK(bakers[i](&hash, (bake_run){1, look, &w}, &err) && w.is_orderly && w.last >= 0.5);
        const size_t stops[] = {1, 2, w.count};
        for (size_t k = 0; k < BAKE_COUNT_OF(stops); k++) {
            w = (watch){pthread_self(), .most = stops[k]};
            CHECK(!bakers[i](&hash, (bake_run){1, look, &w}, &err) && w.count == w.most);
            assert_string_equal(err.message, "cancelled");
        }
    }
}

static void *bake_all(void *hashes) {
    for (size_t i = 0; i < (size_t)ROUNDS * BAKERS; i++) {
        uint32_t *hash = (uint32_t *)hashes + i % BAKERS;
        bake_error err;
        *hash = bakers[i % BAKERS](hash, (bake_run){2}, &err) ? *hash : 0;
    }
    return NULL;
}

TEST(calls_from_several_threads_give_what_they_give_alone) {
    uint32_t hashes[1 + THREADS][BAKERS] = {{0}};
    pthread_t threads[THREADS];
    bake_all(hashes[THREADS]);
    for (size_t i = 0; i < THREADS; i++) {
        CHECK(pthread_create(&threads[i], NULL, bake_all, hashes[i]) == 0);
    }
    for (size_t i = 0; i < THREADS; i++) {
        CHECK(pthread_join(threads[i], NULL) == 0);
    }
    for (size_t i = 0; i < (size_t)THREADS * BAKERS; i++) {
        CHECK(hashes[THREADS][i % BAKERS] &&
              hashes[i / BAKERS][i % BAKERS] == hashes[THREADS][i % BAKERS]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(progress_grows_on_the_callers_thread_and_false_cancels),
        cmocka_unit_test(calls_from_several_threads_give_what_they_give_alone),
    };
    world = new_setup(96);
    world.map.with_cap = false;
    world.rays.ray_count = 16;
    add_sphere(&world.target, (vec3){0, 0, 0}, 1, 24);
    add_sphere(&world.occluders, (vec3){1.2, 0.3, 0.4}, 0.7, 16);
    scene = scene_of(&world);
    draft *cube = cube_draft();
    cage = cage_of(cube);
    sky = sloped_sky(BAKE_LAYOUT_LATLONG, 32, 1);
    const int status = cmocka_run_group_tests(tests, NULL, NULL);
    free_skies(&sky, 1);
    bake_cage_free(cage);
    free(cube);
    bake_scene_free(scene);
    free_setup(&world);
    return status;
}
