#include "formats/image/tiff.h"

#include "core/error.h"
#include "core/image.h"
#include "formats/io/half.h"
#include "formats/io/lazy.h"

#include <tiffio.h>

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* clang-format off */
#define FUNCTIONS(F) \
    F(TIFFClientOpenExt) F(TIFFClose) F(TIFFGetField) F(TIFFGetFieldDefaulted) \
    F(TIFFGetStrileByteCount) F(TIFFGetStrileOffset) F(TIFFIsCODECConfigured) F(TIFFIsTiled) \
    F(TIFFNumberOfStrips) F(TIFFNumberOfTiles) F(TIFFOpenOptionsAlloc) F(TIFFOpenOptionsFree) \
    F(TIFFOpenOptionsSetErrorHandlerExtR) F(TIFFOpenOptionsSetWarningHandlerExtR) \
    F(TIFFReadEncodedStrip) F(TIFFReadEncodedTile) F(TIFFScanlineSize) F(TIFFSetField) \
    F(TIFFTileRowSize)
/* clang-format on */
BAKE_LAZY_LIBRARY(libtiff, BAKE_SONAME_TIFF, FUNCTIONS)

typedef struct tiff_reader {
    libtiff lib;
    const bake_bytes *file;
    uint64_t offset;
    bake_error *err;
    bool has_error;
    TIFF *tiff;
    uint32_t width, height, block_width, block_height;
    uint16_t bits, sample_count, format, planar, photometric, orientation;
    uint16_t *palette[3];
} tiff_reader;

bool bake_tiff_recognises(const bake_bytes *file, const char *path) {
    (void)path;
    /* TIFF (42) and BigTIFF (43), in each byte order. */
    const char *const signatures[] = {"II*\0", "MM\0*", "II+\0", "MM\0+"};
    bool is_tiff = false;
    for (size_t i = 0; file->size >= 4 && i < BAKE_COUNT_OF(signatures); i++) {
        is_tiff = is_tiff || memcmp(file->data, signatures[i], 4) == 0;
    }
    return is_tiff;
}

static tmsize_t on_read(thandle_t handle, void *data, tmsize_t size) {
    tiff_reader *r = handle;
    const size_t left = r->offset < r->file->size ? r->file->size - r->offset : 0;
    const size_t count = BAKE_MIN((size_t)size, left);
    if (count) {
        memcpy(data, r->file->data + r->offset, count);
    }
    r->offset += count;
    return (tmsize_t)count;
}

static toff_t on_seek(thandle_t handle, toff_t offset, int whence) {
    tiff_reader *r = handle;
    r->offset = offset + (whence == SEEK_CUR ? r->offset : (whence == SEEK_END) * r->file->size);
    return r->offset;
}

static toff_t on_size(thandle_t handle) {
    return ((const tiff_reader *)handle)->file->size;
}

static int on_close(thandle_t handle) {
    (void)handle;
    return 0;
}

/* Keeps libtiff's first error. Warnings, such as of GeoTIFF's tags, come with no `user` and are
 * dropped. */
__attribute__((format(printf, 4, 0))) static int
on_message(TIFF *tiff, void *user, const char *module, const char *format, va_list arguments) {
    (void)tiff;
    (void)module;
    tiff_reader *r = user;
    if (r && !r->has_error) {
        const bake_cause cause = errno == ENOMEM ? BAKE_ERROR_NO_MEMORY : BAKE_ERROR_DAMAGED;
        char text[200];
        (void)vsnprintf(text, sizeof text, format, arguments);
        bake_error_set(r->err, cause, "cannot read this TIFF: %s", text);
        r->has_error = true;
    }
    return 1;
}

/* Returns whether the samples stand for 0 to 1. */
static bool is_fraction(const tiff_reader *r) {
    return r->format == SAMPLEFORMAT_UINT && r->bits <= 16;
}

