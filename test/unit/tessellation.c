/* Adaptive tessellation: that it is closed, and how far OpenSubdiv's limit surface is from it. */
#include "cage/cage.h"
#include "test/peer/opensubdiv.h"
#include "test/unit/support/cages.h"

enum { DENSE_LEVEL = 5 };

static vec3 nearest_on_segment(vec3 p, vec3 a, vec3 b) {
    const vec3 along = vec3_sub(b, a);
    return vec3_madd(a, along,
                     bake_clamp(vec3_dot(vec3_sub(p, a), along) / vec3_dot(along, along), 0, 1));
}

static double distance_to_triangle(vec3 p, const vec3 t[3]) {
    const vec3 normal = vec3_unit(vec3_cross(vec3_sub(t[1], t[0]), vec3_sub(t[2], t[0])));
    bool is_over = vec3_has_direction(normal);
    double least = HUGE_VAL;
    for (size_t i = 0; i < 3; i++) {
        is_over = is_over && vec3_dot(vec3_cross(vec3_sub(t[(i + 1) % 3], t[i]), vec3_sub(p, t[i])),
                                      normal) >= 0;
        least = fmin(least, vec3_length(vec3_sub(p, nearest_on_segment(p, t[i], t[(i + 1) % 3]))));
    }
    return is_over ? fabs(vec3_dot(vec3_sub(p, t[0]), normal)) : least;
}

/* A quad is cut along the diagonal that `turn` picks. */
static double distance_to_face(vec3 p, const bake_surface *s, size_t face, size_t turn) {
    const size_t start = bake_surface_start(s, face);
    const size_t size = bake_surface_start(s, face + 1) - start;
    double least = HUGE_VAL;
    for (size_t i = 2; i < size; i++) {
        const vec3 triangle[3] = {surface_point(s, s->indices[start + turn]),
                                  surface_point(s, s->indices[start + (turn + i - 1) % size]),
                                  surface_point(s, s->indices[start + (turn + i) % size])};
        least = fmin(least, distance_to_triangle(p, triangle));
    }
    return least;
}

/* Searches outwards from the face that was nearest last time, and stops at one that is near enough.
 */
static double distance_to_surface(vec3 p, const bake_surface *s, size_t *hint, size_t turn,
                                  double enough) {
    double least = HUGE_VAL;
    const size_t start = *hint;
    for (size_t i = 0; i < s->face_count && least > enough; i++) {
        const size_t face =
            (i % 2 ? start + s->face_count - (i + 1) / 2 : start + i / 2) % s->face_count;
        const double distance = distance_to_face(p, s, face, turn);
        *hint = distance < least ? face : *hint;
        least = fmin(least, distance);
    }
    return least;
}

/* What a camera allows at a point, in the model's units; or infinity where it does not see it. */
static double allowance(const bake_tessellation_options *o, vec3 p, vec3 normal) {
    const bake_camera *c = &o->camera;
    if (c->height == 0) {
        return o->tolerance;
    }
    const vec3 ray = vec3_sub(p, vec3_load(c->position));
    const double depth = vec3_dot(ray, vec3_load(c->forward));
    const double pixel = 2 * depth * tan(c->field_of_view_radians / 2.0) / c->height;
    const double x = vec3_dot(ray, vec3_cross(vec3_load(c->forward), vec3_load(c->up))) / pixel;
    const double y = vec3_dot(ray, vec3_load(c->up)) / pixel;
    const bool is_seen = depth > 0 && fabs(x) < c->width / 2.0 && fabs(y) < c->height / 2.0 &&
                         vec3_dot(ray, normal) < 0;
    return is_seen ? o->tolerance * pixel * depth / vec3_length(ray) : HUGE_VAL;
}

/* Returns the largest distance as a part of what is allowed, where that is above a half. */
static double worst_share(const bake_surface *s, const bake_surface *dense,
                          const bake_tessellation_options *o, size_t turn) {
    double worst = 0.5;
    size_t hint = 0;
    for (size_t c = 0; c < dense->corner_count; c += 4) {
        const size_t v = dense->indices[c + c / 4 % 4];
        const bake_level face = {.corner_vertices = dense->indices};
        const double allowed = allowance(o, surface_point(dense, v),
                                         bake_face_cross(&face, dense->positions, 3, c / 4));
        if (isfinite(allowed)) {
            worst = fmax(worst, distance_to_surface(surface_point(dense, v), s, &hint, turn,
                                                    worst * allowed) /
                                    allowed);
        }
    }
    return worst;
}

