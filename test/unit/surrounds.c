/* Surround maps and normal maps. */
#include "test/unit/support/support.h"

static bake_image random_heights(uint32_t *seed, uint32_t width, uint32_t height) {
    bake_image image;
    CHECK(bake_image_create(&image, width, height, 1, &(bake_error){{0}}));
    for (size_t i = 0; i < (size_t)width * height; i++) {
        image.texels[i] = (float)random_between(seed, 0, 1);
    }
    return image;
}

static void free_all(bake_image *images, size_t count) {
    for (size_t i = 0; i < count; i++) {
        bake_image_free(&images[i]);
    }
}

static size_t wrapped(int i, int size, bake_edge wrap) {
    const int within[] = {(i + size) % size, i, i < 0 ? 1 : (i < size ? i : size - 2)};
    return (size_t)bake_clamp(within[wrap], 0, size - 1);
}

/* The mean over a texel of a smaller level, by the overlap of rectangles. */
static double mean_over(const bake_image *from, const bake_image *level, size_t x, size_t y) {
    const double size[2] = {(double)from->width / level->width,
                            (double)from->height / level->height};
    double sum = 0;
    for (size_t row = 0; row < from->height; row++) {
        for (size_t column = 0; column < from->width; column++) {
            const double in[2] = {(double)column - (double)x * size[0],
                                  (double)row - (double)y * size[1]};
            sum += fmax(fmin(in[0] + 1, size[0]) - fmax(in[0], 0), 0) *
                   fmax(fmin(in[1] + 1, size[1]) - fmax(in[1], 0), 0) *
                   *bake_texel(from, column, row);
        }
    }
    return sum / size[0] / size[1];
}

TEST(each_level_holds_its_own_neighbours_at_any_size_and_edge) {
    const int steps[4][2] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};
    uint32_t seed = 100;
    for (uint32_t trial = 0; trial < 189; trial++) {
        bake_image heights = random_heights(&seed, 1 + trial / 3 % 9, 1 + trial / 27);
        bake_surround_options o = bake_surround_defaults();
        o.wrap = trial % 3;
        o.level_count = heights.width * heights.height > 1 ? 2 : 1;
        bake_image levels[2];
        CHECK(bake_surround(levels, NULL, &heights, &o, &(bake_error){{0}}));
        for (const bake_image *l = levels; l < levels + o.level_count; l++) {
            for (size_t i = 0; i < 4 * (size_t)l->width * l->height; i++) {
                const size_t x =
                    wrapped((int)(i / 4 % l->width) + steps[i % 4][0], (int)l->width, o.wrap);
                const size_t y =
                    wrapped((int)(i / 4 / l->width) + steps[i % 4][1], (int)l->height, o.wrap);
                CHECK_NEAR(l->texels[i], mean_over(&heights, l, x, y), l == levels ? 0 : 1e-7);
            }
        }
        free_all(levels, o.level_count);
        bake_image_free(&heights);
    }
}

static bake_image cut(const bake_image *whole, size_t left, size_t top, uint32_t side) {
    bake_image tile;
    CHECK(bake_image_create(&tile, side, side, 1, &(bake_error){{0}}));
    for (size_t y = 0; y < side; y++) {
        memcpy(bake_texel(&tile, 0, y), bake_texel(whole, left, top + y), side * sizeof(float));
    }
    return tile;
}

TEST(a_tile_has_the_normals_of_the_whole) {
    uint32_t seed = 101;
    for (uint32_t overlap = 0; overlap < 2; overlap++) {
        bake_image whole = random_heights(&seed, 24 + overlap, 24 + overlap);
        bake_image tiles[5] = {cut(&whole, 0, 8, 8 + overlap), cut(&whole, 16, 8, 8 + overlap),
                               cut(&whole, 8, 0, 8 + overlap), cut(&whole, 8, 16, 8 + overlap),
                               cut(&whole, 8, 8, 8 + overlap)};
        bake_surround_options o = bake_surround_defaults();
        o.level_count = overlap ? 1 : 4;
        bake_image expected[4];
        bake_image got[4];
        bake_error err;
        CHECK(bake_surround(NULL, expected, &whole, &o, &err));
        o.overlap = overlap;
        for (size_t side = 0; side < 4; side++) {
            o.tiles[side] = &tiles[side];
        }
        CHECK(bake_surround(NULL, got, &tiles[4], &o, &err));
        for (size_t l = 0; l < o.level_count; l++) {
            for (size_t y = 0; y < got[l].height; y++) {
                assert_memory_equal(bake_texel(&got[l], 0, y),
                                    bake_texel(&expected[l], 8 >> l, (8 >> l) + y),
                                    got[l].width * sizeof(float[3]));
            }
        }
        free_all(expected, o.level_count);
        free_all(got, o.level_count);
        o.tiles[2] = &whole;
        CHECK(!bake_surround(NULL, got, &tiles[4], &o, &err) && strstr(err.message, "tile above"));
        free_all(tiles, 5);
        bake_image_free(&whole);
    }
}

/* Height and growth are planes, so their product's slope is known at every level. */
TEST(grown_normals_follow_the_product_rule) {
    uint32_t seed = 102;
    bake_image maps[2] = {random_heights(&seed, 32, 32), random_heights(&seed, 16, 8)};
    for (size_t y = 0; y < 32; y++) {
        for (size_t x = 0; x < 32; x++) {
            *bake_texel(&maps[0], x, y) = 0.02F * ((float)x + 0.5F) + 0.01F * ((float)y + 0.5F);
            *bake_texel(&maps[1], x / 2, y / 4) = 0.03F * (float)(y - y % 4 + 2);
        }
    }
    for (int flip = 0; flip < 2; flip++) {
        const bake_surround_options o = {BAKE_EDGE_CLAMP, .level_count = 3,   .growth = &maps[1],
                                         .time = 0.5F,    .height_scale = 40, .flip_green = flip};
        bake_image normals[3];
        CHECK(bake_surround(NULL, normals, maps, &o, &(bake_error){{0}}));
        for (size_t l = 0; l < 3; l++) {
            const double at = 12 + 0.5 * (1 << l);
            const double growth = 0.015 * at;
            const double down = 40 * (0.01 * growth + 0.03 * at * 0.015);
            CHECK(vec3_angle(vec3_load(bake_texel(&normals[l], 12 >> l, 12 >> l)),
                             vec3_unit((vec3){-40 * 0.02 * growth, flip ? -down : down, 1})) <
                  1e-5);
        }
        free_all(normals, 3);
    }
    free_all(maps, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_level_holds_its_own_neighbours_at_any_size_and_edge),
        cmocka_unit_test(a_tile_has_the_normals_of_the_whole),
        cmocka_unit_test(grown_normals_follow_the_product_rule),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
