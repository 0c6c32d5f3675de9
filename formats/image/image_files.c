/* bake_image_read and bake_image_write, the public way to the table of codecs. Reading picks one
 * level and some channels out of a decoded table. Writing fits the caller's image to what the
 * container can hold. Both work in the "C" locale, since readers parse numbers and compare names.
 */
#include <bake/files.h>

#include "core/error.h"
#include "core/image.h"
#include "core/maths.h"
#include "formats/codecs.h"
#include "formats/image/texture.h"
#include "formats/io/c_locale.h"
#include "formats/io/file.h"

/* Indices of a table's channels. */
typedef struct channel_choice {
    uint32_t count;
    uint32_t indices[BAKE_MAX_CHANNELS];
} channel_choice;

static bool check_channel_list(const char *names, bake_error *err) {
    size_t count = 0;
    for (const char *name = names; name; count++) {
        const size_t length = strcspn(name, ",");
        if (length == 0) {
            return BAKE_FAIL(err, USAGE, "the list of channels '%s' has an empty name", names);
        }
        name = name[length] ? name + length + 1 : NULL;
    }
    return count <= BAKE_MAX_CHANNELS ||
           BAKE_FAIL(err, USAGE, "%zu channels are named; the limit is %d", count,
                     BAKE_MAX_CHANNELS);
}

/* `name` need not end after `length` bytes. */
static bool find_channel(uint32_t *index, const bake_table *table, const char *name, size_t length,
                         bake_error *err) {
    for (*index = 0; *index < table->values.channel_count; ++*index) {
        const char *own = table->channels[*index];
        if (strlen(own) == length && memcmp(own, name, length) == 0) {
            return true;
        }
    }
    bake_error_set(err, BAKE_ERROR_UNSUPPORTED, "%s: no channel '%.*s'; it has", table->path,
                   (int)length, name);
    for (uint32_t c = 0; c < table->values.channel_count; c++) {
        bake_error_reword(err, "%s %s", err->message, table->channels[c]);
    }
    return false;
}

/* `names` has passed check_channel_list. */
static bool choose_channels(channel_choice *choice, const bake_table *table, const char *names,
                            bake_error *err) {
    *choice = (channel_choice){0};
    for (const char *name = names; name;) {
        const size_t length = strcspn(name, ",");
        if (!find_channel(&choice->indices[choice->count++], table, name, length, err)) {
            return false;
        }
        name = name[length] ? name + length + 1 : NULL;
    }
    return true;
}

/* bake_image_create would not do, since a mesh may have more vertices than an image has columns. */
static bool copy_channels(bake_image *copy, const bake_image *from, const channel_choice *choice,
                          bake_error *err) {
    const size_t count = (size_t)from->width * from->height;
    float *texels = bake_alloc(count, choice->count * sizeof *texels, err);
    if (!texels) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        for (size_t c = 0; c < choice->count; c++) {
            texels[i * choice->count + c] = bake_texel(from, i, 0)[choice->indices[c]];
        }
    }
    *copy = (bake_image){from->width, from->height, choice->count, texels};
    return true;
}

static bool take_image(bake_image *image, bake_table *table, const bake_image_read_options *options,
                       bake_error *err) {
    if (options->level > table->mip_count) {
        return BAKE_FAIL(err, UNSUPPORTED, "%s: no level %u; its last is %u", table->path,
                         options->level, table->mip_count);
    }
    bake_table_unpack(table);
    bake_image *level = options->level ? &table->mips[options->level - 1] : &table->values;
    if (!options->channels) {
        *image = *level;
        *level = (bake_image){0};
        return true;
    }
    channel_choice choice;
    return choose_channels(&choice, table, options->channels, err) &&
           (copy_channels(image, level, &choice, err) || BAKE_FAIL_IN(err, table->path));
}

bool bake_image_read(bake_image *image, const char *path, const bake_image_read_options *options,
                     bake_error *err) {
    const bake_image_read_options settled = options ? *options : (bake_image_read_options){0};
    if (image) {
        *image = (bake_image){0};
    }
    if (!image || !path) {
        return BAKE_FAIL(err, USAGE, "bake_image_read needs an image and a path");
    }
    const locale_t host_locale = bake_enter_c_locale();
    bake_table table = {0};
    const bool ok = check_channel_list(settled.channels, err) &&
                    bake_table_read(&table, path, settled.files, 1, err) &&
                    take_image(image, &table, &settled, err);
    bake_table_free(&table);
    bake_leave_c_locale(host_locale);
    return ok;
}

static bool check_image(const bake_image *image, const bake_codec *codec, bake_error *err) {
    const uint32_t count = image->channel_count;
    if (!image->texels || image->width == 0 || image->height == 0) {
        return BAKE_FAIL(err, USAGE, "the image is empty");
    }
    if (count != 1 && count != 3 && count != 4) {
        return BAKE_FAIL(err, USAGE, "an image of %u channels; 1, 3 or 4 can be written", count);
    }
    if (count == 4 && codec->is_rgb_only) {
        return BAKE_FAIL(err, USAGE, "%s has no alpha, so it cannot hold 4 channels", codec->name);
    }
    if (BAKE_MAX(image->width, image->height) > BAKE_MAX_IMAGE_SIZE) {
        return BAKE_FAIL(err, OVER_LIMIT, "an image of %ux%u; each side must be 1 to %d",
                         image->width, image->height, BAKE_MAX_IMAGE_SIZE);
    }
    return true;
}

static bool encode(bake_bytes *file, const bake_codec *codec, const bake_image *image,
                   uint32_t depth, const char *path, bake_error *err) {
    const bake_run run = {0};
    const bake_picture picture = {image, image->channel_count,
                                  depth ? depth : bake_codec_greatest_depth(codec),
                                  bake_label_of("image")};
    if (codec->encode_levels) {
        return bake_texture_encode(file, &(bake_texture){picture, 1, false}, path, &run, err);
    }
    return bake_codec_encode(file, codec, &picture, path, &run, err);
}

static bool write_image(const char *path, const bake_image *image, uint32_t depth,
                        const bake_files *files, bake_error *err) {
    const uint32_t uses = BAKE_FOR_TEXTURES | BAKE_FOR_SKIES;
    const bake_codec *codec = bake_codec_named(path, uses);
    if (!codec) {
        const bake_word_list extensions = bake_codec_extensions(uses);
        return BAKE_FAIL(err, USAGE, "%s: the name must end in %s", path, extensions.text);
    }
    if (!check_image(image, codec, err)) {
        return BAKE_FAIL_IN(err, path);
    }
    /* Grey is repeated for a container that has no form with one channel. */
    bake_image rgb = {0};
    if (image->channel_count == 1 && (codec->is_rgb_only || codec->encode_levels) &&
        !copy_channels(&rgb, image, &(channel_choice){3, {0, 0, 0}}, err)) {
        return BAKE_FAIL_IN(err, path);
    }
    bake_bytes file = {0};
    const bool ok = encode(&file, codec, rgb.texels ? &rgb : image, depth, path, err) &&
                    bake_file_write(path, &file, files, err);
    bake_bytes_free(&file);
    bake_image_free(&rgb);
    return ok;
}

bool bake_image_write(const char *path, const bake_image *image, uint32_t depth,
                      const bake_files *files, bake_error *err) {
    if (!image || !path) {
        return BAKE_FAIL(err, USAGE, "bake_image_write needs a path and an image");
    }
    const locale_t host_locale = bake_enter_c_locale();
    const bool ok = write_image(path, image, depth, files, err);
    bake_leave_c_locale(host_locale);
    return ok;
}
