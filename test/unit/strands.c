/* Growing strands, moving them, and their files. */
#include "formats/baked/strands.h"
#include "hair/motion.h"
#include "test/unit/support/support.h"

static vec3 point_at(const bake_strands *s, size_t strand, size_t point) {
    return vec3_load(s->points + 3 * (s->starts[strand] + point));
}

static double length_of(const bake_strands *s, size_t strand) {
    double length = 0;
    for (size_t i = 1; i < s->starts[strand + 1] - s->starts[strand]; i++) {
        length += vec3_length(vec3_sub(point_at(s, strand, i), point_at(s, strand, i - 1)));
    }
    return length;
}

static bake_strands grown_on_ball(const bake_groom_options *options, vec3 centre, double radius) {
    bake_mesh ball = new_mesh();
    add_sphere(&ball, centre, radius, 32);
    bake_strands strands;
    bake_error err;
    CHECK(bake_groom(&strands, &ball, &ball, options, &err));
    bake_mesh_free(&ball);
    return strands;
}

static bake_groom_options few(void) {
    bake_groom_options options = bake_groom_defaults();
    options.control_count = 100;
    options.strand_count = 400;
    return options;
}

TEST(hair_grows_from_the_scalp_to_its_length_and_hangs_outside_the_head) {
    uint32_t seed = 70;
    for (int i = 0; i < 5; i++) {
        const double radius = pow(10, 2 * i - 4);
        const vec3 centre = vec3_scale(random_direction(&seed), 5 * radius);
        bake_groom_options options = few();
        options.length = (float)(4 * radius);
        options.seed = (uint32_t)i;
        bake_strands s = grown_on_ball(&options, centre, radius);
        CHECK(s.strand_count == 400 && s.control_count == 100 && s.point_count == 400 * 31);
        for (size_t hair = 0; hair < s.strand_count; hair++) {
            CHECK_NEAR(vec3_length(vec3_sub(point_at(&s, hair, 0), centre)) / radius, 1, 0.011);
            for (size_t k = 0; k < 31; k++) {
                CHECK(vec3_length(vec3_sub(point_at(&s, hair, k), centre)) > 0.985 * radius);
            }
            CHECK(point_at(&s, hair, 30).y < centre.y - radius);
            CHECK_NEAR(length_of(&s, hair) / options.length, 0.925, hair < 100 ? 0.09 : 0.2);
        }
        bake_strands_free(&s);
    }
}

TEST(roots_go_by_area_and_curls_turn_as_often_as_asked) {
    bake_mesh scalp = new_mesh();
    add_quad(&scalp, (vec3){-9, 0, 0}, (vec3){1, 0, 0}, (vec3){0, 0, -1});
    add_quad(&scalp, (vec3){9, 0, 0}, (vec3){3, 0, 0}, (vec3){0, 0, -1});
    bake_groom_options options = bake_groom_defaults();
    options.droop = 0;
    options.curl = 3;
    bake_strands s;
    bake_error err;
    CHECK(bake_groom(&s, &scalp, &scalp, &options, &err));
    double left = 0;
    for (size_t hair = 0; hair < s.strand_count; hair++) {
        left += point_at(&s, hair, 0).x < 0;
        double turned_by = 0;
        for (size_t k = 2; hair < s.control_count && k < 31; k++) {
            const vec3 a = vec3_sub(point_at(&s, hair, k - 1), point_at(&s, hair, 0));
            const vec3 b = vec3_sub(point_at(&s, hair, k), point_at(&s, hair, 0));
            turned_by += atan2(a.x * b.z - a.z * b.x, a.x * b.x + a.z * b.z);
        }
        CHECK(hair >= s.control_count || fabs(fabs(turned_by) / (2 * BAKE_PI) - 2.9) < 0.01);
    }
    CHECK_NEAR(left / s.strand_count, 0.25, 0.02);
    bake_strands_free(&s);
    bake_mesh_free(&scalp);
}

TEST(bezier_segments_pass_through_the_control_points_without_a_kink) {
    uint32_t seed = 71;
    bake_control control;
    for (size_t i = 0; i < BAKE_CONTROL_POINTS; i++) {
        control.points[i] = random_direction(&seed);
    }
    for (size_t i = 0; i < BAKE_CONTROL_POINTS; i++) {
        vec3 near[3];
        for (int k = 0; k < 3; k++) {
            double weights[BAKE_CONTROL_POINTS];
            bake_control_weights(weights, bake_control_place(i) + 1e-6 * (k - 1));
            near[k] = bake_control_at(&control, weights);
        }
        CHECK(vec3_length(vec3_sub(near[1], control.points[i])) < 1e-12);
        CHECK(vec3_length(vec3_madd(vec3_add(near[0], near[2]), near[1], -2)) < 1e-8);
    }
}

