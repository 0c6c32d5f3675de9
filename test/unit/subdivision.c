/* Uniform subdivision, against OpenSubdiv and closed forms. */
#include "cage/cage.h"
#include "test/peer/opensubdiv.h"
#include "test/unit/support/cages.h"

/* A fifth of the 1e-5 of its size that a cage 2 across is allowed. */
#define TOLERANCE 4e-6

static void check_uvs(const bake_surface *ours, const bake_surface *theirs) {
    for (size_t i = 0; ours->uvs && i < 2 * (size_t)ours->corner_count; i++) {
        CHECK_NEAR(ours->uvs[2 * (size_t)ours->uv_indices[i / 2] + i % 2],
                   theirs->uvs[2 * (size_t)theirs->uv_indices[i / 2] + i % 2], TOLERANCE);
    }
}

/* Vertex for vertex, and corner for corner. */
static void check_against_peer(const draft *d, uint32_t level, bool limit) {
    bake_cage *cage = cage_of(d);
    bake_surface ours = subdivided(cage, level, limit);
    bake_surface theirs;
    CHECK(peer_subdivide(&theirs, &d->source, level, limit) >= 0);
    CHECK(ours.vertex_count == theirs.vertex_count && ours.corner_count == theirs.corner_count);
    CHECK(memcmp(ours.indices, theirs.indices, ours.corner_count * sizeof(uint32_t)) == 0);
    for (size_t c = 0; c < ours.corner_count; c++) {
        CHECK_NEAR(vec3_length(vec3_sub(surface_point(&ours, ours.indices[c]),
                                        surface_point(&theirs, ours.indices[c]))),
                   0, TOLERANCE);
    }
    for (size_t i = 0; i < ours.normal_count; i++) {
        CHECK_NEAR(vec3_length(vec3_load(ours.normals + 3 * i)), 1, 1e-6);
        CHECK_NEAR(vec3_length(vec3_load(ours.tangents + 4 * i)), 1, 1e-6);
        CHECK_NEAR(vec3_dot(vec3_load(ours.tangents + 4 * i), vec3_load(ours.normals + 3 * i)), 0,
                   1e-4);
    }
    check_uvs(&ours, &theirs);
    bake_surface_free(&ours);
    bake_surface_free(&theirs);
    bake_cage_free(cage);
}

static void check_every_way(draft *d) {
    for (uint32_t i = 0; i < 6; i++) {
        d->source.border = (bake_border)(i % 2);
        check_against_peer(d, 1 + i % 3, i >= 3);
    }
    free(d);
}

TEST(random_cages_match_opensubdiv) {
    uint32_t seed = 60;
    for (int i = 0; i < 100; i++) {
        draft *d = closed_draft(&seed, i % 12);
        for (int gap = 0; gap < i % 5; gap++) {
            remove_face(d, (uint32_t)random_between(&seed, 0, d->source.face_count));
        }
        add_creases(d, &seed, i % 3 * 0.3, 4);
        check_every_way(d);
    }
}

/* We pin such a vertex. OpenSubdiv means to, but misses some, by the order of their faces. */
static bool has_chart_that_touches_itself(const draft *d) {
    bake_cage *cage = cage_of(d);
    uint8_t fans[MAX_CAGE_ITEMS] = {0};
    bool touches = false;
    for (size_t c = 0; c < cage->chart.corner_count; c++) {
        touches |= cage->chart.radial[c] == c && ++fans[cage->chart.corner_vertices[c]] > 1;
    }
    bake_cage_free(cage);
    return touches;
}

TEST(uvs_match_opensubdiv_under_each_rule) {
    uint32_t seed = 61;
    int counts[4] = {0};
    for (int i = 0; i < 200; i++) {
        draft *d = closed_draft(&seed, i % 11);
        for (int gap = 0; gap < i % 5; gap++) {
            remove_face(d, (uint32_t)random_between(&seed, 0, d->source.face_count));
        }
        add_creases(d, &seed, i % 3 * 0.3, 4);
        d->source.uv_linear = (bake_uv_linear)(i % 4);
        add_uvs(d, &seed);
        if ((i % 4 == 1 || i % 4 == 2) && has_chart_that_touches_itself(d)) {
            d->source.uv_linear = BAKE_UV_LINEAR_BORDERS;
        }
        counts[d->source.uv_linear]++;
        check_every_way(d);
    }
    CHECK(counts[BAKE_UV_LINEAR_CORNERS] >= 10 && counts[BAKE_UV_LINEAR_NONE] >= 10);
}