static bake_surface tessellated(const bake_cage *cage, const bake_tessellation_options *options) {
    bake_surface s;
    bake_error err = {""};
    const bool ok = bake_cage_tessellate(&s, cage, bake_cage_frame(cage, 0), options, &err);
    check_that(ok, err.message, __FILE__, __LINE__);
    return s;
}

static bake_camera random_camera(uint32_t *seed, double distance) {
    bake_camera camera = {.field_of_view_radians = (float)random_between(seed, 0.4, 1.4),
                          .width = 160,
                          .height = 100};
    const vec3 back = random_direction(seed);
    const vec3 forward = vec3_unit(vec3_madd(vec3_scale(back, -1), random_direction(seed), 0.2));
    vec3_store(camera.position, vec3_scale(back, distance));
    vec3_store(camera.forward, forward);
    vec3_store(camera.up, vec3_perpendicular(forward));
    return camera;
}

TEST(a_closed_cage_gives_a_closed_mesh) {
    uint32_t seed = 70;
    for (int i = 0; i < 60; i++) {
        draft *d = i ? closed_draft(&seed, i % 15) : spindle_draft(200, false);
        add_creases(d, &seed, i % 3 * 0.3, 8);
        add_uvs(d, &seed);
        bake_cage *cage = cage_of(d);
        bake_tessellation_options o = bake_tessellation_defaults();
        o.tolerance = (float)exp2(random_between(&seed, -8, 0));
        o.max_level = i % 7 ? o.max_level : 2;
        if (i % 2) {
            /* From close by, so that levels far apart meet. */
            o.camera = random_camera(&seed, 1.2);
            o.tolerance = 0.5F;
            o.cull_off_screen = o.cull_back_faces = false;
        }
        bake_surface s = tessellated(cage, &o);
        CHECK(is_closed(&s));
        CHECK(s.vertex_count + s.face_count - s.corner_count / 2 == 2);
        bake_surface_free(&s);
        bake_cage_free(cage);
        free(d);
    }
}

TEST(the_tolerance_is_met_and_not_far_undercut) {
    uint32_t seed = 71;
    double worst = 0;
    for (int i = 0; i < 36; i++) {
        draft *d = closed_draft(&seed, i % 7);
        for (int gap = 0; gap < i % 4 / 2; gap++) {
            remove_face(d, (uint32_t)random_between(&seed, 0, d->source.face_count));
        }
        add_creases(d, &seed, i % 3 * 0.25, 4);
        bake_cage *cage = cage_of(d);
        bake_tessellation_options o = bake_tessellation_defaults();
        o.tolerance = i % 2 ? 0.5F : (float)exp2(random_between(&seed, -8, -3));
        o.camera = i % 2 ? random_camera(&seed, random_between(&seed, 2, 5)) : o.camera;
        bake_surface s = tessellated(cage, &o);
        bake_surface dense;
        CHECK(peer_subdivide(&dense, &d->source, DENSE_LEVEL, true) >= 0);
        worst = fmax(worst, worst_share(&s, &dense, &o, (size_t)i / 2 % 2));
        bake_surface_free(&dense);
        bake_surface_free(&s);
        bake_cage_free(cage);
        free(d);
    }
    print_message("The worst distance is %.2f of the tolerance.\n", worst);
    CHECK(worst > 0.6 && worst <= 1);
}

TEST(a_tip_or_a_rounded_crease_that_is_seen_is_not_culled) {
    uint32_t seed = 75;
    for (int i = 0; i < 60; i++) {
        draft *d = closed_draft(&seed, 0);
        d->creases[d->source.crease_count++] = (bake_crease){{0, 0}, BAKE_INFINITELY_SHARP};
        add_creases(d, &seed, 0.6, 4);
        bake_cage *cage = cage_of(d);
        bake_tessellation_options o = bake_tessellation_defaults();
        o.camera = random_camera(&seed, 4);
        bake_surface s = tessellated(cage, &o);
        bake_surface dense;
        CHECK(peer_subdivide(&dense, &d->source, DENSE_LEVEL + 1, true) >= 0);
        CHECK(worst_share(&s, &dense, &o, 0) <= 1);
        bake_surface_free(&dense);
        bake_surface_free(&s);
        bake_cage_free(cage);
        free(d);
    }
}

