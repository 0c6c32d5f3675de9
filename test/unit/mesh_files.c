/* bake_mesh_write and bake_mesh_read: what survives a round trip, and what is refused. */
#include "formats/io/bytes.h"
#include "test/unit/support/support.h"

#include <bake/files.h>

#include <errno.h>
#include <jansson.h>
#include <locale.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { GLB, PLY, OBJ, FORMATS, ALL_ATTRIBUTES = 7 };
static const char *const paths[FORMATS] = {"a.glb", "a.ply", "a.obj"};

static bake_files new_files(void) {
    bake_files files;
    bake_error err;
    CHECK(bake_memory_files_create(&files, &err));
    return files;
}

static bake_bytes bytes_of(const bake_files *files, const char *path) {
    const void *data = NULL;
    size_t size = 0;
    bake_bytes copy = {0};
    CHECK(files->read(files->user, path, &data, &size) == 0);
    bake_bytes_add(&copy, data, size);
    return copy;
}

/* Random triangles within +-size, so that some vertices are unused and some triangles degenerate.
 * Vertex 1 repeats vertex 0, and vertex 2 has a missing normal and tangent. */
static bake_mesh random_mesh(uint32_t *seed, size_t vertex_count, unsigned attributes,
                             double size) {
    bake_mesh m;
    bake_error err;
    CHECK(bake_mesh_create(&m, vertex_count, vertex_count / 2, attributes, &err));
    for (size_t v = 0; v < vertex_count; v++) {
        for (size_t axis = 0; axis < 3; axis++) {
            m.positions[3 * v + axis] = (float)random_between(seed, -size, size);
        }
        for (size_t axis = 0; m.uvs && axis < 2; axis++) {
            m.uvs[2 * v + axis] = (float)random_between(seed, -1, 3);
        }
        if (m.normals && v != 2) {
            vec3_store(m.normals + 3 * v, random_direction(seed));
        }
        if (m.tangents && v != 2) {
            vec3_store(m.tangents + 4 * v, random_direction(seed));
            m.tangents[4 * v + 3] = v % 2 ? 1 : -1;
        }
    }
    bake_mesh_copy_vertex(&m, 1, &m, 0);
    for (size_t c = 0; c < 3 * (size_t)m.triangle_count; c++) {
        m.indices[c] = (uint32_t)random_between(seed, 0, (double)vertex_count - 0.01);
    }
    return m;
}

static void check_floats(const float *got, const float *wanted, size_t count, double tolerance) {
    for (size_t i = 0; i < count; i++) {
        CHECK_NEAR((double)got[i], (double)wanted[i], tolerance);
    }
}

static bool is_used(const bake_mesh *mesh, size_t vertex) {
    bool found = false;
    for (size_t c = 0; !found && c < 3 * (size_t)mesh->triangle_count; c++) {
        found = mesh->indices[c] == vertex;
    }
    return found;
}

static void check_positions(const bake_mesh *back, const bake_mesh *mesh) {
    bake_bounds box = bake_bounds_empty();
    for (size_t v = 0; v < mesh->vertex_count; v++) {
        bake_bounds_add(&box, bake_mesh_position(mesh, v));
    }
    const vec3 side = vec3_sub(box.high, box.low);
    const double tolerance = fmax(2e-7 * fmax(side.x, fmax(side.y, side.z)),
                                  1e-15 * vec3_length(bake_mesh_origin(mesh)));
    for (size_t i = 0; i < 3 * (size_t)mesh->vertex_count; i++) {
        CHECK_NEAR(back->origin[i % 3] - mesh->origin[i % 3] + (double)back->positions[i],
                   (double)mesh->positions[i], tolerance);
    }
}

/* The tolerances are those of bake/files.h, for unit vectors and UVs below 3. */
static void check_round_trip(const bake_mesh *mesh, size_t format, const bake_files *files) {
    bake_mesh back;
    bake_error err;
    CHECK(bake_mesh_write(paths[format], mesh, files, &err));
    CHECK(bake_mesh_read(&back, paths[format], files, &err));
    CHECK(back.vertex_count == mesh->vertex_count && back.triangle_count == mesh->triangle_count);
    CHECK(memcmp(back.indices, mesh->indices, mesh->triangle_count * sizeof(uint32_t[3])) == 0);
    const unsigned lost = format == GLB && mesh->normals ? 0 : BAKE_MESH_TANGENTS;
    CHECK(bake_mesh_attributes(&back) == (bake_mesh_attributes(mesh) & ~lost));
    check_positions(&back, mesh);
    const double tolerance = (const double[FORMATS]){1.2e-7, 0, 1e-12}[format];
    const float zeros[3] = {0};
    for (size_t v = 0; v < mesh->vertex_count; v++) {
        const bool is_kept = format == GLB || is_used(mesh, v);
        if (back.normals && mesh->normals) {
            check_floats(back.normals + 3 * v, is_kept ? mesh->normals + 3 * v : zeros, 3,
                         tolerance);
        }
        if (back.uvs && mesh->uvs) {
            check_floats(back.uvs + 2 * v, is_kept ? mesh->uvs + 2 * v : zeros, 2, 3 * tolerance);
        }
        if (back.tangents && mesh->tangents) {
            check_floats(back.tangents + 4 * v, mesh->tangents + 4 * v, 4, tolerance);
        }
    }
    bake_mesh_free(&back);
}

