/* A growing buffer of bytes, in which files are built and into which they are read. A failed
 * allocation is remembered and later additions are dropped, so that a writer checks once, at its
 * end. Numbers are stored as they lie in memory, which is little-endian. */
#ifndef BAKE_FORMATS_BYTES_H
#define BAKE_FORMATS_BYTES_H

#include <bake/core.h>

#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "The file formats copy numbers as they lie in memory, and need a little-endian machine."
#endif

/* A zeroed struct is an empty buffer. Once anything has been added, a zero byte follows the data,
 * so that text can be used as a string. */
typedef struct bake_bytes {
    uint8_t *data;
    size_t size;
    size_t capacity;
    bool failed;
} bake_bytes;

/* Adds `size` bytes for the caller to fill, and returns their address, which lasts until the next
 * addition. Returns NULL if this or an earlier allocation failed. */
uint8_t *bake_bytes_extend(bake_bytes *bytes, size_t size);

/* Keeps only the first `size` bytes. A shorter buffer stays as it is. */
void bake_bytes_cut(bake_bytes *bytes, size_t size);

/* These append bytes, a number, or printf's text without its closing zero. */
void bake_bytes_add(bake_bytes *bytes, const void *data, size_t size);
void bake_bytes_add_u8(bake_bytes *bytes, uint8_t value);
void bake_bytes_add_u32(bake_bytes *bytes, uint32_t value);
__attribute__((format(printf, 2, 3))) void bake_bytes_print(bake_bytes *bytes, const char *format,
                                                            ...);
__attribute__((format(printf, 2, 0))) void bake_bytes_print_list(bake_bytes *bytes,
                                                                 const char *format, va_list args);

/* Copies `size` bytes from `offset` to `out`. Returns false, and copies nothing, unless they are
 * all in the buffer. */
bool bake_bytes_get(void *out, size_t size, const bake_bytes *bytes, size_t offset);

/* Fails for lack of memory if any addition has failed. */
bool bake_bytes_check(const bake_bytes *bytes, bake_error *err);

/* Returns whether two buffers hold equal bytes. */
bool bake_bytes_equal(const bake_bytes *a, const bake_bytes *b);

/* Returns whether the buffer starts with the bytes of `magic`, less its closing zero. */
bool bake_bytes_start_with(const bake_bytes *bytes, const char *magic);

/* Frees the data, and leaves an empty buffer. */
void bake_bytes_free(bake_bytes *bytes);

/* Loops over a buffer of texts that each have their closing zero, such as a list of paths. */
#define BAKE_EACH_TEXT(text, texts)                                                                \
    for (const char *(text) = (const char *)(texts)->data;                                         \
         (text) && (text) < (const char *)(texts)->data + (texts)->size;                           \
         (text) += strlen(text) + 1)

/* Returns a copy of the text, to free(); or NULL for lack of memory. */
char *bake_copy_text(const char *text, bake_error *err);

#endif
