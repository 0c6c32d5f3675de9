/* Our deflate, read back by zlib. */
#include "formats/io/deflate.h"
#include "test/unit/support/support.h"

#include <zlib.h>

/* Literals of an even or a very uneven spread, with copies of every length and distance. */
static uint8_t *random_data(uint32_t *seed, size_t size, double copying) {
    uint8_t *data = calloc(size + 1, 1);
    const double rate = exp(random_between(seed, -3, 6));
    for (size_t at = 0; at < size;) {
        const size_t distance = (size_t)exp2(random_between(seed, 0, 17));
        const size_t end = at + (size_t)exp2(random_between(seed, 0, 9));
        const bool copies = distance <= at && random_between(seed, 0, 1) < copying;
        for (; at < BAKE_MIN(end, size); at++) {
            data[at] = copies ? data[at - distance]
                              : (uint8_t)(int)(-rate * log(random_between(seed, 1e-9, 1)));
        }
    }
    return data;
}

TEST(streams_and_joined_parts_read_back) {
    uint32_t seed = 110;
    for (uint32_t trial = 0; trial < 240; trial++) {
        const size_t edges[] = {trial / 3, 65536 - 40 + trial / 3,
                                (size_t)random_between(&seed, 0, 3e5)};
        const size_t size = edges[trial % 3];
        uint8_t *data = random_data(&seed, size, trial % 5 / 4.0);
        bake_bytes packed = {0};
        if (trial % 2) {
            bake_deflate(&packed, data, size, BAKE_DEFLATE_ZLIB_STREAM);
        } else {
            bake_bytes_add(&packed, "\x78\x01", 2);
            bake_deflate(&packed, data, size / 3, BAKE_DEFLATE_PART);
            bake_deflate(&packed, data + size / 3, size - size / 3, BAKE_DEFLATE_LAST_PART);
            bake_bytes_add_u32(&packed, __builtin_bswap32((uint32_t)adler32_z(1, data, size)));
        }
        uint8_t *back = malloc(size + 1);
        uLongf back_size = size + 1;
        uLong used = packed.size;
        CHECK(uncompress2(back, &back_size, packed.data, &used) == Z_OK);
        CHECK(back_size == size && used == packed.size && memcmp(back, data, size) == 0);
        CHECK(packed.size < size + size / 100 + 200);
        free(back);
        free(data);
        bake_bytes_free(&packed);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(streams_and_joined_parts_read_back)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
