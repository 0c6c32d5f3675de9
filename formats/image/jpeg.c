#include "formats/image/jpeg.h"

#include "core/error.h"
#include "core/image.h"
#include "formats/io/lazy.h"

#include <stb/stb_image.h>
#include <stb/stb_image_write.h>

#include <errno.h>
#include <limits.h>
#include <stdlib.h>

/* clang-format off */
#define FUNCTIONS(F) \
    F(stbi_failure_reason) F(stbi_image_free) F(stbi_load_from_memory) F(stbi_write_bmp_to_func) \
    F(stbi_write_jpg_to_func)
/* clang-format on */
BAKE_LAZY_LIBRARY(libstb, BAKE_SONAME_STB, FUNCTIONS)

#define LABEL_PREFIX "bake "

/* From ITU-T T.81, table B.1. Each follows a byte of 0xFF. Those from RST0 up to EOI stand alone.
 * The rest start a segment, with a big-endian length that counts its own two bytes. */
enum { MARKER_RST0 = 0xD0, MARKER_EOI = 0xD9, MARKER_COM = 0xFE };

/* At 90 and below stb halves the resolution of colour, which smears the thin lines of a plot. */
enum { QUALITY = 91 };

/* Returns the size of the segment that starts at `marker`, with the marker's two bytes. */
static size_t segment_size(const uint8_t *marker) {
    return 2 + ((size_t)marker[2] << 8 | marker[3]);
}

static void append(void *bytes, void *data, int size) {
    bake_bytes_add(bytes, data, (size_t)size);
}

/* libstb has process-wide switches that turn images upside down as they are written or read, and a
 * host program may have set them for its own use. They cannot be queried, and are not ours to
 * change. So each of these two functions passes a white texel above a black one through stb. */
static bool find_write_flip(bool *flips, const libstb *stb, bake_error *err) {
    bake_bytes bmp = {0};
    (void)stb->stbi_write_bmp_to_func(append, &bmp, 1, 2, 1, (const uint8_t[]){UINT8_MAX, 0});
    const bool ok = bake_bytes_check(&bmp, err);
    /* A BMP ends with its top row, which is padded to four bytes. */
    *flips = ok && bmp.size >= 4 && bmp.data[bmp.size - 4] == 0;
    bake_bytes_free(&bmp);
    return ok;
}

static bool find_read_flip(bool *flips, const libstb *stb, bake_error *err) {
    /* The string's closing zero is the black texel. */
    static const uint8_t pgm[] = "P5 1 2 255\n\xFF";
    int shape[3];
    uint8_t *texels =
        stb->stbi_load_from_memory(pgm, sizeof pgm, &shape[0], &shape[1], &shape[2], 0);
    if (!texels) {
        return BAKE_FAIL_MEMORY(err);
    }
    *flips = texels[0] == 0;
    stb->stbi_image_free(texels);
    return true;
}

/* Copies a JPEG, and puts the label after its first segment, since JFIF's APP0 must come first. */
static void copy_with_label(bake_bytes *file, const bake_bytes *jpeg, const bake_label *label) {
    const size_t head = 2 + segment_size(jpeg->data + 2);
    const size_t length = 2 + strlen(LABEL_PREFIX) + strlen(label->text);
    bake_bytes_add(file, jpeg->data, head);
    bake_bytes_add(file,
                   (const uint8_t[]){0xFF, MARKER_COM, (uint8_t)(length >> 8), (uint8_t)length}, 4);
    bake_bytes_print(file, LABEL_PREFIX "%s", label->text);
    bake_bytes_add(file, jpeg->data + head, jpeg->size - head);
}