TEST(non_manifold_and_degenerate_cages_match_opensubdiv) {
    uint32_t seed = 62;
    for (int i = 0; i < 200; i++) {
        draft *d = i % 2 ? soup_draft(&seed) : closed_draft(&seed, 4);
        /* A wall inside, on a ring of edges: three sheets along a line. Or a face that is turned.
         */
        if (i % 2 == 0) {
            const uint32_t *c = d->indices;
            add_face(d, 4,
                     i % 4 ? (const uint32_t[]){0, 2, 3, 1}
                           : (const uint32_t[]){c[2], c[1], c[0], 7});
            add_creases(d, &seed, i % 3 * 0.2, 3);
        }
        check_every_way(d);
    }
}

TEST(a_lone_triangle_and_great_valences_match_opensubdiv) {
    draft *d = spindle_draft(3, true);
    remove_face(d, 0);
    remove_face(d, 0);
    check_every_way(d);
    check_every_way(spindle_draft(400, false));
    /* With a face of 300 sides. */
    d = spindle_draft(300, true);
    uint32_t rim[300];
    for (uint32_t i = 0; i < 300; i++) {
        rim[i] = 299 - i;
    }
    add_face(d, 300, rim);
    check_every_way(d);
}

/* OpenSubdiv gives one side of a crease, and at a corner or a vertex of two faces, just a face. */
TEST(normals_match_opensubdiv) {
    uint32_t seed = 63;
    for (int i = 0; i < 40; i++) {
        draft *d = closed_draft(&seed, i % 9);
        for (int gap = 0; gap < i % 3; gap++) {
            remove_face(d, (uint32_t)random_between(&seed, 0, d->source.face_count));
        }
        bake_cage *cage = cage_of(d);
        bake_surface ours = subdivided(cage, 2, true);
        bake_surface theirs;
        CHECK(peer_subdivide(&theirs, &d->source, 2, true) >= 0);
        for (uint32_t v = 0; v < ours.vertex_count; v++) {
            const bake_level *l = &cage->shape;
            const uint32_t c = v < l->vertex_count ? l->vertex_corners[v] : 0;
            const bool is_odd =
                v < l->vertex_count &&
                (c == BAKE_NO_INDEX || l->vertex_sharpness[v] > 0 || l->ring[l->ring[c]] == c);
            CHECK_NEAR(is_odd ? 0
                              : vec3_angle(vec3_load(ours.normals + 3 * (size_t)v),
                                           vec3_load(theirs.normals + 3 * (size_t)v)),
                       0, 2e-3);
        }
        bake_surface_free(&ours);
        bake_surface_free(&theirs);
        bake_cage_free(cage);
        free(d);
    }
}

TEST(a_cube_has_its_closed_forms) {
    draft *d = cube_draft();
    bake_cage *cage = cage_of(d);
    bake_surface s = subdivided(cage, 1, false);
    CHECK_NEAR(surface_point(&s, 7).x, 5.0 / 9, 1e-6);
    bake_surface_free(&s);
    for (uint32_t level = 0; level < 4; level++) {
        s = subdivided(cage, level, true);
        CHECK_NEAR(surface_point(&s, 7).y, 0.5, 1e-6);
        CHECK_NEAR(s.normals[3 * 7 + 2], sqrt(1.0 / 3), 1e-6);
        CHECK(is_closed(&s));
        bake_surface_free(&s);
    }
    bake_cage_free(cage);

    d->source.crease_radians = 1;
    cage = cage_of(d);
    s = subdivided(cage, 2, true);
    for (size_t c = 0; c < s.corner_count; c++) {
        const vec3 normal = vec3_load(s.normals + 3 * (size_t)s.normal_indices[c]);
        CHECK_NEAR(vec3_dot(normal, surface_point(&s, s.indices[c])), 1, 1e-6);
        CHECK_NEAR(fabs(normal.x) + fabs(normal.y) + fabs(normal.z), 1, 1e-6);
    }
    bake_surface_free(&s);
    bake_cage_free(cage);
    free(d);
}

