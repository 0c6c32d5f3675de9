/* Jobs as a host program uses them: from memory to memory, through the public headers alone. */
#include "test/unit/support/support.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>

typedef bool job_creator(bake_job **job, bake_error *err);

/* A host that keeps its files in memory, and records what it is told. */
typedef struct host_state {
    bake_files files;
    bake_error err;
    pthread_t thread;
    size_t progress_count, cancel_at, warning_count;
    double fraction, widest_step;
    char warned_path[64], answer[4096];
} host_state;

static bool on_progress(void *user, double fraction) {
    host_state *s = user;
    CHECK(pthread_equal(pthread_self(), s->thread) && fraction >= s->fraction && fraction <= 1);
    s->widest_step = fmax(s->widest_step, fraction - s->fraction);
    s->fraction = fraction;
    return ++s->progress_count != s->cancel_at;
}

static void on_message(void *user, bake_message_kind kind, const char *path, const char *text) {
    host_state *s = user;
    if (kind == BAKE_MESSAGE_WARNING) {
        s->warning_count++;
        (void)snprintf(s->warned_path, sizeof s->warned_path, "%s", path);
    } else if (kind == BAKE_MESSAGE_ANSWER) {
        (void)snprintf(s->answer, sizeof s->answer, "%s", text);
    }
}

static host_state new_host(void) {
    host_state s = {.thread = pthread_self()};
    CHECK(bake_memory_files_create(&s.files, &s.err));
    return s;
}

static void put_text(const host_state *s, const char *path, const char *text) {
    CHECK(s->files.write(s->files.user, path, text, strlen(text)) == 0);
}

/* Frees the mesh. */
static void put_mesh(host_state *s, const char *path, bake_mesh mesh) {
    CHECK(bake_mesh_write(path, &mesh, &s->files, &s->err));
    bake_mesh_free(&mesh);
}

static bake_mesh square_at(double height, double half_size) {
    bake_mesh mesh = new_mesh();
    add_quad(&mesh, (vec3){0, height, 0}, (vec3){half_size, 0, 0}, (vec3){0, 0, -half_size});
    return mesh;
}

static bool has_file(const host_state *s, const char *path) {
    return s->files.read(s->files.user, path, &(const void *){NULL}, &(size_t){0}) == 0;
}

static bool are_equal(const host_state *s, const char *a, const host_state *t, const char *b) {
    const void *bytes[2];
    size_t sizes[2];
    return s->files.read(s->files.user, a, &bytes[0], &sizes[0]) == 0 &&
           t->files.read(t->files.user, b, &bytes[1], &sizes[1]) == 0 && sizes[0] == sizes[1] &&
           memcmp(bytes[0], bytes[1], sizes[0]) == 0;
}