TEST(a_mesh_of_any_size_anywhere_comes_back_in_order) {
    bake_files files = new_files();
    uint32_t seed = 15;
    for (unsigned i = 0; i < 600; i++) {
        /* The writers work in ranges of 2,048 items. */
        const size_t count = i % 100 == 7 ? 4500 : 4 + i % 61;
        bake_mesh mesh = random_mesh(&seed, count, i % 8, pow(10, random_between(&seed, -9, 9)));
        for (size_t axis = 0; i % 3 && axis < 3; axis++) {
            mesh.origin[axis] =
                random_between(&seed, -1, 1) * pow(10, random_between(&seed, -3, 11.9));
        }
        for (size_t format = 0; format < FORMATS; format++) {
            check_round_trip(&mesh, format, &files);
        }
        bake_mesh_free(&mesh);
    }
    bake_memory_files_free(&files);
}

TEST(a_mesh_about_zero_keeps_the_bits_of_its_positions) {
    bake_files files = new_files();
    uint32_t seed = 16;
    bake_mesh mesh = random_mesh(&seed, 300, 0, 5);
    for (size_t format = 0; format < FORMATS; format++) {
        bake_mesh back;
        bake_error err;
        CHECK(bake_mesh_write(paths[format], &mesh, &files, &err) &&
              bake_mesh_read(&back, paths[format], &files, &err));
        CHECK(vec3_length(bake_mesh_origin(&back)) == 0);
        check_floats(back.positions, mesh.positions, 900, format == OBJ ? 5e-12 : 0);
        bake_mesh_free(&back);
    }
    bake_mesh_free(&mesh);
    bake_memory_files_free(&files);
}

TEST(reading_applies_each_placement) {
    const char text[] =
        "{\"asset\":{\"version\":\"2.0\"},\"meshes\":[{\"primitives\":[{\"attributes\":"
        "{\"POSITION\":0}}]}],\"accessors\":[{\"count\":3,\"type\":\"VEC3\",\"componentType\":5126}"
        "],"
        "\"nodes\":[{\"mesh\":0,\"translation\":[-1,0,0],\"children\":[1]},"
        "{\"mesh\":0,\"translation\":[3,0,0]}]}";
    bake_files files = new_files();
    bake_mesh mesh;
    bake_error err;
    CHECK(files.write(files.user, "a.gltf", text, strlen(text)) == 0);
    CHECK(bake_mesh_read(&mesh, "a.gltf", &files, &err) && mesh.triangle_count == 2);
    CHECK(mesh.positions[0] == -1 && mesh.positions[9] == 2 && mesh.indices[3] == 3);
    bake_mesh_free(&mesh);
    bake_memory_files_free(&files);
}

static void check_refused(const bake_mesh *mesh, bake_cause cause) {
    bake_files files = new_files();
    for (size_t format = 0; format < FORMATS; format++) {
        bake_error err;
        CHECK(!bake_mesh_write(paths[format], mesh, &files, &err));
        assert_int_equal(bake_error_cause(&err), cause);
        CHECK(!mesh || strstr(err.message, paths[format]));
        CHECK(files.read(files.user, paths[format], &(const void *){NULL}, &(size_t){0}) == ENOENT);
    }
    bake_memory_files_free(&files);
}

TEST(a_bad_mesh_is_refused_with_its_cause_and_nothing_is_written) {
    uint32_t seed = 17;
    bake_mesh mesh = random_mesh(&seed, 8, ALL_ATTRIBUTES, 1);
    check_refused(NULL, BAKE_ERROR_USAGE);
    check_refused(&(bake_mesh){0}, BAKE_ERROR_UNSUPPORTED);
    check_refused(&(bake_mesh){8, 0, mesh.positions, .indices = mesh.indices},
                  BAKE_ERROR_UNSUPPORTED);
    check_refused(&(bake_mesh){0, 4, mesh.positions, .indices = mesh.indices}, BAKE_ERROR_DAMAGED);
    check_refused(&(bake_mesh){8, 4, mesh.positions}, BAKE_ERROR_USAGE);
    check_refused(&(bake_mesh){8, 4, .indices = mesh.indices}, BAKE_ERROR_USAGE);
    check_refused(&(bake_mesh){8, 4, mesh.positions, .indices = mesh.indices, .origin = {0, NAN}},
                  BAKE_ERROR_DAMAGED);
    check_refused(&(bake_mesh){8, BAKE_MAX_TRIANGLES + 1, mesh.positions, .indices = mesh.indices},
                  BAKE_ERROR_OVER_LIMIT);
    float *const lasts[] = {mesh.positions + 23, mesh.normals + 23, mesh.uvs + 15,
                            mesh.tangents + 31};
    for (size_t i = 0; i < BAKE_COUNT_OF(lasts); i++) {
        *lasts[i] = NAN;
        check_refused(&mesh, BAKE_ERROR_DAMAGED);
        *lasts[i] = -INFINITY;
        check_refused(&mesh, BAKE_ERROR_DAMAGED);
        *lasts[i] = 1e13F;
        check_refused(&mesh, BAKE_ERROR_OVER_LIMIT);
        *lasts[i] = 1;
    }
    bake_error err;
    CHECK(!bake_mesh_write("a.fbx", &mesh, NULL, &err) &&
          bake_error_cause(&err) == BAKE_ERROR_USAGE);
    CHECK(!bake_mesh_write(NULL, &mesh, NULL, &err) && bake_error_cause(&err) == BAKE_ERROR_USAGE);
    CHECK(!bake_mesh_write("no/such/folder/a.obj", &mesh, NULL, &err) &&
          bake_error_cause(&err) == BAKE_ERROR_CANNOT_OPEN);
    CHECK(!bake_mesh_write("a.fbx", &mesh, NULL, NULL));
    mesh.indices[11] = 8;
    check_refused(&mesh, BAKE_ERROR_DAMAGED);
    bake_mesh_free(&mesh);
}