static bool read_fields(tiff_reader *r) {
    TIFF *t = r->tiff;
    uint16_t compression = COMPRESSION_NONE;
    r->photometric = PHOTOMETRIC_MINISBLACK;
    r->lib.TIFFGetField(t, TIFFTAG_IMAGEWIDTH, &r->width);
    r->lib.TIFFGetField(t, TIFFTAG_IMAGELENGTH, &r->height);
    r->lib.TIFFGetField(t, TIFFTAG_PHOTOMETRIC, &r->photometric);
    r->lib.TIFFGetField(t, TIFFTAG_COMPRESSION, &compression);
    r->lib.TIFFGetFieldDefaulted(t, TIFFTAG_BITSPERSAMPLE, &r->bits);
    r->lib.TIFFGetFieldDefaulted(t, TIFFTAG_SAMPLESPERPIXEL, &r->sample_count);
    r->lib.TIFFGetFieldDefaulted(t, TIFFTAG_SAMPLEFORMAT, &r->format);
    r->lib.TIFFGetFieldDefaulted(t, TIFFTAG_PLANARCONFIG, &r->planar);
    r->lib.TIFFGetFieldDefaulted(t, TIFFTAG_ORIENTATION, &r->orientation);
    r->block_width = r->width;
    if (r->lib.TIFFIsTiled(t)) {
        r->lib.TIFFGetField(t, TIFFTAG_TILEWIDTH, &r->block_width);
        r->lib.TIFFGetField(t, TIFFTAG_TILELENGTH, &r->block_height);
    } else {
        r->lib.TIFFGetFieldDefaulted(t, TIFFTAG_ROWSPERSTRIP, &r->block_height);
        r->block_height = BAKE_MIN(r->block_height, r->height);
    }
    if (r->photometric == PHOTOMETRIC_YCBCR && compression == COMPRESSION_JPEG) {
        r->lib.TIFFSetField(t, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
        r->photometric = PHOTOMETRIC_RGB;
    }
    if (!r->lib.TIFFIsCODECConfigured(compression)) {
        return BAKE_FAIL(
            r->err, UNSUPPORTED,
            "cannot read this TIFF: libtiff lacks compression %u; save it with LZW or ZIP",
            compression);
    }
    const bool is_float = r->format == SAMPLEFORMAT_IEEEFP;
    const bool has_colours = r->photometric == PHOTOMETRIC_PALETTE
                                 ? is_fraction(r) && r->sample_count == 1 &&
                                       r->lib.TIFFGetField(t, TIFFTAG_COLORMAP, r->palette,
                                                           r->palette + 1, r->palette + 2)
                                 : r->photometric <= PHOTOMETRIC_RGB;
    if (!has_colours || r->sample_count < 1 || r->sample_count > 4) {
        return BAKE_FAIL(r->err, UNSUPPORTED,
                         "this TIFF is not grey, RGB or RGBA; save it as one of those");
    }
    return ((r->bits & (r->bits - 1)) == 0 && r->format <= SAMPLEFORMAT_IEEEFP &&
            r->bits >= (is_float ? 16 : 1 + 7 * (r->format == SAMPLEFORMAT_INT)) &&
            r->bits <= (is_float ? 64 : 32) && r->block_width && r->block_height) ||
           BAKE_FAIL(r->err, UNSUPPORTED,
                     "a TIFF with samples of %u bits, in format %u; save it with 8, 16 or 32",
                     r->bits, r->format);
}

/* Fails unless every block, which is a strip or a tile, lies in the file. libtiff would read an
 * absent one as zeroes, or from the file's start. */
static bool check_blocks(const tiff_reader *r) {
    const uint32_t count = r->lib.TIFFIsTiled(r->tiff) ? r->lib.TIFFNumberOfTiles(r->tiff)
                                                       : r->lib.TIFFNumberOfStrips(r->tiff);
    for (uint32_t i = 0; i < count; i++) {
        const uint64_t size = r->lib.TIFFGetStrileByteCount(r->tiff, i);
        const uint64_t offset = r->lib.TIFFGetStrileOffset(r->tiff, i);
        if (!size || !offset || size > r->file->size || offset > r->file->size - size) {
            return BAKE_FAIL(r->err, DAMAGED, "damaged TIFF: block %u is missing or cut short", i);
        }
    }
    return true;
}

static double sample_at(const tiff_reader *r, const uint8_t *row, size_t index) {
    if (r->bits < 8) {
        const size_t bit = index * r->bits;
        return row[bit / 8] >> (8 - r->bits - bit % 8) & ((1 << r->bits) - 1);
    }
    union {
        uint64_t whole;
        float single;
        double twice;
    } s = {0};
    memcpy(&s, row + index * (r->bits / 8U), r->bits / 8U);
    if (r->format == SAMPLEFORMAT_IEEEFP) {
        return r->bits == 64
                   ? s.twice
                   : (double)(r->bits == 32 ? s.single : bake_from_half((uint16_t)s.whole));
    }
    const bool is_negative = r->format == SAMPLEFORMAT_INT && s.whole >> (r->bits - 1);
    return (double)s.whole - (is_negative ? ldexp(1, r->bits) : 0);
}

/* Orientations 1 to 4 start at the top left, top right, bottom right and bottom left; 5 to 8 do
 * too, with rows for columns. */
static float *texel_of(const tiff_reader *r, const bake_image *image, size_t column, size_t row) {
    const int corner = (r->orientation - 1) % 4;
    const size_t x = r->orientation > 4 ? row : column;
    const size_t y = r->orientation > 4 ? column : row;
    return bake_texel(image, corner == 1 || corner == 2 ? image->width - 1 - x : x,
                      corner > 1 ? image->height - 1 - y : y);
}

/* Converts one row of a block. `place` is its first column, its row, and its plane. */
static void copy_row(const tiff_reader *r, const bake_image *image, const uint8_t *row,
                     const uint32_t place[3]) {
    const size_t step = r->planar == PLANARCONFIG_SEPARATE ? 1 : r->sample_count;
    const float top = is_fraction(r) ? (float)((1 << r->bits) - 1) : 1;
    for (size_t x = 0; x < BAKE_MIN(r->block_width, r->width - place[0]); x++) {
        float *texel = texel_of(r, image, place[0] + x, place[1]) + place[2];
        for (size_t c = 0; c < step; c++) {
            const double value = sample_at(r, row, x * step + c);
            const bool is_inverted =
                r->photometric == PHOTOMETRIC_MINISWHITE && is_fraction(r) && c + place[2] == 0;
            texel[c] = (is_inverted ? top - (float)value : (float)value) / top;
            for (size_t k = 0; r->palette[0] && k < 3; k++) {
                texel[k] = (float)r->palette[k][(size_t)value] / UINT16_MAX;
            }
        }
    }
}

static bool read_blocks(tiff_reader *r, const bake_image *image) {
    const bool is_tiled = r->lib.TIFFIsTiled(r->tiff);
    const size_t row_size =
        (size_t)(is_tiled ? r->lib.TIFFTileRowSize : r->lib.TIFFScanlineSize)(r->tiff);
    const size_t across = bake_ceil_div(r->width, r->block_width);
    const size_t down = bake_ceil_div(r->height, r->block_height);
    const size_t planes = r->planar == PLANARCONFIG_SEPARATE ? r->sample_count : 1;
    uint8_t *block = bake_alloc(r->block_height, row_size, r->err);
    bool ok = block != NULL;
    for (size_t i = 0; ok && i < across * down * planes; i++) {
        uint32_t place[3] = {(uint32_t)(i % across) * r->block_width,
                             (uint32_t)(i / across % down) * r->block_height,
                             (uint32_t)(i / across / down)};
        const size_t rows = BAKE_MIN(r->block_height, r->height - place[1]);
        ok = (is_tiled ? r->lib.TIFFReadEncodedTile : r->lib.TIFFReadEncodedStrip)(
                 r->tiff, (uint32_t)i, block, (tmsize_t)(r->block_height * row_size)) >=
                 (tmsize_t)(rows * row_size) ||
             (!r->has_error &&
              BAKE_FAIL(r->err, DAMAGED, "damaged TIFF: block %zu is cut short", i));
        for (size_t y = 0; ok && y < rows; y++, place[1]++) {
            copy_row(r, image, block + y * row_size, place);
        }
    }
    free(block);
    return ok;
}

static bool read_image(bake_table *table, tiff_reader *r) {
    if (!read_fields(r) || !check_blocks(r)) {
        return false;
    }
    const bool is_turned = r->orientation > 4;
    const bool is_half = r->format == SAMPLEFORMAT_IEEEFP && r->bits == 16;
    const uint32_t integer_depth = r->bits == 16 ? 16 : 8;
    table->is_integer = is_fraction(r);
    return bake_table_create(table, is_turned ? r->height : r->width,
                             is_turned ? r->width : r->height, r->palette[0] ? 3 : r->sample_count,
                             is_half || is_fraction(r) ? integer_depth : 32, r->err) &&
           read_blocks(r, &table->values);
}

bool bake_tiff_decode(bake_table *table, const bake_bytes *file, bake_error *err) {
    tiff_reader r = {.file = file, .err = err};
    table->format = "TIFF";
    if (!libtiff_load(&r.lib, err)) {
        return false;
    }
    TIFFOpenOptions *options = r.lib.TIFFOpenOptionsAlloc();
    if (!options) {
        return BAKE_FAIL_MEMORY(err);
    }
    bake_error_set(err, BAKE_ERROR_DAMAGED, "damaged TIFF: it has no image");
    r.lib.TIFFOpenOptionsSetErrorHandlerExtR(options, on_message, &r);
    r.lib.TIFFOpenOptionsSetWarningHandlerExtR(options, on_message, NULL);
    errno = 0;
    r.tiff = r.lib.TIFFClientOpenExt("it", "rm", &r, on_read, on_read, on_seek, on_close, on_size,
                                     NULL, NULL, options);
    r.lib.TIFFOpenOptionsFree(options);
    r.has_error = false;
    const bool ok = r.tiff && read_image(table, &r);
    if (r.tiff) {
        r.lib.TIFFClose(r.tiff);
    }
    return ok;
}