TEST(an_edge_that_rounds_off_between_sharp_corners_is_followed) {
    draft *d = cube_draft();
    for (uint32_t c = 0; c < 24; c++) {
        const uint32_t from = d->indices[c];
        const uint32_t to = d->indices[c / 4 * 4 + (c + 1) % 4];
        d->creases[d->source.crease_count++] =
            (bake_crease){{from, to}, from + to == 1 ? 1 : BAKE_INFINITELY_SHARP};
        d->creases[d->source.crease_count++] = (bake_crease){{from, from}, BAKE_INFINITELY_SHARP};
    }
    bake_cage *cage = cage_of(d);
    bake_tessellation_options o = bake_tessellation_defaults();
    o.tolerance = 0.01F;
    bake_surface s = tessellated(cage, &o);
    bake_surface dense;
    CHECK(peer_subdivide(&dense, &d->source, DENSE_LEVEL, true) >= 0 &&
          worst_share(&s, &dense, &o, 0) <= 1);
    bake_surface_free(&dense);
    bake_surface_free(&s);
    bake_cage_free(cage);
    free(d);
}

TEST(a_flat_cage_is_not_cut_and_a_camera_culls) {
    draft *d = cube_draft();
    bake_tessellation_options o = bake_tessellation_defaults();
    uint32_t counts[4];
    o.camera = (bake_camera){{0, 0, 5}, {0, 0, -1}, {0, 1, 0}, 0.2F, 1000, 1000};
    for (int i = 0; i < 4; i++) {
        d->source.crease_radians = i == 3 ? 1.0F : 0;
        o.cull_off_screen = i > 0 && i < 3;
        o.cull_back_faces = i == 2;
        bake_cage *cage = cage_of(d);
        bake_surface s = tessellated(cage, &o);
        counts[i] = s.face_count;
        bake_surface_free(&s);
        bake_cage_free(cage);
    }
    CHECK(counts[1] < counts[0] && counts[2] < 0.7 * counts[1] && counts[2] > 0 && counts[3] == 6);
    free(d);
}

/* Each corner is at a vertex of some level, and has what that vertex has there. */
TEST(uvs_normals_and_occlusion_are_those_of_the_limit_surface) {
    uint32_t seed = 72;
    for (int i = 0; i < 8; i++) {
        draft *d = closed_draft(&seed, 2);
        add_creases(d, &seed, i % 2 * 0.4, 0);
        add_uvs(d, &seed);
        d->source.uv_linear = (bake_uv_linear)(i / 2);
        bake_cage *cage = cage_of(d);
        cage->occlusion = calloc(cage->shape.vertex_count, sizeof *cage->occlusion);
        for (size_t v = 0; cage->occlusion && v < cage->shape.vertex_count; v++) {
            cage->occlusion[v] =
                (bake_occlusion_sample){0.5F + 0.1F * d->positions[v][0], {0, 0, 1}, 1};
        }
        bake_tessellation_options o = bake_tessellation_defaults();
        o.tolerance = 0.05F;
        o.max_level = 3;
        bake_surface s = tessellated(cage, &o);
        bake_surface dense;
        bake_error err;
        CHECK(bake_cage_exact_surface(&dense, cage, 0, 4, &o.run, &err));
        for (size_t f = 0; f < cage->shape.face_count; f++) {
            for (size_t c = s.face_starts[s.first_faces[f]];
                 c < s.face_starts[s.first_faces[f + 1]]; c++) {
                const vec3 p = surface_point(&s, s.indices[c]);
                size_t twin = 4 * (size_t)dense.first_faces[f];
                while (vec3_length(vec3_sub(p, surface_point(&dense, dense.indices[twin]))) >
                       1e-5) {
                    CHECK(++twin < 4 * (size_t)dense.first_faces[f + 1]);
                }
                CHECK_NEAR(s.uvs[2 * (size_t)s.uv_indices[c]],
                           dense.uvs[2 * (size_t)dense.uv_indices[twin]], 1e-5);
                CHECK_NEAR(s.occlusion[s.indices[c]].ao, 0.5 + 0.1 * p.x, 1e-5);
                /* A cage's own vertex may be a dart or a corner, whose normal depends on the level.
                 */
                CHECK(dense.indices[twin] < cage->shape.vertex_count ||
                      vec3_angle(vec3_load(s.normals + 3 * (size_t)s.normal_indices[c]),
                                 vec3_load(dense.normals + 3 * (size_t)bake_surface_normal_index(
                                                                   &dense, twin))) < 2e-3);
            }
        }
        bake_surface_free(&dense);
        bake_surface_free(&s);
        bake_cage_free(cage);
        free(d);
    }
}

static bake_image bumps(uint32_t size) {
    bake_image map;
    bake_error err;
    CHECK(bake_image_create(&map, size, size, 1, &err));
    for (size_t y = 0; y < size; y++) {
        for (size_t x = 0; x < size; x++) {
            *bake_texel(&map, x, y) =
                (float)(sin(20.0 * (double)x / size) * cos(13.0 * (double)y / size));
        }
    }
    return map;
}