bool bake_jpeg_encode(bake_bytes *file, const bake_picture *picture, const bake_run *run,
                      bake_error *err) {
    (void)run;
    const uint32_t width = picture->image->width;
    const uint32_t height = picture->image->height;
    const size_t row_size = (size_t)width * picture->channel_count;
    if (row_size * height > INT_MAX) {
        return BAKE_FAIL(err, OVER_LIMIT, "%ux%u is too large for a JPEG; write a PNG", width,
                         height);
    }
    libstb stb;
    bool flips = false;
    if (!libstb_load(&stb, err) || !find_write_flip(&flips, &stb, err)) {
        return false;
    }
    uint8_t *rows = bake_alloc(height, row_size, err);
    if (!rows) {
        return false;
    }
    for (size_t y = 0; y < height; y++) {
        bake_picture_quantise(rows + (flips ? height - 1 - y : y) * row_size, picture, y);
    }
    /* It fails only for an empty image or a channel count above 4, which no picture has. */
    bake_bytes jpeg = {0};
    (void)stb.stbi_write_jpg_to_func(append, &jpeg, (int)width, (int)height,
                                     (int)picture->channel_count, rows, QUALITY);
    free(rows);
    const bool ok = bake_bytes_check(&jpeg, err);
    if (ok) {
        copy_with_label(file, &jpeg, &picture->label);
    }
    bake_bytes_free(&jpeg);
    return ok;
}

/* Takes the label from a whole segment, if that is our comment. */
static void read_label(bake_label *label, const uint8_t *segment) {
    const size_t start = 4 + strlen(LABEL_PREFIX);
    if (segment[1] == MARKER_COM && segment_size(segment) > start &&
        memcmp(segment + 4, LABEL_PREFIX, strlen(LABEL_PREFIX)) == 0) {
        *label = bake_label_from(segment + start, segment_size(segment) - start);
    }
}

/* Finds any label, and returns whether the file reaches its EOI marker. stb_image would make up the
 * rest of a file that is cut short. Segments are stepped over whole, since a thumbnail inside one
 * has an EOI of its own. */
static bool walk_segments(bake_label *label, const bake_bytes *file) {
    for (size_t at = 2; at + 1 < file->size;) {
        const uint8_t *here = file->data + at;
        const uint8_t marker = here[1];
        if (here[0] != 0xFF || marker == 0 || marker == 0xFF ||
            (marker >= MARKER_RST0 && marker < MARKER_EOI)) {
            at++;
        } else if (marker == MARKER_EOI) {
            return true;
        } else if (at + 4 > file->size || segment_size(here) > file->size - at) {
            return false;
        } else {
            read_label(label, here);
            at += segment_size(here);
        }
    }
    return false;
}

static void convert_rows(const bake_image *image, const uint8_t *rows, bool are_flipped) {
    const size_t row_size = (size_t)image->width * image->channel_count;
    for (size_t y = 0; y < image->height; y++) {
        float *out = bake_texel(image, 0, are_flipped ? image->height - 1 - y : y);
        for (size_t i = 0; i < row_size; i++) {
            out[i] = (float)rows[y * row_size + i] / UINT8_MAX;
        }
    }
}

bool bake_jpeg_decode(bake_table *table, const bake_bytes *file, bake_error *err) {
    table->format = "JPEG";
    table->is_integer = true;
    if (!walk_segments(&table->label, file)) {
        return BAKE_FAIL(err, DAMAGED, "damaged JPEG: the file is cut short");
    }
    if (file->size > INT_MAX) {
        return BAKE_FAIL(err, OVER_LIMIT, "cannot read this JPEG: it is 2 GB or more");
    }
    libstb stb;
    bool flips = false;
    if (!libstb_load(&stb, err) || !find_read_flip(&flips, &stb, err)) {
        return false;
    }
    int width = 0;
    int height = 0;
    int channel_count = 0;
    errno = 0;
    uint8_t *rows =
        stb.stbi_load_from_memory(file->data, (int)file->size, &width, &height, &channel_count, 0);
    if (!rows && errno == ENOMEM) {
        return BAKE_FAIL_MEMORY(err);
    }
    if (!rows) {
        /* stb does not tell damage from the kinds that it lacks, such as arithmetic coding. */
        return BAKE_FAIL(err, UNSUPPORTED, "cannot read this JPEG: %s", stb.stbi_failure_reason());
    }
    const bool ok = bake_table_create(table, (uint32_t)width, (uint32_t)height,
                                      (uint32_t)channel_count, 8, err);
    if (ok) {
        convert_rows(&table->values, rows, flips);
    }
    stb.stbi_image_free(rows);
    return ok;
}
