/* Radiance and EXR files that are large enough to be decoded in bands, on several threads. */
#include "formats/codecs.h"
#include "formats/image/exr.h"
#include "test/unit/support/support.h"

#include <stdio.h>

enum { WIDTH = 520, HEIGHT = 403 };

static const uint32_t thread_counts[] = {1, 2, 7};

static int lend(void *user, const char *path, const void **bytes, size_t *size) {
    const bake_bytes *file = user;
    (void)path;
    *bytes = file->data;
    *size = file->size;
    return 0;
}

static void check_reads_as(bake_bytes *file, const bake_image *expected) {
    const bake_files files = {.read = lend, .user = file};
    for (size_t i = 0; i < BAKE_COUNT_OF(thread_counts); i++) {
        bake_table table;
        bake_error err;
        CHECK(bake_table_read(&table, "a", &files, thread_counts[i], &err));
        CHECK(table.values.width == WIDTH && table.values.height == HEIGHT);
        assert_memory_equal(table.values.texels, expected->texels,
                            sizeof(float[3]) * WIDTH * HEIGHT);
        bake_table_free(&table);
    }
}

static void check_is_damaged(bake_bytes *file, const char *words) {
    const bake_files files = {.read = lend, .user = file};
    for (size_t i = 0; i < BAKE_COUNT_OF(thread_counts); i++) {
        bake_table table;
        bake_error err;
        CHECK(!bake_table_read(&table, "a", &files, thread_counts[i], &err));
        CHECK(bake_error_cause(&err) == BAKE_ERROR_DAMAGED && strstr(err.message, words));
    }
}

static const uint8_t opening[4] = {2, 2, WIDTH >> 8, WIDTH & 255};

/* Appends a plane in random runs and stretches. Many of those hold the bytes that open a line. */
static void add_plane(bake_bytes *file, uint8_t plane[WIDTH], uint32_t *seed) {
    for (size_t done = 0; done < WIDTH;) {
        const size_t wanted = (size_t)random_between(seed, 1, 60);
        const size_t count = BAKE_MIN(wanted, WIDTH - done);
        const bool repeats = random_between(seed, 0, 1) < 0.3;
        for (size_t i = 0; i < count; i++) {
            plane[done + i] = repeats && i ? plane[done] : (uint8_t)random_between(seed, 0, 255);
        }
        if (!repeats && count % 8 == 0) {
            memcpy(plane + done, opening, sizeof opening);
        }
        bake_bytes_add_u8(file, (uint8_t)(count + (repeats ? 128 : 0)));
        bake_bytes_add(file, plane + done, repeats ? 1 : count);
        done += count;
    }
}

/* Makes a file in which every `flat_step`th line has no runs. Its exponents go down to those of
 * denormal floats. */
static bake_bytes make_hdr(bake_image *values, size_t starts[HEIGHT], size_t flat_step) {
    bake_bytes file = {0};
    bake_error err;
    uint32_t seed = 5;
    CHECK(bake_image_create(values, WIDTH, HEIGHT, 3, &err));
    bake_bytes_print(&file, "#?RADIANCE\n\n-Y %d +X %d\n", HEIGHT, WIDTH);
    for (size_t y = 0; y < HEIGHT; y++) {
        uint8_t planes[4][WIDTH];
        starts[y] = file.size;
        bake_bytes_add(&file, opening, sizeof opening);
        for (size_t c = 0; c < 4; c++) {
            add_plane(&file, planes[c], &seed);
        }
        if ((y + 1) % flat_step == 0) {
            bake_bytes_cut(&file, starts[y]);
            for (size_t i = 0; i < sizeof planes; i++) {
                /* A red of 1 or 2 might start a run. */
                planes[0][i / 4] |= 4;
                bake_bytes_add_u8(&file, planes[i % 4][i / 4]);
            }
        }
        for (size_t i = 0; i < 3 * (size_t)WIDTH; i++) {
            const int mantissa = planes[i % 3][i / 3];
            const int exponent = planes[3][i / 3];
            bake_texel(values, 0, y)[i] = exponent ? ldexpf((float)mantissa, exponent - 136) : 0;
        }
    }
    CHECK(bake_bytes_check(&file, &err));
    return file;
}

TEST(an_hdr_has_its_exact_values_on_any_threads) {
    const size_t flat_steps[] = {1, 3, HEIGHT + 1};
    for (size_t i = 0; i < BAKE_COUNT_OF(flat_steps); i++) {
        bake_image values;
        size_t starts[HEIGHT];
        bake_bytes file = make_hdr(&values, starts, flat_steps[i]);
        check_reads_as(&file, &values);
        /* What follows the last line is passed over, even if it looks like more lines. */
        const size_t size = file.size - starts[0];
        uint8_t *more = bake_bytes_extend(&file, size);
        CHECK(more != NULL);
        memcpy(more, file.data + starts[0], size);
        check_reads_as(&file, &values);
        bake_bytes_free(&file);
        bake_image_free(&values);
    }
}

TEST(the_first_damaged_line_of_an_hdr_is_named) {
    bake_image values;
    size_t starts[HEIGHT];
    bake_bytes file = make_hdr(&values, starts, HEIGHT + 1);
    for (int line = HEIGHT - 1; line > 0; line -= 67) {
        char words[64];
        (void)snprintf(words, sizeof words, "scan line %d of %d ", line + 1, HEIGHT);
        for (size_t extra = 0; extra < 200; extra += 100) {
            check_is_damaged(&(bake_bytes){file.data, starts[line] + extra}, words);
        }
        /* A stretch of no bytes. The damage to later lines stays. */
        file.data[starts[line] + sizeof opening] = 0;
        check_is_damaged(&file, words);
    }
    bake_bytes_free(&file);
    bake_image_free(&values);
}

TEST(an_exr_has_its_exact_values_on_any_threads_unless_it_is_damaged) {
    bake_image values;
    bake_error err;
    CHECK(bake_image_create(&values, WIDTH, HEIGHT, 3, &err));
    for (size_t i = 0; i < 3 * (size_t)WIDTH * HEIGHT; i++) {
        values.texels[i] = (float)(i % 2039) / 16;
    }
    for (uint32_t depth = 16; depth <= 32; depth *= 2) {
        bake_bytes file = {0};
        CHECK(bake_exr_encode(&file, &(bake_picture){&values, 3, depth}, &(bake_run){0}, &err));
        check_reads_as(&file, &values);
        /* The last chunk ends in a checksum. */
        file.data[file.size - 1] ^= 1;
        check_is_damaged(&file, "cannot read this EXR");
        bake_bytes_free(&file);
    }
    bake_image_free(&values);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_hdr_has_its_exact_values_on_any_threads),
        cmocka_unit_test(the_first_damaged_line_of_an_hdr_is_named),
        cmocka_unit_test(an_exr_has_its_exact_values_on_any_threads_unless_it_is_damaged),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