TEST(in_a_gale_hair_keeps_its_length_and_stays_out_of_the_head) {
    const bake_groom_options options = few();
    bake_strands s = grown_on_ball(&options, (vec3){0, 0, 0}, 1);
    bake_motion m;
    bake_error err;
    CHECK(bake_motion_create(&m, &s, NULL, &err));
    float *points = calloc(s.point_count, sizeof(float[3]));
    double furthest = 0;
    for (int64_t step = 50; step < 700; step += 50) {
        bake_motion_run(&m, step, 4, &(bake_run){0});
        bake_motion_pose(points, &m, &(bake_run){0});
        for (size_t i = 0; i < 6 * (size_t)m.control_count; i++) {
            const vec3 *now = m.now[i / 6].points + i % 6;
            const vec3 *rest = m.rest[i / 6].points + i % 6;
            CHECK_NEAR(vec3_length(vec3_sub(now[1], now[0])),
                       vec3_length(vec3_sub(rest[1], rest[0])), 1e-9);
            CHECK(i % 6 || vec3_length(vec3_sub(now[0], rest[0])) == 0);
            CHECK(vec3_length(now[1]) > 0.97);
            furthest = fmax(furthest, vec3_length(vec3_sub(now[1], rest[1])));
        }
        for (size_t i = 0; i < s.point_count; i++) {
            CHECK(vec3_length(vec3_load(points + 3 * i)) > 0.98);
        }
    }
    CHECK(furthest > 1);

    /* The step is fixed, so it does not matter how often the hair was looked at. */
    const vec3 tip = m.now[7].points[6];
    bake_motion_reset(&m, 0);
    bake_motion_run(&m, 650, 4, &(bake_run){.thread_count = 1});
    CHECK(vec3_length(vec3_sub(tip, m.now[7].points[6])) == 0);
    bake_motion_run(&m, 2000, 0, &(bake_run){0});
    CHECK(vec3_length(vec3_sub(m.rest[7].points[6], m.now[7].points[6])) < 1e-3);
    free(points);
    bake_motion_free(&m);
    bake_strands_free(&s);
}

TEST(a_file_reads_back_and_is_refused_when_cut_short_or_damaged) {
    float points[18] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17};
    float thicknesses[6] = {1, 2, 3, 4, 5, 6};
    const bake_strands s = {3, 6, 0, (uint32_t[]){0, 2, 3, 6}, points, 1, thicknesses};
    bake_label label = bake_label_of(BAKE_KIND_GROOM);
    bake_bytes file = {0};
    bake_strands back;
    bake_error err;
    CHECK(bake_strands_encode(&file, &s, &label, &err) &&
          bake_strands_decode(&back, &label, &file, &err));
    assert_memory_equal(back.starts, s.starts, sizeof(uint32_t[4]));
    assert_memory_equal(back.points, points, sizeof points);
    assert_memory_equal(back.thicknesses, thicknesses, sizeof thicknesses);
    bake_strands_free(&back);
    for (size_t size = 0; size < file.size; size++) {
        CHECK(!bake_strands_decode(&back, &label, &(bake_bytes){file.data, size}, &err));
    }
    for (size_t i = 0; i < 12; i++) {
        file.data[i] ^= 0x41;
        CHECK(!bake_strands_decode(&back, &label, &file, &err));
        file.data[i] ^= 0x41;
    }
    memcpy(file.data + 134 + 24, &(float){NAN}, sizeof(float));
    CHECK(!bake_strands_decode(&back, &label, &file, &err) && strstr(err.message, "point 2"));
    bake_bytes_free(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hair_grows_from_the_scalp_to_its_length_and_hangs_outside_the_head),
        cmocka_unit_test(roots_go_by_area_and_curls_turn_as_often_as_asked),
        cmocka_unit_test(bezier_segments_pass_through_the_control_points_without_a_kink),
        cmocka_unit_test(in_a_gale_hair_keeps_its_length_and_stays_out_of_the_head),
        cmocka_unit_test(a_file_reads_back_and_is_refused_when_cut_short_or_damaged),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
