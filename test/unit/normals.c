/* Made normals against a plain statement of the rule, which goes over the whole mesh on one thread.
 * The two must agree in every bit, and in the order of the vertices that creases add. */
#include "core/normals.h"
#include "core/weld.h"
#include "test/unit/support/support.h"

typedef struct plain_rule {
    const bake_mesh *mesh;
    double min_cosine;
    vec3 *face_normals;
    uint32_t *welded, *fans, *last_fans;
    float (*sums)[3];
} plain_rule;

static void *allocate(size_t count, size_t size) {
    void *memory = bake_alloc(count, size, NULL);
    CHECK(memory != NULL);
    return memory;
}

static bool lacks_normal(const bake_mesh *mesh, size_t v) {
    return !vec3_has_direction(bake_mesh_normal(mesh, v));
}

static bool is_smooth(const void *context, size_t a, size_t b) {
    const plain_rule *r = context;
    return vec3_has_direction(r->face_normals[a]) && vec3_has_direction(r->face_normals[b]) &&
           vec3_dot(r->face_normals[a], r->face_normals[b]) >= r->min_cosine;
}

static plain_rule sum_fans(const bake_mesh *mesh, float crease_radians) {
    const size_t corner_count = 3 * (size_t)mesh->triangle_count;
    plain_rule r = {mesh, cos((double)crease_radians) - 1e-6,
                    allocate(mesh->triangle_count, sizeof(vec3)), bake_weld(mesh, 0, NULL)};
    for (size_t c = 0; c < corner_count; c++) {
        if (lacks_normal(mesh, mesh->indices[c]) && bake_mesh_has_area(mesh, c / 3)) {
            r.face_normals[c / 3] = vec3_unit(bake_mesh_face_cross(mesh, c / 3));
        }
    }
    r.fans = bake_fans(mesh, r.welded, is_smooth, &r, NULL);
    r.sums = allocate(corner_count, sizeof *r.sums);
    r.last_fans = allocate(mesh->vertex_count, sizeof *r.last_fans);
    memset(r.last_fans, 0xFF, mesh->vertex_count * sizeof *r.last_fans);
    for (size_t c = 0; c < corner_count; c++) {
        if (vec3_has_direction(r.face_normals[c / 3])) {
            float *sum = r.sums[r.fans[c]];
            vec3_store(sum, vec3_madd(vec3_load(sum), r.face_normals[c / 3],
                                      bake_mesh_corner_angle(mesh, c)));
            r.last_fans[r.welded[mesh->indices[c]]] = r.fans[c];
        }
    }
    return r;
}

/* A vertex as one fan sees it, and the next copy of the same vertex or 0. */
typedef struct split {
    uint32_t source, fan, next;
} split;

/* Checks each corner's vertex, and returns the number of vertices. */
static uint32_t check_corners(split *splits, const bake_mesh *made, const plain_rule *r) {
    uint32_t count = r->mesh->vertex_count;
    for (uint32_t v = 0; v < count; v++) {
        splits[v] = (split){v, BAKE_NO_INDEX, 0};
    }
    for (size_t c = 0; c < 3 * (size_t)made->triangle_count; c++) {
        const uint32_t source = r->mesh->indices[c];
        uint32_t v = source;
        if (lacks_normal(r->mesh, source) && vec3_has_direction(r->face_normals[c / 3])) {
            splits[v].fan = splits[v].fan == BAKE_NO_INDEX ? r->fans[c] : splits[v].fan;
            for (int left = 32; splits[v].fan != r->fans[c] && splits[v].next && left; left--) {
                v = splits[v].next;
            }
            if (splits[v].fan != r->fans[c]) {
                v = count++;
                splits[v] = (split){source, r->fans[c], splits[source].next};
                splits[source].next = v;
            }
        }
        CHECK(made->indices[c] == v);
    }
    return count;
}

static bool same_floats(const float *a, const float *b, size_t count) {
    return memcmp((const void *)a, (const void *)b, count * sizeof *a) == 0;
}

/* Returns the number of vertices that were added. */
static size_t check_normals(const bake_mesh *mesh, float crease_radians, uint32_t thread_count) {
    bake_mesh made;
    CHECK(bake_mesh_with_normals_on(&(bake_run){thread_count}, &made, mesh, crease_radians, NULL));
    const plain_rule r = sum_fans(mesh, crease_radians);
    split *splits = allocate(mesh->vertex_count + 3 * (size_t)mesh->triangle_count, sizeof *splits);
    CHECK(check_corners(splits, &made, &r) == made.vertex_count);
    for (size_t v = 0; v < made.vertex_count; v++) {
        const size_t source = splits[v].source;
        const uint32_t fan =
            splits[v].fan != BAKE_NO_INDEX ? splits[v].fan : r.last_fans[r.welded[source]];
        float normal[3] = {0, 1, 0};
        if (!lacks_normal(mesh, source)) {
            memcpy(normal, mesh->normals + 3 * source, sizeof normal);
        } else if (fan != BAKE_NO_INDEX) {
            vec3_store(normal,
                       vec3_unit_or(vec3_load(r.sums[fan]), vec3_unit(r.face_normals[fan / 3])));
        }
        CHECK(same_floats(made.normals + 3 * v, normal, 3));
        CHECK(same_floats(made.positions + 3 * v, mesh->positions + 3 * source, 3));
        CHECK(same_floats(made.uvs + 2 * v, mesh->uvs + 2 * source, 2));
    }
    const size_t added = made.vertex_count - mesh->vertex_count;
    void *const arrays[] = {splits, r.face_normals, r.welded, r.fans, r.last_fans, r.sums};
    for (size_t i = 0; i < BAKE_COUNT_OF(arrays); i++) {
        free(arrays[i]);
    }
    bake_mesh_free(&made);
    return added;
}

