#include "formats/image/dds.h"

#include "core/error.h"
#include "core/maths.h"

#include <stdio.h>
#include <string.h>

/* The magic number, DDS_HEADER and DDS_HEADER_DXT10, as they lie in the file. */
typedef struct dds_header {
    char magic[4];
    uint32_t size, flags, height, width, pitch, depth, level_count;
    /* dwReserved1, where writers leave their mark. */
    char note[44];
    uint32_t format_size, format_flags;
    char four_cc[4];
    uint32_t masks[5];
    uint32_t caps[5];
    uint32_t dxgi_format, dimension, misc_flags, array_size, alpha_mode;
} dds_header;

/* The names are those of Microsoft's reference for the two headers. */
enum {
    DDS_HEADER_SIZE = 124,
    DDS_PIXELFORMAT_SIZE = 32,
    DDSD_CAPS = 0x1,
    DDSD_HEIGHT = 0x2,
    DDSD_WIDTH = 0x4,
    DDSD_PITCH = 0x8,
    DDSD_PIXELFORMAT = 0x1000,
    DDSD_MIPMAPCOUNT = 0x20000,
    DDPF_FOURCC = 0x4,
    DDSCAPS_COMPLEX = 0x8,
    DDSCAPS_TEXTURE = 0x1000,
    DDSCAPS_MIPMAP = 0x400000,
    /* DDSCAPS2_CUBEMAP and the bits of all six faces. */
    DDS_CUBEMAP_ALLFACES = 0xFE00,
    DDS_DIMENSION_TEXTURE2D = 3,
    DDS_RESOURCE_MISC_TEXTURECUBE = 0x4,
};

enum {
    DXGI_FORMAT_R32G32B32A32_FLOAT = 2,
    DXGI_FORMAT_R16G16B16A16_FLOAT = 10,
    DXGI_FORMAT_R16G16B16A16_UNORM = 11,
    DXGI_FORMAT_R8G8B8A8_UNORM = 28,
    DXGI_FORMAT_R9G9B9E5_SHAREDEXP = 67,
};

static const uint32_t dxgi_formats[BAKE_ENCODINGS] = {
    [BAKE_RGBA16F] = DXGI_FORMAT_R16G16B16A16_FLOAT,
    [BAKE_RGBA32F] = DXGI_FORMAT_R32G32B32A32_FLOAT,
    [BAKE_RGB9E5] = DXGI_FORMAT_R9G9B9E5_SHAREDEXP,
    [BAKE_RGBA8] = DXGI_FORMAT_R8G8B8A8_UNORM,
    [BAKE_RGBA16] = DXGI_FORMAT_R16G16B16A16_UNORM,
};

#define NOTE_PREFIX "bake "

/* Stores as many whole key=value pairs of the label as fit. */
static void write_note(dds_header *header, const bake_label *label) {
    char whole[sizeof NOTE_PREFIX + sizeof label->text + 1];
    (void)snprintf(whole, sizeof whole, NOTE_PREFIX "%s ", label->text);
    whole[sizeof header->note + 1] = '\0';
    memcpy(header->note, whole, (size_t)(strrchr(whole, ' ') - whole));
}

bool bake_dds_encode(bake_bytes *file, const bake_packed_texture *texture, bake_error *err) {
    const bool is_cube = texture->face_count == 6;
    dds_header header = {
        .magic = {'D', 'D', 'S', ' '},
        .size = DDS_HEADER_SIZE,
        .flags =
            DDSD_CAPS | DDSD_HEIGHT | DDSD_WIDTH | DDSD_PITCH | DDSD_PIXELFORMAT | DDSD_MIPMAPCOUNT,
        .height = texture->levels->height / texture->face_count,
        .width = texture->levels->width,
        .pitch = texture->levels->width * (uint32_t)bake_texel_bytes(texture->encoding),
        .level_count = texture->level_count,
        .format_size = DDS_PIXELFORMAT_SIZE,
        .format_flags = DDPF_FOURCC,
        .four_cc = {'D', 'X', '1', '0'},
        .caps = {DDSCAPS_TEXTURE | (is_cube ? DDSCAPS_COMPLEX : 0U) |
                     (texture->level_count > 1 ? DDSCAPS_COMPLEX | DDSCAPS_MIPMAP : 0U),
                 is_cube ? DDS_CUBEMAP_ALLFACES : 0},
        .dxgi_format = dxgi_formats[texture->encoding],
        .dimension = DDS_DIMENSION_TEXTURE2D,
        .misc_flags = is_cube ? DDS_RESOURCE_MISC_TEXTURECUBE : 0,
        /* The array size counts cubes, not faces. */
        .array_size = 1,
    };
    write_note(&header, &texture->label);
    bake_bytes_add(file, &header, sizeof header);
    for (size_t face = 0; face < texture->face_count; face++) {
        for (size_t i = 0; i < texture->level_count; i++) {
            const bake_image image =
                bake_face_image(&texture->levels[i], face, texture->face_count);
            bake_pack_image(file, &image, texture);
        }
    }
    return bake_bytes_check(file, err);
}

bool bake_dds_decode(bake_table *table, const bake_bytes *file, bake_error *err) {
    dds_header header;
    table->format = "DDS";
    if (!bake_bytes_get(&header, sizeof header, file, 0)) {
        return BAKE_FAIL(err, DAMAGED, "damaged DDS: the file is cut short");
    }
    const bake_texture_header texture = {
        header.width, header.height, header.misc_flags & DDS_RESOURCE_MISC_TEXTURECUBE ? 6 : 1,
        BAKE_MAX(header.level_count, 1), bake_encoding_of(header.dxgi_format, dxgi_formats)};
    if (memcmp(header.four_cc, "DX10", 4) != 0 || texture.encoding == BAKE_ENCODINGS) {
        return BAKE_FAIL(
            err, UNSUPPORTED,
            "only a DDS with a DX10 header, of RGBA8, RGBA16, RGBA16F, RGBA32F or RGB9E5, is read");
    }
    if (header.array_size != 1 || header.dimension != DDS_DIMENSION_TEXTURE2D) {
        return BAKE_FAIL(err, UNSUPPORTED, "this DDS is an array or a volume");
    }
    if (!bake_table_create_texture(table, texture, file->size, err)) {
        return false;
    }
    if (memcmp(header.note, NOTE_PREFIX, strlen(NOTE_PREFIX)) == 0) {
        table->label = bake_label_from(header.note + strlen(NOTE_PREFIX),
                                       sizeof header.note - strlen(NOTE_PREFIX));
    }
    size_t offset = sizeof header;
    for (size_t face = 0; face < texture.face_count; face++) {
        for (uint32_t i = 0; i < texture.level_count; i++) {
            const bake_image image =
                bake_face_image(bake_table_level(table, i), face, texture.face_count);
            const size_t size = bake_texel_bytes(texture.encoding) * image.width * image.height;
            if (size > file->size - offset) {
                return BAKE_FAIL(err, DAMAGED, "damaged DDS: the file is cut short");
            }
            bake_unpack_image(&image, file->data + offset, texture.encoding);
            offset += size;
        }
    }
    return true;
}
