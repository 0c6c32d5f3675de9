#include "formats/image/texture.h"

#include "core/error.h"
#include "formats/codecs.h"

static const bake_codec *find_codec(const char *path, bake_codec_use use, bake_error *err) {
    const bake_codec *codec = bake_codec_named(path, use);
    if (!codec) {
        const bake_word_list extensions = bake_codec_extensions(use);
        bake_error_set(err, BAKE_ERROR_USAGE, "%s: the name must end in %s", path, extensions.text);
    }
    return codec;
}

bool bake_texture_holds_mips(const char *path) {
    const bake_codec *codec = bake_codec_named(path, BAKE_FOR_TEXTURES);
    return codec && codec->encode_levels;
}

bool bake_texture_check(const char *path, uint32_t depth, bake_error *err) {
    const bake_codec *codec = find_codec(path, BAKE_FOR_TEXTURES, err);
    return codec && bake_codec_check_depth(codec, path, depth, err);
}

/* Returns the GPU format whose channels are like those that the file will have. */
static bake_encoding encoding_of(const bake_texture *texture, const bake_codec *codec) {
    if (texture->picture.depth != 16) {
        return texture->picture.depth == 8 ? BAKE_RGBA8 : BAKE_RGBA32F;
    }
    if (codec && codec->has_integers && (texture->prefers_integers || !codec->has_floats)) {
        return BAKE_RGBA16;
    }
    return BAKE_RGBA16F;
}

float bake_texture_max(const bake_texture *texture, const char *path) {
    return bake_encoding_max(encoding_of(texture, bake_codec_named(path, BAKE_FOR_TEXTURES)));
}

bool bake_texture_encode(bake_bytes *file, const bake_texture *texture, const char *path,
                         const bake_run *run, bake_error *err) {
    const bake_codec *codec = find_codec(path, BAKE_FOR_TEXTURES, err);
    if (!codec || !bake_codec_check_depth(codec, path, texture->picture.depth, err)) {
        return false;
    }
    if (!codec->encode_levels) {
        return bake_codec_encode(file, codec, &texture->picture, path, run, err);
    }
    const bake_packed_texture packed = {texture->picture.image, texture->level_count,
                                        encoding_of(texture, codec), texture->picture.label, 1};
    return codec->encode_levels(file, &packed, err) || BAKE_FAIL_IN(err, path);
}

bool bake_sky_encode(bake_bytes *file, const bake_packed_texture *sky, const char *path,
                     const bake_run *run, bake_error *err) {
    const bake_codec *codec = find_codec(path, BAKE_FOR_SKIES, err);
    if (!codec) {
        return false;
    }
    if (codec->encode_levels) {
        return codec->encode_levels(file, sky, err) || BAKE_FAIL_IN(err, path);
    }
    const uint32_t depth = sky->encoding == BAKE_RGBA32F ? bake_codec_greatest_depth(codec) : 0;
    return bake_codec_encode(file, codec, &(bake_picture){sky->levels, 3, depth, sky->label}, path,
                             run, err);
}
