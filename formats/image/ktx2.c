#include "formats/image/ktx2.h"

#include "core/error.h"
#include "core/maths.h"

#include <string.h>

typedef struct ktx2_header {
    char magic[12];
    uint32_t vulkan_format, type_size;
    uint32_t width, height, depth, layer_count, face_count, level_count;
    uint32_t supercompression;
    uint32_t descriptor_offset, descriptor_size, keys_offset, keys_size;
    uint64_t global_offset, global_size;
} ktx2_header;

typedef struct ktx2_level {
    uint64_t offset, size, uncompressed_size;
} ktx2_level;

enum {
    VK_FORMAT_R8G8B8A8_UNORM = 37,
    VK_FORMAT_R16G16B16A16_UNORM = 91,
    VK_FORMAT_R16G16B16A16_SFLOAT = 97,
    VK_FORMAT_R32G32B32A32_SFLOAT = 109,
    VK_FORMAT_E5B9G9R9_UFLOAT_PACK32 = 123,
};

static const uint32_t vulkan_formats[BAKE_ENCODINGS] = {
    [BAKE_RGBA16F] = VK_FORMAT_R16G16B16A16_SFLOAT,
    [BAKE_RGBA32F] = VK_FORMAT_R32G32B32A32_SFLOAT,
    [BAKE_RGB9E5] = VK_FORMAT_E5B9G9R9_UFLOAT_PACK32,
    [BAKE_RGBA8] = VK_FORMAT_R8G8B8A8_UNORM,
    [BAKE_RGBA16] = VK_FORMAT_R16G16B16A16_UNORM,
};

/* From the Khronos Data Format Specification 1.3, for its basic descriptor block. */
enum {
    KHR_DF_VERSIONNUMBER_1_3 = 2,
    KHR_DF_MODEL_RGBSDA = 1,
    KHR_DF_PRIMARIES_BT709 = 1,
    KHR_DF_TRANSFER_LINEAR = 1,
    KHR_DF_CHANNEL_RGBSDA_ALPHA = 15,
    KHR_DF_SAMPLE_DATATYPE_EXPONENT = 0x20,
    KHR_DF_SAMPLE_DATATYPE_SIGNED = 0x40,
    KHR_DF_SAMPLE_DATATYPE_FLOAT = 0x80,
    BLOCK_HEADER_BYTES = 24,
    SAMPLE_BYTES = 16,
};

/* Describes one bit field of a texel. `lower` and `upper` are its stored values for 0, or -1 if it
 * is signed, and for 1. */
static void add_sample(bake_bytes *file, uint32_t first_bit, uint32_t bits, uint32_t channel,
                       uint32_t lower, uint32_t upper) {
    bake_bytes_add(
        file, (const uint32_t[]){first_bit | (bits - 1) << 16 | channel << 24, 0, lower, upper},
        SAMPLE_BYTES);
}

/* Appends the data format descriptor: its total size, and one basic block. */
static void add_descriptor(bake_bytes *file, bake_encoding encoding) {
    const uint32_t colour =
        KHR_DF_MODEL_RGBSDA | KHR_DF_PRIMARIES_BT709 << 8 | KHR_DF_TRANSFER_LINEAR << 16;
    const uint32_t signed_float = KHR_DF_SAMPLE_DATATYPE_SIGNED | KHR_DF_SAMPLE_DATATYPE_FLOAT;
    const uint32_t texel_bytes = (uint32_t)bake_texel_bytes(encoding);
    const bool is_integer = bake_encoding_is_integer(encoding);
    const uint32_t size = BLOCK_HEADER_BYTES + SAMPLE_BYTES * (encoding == BAKE_RGB9E5 ? 6 : 4);
    bake_bytes_add(file,
                   (const uint32_t[]){4 + size, 0, KHR_DF_VERSIONNUMBER_1_3 | size << 16, colour, 0,
                                      texel_bytes, 0},
                   4 + BLOCK_HEADER_BYTES);
    /* The specification's own example for E5B9G9R9: a mantissa and the exponent for each colour. */
    for (uint32_t c = 0; encoding == BAKE_RGB9E5 && c < 3; c++) {
        add_sample(file, 9 * c, 9, c, 0, 8448);
        add_sample(file, 27, 5, c | KHR_DF_SAMPLE_DATATYPE_EXPONENT, 15, 31);
    }
    for (uint32_t c = 0; encoding != BAKE_RGB9E5 && c < 4; c++) {
        add_sample(file, 2 * texel_bytes * c, 2 * texel_bytes,
                   (c == 3 ? KHR_DF_CHANNEL_RGBSDA_ALPHA : c) | (is_integer ? 0 : signed_float),
                   is_integer ? 0 : (bake_float_bits){-1}.bits,
                   is_integer ? (1U << 2 * texel_bytes) - 1 : (bake_float_bits){1}.bits);
    }
}