static long allocations_left;

static void *allocate_but_once(size_t size) {
    return allocations_left-- == 0 ? NULL : malloc(size);
}

/* A host does not end at the first allocation that Jansson is refused, as the tools do. */
TEST(each_failed_json_allocation_is_an_error_and_not_a_damaged_file) {
    bake_files files = new_files();
    uint32_t seed = 18;
    bake_mesh mesh = random_mesh(&seed, 8, ALL_ATTRIBUTES, 1);
    long failing = 0;
    json_set_alloc_funcs(allocate_but_once, free);
    for (;; failing++) {
        bake_error err;
        allocations_left = failing;
        const bool ok = bake_mesh_write("a.glb", &mesh, &files, &err);
        if (allocations_left >= 0) {
            CHECK(ok);
            break;
        }
        CHECK(!ok && bake_error_cause(&err) == BAKE_ERROR_NO_MEMORY);
    }
    json_set_alloc_funcs(malloc, free);
    CHECK(failing > 100);
    bake_mesh_free(&mesh);
    bake_memory_files_free(&files);
}

static void run(const char *const *words) {
    pid_t child = 0;
    int status = 0;
    CHECK(posix_spawnp(&child, words[0], NULL, NULL, (char *const *)words, environ) == 0);
    CHECK(waitpid(child, &status, 0) == child && status == 0);
}

/* Turkish has a decimal comma, and an 'I' whose lower case is not 'i'. */
static void enter_turkish(void) {
    char folder[] = "/tmp/bake-locale-XXXXXX";
    char path[64];
    CHECK(mkdtemp(folder) && setenv("LOCPATH", folder, 1) == 0);
    (void)snprintf(path, sizeof path, "%s/tr_TR", folder);
    run((const char *[]){"localedef", "-i", "tr_TR", "-f", "ISO-8859-9", path, NULL});
    const bool is_set = setlocale(LC_ALL, "tr_TR") != NULL;
    run((const char *[]){"rm", "-r", folder, NULL});
    CHECK(is_set);
}

TEST(the_locale_changes_nothing_and_is_left_as_it_was) {
    bake_files files = new_files();
    uint32_t seed = 19;
    bake_mesh mesh = random_mesh(&seed, 20, ALL_ATTRIBUTES, 1);
    bake_bytes plain[FORMATS];
    mesh.origin[0] = 1000.25;
    for (size_t format = 0; format < FORMATS; format++) {
        check_round_trip(&mesh, format, &files);
        plain[format] = bytes_of(&files, paths[format]);
    }
    enter_turkish();
    for (size_t format = 0; format < FORMATS; format++) {
        check_round_trip(&mesh, format, &files);
        bake_bytes turkish = bytes_of(&files, paths[format]);
        CHECK(bake_bytes_equal(&turkish, &plain[format]));
        bake_bytes_free(&turkish);
        bake_bytes_free(&plain[format]);
    }
    const char text[] = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvn INF 0 0\nf 1 2 3\n";
    bake_error err;
    bake_mesh_free(&mesh);
    CHECK(files.write(files.user, "b.obj", text, strlen(text)) == 0);
    CHECK(bake_mesh_read(&mesh, "b.obj", &files, &err));
    CHECK(strcmp(localeconv()->decimal_point, ",") == 0 && setlocale(LC_ALL, "C"));
    bake_mesh_free(&mesh);
    bake_memory_files_free(&files);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mesh_of_any_size_anywhere_comes_back_in_order),
        cmocka_unit_test(a_mesh_about_zero_keeps_the_bits_of_its_positions),
        cmocka_unit_test(reading_applies_each_placement),
        cmocka_unit_test(a_bad_mesh_is_refused_with_its_cause_and_nothing_is_written),
        cmocka_unit_test(each_failed_json_allocation_is_an_error_and_not_a_damaged_file),
        cmocka_unit_test(the_locale_changes_nothing_and_is_left_as_it_was),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
