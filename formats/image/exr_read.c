/* Reads an EXR. exr_layout.c first checks the file and makes it a plain one. tinyexr then decodes
 * that into a plane for each channel, and the planes are interleaved here. tinyexr crashes if an
 * allocation fails, so the memory that it will take is made sure of before each call.
 *
 * tinyexr uses one thread. So a large picture of scan lines is cut into bands of whole chunks, and
 * each is given to it as a file of its own. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#include "formats/image/exr.h"

#include "core/error.h"
#include "core/image.h"
#include "core/maths.h"
#include "core/parallel.h"
#include "formats/image/exr_rgba.h"
#include "formats/io/headroom.h"
#include "formats/io/lazy.h"

#include <tinyexr.h>
#include <zlib.h>

#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* clang-format off */
#define FUNCTIONS(F) \
    F(FreeEXRErrorMessage) F(FreeEXRHeader) F(FreeEXRImage) F(InitEXRHeader) F(InitEXRImage) \
    F(LoadEXRImageFromMemory) F(ParseEXRHeaderFromMemory) F(ParseEXRVersionFromMemory)
/* clang-format on */
BAKE_LAZY_LIBRARY(tinyexr, BAKE_SONAME_TINYEXR, FUNCTIONS)

/* Room for tinyexr's small allocations, such as PIZ's tables, and for the heap's own growth. */
enum { SPARE_BYTES = 8 << 20 };

/* The address space that malloc takes to start a heap for a thread. */
enum { THREAD_HEAP = 128 << 20 };

/* A band's floats take about this much, so that they stay in the cache. */
enum { BAND_BYTES = 1 << 20 };

/* Turns a tinyexr call's status into an error, and frees the call's message. */
static bool succeeded(const tinyexr *lib, int status, const char **message, bake_error *err) {
    const char *text = *message ? *message : "it is damaged or cut short";
    const bool is_unsupported =
        status == TINYEXR_ERROR_UNSUPPORTED_FORMAT || status == TINYEXR_ERROR_UNSUPPORTED_FEATURE;
    if (status != TINYEXR_SUCCESS) {
        bake_error_set(err, is_unsupported ? BAKE_ERROR_UNSUPPORTED : BAKE_ERROR_DAMAGED,
                       "cannot read this EXR: %.*s", (int)strcspn(text, "\n"), text);
    }
    lib->FreeEXRErrorMessage(*message);
    *message = NULL;
    return status == TINYEXR_SUCCESS;
}

/* Files sort their channels by name. Here R, G, B, Y and A come first, in that order, and any past
 * a table's room are left out. */
static void order_channels(int *order, const EXRHeader *header) {
    const char *const first = "RGBYA";
    size_t count = 0;
    for (size_t rank = 0; rank <= strlen(first); rank++) {
        for (int c = 0; c < header->num_channels && count < BAKE_MAX_CHANNELS; c++) {
            const char *name = header->channels[c].name;
            const char *found = strlen(name) == 1 ? strchr(first, name[0]) : NULL;
            if ((found ? (size_t)(found - first) : strlen(first)) == rank) {
                order[count++] = c;
            }
        }
    }
}

/* Names the table's channels, asks tinyexr for floats in place of halves, and makes the image. */
static bool read_header(bake_table *table, EXRHeader *header, const int *order, bake_error *err) {
    const int count = BAKE_MIN(header->num_channels, BAKE_MAX_CHANNELS);
    for (int i = 0; i < count; i++) {
        const EXRChannelInfo *channel = &header->channels[order[i]];
        (void)snprintf(table->channels[i], sizeof table->channels[i], "%.*s",
                       BAKE_MAX_CHANNEL_NAME - 1, channel->name);
        const bool is_half = channel->pixel_type == TINYEXR_PIXELTYPE_HALF;
        table->depth = BAKE_MAX(table->depth, is_half ? 16U : 32U);
        if (is_half) {
            header->requested_pixel_types[order[i]] = TINYEXR_PIXELTYPE_FLOAT;
        }
    }
    const EXRBox2i *box = &header->data_window;
    return bake_image_create(&table->values, (uint32_t)box->max_x - (uint32_t)box->min_x + 1,
                             (uint32_t)box->max_y - (uint32_t)box->min_y + 1, (uint32_t)count, err);
}

