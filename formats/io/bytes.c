#include "formats/io/bytes.h"

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

uint8_t *bake_bytes_extend(bake_bytes *bytes, size_t size) {
    if (bytes->failed || size > SIZE_MAX / 4 - bytes->size) {
        bytes->failed = true;
        return NULL;
    }
    if (!bytes->data || bytes->size + size >= bytes->capacity) {
        const size_t capacity = BAKE_MAX(bytes->size + size + 1, 2 * bytes->capacity);
        uint8_t *data = realloc(bytes->data, capacity);
        if (!data) {
            bytes->failed = true;
            return NULL;
        }
        bytes->data = data;
        bytes->capacity = capacity;
        bake_expect_dense(data, capacity);
    }
    bytes->size += size;
    bytes->data[bytes->size] = 0;
    return bytes->data + bytes->size - size;
}

void bake_bytes_cut(bake_bytes *bytes, size_t size) {
    if (size < bytes->size) {
        bytes->size = size;
        bytes->data[size] = 0;
    }
}

void bake_bytes_add(bake_bytes *bytes, const void *data, size_t size) {
    uint8_t *room = bake_bytes_extend(bytes, size);
    if (room && size) {
        memcpy(room, data, size);
    }
}

void bake_bytes_add_u8(bake_bytes *bytes, uint8_t value) {
    bake_bytes_add(bytes, &value, sizeof value);
}

void bake_bytes_add_u32(bake_bytes *bytes, uint32_t value) {
    bake_bytes_add(bytes, &value, sizeof value);
}

void bake_bytes_print_list(bake_bytes *bytes, const char *format, va_list args) {
    va_list again;
    va_copy(again, args);
    const size_t length = (size_t)vsnprintf(NULL, 0, format, args);
    char *room = (char *)bake_bytes_extend(bytes, length);
    if (room) {
        (void)vsnprintf(room, length + 1, format, again);
    }
    va_end(again);
}

void bake_bytes_print(bake_bytes *bytes, const char *format, ...) {
    va_list args;
    va_start(args, format);
    bake_bytes_print_list(bytes, format, args);
    va_end(args);
}

bool bake_bytes_get(void *out, size_t size, const bake_bytes *bytes, size_t offset) {
    const bool there = offset <= bytes->size && size <= bytes->size - offset;
    if (there) {
        memcpy(out, bytes->data + offset, size);
    }
    return there;
}

bool bake_bytes_check(const bake_bytes *bytes, bake_error *err) {
    return !bytes->failed || BAKE_FAIL_MEMORY(err);
}

bool bake_bytes_equal(const bake_bytes *a, const bake_bytes *b) {
    return a->size == b->size && (a->size == 0 || memcmp(a->data, b->data, a->size) == 0);
}

bool bake_bytes_start_with(const bake_bytes *bytes, const char *magic) {
    return bytes->size >= strlen(magic) && memcmp(bytes->data, magic, strlen(magic)) == 0;
}

void bake_bytes_free(bake_bytes *bytes) {
    free(bytes->data);
    *bytes = (bake_bytes){0};
}

char *bake_copy_text(const char *text, bake_error *err) {
    char *copy = bake_alloc(strlen(text) + 1, 1, err);
    return copy ? memcpy(copy, text, strlen(text) + 1) : NULL;
}
