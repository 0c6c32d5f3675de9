/* Reads a PNG from memory through libpng. libpng reports an error by calling on_error, which must
 * not return, so the read runs under a setjmp. */
#include "formats/image/png.h"

#include "core/maths.h"
#include "core/memory.h"
#include "formats/io/lazy.h"

#include <png.h>

#include <stdlib.h>
#include <string.h>

/* clang-format off */
#define FUNCTIONS(F) \
    F(png_create_info_struct) F(png_create_read_struct_2) F(png_destroy_read_struct) \
    F(png_error) F(png_get_bit_depth) F(png_get_channels) F(png_get_image_height) \
    F(png_get_image_width) F(png_get_rowbytes) F(png_get_text) F(png_longjmp) F(png_read_end) \
    F(png_read_info) F(png_read_row) F(png_read_update_info) F(png_set_expand) \
    F(png_set_interlace_handling) F(png_set_longjmp_fn) F(png_set_read_fn)
/* clang-format on */
BAKE_LAZY_LIBRARY(libpng, BAKE_SONAME_PNG, FUNCTIONS)

/* Deflate never makes more than this many bytes from one. */
enum { MAX_INFLATION = 1032 };

typedef struct png_reader {
    libpng lib;
    const bake_bytes *file;
    size_t offset;
    png_structp png;
    png_infop info;
    uint8_t *rows;
    bake_error *err;
    bool lacks_memory;
} png_reader;

/* The read that this thread is in. libpng gives a callback its user pointer only through a function
 * of libpng's own, and the addresses of those are in the reader. */
static _Thread_local png_reader *reader;

/* libpng carries on after some failed allocations, as for the label, so each one is noted. */
static void *on_malloc(png_structp png, png_alloc_size_t size) {
    (void)png;
    void *memory = malloc(size);
    reader->lacks_memory |= !memory;
    return memory;
}

static void on_free(png_structp png, void *memory) {
    (void)png;
    free(memory);
}

static void on_error(png_structp png, png_const_charp message) {
    const png_reader *r = reader;
    bake_error_set(r->err, BAKE_ERROR_DAMAGED, "damaged PNG: %s", message);
    r->lib.png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message) {
    (void)png;
    (void)message;
}

static void on_read(png_structp png, png_bytep data, size_t size) {
    png_reader *r = reader;
    if (size > r->file->size - r->offset) {
        r->lib.png_error(png, "the file is cut short");
    }
    memcpy(data, r->file->data + r->offset, size);
    r->offset += size;
}

static void read_label(bake_table *table, const png_reader *r) {
    png_textp texts = NULL;
    const int count = r->lib.png_get_text(r->png, r->info, &texts, NULL);
    for (int i = 0; i < count; i++) {
        if (strcmp(texts[i].key, "bake") == 0) {
            table->label = bake_label_from(texts[i].text, strlen(texts[i].text));
        }
    }
}

BAKE_VECTORISED static void convert_png(float *restrict out, const uint8_t *restrict rows,
                                        size_t count, uint32_t depth) {
    if (depth == 8) {
#pragma omp simd
        for (size_t i = 0; i < count; i++) {
            out[i] = (float)rows[i] / UINT8_MAX;
        }
        return;
    }
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        out[i] = (float)(rows[2 * i] << 8 | rows[2 * i + 1]) / UINT16_MAX;
    }
}

static bool read_image(bake_table *table, png_reader *r) {
    r->lib.png_set_read_fn(r->png, NULL, on_read);
    r->lib.png_read_info(r->png, r->info);
    const uint32_t height = r->lib.png_get_image_height(r->png, r->info);
    if (r->lib.png_get_rowbytes(r->png, r->info) * height / MAX_INFLATION > r->file->size) {
        r->lib.png_error(r->png, "its header promises more than the file holds");
    }
    r->lib.png_set_expand(r->png);
    const int passes = r->lib.png_set_interlace_handling(r->png);
    r->lib.png_read_update_info(r->png, r->info);
    if (!bake_table_create(table, r->lib.png_get_image_width(r->png, r->info), height,
                           r->lib.png_get_channels(r->png, r->info),
                           r->lib.png_get_bit_depth(r->png, r->info), r->err)) {
        return false;
    }
    const size_t row_size = r->lib.png_get_rowbytes(r->png, r->info);
    r->rows = bake_alloc_dense(height, row_size, r->err);
    if (!r->rows) {
        return false;
    }
    for (size_t i = 0; i < (size_t)passes * height; i++) {
        r->lib.png_read_row(r->png, r->rows + i % height * row_size, NULL);
    }
    r->lib.png_read_end(r->png, r->info);
    read_label(table, r);
    convert_png(table->values.texels, r->rows, height * row_size / (table->depth / 8),
                table->depth);
    return true;
}

/* libpng's errors jump back here. All state is in the caller's frame, where the jump keeps it. */
static bool try_read_image(bake_table *table, png_reader *r) {
    if (setjmp(*r->lib.png_set_longjmp_fn(r->png, longjmp, sizeof(jmp_buf)))) {
        return false;
    }
    return read_image(table, r);
}

bool bake_png_decode(bake_table *table, const bake_bytes *file, bake_error *err) {
    png_reader r = {.file = file, .err = err};
    table->format = "PNG";
    table->is_integer = true;
    if (!libpng_load(&r.lib, err)) {
        return false;
    }
    reader = &r;
    r.png = r.lib.png_create_read_struct_2(PNG_LIBPNG_VER_STRING, NULL, on_error, on_warning, NULL,
                                           on_malloc, on_free);
    r.info = r.png ? r.lib.png_create_info_struct(r.png) : NULL;
    const bool ok = r.info && try_read_image(table, &r);
    const bool lacks_memory = !r.info || r.lacks_memory;
    r.lib.png_destroy_read_struct(&r.png, &r.info, NULL);
    reader = NULL;
    free(r.rows);
    return lacks_memory ? BAKE_FAIL_MEMORY(err) : ok;
}
