#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#include "formats/exr.h"

#include "core/error.h"
#include "core/image.h"
#include "core/maths.h"

#include <tinyexr.h>

#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static bool succeeded(int status, const char **message, bake_error *err) {
    const char *text = *message ? *message : "it is damaged or cut short";
    if (status != TINYEXR_SUCCESS) {
        bake_error_set(err, "cannot read this EXR: %.*s", (int)strcspn(text, "\n"), text);
    }
    FreeEXRErrorMessage(*message);
    *message = NULL;
    return status == TINYEXR_SUCCESS;
}

/* Files sort their channels by name. Here R, G, B, Y and A come first, in that order. */
static void order_channels(int *order, const EXRHeader *header) {
    const char *const first = "RGBYA";
    size_t count = 0;
    for (size_t rank = 0; rank <= strlen(first); rank++) {
        for (int c = 0; c < header->num_channels; c++) {
            const char *name = header->channels[c].name;
            const char *found = strlen(name) == 1 ? strchr(first, name[0]) : NULL;
            if ((found ? (size_t)(found - first) : strlen(first)) == rank) {
                order[count++] = c;
            }
        }
    }
}

static bool read_header(bake_table *table, EXRHeader *header, const int *order, bake_error *err) {
    for (int i = 0; i < header->num_channels; i++) {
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
                             (uint32_t)box->max_y - (uint32_t)box->min_y + 1,
                             (uint32_t)header->num_channels, err);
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
            for (size_t x = 0; x < (size_t)tile->width && left + x < image->width; x++) {
                bake_texel(image, left + x, top + y)[c] =
                    is_integer ? (float)((const uint32_t *)row)[x] : ((const float *)row)[x];
            }
            if (y % 64 == 63) {
                forget(tile->images[order[c]] + (y - 63) * stride * sizeof(float),
                       64 * stride * sizeof(float));
            }
        }
    }
}

static bool read_image(bake_table *table, EXRHeader *header, const bake_bytes *file,
                       bake_error *err) {
    if (header->num_channels < 1 || header->num_channels > BAKE_MAX_CHANNELS) {
        return BAKE_FAIL(err, "an EXR of %d channels; the limit is %d", header->num_channels,
                         BAKE_MAX_CHANNELS);
    }
    int order[BAKE_MAX_CHANNELS] = {0};
    order_channels(order, header);
    const char *message = NULL;
    EXRImage image;
    InitEXRImage(&image);
    if (!read_header(table, header, order, err) ||
        !succeeded(LoadEXRImageFromMemory(&image, header, file->data, file->size, &message),
                   &message, err)) {
        return false;
    }
    const EXRTile whole = {.width = image.width, .height = image.height, .images = image.images};
    for (int i = 0; i < (header->tiled ? image.num_tiles : 1); i++) {
        copy_tile(&table->values, header, order, header->tiled ? &image.tiles[i] : &whole);
    }
    FreeEXRImage(&image);
    return true;
}

/* Whether no channel in the list is subsampled. After its name, each has four words. */
static bool is_fully_sampled(const bake_bytes *list) {
    uint32_t words[4];
    for (size_t at = 0; at < list->size && list->data[at]; at += sizeof words) {
        at += strnlen((const char *)list->data + at, list->size - at) + 1;
        if (bake_bytes_get(words, sizeof words, list, at) && (words[2] != 1 || words[3] != 1)) {
            return false;
        }
    }
    return true;
}

/* Takes the label and the envmap, and returns whether the file is one for tinyexr. */
static bool read_attributes(bake_table *table, const bake_bytes *file) {
    bool readable = true;
    for (size_t at = 8; at < file->size && file->data[at];) {
        const char *name = (const char *)file->data + at;
        at += strlen(name) + 1;
        at += at < file->size ? strlen((const char *)file->data + at) + 1 : 0;
        uint32_t size = 0;
        if (!bake_bytes_get(&size, sizeof size, file, at) || size == 0 ||
            size > file->size - at - sizeof size) {
            at += sizeof size + size;
            continue;
        }
        const bake_bytes value = {file->data + at + sizeof size, size};
        if (strcmp(name, "bake") == 0) {
            table->label = bake_label_from(value.data, size);
        } else if (strcmp(name, "envmap") == 0) {
            table->envmap = value.data[0] < 2 ? value.data[0] + 1U : 0;
        } else if (strcmp(name, "compression") == 0) {
            readable &= value.data[0] <= TINYEXR_COMPRESSIONTYPE_PIZ;
        } else if (strcmp(name, "channels") == 0) {
            readable &= is_fully_sampled(&value);
        }
        at += sizeof size + size;
    }
    return readable;
}

bool bake_exr_decode(bake_table *table, const bake_bytes *file, bake_error *err) {
    const char *message = NULL;
    EXRVersion version;
    table->format = "EXR";
    if (!succeeded(ParseEXRVersionFromMemory(&version, file->data, file->size), &message, err)) {
        return false;
    }
    if (version.multipart || version.non_image) {
        return BAKE_FAIL(err, "a multi-part or deep EXR; save it as one flat image");
    }
    if (!read_attributes(table, file)) {
        return bake_exr_decode_rgba(table, err);
    }
    EXRHeader header;
    InitEXRHeader(&header);
    const bool ok =
        succeeded(ParseEXRHeaderFromMemory(&header, &version, file->data, file->size, &message),
                  &message, err) &&
        read_image(table, &header, file, err);
    FreeEXRHeader(&header);
    return ok;
}