/* Gives back the whole pages of memory that has been copied, so that a large image is not held
 * twice. */
static void forget(unsigned char *start, size_t size) {
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const size_t lead = (page - (uintptr_t)start % page) % page;
    if (size >= lead + page) {
        (void)madvise(start + lead, (size - lead) / page * page, MADV_DONTNEED);
    }
}

/* A scan-line image is copied as one tile. */
static void copy_tile(const bake_image *image, const EXRHeader *header, const int *order,
                      const EXRTile *tile) {
    const size_t stride = (size_t)(header->tiled ? header->tile_size_x : tile->width);
    const size_t left = (size_t)tile->offset_x * stride;
    const size_t top = (size_t)tile->offset_y * (size_t)header->tile_size_y;
    for (size_t y = 0; y < (size_t)tile->height && top + y < image->height; y++) {
        for (size_t c = 0; c < image->channel_count; c++) {
            const void *row = tile->images[order[c]] + y * stride * sizeof(float);
            const bool is_integer = header->channels[order[c]].pixel_type == TINYEXR_PIXELTYPE_UINT;
            float *out = bake_texel(image, left, top + y) + c;
            for (size_t x = 0; x < (size_t)tile->width && left + x < image->width; x++) {
                out[x * image->channel_count] =
                    is_integer ? (float)((const uint32_t *)row)[x] : ((const float *)row)[x];
            }
            if (y % 64 == 63) {
                forget(tile->images[order[c]] + (y - 63) * stride * sizeof(float),
                       64 * stride * sizeof(float));
            }
        }
    }
}

/* Returns an upper bound on what LoadEXRImageFromMemory allocates. It keeps a plane of floats for
 * each channel of each tile, or of the whole image. It also takes two buffers for the chunk that it
 * is decompressing, and freed ones may leave holes as large. */
static double bytes_to_load(const EXRHeader *header, const bake_image *image) {
    enum { TALLEST_CHUNK = 32, BYTES_PER_BLOCK = 128, PAGE = 4096 };
    const double width = header->tiled ? header->tile_size_x : (double)image->width;
    const double height = header->tiled ? header->tile_size_y : (double)image->height;
    const double tiles = ceil(image->width / width) * ceil(image->height / height);
    const double row = width * header->num_channels * sizeof(float);
    const double planes = tiles * height * row;
    const double scratch = 4 * row * (header->tiled ? height : TALLEST_CHUNK);
    const double offsets = fmax(header->chunk_count, image->height) * sizeof(uint64_t);
    /* malloc rounds a block up to pages if it is 32 pages or more; and any block, once there is no
     * room to map another heap for a thread. */
    const double blocks = tiles * (header->num_channels + 1.0);
    const double rounding = fmin(blocks * PAGE, planes / 32 + THREAD_HEAP);
    return planes + scratch + offsets + blocks * BYTES_PER_BLOCK + rounding + SPARE_BYTES;
}

static bool load(const bake_image *out, const tinyexr *lib, EXRHeader *header, const int *order,
                 const bake_bytes *file, bake_error *err) {
    const char *message = NULL;
    EXRImage image;
    lib->InitEXRImage(&image);
    if (!succeeded(lib,
                   lib->LoadEXRImageFromMemory(&image, header, file->data, file->size, &message),
                   &message, err)) {
        return false;
    }
    const EXRTile whole = {.width = image.width, .height = image.height, .images = image.images};
    for (int i = 0; i < (header->tiled ? image.num_tiles : 1); i++) {
        copy_tile(out, header, order, header->tiled ? &image.tiles[i] : &whole);
    }
    lib->FreeEXRImage(&image);
    return true;
}

