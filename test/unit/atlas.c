/* Rasterising UVs and padding charts, against brute force. */
#include "core/padding.h"
#include "test/unit/support/support.h"

enum { WIDTH = 23, HEIGHT = 41 };

static bake_atlas atlas_of(const bake_mesh *mesh) {
    bake_atlas atlas;
    bake_error err;
    CHECK(bake_atlas_create(&atlas, mesh, WIDTH, HEIGHT, &(bake_run){0}, &err));
    return atlas;
}

/* Separating axes: the texel's two and the triangle's three. */
static bool overlaps(const vec3 corners[3], double x, double y) {
    for (size_t i = 0; i < 5; i++) {
        const vec3 edge =
            i < 3 ? vec3_sub(corners[(i + 1) % 3], corners[i]) : (vec3){i == 3, i == 4, 0};
        const vec3 axis = {-edge.y, edge.x, 0};
        const double radius = (fabs(axis.x) + fabs(axis.y)) / 2;
        int sides = 0;
        for (size_t k = 0; k < 3; k++) {
            const double along = vec3_dot(axis, vec3_sub(corners[k], (vec3){x + 0.5, y + 0.5, 0}));
            sides += (along >= radius) - (along <= -radius);
        }
        if (abs(sides) == 3) {
            return false;
        }
    }
    return true;
}

TEST(a_triangle_owns_just_the_texels_it_overlaps_wrapped) {
    uint32_t seed = 5;
    bake_mesh mesh = new_mesh();
    add_triangle(&mesh, (vec3){0, 0, 0}, (vec3){1, 0, 0}, (vec3){0, 1, 0});
    for (int trial = 0; trial < 200; trial++) {
        const vec3 middle = vec3_scale(random_direction(&seed), 2);
        const double size = pow(10, random_between(&seed, -3, -0.31));
        vec3 corners[3];
        for (size_t k = 0; k < 3; k++) {
            mesh.uvs[2 * k] = (float)(middle.x + random_between(&seed, -size, size));
            mesh.uvs[2 * k + 1] = (float)(middle.y + random_between(&seed, -size, size));
            corners[k] =
                (vec3){mesh.uvs[2 * k] * (double)WIDTH, (1.0 - mesh.uvs[2 * k + 1]) * HEIGHT, 0};
        }
        bake_atlas atlas = atlas_of(&mesh);
        bool expected[HEIGHT][WIDTH] = {{false}};
        for (int y = -2 * HEIGHT; y < 4 * HEIGHT; y++) {
            for (int x = -3 * WIDTH; x < 3 * WIDTH; x++) {
                expected[(y + 2 * HEIGHT) % HEIGHT][(x + 3 * WIDTH) % WIDTH] |=
                    overlaps(corners, x, y);
            }
        }
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            CHECK((atlas.owners[i] != 0) == expected[i / WIDTH][i % WIDTH]);
        }
        bake_atlas_free(&atlas);
    }
    bake_mesh_free(&mesh);
}

TEST(clean_uvs_have_no_faults) {
    for (uint32_t segments = 4; segments < 100; segments += 7) {
        bake_mesh mesh = new_mesh();
        add_tube(&mesh, 1, 1, segments);
        bake_atlas atlas = atlas_of(&mesh);
        CHECK(atlas.covered_count == (size_t)WIDTH * HEIGHT);
        CHECK(atlas.overlapping_count + atlas.collapsed_count + atlas.out_of_range_count == 0);
        bake_atlas_free(&atlas);
        bake_mesh_free(&mesh);
    }
}

TEST(faulty_uvs_are_counted_and_give_way) {
    bake_mesh mesh = new_mesh();
    add_floor(&mesh, 1);
    move_uvs(&mesh, 0, 1, 0, 1, 1);
    add_floor(&mesh, 1);
    add_floor(&mesh, 1);
    add_floor(&mesh, 1);
    move_uvs(&mesh, 15, 0.2, 0.5, 0.5, 0);
    bake_atlas atlas = atlas_of(&mesh);
    CHECK(atlas.out_of_range_count == 4 && atlas.overlapping_count == 8 &&
          atlas.collapsed_count == 4);
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        CHECK(bake_owner_triangle(atlas.owners[i]) / 4 == 1);
    }
    bake_atlas_free(&atlas);
    bake_mesh_free(&mesh);
}

static double squared_distance(int a, int b) {
    const int dx = a % WIDTH - b % WIDTH;
    const int dy = a / WIDTH - b / WIDTH;
    return dx * dx + dy * dy;
}

/* Each covered texel holds its own index, so padding shows where it came from. */
static void check_padding(const bool *covered, const float *values, uint32_t padding) {
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        double nearest = HUGE_VAL;
        for (int j = 0; j < WIDTH * HEIGHT; j++) {
            nearest = covered[j] ? fmin(nearest, squared_distance(i, j)) : nearest;
        }
        const int from = (int)values[i];
        if (from < 0) {
            CHECK(nearest > (double)padding * padding);
        } else {
            CHECK(covered[from] && squared_distance(i, from) == nearest &&
                  nearest <= 2.0 * padding * padding);
        }
    }
}

TEST(padding_copies_the_nearest_texel) {
    uint32_t seed = 6;
    for (int trial = 0; trial < 24; trial++) {
        uint32_t owners[WIDTH * HEIGHT];
        bool covered[WIDTH * HEIGHT];
        float values[WIDTH * HEIGHT];
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            owners[i] = covered[i] = random_between(&seed, 0, 1) < pow(trial / 24.0, 3);
            values[i] = covered[i] ? (float)i : 0;
        }
        const uint32_t padding = trial % 4 == 3 ? BAKE_PADDING_ALL : trial % 4;
        const bake_padded_image image = {&(bake_image){WIDTH, HEIGHT, 1, values}, &(float){-1}};
        bake_error err;
        CHECK(bake_pad(&image, 1, &(bake_atlas){WIDTH, HEIGHT, owners}, padding, &(bake_run){0},
                       &err));
        check_padding(covered, values, padding);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_triangle_owns_just_the_texels_it_overlaps_wrapped),
        cmocka_unit_test(clean_uvs_have_no_faults),
        cmocka_unit_test(faulty_uvs_are_counted_and_give_way),
        cmocka_unit_test(padding_copies_the_nearest_texel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
