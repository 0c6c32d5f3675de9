#include "formats/image/texture.h"

#include "core/error.h"
#include "formats/image/dds.h"
#include "formats/image/ktx2.h"
#include "formats/io/file.h"

bool bake_texture_holds_mips(const char *path) {
    return bake_has_extension(path, ".ktx2") || bake_has_extension(path, ".dds");
}

bool bake_texture_check(const char *path, uint32_t depth, bake_error *err) {
    if (bake_texture_holds_mips(path)) {
        return true;
    }
    return bake_picture_check(path, 0, err)
               ? bake_picture_check(path, depth, err)
               : BAKE_FAIL(err, USAGE, "%s: the name must end in .png, .tga, .exr, .ktx2 or .dds",
                           path);
}

static bake_encoding encoding_of(const bake_texture *texture, const char *path) {
    if (texture->picture.depth != 16) {
        return texture->picture.depth == 8 ? BAKE_RGBA8 : BAKE_RGBA32F;
    }
    return bake_has_extension(path, ".png") ||
                   (texture->prefers_integers && bake_texture_holds_mips(path))
               ? BAKE_RGBA16
               : BAKE_RGBA16F;
}

float bake_texture_max(const bake_texture *texture, const char *path) {
    return bake_encoding_max(encoding_of(texture, path));
}

bool bake_texture_encode(bake_bytes *file, const bake_texture *texture, const char *path,
                         const bake_run *run, bake_error *err) {
    if (!bake_texture_holds_mips(path)) {
        return bake_picture_encode(file, &texture->picture, path, run, err);
    }
    const bake_packed_texture packed = {texture->picture.image, texture->level_count,
                                        encoding_of(texture, path), texture->picture.label, 1};
    return (bake_has_extension(path, ".dds") ? bake_dds_encode : bake_ktx2_encode)(file, &packed,
                                                                                   err) ||
           BAKE_FAIL_IN(err, path);
}