typedef struct bands {
    const bake_image *image;
    const tinyexr *lib;
    const EXRHeader *header;
    const int *order;
    const bake_bytes *file;
    /* The rows in a chunk and in a band, and the number of bands. */
    uint32_t chunk_rows, rows, count;
    /* The first band to fail sets the error. */
    atomic_bool failed;
    bake_error *err;
} bands;

/* Returns whether the picture suits being read in bands, and there is room for all threads. */
static bool plan_bands(bands *b, const bake_run *run) {
    const bake_image *image = b->image;
    if (b->chunk_rows == 0 || b->header->tiled || b->header->num_channels > BAKE_MAX_CHANNELS ||
        b->header->header_len > BAND_BYTES ||
        (b->header->chunk_count > 0 &&
         (uint32_t)b->header->chunk_count != bake_ceil_div(image->height, b->chunk_rows))) {
        return false;
    }
    const uint32_t row_bytes = image->width * image->channel_count * (uint32_t)sizeof(float);
    b->rows = b->chunk_rows * bake_ceil_div(BAND_BYTES, b->chunk_rows * row_bytes);
    b->count = bake_ceil_div(image->height, b->rows);
    /* A band's own file is no larger than its floats, unless the file is an odd one. */
    const double each = 2 * bytes_to_load(b->header, &(bake_image){image->width, b->rows});
    const uint32_t threads = BAKE_MIN(bake_thread_count(run), b->count);
    bake_error unused;
    return b->count > 1 &&
           bake_check_headroom(threads * each + (threads - 1.0) * THREAD_HEAP, &unused);
}

static void load_band(void *context, size_t item) {
    enum { MAGIC_AND_VERSION = 8 };
    bands *b = context;
    if (b->failed) {
        return;
    }
    const uint32_t top = (uint32_t)item * b->rows;
    bake_image out = *b->image;
    out.texels = bake_texel(b->image, 0, top);
    out.height = BAKE_MIN(b->rows, b->image->height - top);
    /* tinyexr writes to the header's pixel types. */
    int pixel_types[BAKE_MAX_CHANNELS];
    EXRHeader header = *b->header;
    header.pixel_types =
        memcpy(pixel_types, header.pixel_types, (size_t)header.num_channels * sizeof(int));
    header.data_window.min_y += (int)top;
    header.data_window.max_y = header.data_window.min_y + (int)(out.height - 1);
    header.chunk_count = (int)bake_ceil_div(out.height, b->chunk_rows);
    bake_bytes band = {0};
    bake_error err;
    bake_exr_copy_band(&band, b->file, (size_t)header.header_len + MAGIC_AND_VERSION,
                       top / b->chunk_rows, (size_t)header.chunk_count);
    const bool ok =
        bake_bytes_check(&band, &err) && load(&out, b->lib, &header, b->order, &band, &err);
    if (!ok && !atomic_exchange(&b->failed, true) && b->err) {
        *b->err = err;
    }
    bake_bytes_free(&band);
}

static bool read_image(bake_table *table, const tinyexr *lib, EXRHeader *header,
                       uint32_t chunk_rows, const bake_bytes *file, bake_error *err) {
    if (header->num_channels < 1) {
        return BAKE_FAIL(err, DAMAGED, "an EXR with no channels");
    }
    /* tinyexr makes a table of this many offsets before it looks at the file's size. */
    if (header->chunk_count > 0 && (size_t)header->chunk_count > file->size / sizeof(uint64_t)) {
        return BAKE_FAIL(err, DAMAGED, "damaged EXR: it is too short for its %d chunks",
                         header->chunk_count);
    }
    int order[BAKE_MAX_CHANNELS] = {0};
    order_channels(order, header);
    if (!read_header(table, header, order, err)) {
        return false;
    }
    const bake_run run = {.thread_count = table->thread_count};
    bands b = {&table->values, lib, header, order, file, chunk_rows, .err = err};
    if (plan_bands(&b, &run)) {
        bake_parallel_for(&run, b.count, load_band, &b);
        return !b.failed;
    }
    return bake_check_headroom(bytes_to_load(header, &table->values), err) &&
           load(&table->values, lib, header, order, file, err);
}