static void align(bake_bytes *file, size_t multiple) {
    bake_bytes_add(file, (const uint8_t[16]){0}, (multiple - file->size % multiple) % multiple);
}

static void add_key(bake_bytes *file, const char *key, const char *value) {
    bake_bytes_add_u32(file, (uint32_t)(strlen(key) + strlen(value) + 2));
    bake_bytes_print(file, "%s%c%s%c", key, 0, value, 0);
    align(file, 4);
}

bool bake_ktx2_encode(bake_bytes *file, const bake_packed_texture *texture, bake_error *err) {
    ktx2_header header = {.vulkan_format = vulkan_formats[texture->encoding],
                          .type_size = texture->encoding == BAKE_RGB9E5
                                           ? 4
                                           : (uint32_t)bake_texel_bytes(texture->encoding) / 4,
                          .width = texture->levels->width,
                          .height = texture->levels->height / texture->face_count,
                          .face_count = texture->face_count,
                          .level_count = texture->level_count};
    ktx2_level index[BAKE_MAX_LEVELS];
    memcpy(header.magic, BAKE_KTX2_MAGIC, sizeof header.magic);
    bake_bytes_extend(file, sizeof header + texture->level_count * sizeof *index);
    header.descriptor_offset = (uint32_t)file->size;
    add_descriptor(file, texture->encoding);
    header.keys_offset = (uint32_t)file->size;
    header.descriptor_size = header.keys_offset - header.descriptor_offset;
    /* Keys are sorted. The writer's has no version, so that golden files outlast a release. */
    add_key(file, "KTXwriter", "bake");
    add_key(file, "bake", texture->label.text);
    header.keys_size = (uint32_t)file->size - header.keys_offset;
    /* The index begins with the largest level, the data with the smallest. */
    for (size_t i = texture->level_count; i-- > 0;) {
        align(file, bake_texel_bytes(texture->encoding));
        const size_t start = file->size;
        bake_pack_image(file, &texture->levels[i], texture);
        index[i] = (ktx2_level){start, file->size - start, file->size - start};
    }
    if (!file->failed) {
        memcpy(file->data, &header, sizeof header);
        memcpy(file->data + sizeof header, index, texture->level_count * sizeof *index);
    }
    return bake_bytes_check(file, err);
}

static void read_label(bake_table *table, const bake_bytes *file, const ktx2_header *header) {
    const size_t end = BAKE_MIN((size_t)header->keys_offset + header->keys_size, file->size);
    for (size_t at = header->keys_offset; at + 4 <= end;) {
        uint32_t size = 0;
        memcpy(&size, file->data + at, 4);
        at += 4;
        if (size > sizeof "bake" && size <= end - at &&
            memcmp(file->data + at, "bake", sizeof "bake") == 0) {
            table->label = bake_label_from(file->data + at + sizeof "bake", size - sizeof "bake");
        }
        at += ((size_t)size + 3) / 4 * 4;
    }
}

bool bake_ktx2_decode(bake_table *table, const bake_bytes *file, bake_error *err) {
    ktx2_header header;
    table->format = "KTX2";
    if (!bake_bytes_get(&header, sizeof header, file, 0)) {
        return BAKE_FAIL(err, DAMAGED, "damaged KTX2: the file is cut short");
    }
    const bake_texture_header texture = {header.width, header.height, header.face_count,
                                         BAKE_MAX(header.level_count, 1),
                                         bake_encoding_of(header.vulkan_format, vulkan_formats)};
    if (texture.encoding == BAKE_ENCODINGS || header.supercompression) {
        return BAKE_FAIL(
            err, UNSUPPORTED,
            "a KTX2 of format %u, supercompression %u; only plain RGBA8, RGBA16, RGBA16F, RGBA32F "
            "and RGB9E5 are read",
            header.vulkan_format, header.supercompression);
    }
    if (header.layer_count > 1 || header.depth) {
        return BAKE_FAIL(err, UNSUPPORTED, "this KTX2 is an array or a volume");
    }
    if (!bake_table_create_texture(table, texture, file->size, err)) {
        return false;
    }
    read_label(table, file, &header);
    for (uint32_t i = 0; i < texture.level_count; i++) {
        const bake_image *image = bake_table_level(table, i);
        ktx2_level level;
        if (!bake_bytes_get(&level, sizeof level, file, sizeof header + i * sizeof level) ||
            level.size != bake_texel_bytes(texture.encoding) * image->width * image->height ||
            level.offset > file->size - level.size) {
            return BAKE_FAIL(err, DAMAGED, "damaged KTX2: level %u is cut short", i);
        }
        bake_unpack_image(image, file->data + level.offset, texture.encoding);
    }
    return true;
}
