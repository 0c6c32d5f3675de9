/* Changing bytes at random seldom leaves JSON whole, so most changes are made to its values. */
#include "core/maths.h"

#include <jansson.h>

#include <string.h>

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t capacity);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed);

typedef struct place {
    json_t *parent, *value;
    /* NULL in an array. */
    const char *key;
    size_t index;
} place;

static size_t below(uint32_t *seed, size_t count) {
    *seed = bake_hash(*seed, 1);
    return count ? *seed % count : 0;
}

/* Goes down from the root, and mostly as far as it can. */
static place pick(json_t *root, uint32_t *seed) {
    place p = {.value = root};
    do {
        const size_t count = json_array_size(p.value) + json_object_size(p.value);
        if (count == 0) {
            break;
        }
        p = (place){p.value, .index = below(seed, count)};
        void *member = json_object_iter(p.parent);
        for (size_t i = 0; member && i < p.index; i++) {
            member = json_object_iter_next(p.parent, member);
        }
        p.key = json_object_iter_key(member);
        p.value = member ? json_object_iter_value(member) : json_array_get(p.parent, p.index);
    } while (below(seed, 8));
    return p;
}

static json_t *other_value(json_t *root, uint32_t *seed) {
    const json_int_t wholes[] = {-1,   5120,  5121,      5122,       5123,     5125,
                                 5126, 65536, INT32_MAX, UINT32_MAX, INT64_MAX};
    const double reals[] = {0.5, -0.0, 1e-40, 1e20, -1e300};
    switch (below(seed, 6)) {
    case 0:
        return json_integer(wholes[below(seed, BAKE_COUNT_OF(wholes))]);
    case 1:
        return json_real(reals[below(seed, BAKE_COUNT_OF(reals))]);
    case 2:
        return json_deep_copy(pick(root, seed).value);
    default:
        return json_integer((json_int_t)below(seed, 14));
    }
}

static void change(json_t *root, uint32_t *seed) {
    const place p = pick(root, seed);
    const place from = pick(root, seed);
    const size_t kind = below(seed, 6);
    if (kind == 0) {
        (void)(p.key ? json_object_del(p.parent, p.key) : json_array_remove(p.parent, p.index));
    } else if (kind == 1 && !p.key) {
        json_array_append_new(p.parent, json_deep_copy(p.value));
    } else if (kind == 1 && from.key) {
        json_object_set_new(p.parent, from.key, json_deep_copy(from.value));
    } else if (p.key) {
        json_object_set_new(p.parent, p.key, other_value(root, seed));
    } else {
        json_array_set_new(p.parent, p.index, other_value(root, seed));
    }
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed) {
    uint32_t state = seed;
    json_t *root = below(&state, 5) ? json_loadb((const char *)data, size, 0, NULL) : NULL;
    if (!root) {
        return LLVMFuzzerMutate(data, size, capacity);
    }
    change(root, &state);
    const size_t length = json_dumpb(root, (char *)data, capacity, JSON_COMPACT);
    json_decref(root);
    return BAKE_MIN(length, capacity);
}