static bool decode_plain(bake_table *table, const tinyexr *lib, uint32_t chunk_rows,
                         const bake_bytes *file, bake_error *err) {
    const char *message = NULL;
    EXRVersion version;
    EXRHeader header;
    lib->InitEXRHeader(&header);
    const bool ok =
        succeeded(lib, lib->ParseEXRVersionFromMemory(&version, file->data, file->size), &message,
                  err) &&
        succeeded(
            lib, lib->ParseEXRHeaderFromMemory(&header, &version, file->data, file->size, &message),
            &message, err) &&
        read_image(table, lib, &header, chunk_rows, file, err);
    lib->FreeEXRHeader(&header);
    return ok;
}

static bool decode_pixels(bake_table *table, const bake_exr_layout *layout, const bake_bytes *file,
                          bake_error *err) {
    const bake_bytes *plain = layout->plain.size ? &layout->plain : file;
    if (layout->needs_openexr) {
        return bake_exr_decode_rgba(table, plain, err);
    }
    /* Parsing copies each attribute, and makes some 500 bytes of a channel's 18 or more. */
    const double bytes_to_parse = 32.0 * (double)layout->header_size + SPARE_BYTES;
    tinyexr lib;
    return tinyexr_load(&lib, err) && bake_check_headroom(bytes_to_parse, err) &&
           decode_plain(table, &lib, layout->chunk_rows, plain, err);
}

/* Crops or pads the data window to the display window, with zeroes where there is no data. A data
 * window of the same size is taken as the picture, wherever it lies. */
static bool fit_to_display(bake_image *image, const bake_exr_layout *layout, bake_error *err) {
    const int32_t *shown = layout->display_window;
    const uint32_t width = (uint32_t)shown[2] - (uint32_t)shown[0] + 1;
    const uint32_t height = (uint32_t)shown[3] - (uint32_t)shown[1] + 1;
    bake_image fitted;
    if (width == image->width && height == image->height) {
        return true;
    }
    if (!bake_image_create(&fitted, width, height, image->channel_count, err)) {
        return false;
    }
    const int64_t left = (int64_t)layout->data_window[0] - shown[0];
    const int64_t top = (int64_t)layout->data_window[1] - shown[1];
    const int64_t first = BAKE_MAX(left, 0);
    const int64_t end = BAKE_MIN(left + image->width, width);
    for (int64_t y = BAKE_MAX(top, 0); first < end && y < BAKE_MIN(top + image->height, height);
         y++) {
        memcpy(bake_texel(&fitted, (size_t)first, (size_t)y),
               bake_texel(image, (size_t)(first - left), (size_t)(y - top)),
               (size_t)(end - first) * image->channel_count * sizeof(float));
    }
    bake_image_free(image);
    *image = fitted;
    return true;
}

bool bake_exr_decode(bake_table *table, const bake_bytes *file, bake_error *err) {
    bake_exr_layout layout;
    table->format = "EXR";
    const bool ok = bake_exr_survey(&layout, file, err) &&
                    decode_pixels(table, &layout, file, err) &&
                    fit_to_display(&table->values, &layout, err);
    table->label = layout.label;
    table->envmap = layout.envmap;
    for (size_t c = 0; ok && layout.has_marks && c < table->values.channel_count; c++) {
        char *name = table->channels[c];
        memmove(name, name + (*name && strchr(BAKE_EXR_MARKS, *name)), strlen(name));
    }
    /* Where some of the file is left unread, a checksum keeps bake-diff from calling two such files
     * alike. */
    if (ok && (layout.has_other_parts || (layout.has_marks && layout.needs_openexr) ||
               table->values.channel_count == BAKE_MAX_CHANNELS)) {
        table->facts[table->fact_count++] = (bake_fact){
            "bytes_with_unread_parts", file->size, (uint32_t)crc32_z(0, file->data, file->size)};
    }
    bake_bytes_free(&layout.plain);
    return ok;
}