/* Spaces separate the words. "-name" is a switch, "name=value" an option, and the rest inputs. */
static bake_job *job_of(job_creator *create, const char *words) {
    bake_job *job = NULL;
    char copy[256];
    char *rest = NULL;
    CHECK(create(&job, NULL));
    (void)snprintf(copy, sizeof copy, "%s", words);
    for (char *word = strtok_r(copy, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        char *equals = strchr(word, '=');
        if (equals) {
            *equals = '\0';
            CHECK(bake_job_set(job, word, equals + 1, NULL));
        } else {
            CHECK(*word == '-' ? bake_job_set(job, word + 1, NULL, NULL)
                               : bake_job_add_input(job, word, NULL));
        }
    }
    return job;
}

static bake_cause run_job(host_state *s, bake_job *job) {
    const bake_host host = {on_progress, on_message, s, &s->files};
    s->fraction = s->widest_step = 0;
    s->progress_count = 0;
    if (!bake_job_run(job, &host, &s->err)) {
        CHECK(s->err.message[0] && bake_error_cause(&s->err) != BAKE_ERROR_NONE);
        return bake_error_cause(&s->err);
    }
    CHECK(s->fraction == 1);
    return BAKE_ERROR_NONE;
}

static bake_cause run(host_state *s, job_creator *create, const char *words) {
    bake_job *job = job_of(create, words);
    const bake_cause cause = run_job(s, job);
    bake_job_free(job);
    return cause;
}

static void succeeds(host_state *s, job_creator *create, const char *words) {
    if (run(s, create, words) != BAKE_ERROR_NONE) {
        fail_msg("%s: %s", words, s->err.message);
    }
}

static double value_in(host_state *s, const char *path, const char *channel, size_t x, size_t y) {
    bake_image image;
    CHECK(
        bake_image_read(&image, path, &(bake_image_read_options){&s->files, 0, channel}, &s->err));
    CHECK(x < image.width && y < image.height);
    const double value = *bake_texel(&image, x, y);
    bake_image_free(&image);
    return value;
}

/* What a square of half side 1 leaves open, 1 below its middle: one less its form factor. */
static double open_under_square(void) {
    return 1 - 4 / BAKE_PI * sqrt(0.5) * atan(sqrt(0.5));
}

static host_state floor_and_roof(void) {
    host_state s = new_host();
    put_mesh(&s, "floor.ply", square_at(0, 0.01));
    put_mesh(&s, "roof.glb", square_at(1, 1));
    return s;
}

TEST(arrays_are_baked_to_maps_and_vertices) {
    host_state s = floor_and_roof();
    succeeds(&s, bake_job_create_ao,
             "floor.ply occluder=roof.glb size=8 rays=4096 output=ao.exr bent=bent.png");
    CHECK_NEAR(value_in(&s, "ao.exr", NULL, 4, 4), open_under_square(), 0.005);
    CHECK_NEAR(value_in(&s, "bent.png", "B", 4, 4), 1, 0.01);
    succeeds(&s, bake_job_create_ao,
             "floor.ply occluder=roof.glb rays=4096 output=v.ply depfile=d");
    CHECK_NEAR(value_in(&s, "v.ply", "ao", 0, 0), open_under_square(), 0.005);
    put_text(&s, "expected", "v.ply: floor.ply roof.glb\nfloor.ply:\nroof.glb:\n");
    CHECK(are_equal(&s, "d", &s, "expected") && !fopen("v.ply", "r"));
    bake_memory_files_free(&s.files);
}

TEST(high_to_low_and_thickness) {
    host_state s = new_host();
    put_mesh(&s, "low.ply", square_at(0, 1));
    put_mesh(&s, "high.ply", square_at(0.0625, 2));
    succeeds(&s, bake_job_create_ao, "low.ply high=high.ply size=4 height=h.exr");
    CHECK_NEAR(value_in(&s, "h.exr", NULL, 1, 2), 0.0625, 1e-4);
    /* The cosine-weighted mean chord of a ball is 4/3 of its radius. */
    bake_mesh ball = new_mesh();
    add_sphere(&ball, (vec3){0, 0, 0}, 1, 48);
    put_mesh(&s, "ball.ply", ball);
    succeeds(&s, bake_job_create_ao, "ball.ply size=16 rays=512 -quiet thickness=t.exr");
    CHECK_NEAR(value_in(&s, "t.exr", NULL, 5, 7), 4.0 / 3, 0.02);
    bake_memory_files_free(&s.files);
}

TEST(terrain_from_an_image) {
    host_state s = new_host();
    /* In a long valley whose sides rise at 45 degrees, the floor sees cos 45 of the sky. */
    static float heights[257][33];
    for (size_t i = 0; i < (size_t)257 * 33; i++) {
        heights[i / 33][i % 33] = fabsf((float)(i % 33) - 16);
    }
    CHECK(bake_image_write("valley.exr", &(bake_image){33, 257, 1, heights[0]}, 32, &s.files,
                           &s.err));
    succeeds(&s, bake_job_create_ao,
             "valley.exr height-scale=1 rays=256 -exhaustive output=ao.exr");
    CHECK_NEAR(value_in(&s, "ao.exr", NULL, 16, 128), sqrt(0.5), 0.02);
    bake_memory_files_free(&s.files);
}

TEST(cut_outs_come_through_side_files) {
    host_state s = floor_and_roof();
    put_text(&s, "a/roof.obj",
             "mtllib m.mtl\nusemtl m\nv -1 1 -1\nv 1 1 -1\nv 1 1 1\nv -1 1 1\n"
             "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n");
    put_text(&s, "a/m.mtl", "newmtl m\nmap_d mask.png\n");
    const char *words = "floor.ply occluder=a/roof.obj rays=4096 output=v.ply";
    succeeds(&s, bake_job_create_ao, words);
    CHECK(s.warning_count == 1 && strcmp(s.warned_path, "a/roof.obj") == 0);
    CHECK_NEAR(value_in(&s, "v.ply", "ao", 0, 0), open_under_square(), 0.005);

    CHECK(bake_image_write("a/mask.png", &(bake_image){2, 1, 1, (float[]){0, 1}}, 8, &s.files,
                           &s.err));
    succeeds(&s, bake_job_create_ao, words);
    CHECK(s.warning_count == 1);
    CHECK_NEAR(value_in(&s, "v.ply", "ao", 0, 0), (1 + open_under_square()) / 2, 0.005);
    bake_memory_files_free(&s.files);
}

TEST(motion_from_disk_to_memory) {
    host_state s = new_host();
    const bake_files from_disk = {NULL, s.files.write, s.files.user};
    bake_job *job = job_of(bake_job_create_ao,
                           "test/frozen/v1/moving.glb animation=0 fps=1 rays=16 output=m.glb");
    CHECK(bake_job_run(job, &(bake_host){.files = &from_disk}, &s.err));
    bake_job_free(job);
    bake_image frames;
    CHECK(bake_image_read(&frames, "m.glb", &(bake_image_read_options){&s.files, 0, "ao"}, &s.err));
    CHECK(frames.height > 2 && memcmp(frames.texels, bake_texel(&frames, 0, frames.height - 1),
                                      frames.width * sizeof(float)) != 0);
    bake_image_free(&frames);
    bake_memory_files_free(&s.files);
}

static const struct {
    job_creator *create;
    const char *words, *output;
} every_job[] = {
    {bake_job_create_ao, "floor.ply occluder=roof.glb size=40 rays=4 output=a.png thickness=t.png",
     "a.png"},
    {bake_job_create_ao, "floor.ply size=4 rays=4 output=a.gltf", "a.bin"},
    {bake_job_create_ao,
     "floor.ply occluder=roof.glb size=40 rays=4 shard=1/1 output=part thickness=t", "part"},
    {bake_job_create_merge, "part output=m.png thickness=mt.png", "m.png"},
    {bake_job_create_lut, "dfg size=4 output=dfg.exr", "dfg.exr"},
    {bake_job_create_cube, "dfg.exr layout=octahedral size=4 output=sky.ktx2 sh=sh.json",
     "sh.json"},
    {bake_job_create_cage, "roof.glb level=1 -limit output=c.cage", "c.cage"},
    {bake_job_create_groom, "roof.glb count=2 strands=3 output=g.hair", "g.hair"},
    {bake_job_create_hair, "size=4 output=h.exr", "h.exr"},
    {bake_job_create_surround, "a.png output=s.png", "s.png"},
    {bake_job_create_diff, "a.png t.png output=heat.png", "heat.png"},
    {bake_job_create_info, "sky.ktx2 c.cage report=r.json", "r.json"},
};

TEST(every_job_can_be_cancelled_at_every_step_and_then_run) {
    host_state s = floor_and_roof();
    for (size_t i = 0; i < BAKE_COUNT_OF(every_job); i++) {
        bake_job *job = job_of(every_job[i].create, every_job[i].words);
        CHECK(bake_job_set(job, "threads", "1", NULL));
        bake_cause cause = BAKE_ERROR_CANCELLED;
        for (s.cancel_at = 1; cause == BAKE_ERROR_CANCELLED; s.cancel_at++) {
            CHECK(!has_file(&s, every_job[i].output));
            cause = run_job(&s, job);
            /* A host that has cancelled is not asked again, and is always obeyed. */
            CHECK(cause == BAKE_ERROR_CANCELLED ? s.progress_count == s.cancel_at
                                                : s.progress_count < s.cancel_at);
        }
        CHECK(cause == BAKE_ERROR_NONE && s.cancel_at > 3 && has_file(&s, every_job[i].output));
        bake_job_free(job);
    }
    CHECK(are_equal(&s, "a.png", &s, "m.png") && are_equal(&s, "t.png", &s, "mt.png"));
    bake_memory_files_free(&s.files);
}

TEST(progress_runs_evenly_through_several_passes) {
    host_state s = floor_and_roof();
    succeeds(&s, bake_job_create_ao,
             "floor.ply size=256 rays=1 threads=1 output=a.png thickness=t.png");
    CHECK(s.widest_step < 0.1);
    succeeds(&s, bake_job_create_ao, "floor.ply rays=1 output=v.ply");
    put_mesh(&s, "next.ply", square_at(1, 0.01));
    succeeds(&s, bake_job_create_cage, "floor.ply next.ply floor.ply next.ply output=c.cage");
    succeeds(&s, bake_job_create_ao, "c.cage rays=1 output=lit.cage");
    CHECK(s.widest_step < 0.26);
    bake_memory_files_free(&s.files);
}

TEST(a_job_can_be_changed_and_run_again) {
    host_state s = floor_and_roof();
    bake_job *job = job_of(bake_job_create_ao, "floor.ply occluder=roof.glb output=v.ply");
    CHECK(isnan(bake_job_figure(job, "rays")));
    CHECK(run_job(&s, job) == BAKE_ERROR_NONE && bake_job_figure(job, "rays") == 5 * 1024);
    /* The default for vertices must not stay behind as if it had been given. */
    CHECK(bake_job_set(job, "size", "8", NULL) && bake_job_set(job, "output", "again.png", NULL));
    CHECK(!bake_job_set(job, "size", "0", NULL) && run_job(&s, job) == BAKE_ERROR_NONE);
    succeeds(&s, bake_job_create_ao, "floor.ply occluder=roof.glb size=8 output=fresh.png");
    CHECK(are_equal(&s, "again.png", &s, "fresh.png") && bake_job_figure(job, "points") == 64);
    bake_job_free(job);
    bake_memory_files_free(&s.files);
}

TEST(answers_come_by_message_and_by_figure) {
    host_state s = floor_and_roof();
    succeeds(&s, bake_job_create_info, "roof.glb -json");
    CHECK(strstr(s.answer, "\"triangles\": 4"));
    succeeds(&s, bake_job_create_lut, "rust size=4 output=a.exr");
    succeeds(&s, bake_job_create_lut, "rust size=4 fade=0.5 output=b.exr");
    for (size_t differ = 0; differ < 2; differ++) {
        bake_job *job = job_of(bake_job_create_diff, differ ? "a.exr b.exr" : "a.exr a.exr");
        CHECK(run_job(&s, job) == BAKE_ERROR_NONE &&
              bake_job_figure(job, "different") == (double)differ);
        bake_job_free(job);
    }
    CHECK(strstr(s.answer, "a.exr and b.exr differ"));
    bake_memory_files_free(&s.files);
}

static int refuse_to_write(void *user, const char *path, const void *bytes, size_t size) {
    (void)user, (void)path, (void)bytes, (void)size;
    return ENOSPC;
}

TEST(failures_have_their_causes) {
    host_state s = floor_and_roof();
    put_text(&s, "cut.ply",
             "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nend_header\n1");
    put_text(&s, "bare.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    CHECK(bake_image_write("tall.exr", &(bake_image){2, 2, 1, (float[]){0, 0, 0, 1e13F}}, 32,
                           &s.files, NULL));
    const struct {
        const char *words;
        bake_cause cause;
    } cases[] = {{"floor.ply", BAKE_ERROR_USAGE},
                 {"floor.ply output=a.png", BAKE_ERROR_USAGE},
                 {"floor.ply size=4 output=a.png bent=a.png", BAKE_ERROR_USAGE},
                 {"gone.ply output=v.ply", BAKE_ERROR_CANNOT_OPEN},
                 {"floor.ply output=floor.ply", BAKE_ERROR_CANNOT_OPEN},
                 {"cut.ply output=v.ply", BAKE_ERROR_DAMAGED},
                 {"bare.obj size=4 output=a.png", BAKE_ERROR_UNSUPPORTED},
                 {"floor.ply select=none output=v.ply", BAKE_ERROR_UNSUPPORTED},
                 {"tall.exr output=a.png", BAKE_ERROR_OVER_LIMIT}};
    for (size_t i = 0; i < BAKE_COUNT_OF(cases); i++) {
        if (run(&s, bake_job_create_ao, cases[i].words) != cases[i].cause) {
            fail_msg("%s: %s", cases[i].words, s.err.message);
        }
    }
    CHECK(!has_file(&s, "a.png") && !has_file(&s, "v.ply"));
    CHECK(run(&s, bake_job_create_info, "gone.ply floor.ply") == BAKE_ERROR_CANNOT_OPEN);
    CHECK(run(&s, bake_job_create_cage, "floor.ply level=30 output=c.ply") == BAKE_ERROR_NO_MEMORY);
    s.files.write = refuse_to_write;
    CHECK(run(&s, bake_job_create_ao, "floor.ply output=v.ply") == BAKE_ERROR_CANNOT_OPEN);
    CHECK(strstr(s.err.message, "v.ply: No space left"));
    bake_memory_files_free(&s.files);
}

