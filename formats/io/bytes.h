/* A growing buffer, and little-endian numbers. */
#ifndef BAKE_FORMATS_BYTES_H
#define BAKE_FORMATS_BYTES_H

#include <bake/core.h>

#include <stddef.h>
#include <string.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "The file formats copy numbers as they lie in memory, and need a little-endian machine."
#endif

/* Start it zeroed. After a failed allocation it takes no more, so check once, at the end. A zero
 * byte always follows the data. */
typedef struct bake_bytes {
    uint8_t *data;
    size_t size;
    size_t capacity;
    bool failed;
} bake_bytes;

/* Adds size bytes for the caller to fill, or returns NULL. */
uint8_t *bake_bytes_extend(bake_bytes *bytes, size_t size);

/* Keeps the first size bytes. */
void bake_bytes_cut(bake_bytes *bytes, size_t size);

void bake_bytes_add(bake_bytes *bytes, const void *data, size_t size);
void bake_bytes_add_u8(bake_bytes *bytes, uint8_t value);
void bake_bytes_add_u32(bake_bytes *bytes, uint32_t value);
__attribute__((format(printf, 2, 3))) void bake_bytes_print(bake_bytes *bytes, const char *format,
                                                            ...);

/* Copies size bytes from offset, if they are all there. */
bool bake_bytes_get(void *out, size_t size, const bake_bytes *bytes, size_t offset);

bool bake_bytes_check(const bake_bytes *bytes, bake_error *err);
bool bake_bytes_equal(const bake_bytes *a, const bake_bytes *b);
bool bake_bytes_start_with(const bake_bytes *bytes, const char *magic);
void bake_bytes_free(bake_bytes *bytes);

/* Loops over a buffer of texts that each have their closing zero, such as a list of paths. */
#define BAKE_EACH_TEXT(text, texts)                                                                \
    for (const char *(text) = (const char *)(texts)->data;                                         \
         (text) && (text) < (const char *)(texts)->data + (texts)->size;                           \
         (text) += strlen(text) + 1)

/* Returns a copy to free(), or NULL. */
char *bake_copy_text(const char *text, bake_error *err);

#endif