static uint32_t random_below(uint32_t *seed, size_t count) {
    return (uint32_t)random_between(seed, 0, (double)count);
}

/* Any triangles on the points of a small lattice, so that vertices coincide, faces collapse and
 * edges have many faces. */
static bake_mesh soup(uint32_t *seed, size_t vertex_count, size_t triangle_count, size_t side,
                      bool has_some_normals) {
    bake_mesh mesh;
    CHECK(bake_mesh_create(&mesh, vertex_count, triangle_count,
                           BAKE_MESH_UVS | (has_some_normals ? BAKE_MESH_NORMALS : 0U), NULL));
    for (size_t i = 0; i < 3 * vertex_count; i++) {
        mesh.positions[i] =
            (float)random_below(seed, side) * (random_below(seed, 8) ? 0.3F : -0.3F);
        mesh.uvs[i * 2 / 3] = (float)i;
        if (has_some_normals) {
            mesh.normals[i] = (float)(random_below(seed, 3) == 0);
        }
    }
    for (size_t c = 0; c < 3 * triangle_count; c++) {
        mesh.indices[c] = random_below(seed, vertex_count);
    }
    return mesh;
}

TEST(soups_follow_the_plain_rule) {
    uint32_t seed = 5;
    size_t added = 0;
    for (size_t trial = 0; trial < 1500; trial++) {
        bake_mesh mesh =
            soup(&seed, 3 + random_below(&seed, 30), 1 + random_below(&seed, trial % 5 ? 30 : 600),
                 2 + trial % 4, trial % 3 == 0);
        added += check_normals(&mesh, (float)random_between(&seed, 0, 3.3), 1);
        bake_mesh_free(&mesh);
    }
    CHECK(added > 10000);
}

TEST(rough_and_regular_ground_follows_the_plain_rule_on_any_threads) {
    enum { SIDE = 190 };
    uint32_t seed = 6;
    bake_mesh mesh =
        soup(&seed, (size_t)SIDE * SIDE, (size_t)2 * (SIDE - 1) * (SIDE - 1), 2, false);
    for (uint32_t v = 0, *out = mesh.indices; v < SIDE * SIDE; v++) {
        const uint32_t x = v % SIDE;
        const uint32_t z = v / SIDE;
        const double height = x < SIDE / 2 ? random_between(&seed, 0, z * 0.02) : (x + z) % 2 * 0.3;
        vec3_store(mesh.positions + 3 * (size_t)v, (vec3){x, height, z});
        if (x + 1 < SIDE && z + 1 < SIDE) {
            memcpy(out, (uint32_t[]){v, v + SIDE, v + 1, v + 1, v + SIDE, v + SIDE + 1},
                   sizeof(uint32_t[6]));
            out += 6;
        }
    }
    CHECK(check_normals(&mesh, 1.4F, 1) > 1000);
    CHECK(check_normals(&mesh, 1.4F, 3) > 1000);
    CHECK(check_normals(&mesh, 3.2F, 2) == 0);
    bake_mesh_free(&mesh);
}

TEST(threads_weld_each_vertex_to_the_first_at_its_position) {
    enum { SIDE = 20, SPAN = 2 * SIDE };
    uint32_t seed = 7;
    bake_mesh mesh = soup(&seed, 100000, 1, SIDE, false);
    uint32_t *welded = bake_weld_on(&(bake_run){4}, &mesh, 0, NULL);
    uint32_t *firsts = allocate((size_t)SPAN * SPAN * SPAN, sizeof *firsts);
    for (uint32_t v = 0; v < mesh.vertex_count; v++) {
        long cell = 0;
        for (size_t axis = 0; axis < 3; axis++) {
            cell = cell * SPAN + SIDE + lroundf(mesh.positions[3 * (size_t)v + axis] / 0.3F);
        }
        firsts[cell] = firsts[cell] ? firsts[cell] : v + 1;
        CHECK(welded[v] == firsts[cell] - 1);
    }
    free(welded);
    free(firsts);
    bake_mesh_free(&mesh);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(soups_follow_the_plain_rule),
        cmocka_unit_test(rough_and_regular_ground_follows_the_plain_rule_on_any_threads),
        cmocka_unit_test(threads_weld_each_vertex_to_the_first_at_its_position),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