TEST(wrong_calls_are_refused) {
    bake_job *job = job_of(bake_job_create_ao, "");
    bake_error err;
    const char *const settings[][2] = {{"nonsense", "1"}, {"rays", "0"},    {"rays", NULL},
                                       {"ground", "1"},   {"rays=4", NULL}, {"help", NULL},
                                       {NULL, "1"}};
    for (size_t i = 0; i < BAKE_COUNT_OF(settings); i++) {
        err = (bake_error){{0}};
        CHECK(!bake_job_set(job, settings[i][0], settings[i][1], &err) &&
              bake_error_cause(&err) == BAKE_ERROR_USAGE);
    }
    CHECK(!bake_job_add_input(job, NULL, NULL) && !bake_job_add_input(NULL, "a", NULL));
    CHECK(!bake_job_run(job, NULL, NULL) && !bake_job_run(NULL, NULL, &err));
    CHECK(!bake_job_create_ao(NULL, &err) && !bake_memory_files_create(NULL, &err));
    CHECK(isnan(bake_job_figure(job, NULL)) && isnan(bake_job_figure(NULL, "rays")));
    bake_option option;
    CHECK(bake_job_option(&option, job, 0) && strcmp(option.name, "output") == 0 &&
          !bake_job_option(&option, job, 1000));
    CHECK(strcmp(bake_version(), BAKE_VERSION) == 0);
    bake_job_free(job);
    bake_job_free(NULL);
    bake_memory_files_free(NULL);
}