TEST(exact_limits_are_where_subdivision_ends_up) {
    uint32_t seed = 64;
    for (int i = 0; i < 12; i++) {
        draft *d = closed_draft(&seed, i % 3);
        add_creases(d, &seed, 0.5, 4);
        bake_cage *cage = cage_of(d);
        bake_surface exact;
        bake_surface deep;
        bake_error err;
        CHECK(bake_cage_exact_surface(&exact, cage, 0, 0, &(bake_run){0}, &err));
        CHECK(peer_subdivide(&deep, &d->source, 6, true) >= 0);
        for (size_t v = 0; v < exact.vertex_count; v++) {
            /* At level 6, OpenSubdiv's own darts are still this far off. */
            CHECK_NEAR(vec3_length(vec3_sub(surface_point(&exact, v), surface_point(&deep, v))), 0,
                       2e-3);
        }
        bake_surface_free(&deep);
        CHECK(bake_cage_exact_surface(&deep, cage, 0, 3, &(bake_run){0}, &err));
        for (size_t v = 0; v < exact.vertex_count; v++) {
            CHECK_NEAR(vec3_length(vec3_sub(surface_point(&exact, v), surface_point(&deep, v))), 0,
                       TOLERANCE);
        }
        bake_surface_free(&exact);
        bake_surface_free(&deep);
        bake_cage_free(cage);
        free(d);
    }
}

TEST(a_hole_shapes_the_surface_and_is_left_out) {
    draft *d = cube_draft();
    bake_cage *whole_cage = cage_of(d);
    d->holes[d->source.hole_count++] = 1;
    bake_cage *cage = cage_of(d);
    bake_surface whole = subdivided(whole_cage, 2, true);
    bake_surface s = subdivided(cage, 2, true);
    CHECK(s.face_count == 80 && s.vertex_count == whole.vertex_count - 9 && s.first_faces[2] == 16);
    for (size_t c = 0; c < s.corner_count; c++) {
        const size_t twin = whole.indices[c < 64 ? c : c + 64];
        CHECK(vec3_length(vec3_sub(surface_point(&s, s.indices[c]), surface_point(&whole, twin))) ==
              0);
        CHECK(s.normals[3 * (size_t)s.indices[c]] == whole.normals[3 * twin]);
    }
    bake_surface_free(&whole);
    bake_surface_free(&s);
    bake_cage_free(whole_cage);
    bake_cage_free(cage);
    free(d);
}

TEST(a_faulty_source_is_refused) {
    for (int fault = 0; fault < 6; fault++) {
        draft *d = cube_draft();
        d->indices[5] += fault == 0 ? 8 : 0;
        d->face_sizes[5] = fault == 1 ? 2 : 4;
        d->positions[3][1] = fault == 2 ? NAN : 1;
        d->creases[d->source.crease_count++] =
            (bake_crease){{0, fault == 3 ? 7 : 1}, fault == 4 ? NAN : 1};
        d->holes[d->source.hole_count++] = fault == 5 ? 6 : 5;
        bake_cage *cage = NULL;
        bake_error err;
        CHECK(!bake_cage_create(&cage, &d->source, &err) && !cage);
        free(d);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_cages_match_opensubdiv),
        cmocka_unit_test(uvs_match_opensubdiv_under_each_rule),
        cmocka_unit_test(non_manifold_and_degenerate_cages_match_opensubdiv),
        cmocka_unit_test(a_lone_triangle_and_great_valences_match_opensubdiv),
        cmocka_unit_test(normals_match_opensubdiv),
        cmocka_unit_test(a_cube_has_its_closed_forms),
        cmocka_unit_test(exact_limits_are_where_subdivision_ends_up),
        cmocka_unit_test(a_hole_shapes_the_surface_and_is_left_out),
        cmocka_unit_test(a_faulty_source_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
