#include "formats/image/picture.h"

#include "core/error.h"
#include "formats/codecs.h"

static const bake_codec *find_codec(const char *path, bake_codec_use use, bake_error *err) {
    const bake_codec *codec = bake_codec_named(path, use);
    if (!codec) {
        const bake_word_list extensions = bake_codec_extensions(use);
        bake_error_set(err, BAKE_ERROR_USAGE, "%s: an image's name must end in %s", path,
                       extensions.text);
    }
    return codec;
}

bool bake_picture_check(const char *path, uint32_t depth, bake_error *err) {
    const bake_codec *codec = find_codec(path, BAKE_FOR_PICTURES, err);
    return codec && bake_codec_check_depth(codec, path, depth, err);
}

bool bake_preview_check(const char *path, bake_error *err) {
    return find_codec(path, BAKE_FOR_PREVIEWS, err) != NULL;
}

bool bake_picture_encode(bake_bytes *file, const bake_picture *picture, const char *path,
                         const bake_run *run, bake_error *err) {
    const bake_codec *codec = find_codec(path, BAKE_FOR_PREVIEWS, err);
    return codec && bake_codec_encode(file, codec, picture, path, run, err);
}

bool bake_is_web_picture_name(const char *path) {
    const bake_codec *codec = bake_codec_named(path, BAKE_FOR_PREVIEWS);
    return codec && (codec->is_lossy || codec == bake_codec_named(".png", BAKE_FOR_PREVIEWS));
}