static void *run_every_job(void *user) {
    host_state *s = user;
    s->thread = pthread_self();
    for (size_t i = 0; i < BAKE_COUNT_OF(every_job); i++) {
        succeeds(s, every_job[i].create, every_job[i].words);
    }
    return NULL;
}

TEST(jobs_run_side_by_side) {
    host_state hosts[3];
    pthread_t threads[3];
    for (size_t i = 0; i < 3; i++) {
        hosts[i] = floor_and_roof();
        CHECK(pthread_create(&threads[i], NULL, run_every_job, &hosts[i]) == 0);
    }
    for (size_t i = 0; i < 3; i++) {
        CHECK(pthread_join(threads[i], NULL) == 0);
    }
    /* The last job's output is a report, which holds times. */
    for (size_t i = 0; i + 1 < BAKE_COUNT_OF(every_job); i++) {
        const char *path = every_job[i].output;
        CHECK(are_equal(&hosts[0], path, &hosts[1], path) &&
              are_equal(&hosts[0], path, &hosts[2], path));
    }
    for (size_t i = 0; i < 3; i++) {
        bake_memory_files_free(&hosts[i].files);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arrays_are_baked_to_maps_and_vertices),
        cmocka_unit_test(high_to_low_and_thickness),
        cmocka_unit_test(terrain_from_an_image),
        cmocka_unit_test(cut_outs_come_through_side_files),
        cmocka_unit_test(motion_from_disk_to_memory),
        cmocka_unit_test(every_job_can_be_cancelled_at_every_step_and_then_run),
        cmocka_unit_test(progress_runs_evenly_through_several_passes),
        cmocka_unit_test(a_job_can_be_changed_and_run_again),
        cmocka_unit_test(answers_come_by_message_and_by_figure),
        cmocka_unit_test(failures_have_their_causes),
        cmocka_unit_test(wrong_calls_are_refused),
        cmocka_unit_test(jobs_run_side_by_side),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