TEST(displacement_stays_closed_across_seams) {
    uint32_t seed = 73;
    bake_image map = bumps(32);
    for (int i = 0; i < 10; i++) {
        draft *d = closed_draft(&seed, 3 + i);
        add_creases(d, &seed, i % 2 * 0.4, 3);
        add_uvs(d, &seed);
        bake_cage *cage = cage_of(d);
        bake_tessellation_options o = bake_tessellation_defaults();
        o.tolerance = 0.02F;
        o.displacement = (bake_displacement){&map, 0.05F, 0};
        bake_surface s = tessellated(cage, &o);
        CHECK(is_closed(&s) && s.uv_count > s.vertex_count);
        bake_surface_free(&s);
        bake_cage_free(cage);
        free(d);
    }
    bake_image_free(&map);
}

TEST(displacement_is_followed_to_the_tolerance) {
    bake_image map = bumps(24);
    /* One texel that no vertex of a coarse level lies near. */
    *bake_texel(&map, 7, 13) = 3;
    draft *d = new_draft();
    for (uint32_t i = 0; i < 4; i++) {
        d->uvs[i][0] = i == 1 || i == 2 ? 1.0F : 0;
        d->uvs[i][1] = i >= 2 ? 1.0F : 0;
        add_point(d, (vec3){d->uvs[i][0], d->uvs[i][1], 0});
    }
    add_face(d, 4, (const uint32_t[]){0, 1, 2, 3});
    d->source.uvs = d->uvs[0];
    bake_cage *cage = cage_of(d);
    bake_tessellation_options o = bake_tessellation_defaults();
    o.tolerance = 0.004F;
    o.displacement = (bake_displacement){&map, 0.04F, 0.5F};
    bake_surface s = tessellated(cage, &o);
    size_t hint = 0;
    for (size_t y = 0; y < map.height; y++) {
        for (size_t x = 0; x < map.width; x++) {
            const vec3 p = {((double)x + 0.5) / 24, 1 - ((double)y + 0.5) / 24,
                            0.04 * (*bake_texel(&map, x, y) - 0.5)};
            CHECK(distance_to_surface(p, &s, &hint, x % 2, o.tolerance) <= o.tolerance);
        }
    }
    CHECK(s.face_count < 20000);
    bake_surface_free(&s);
    bake_cage_free(cage);
    bake_image_free(&map);
    free(d);
}

TEST(any_polygons_tessellate_and_too_many_faces_are_refused) {
    uint32_t seed = 74;
    for (int i = 0; i < 40; i++) {
        draft *d = soup_draft(&seed);
        add_uvs(d, &seed);
        d->source.hole_count = i % 2;
        bake_cage *cage = cage_of(d);
        bake_tessellation_options o = bake_tessellation_defaults();
        o.tolerance = 0.05F;
        o.with_tangents = true;
        bake_surface s = tessellated(cage, &o);
        CHECK((s.first_faces[1] == 0) == (i % 2 == 1));
        for (size_t n = 0; n < s.normal_count; n++) {
            CHECK_NEAR(vec3_length(
                           vec3_cross(vec3_load(s.normals + 3 * n), vec3_load(s.tangents + 4 * n))),
                       1, 1e-4);
        }
        bake_surface_free(&s);
        bake_cage_free(cage);
        free(d);
    }
    draft *d = cube_draft();
    bake_cage *cage = cage_of(d);
    const bake_tessellation_options o = {
        .tolerance = 1e-6F, .max_level = 14, .max_face_count = 1000};
    bake_surface s;
    bake_error err;
    CHECK(!bake_cage_tessellate(&s, cage, cage->points, &o, &err) &&
          strstr(err.message, "more than 1000 faces"));
    bake_cage_free(cage);
    free(d);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_closed_cage_gives_a_closed_mesh),
        cmocka_unit_test(the_tolerance_is_met_and_not_far_undercut),
        cmocka_unit_test(a_tip_or_a_rounded_crease_that_is_seen_is_not_culled),
        cmocka_unit_test(an_edge_that_rounds_off_between_sharp_corners_is_followed),
        cmocka_unit_test(a_flat_cage_is_not_cut_and_a_camera_culls),
        cmocka_unit_test(uvs_normals_and_occlusion_are_those_of_the_limit_surface),
        cmocka_unit_test(displacement_stays_closed_across_seams),
        cmocka_unit_test(displacement_is_followed_to_the_tolerance),
        cmocka_unit_test(any_polygons_tessellate_and_too_many_faces_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
