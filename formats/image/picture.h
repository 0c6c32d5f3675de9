/* Writes one image in the format that a path's extension names. Baked values go to PNG, TGA or EXR.
 * A preview, which is a picture that only people look at, may also go to JPEG. A tool checks its
 * output's name before it bakes, so that a wrong name costs no time. */
#ifndef BAKE_FORMATS_PICTURE_H
#define BAKE_FORMATS_PICTURE_H

#include "formats/image/picture_rows.h"
#include "formats/io/bytes.h"

/* Fails with a usage error unless the path's extension is a format for baked values that has this
 * many bits in a channel. A depth of 0 suits every format. */
bool bake_picture_check(const char *path, uint32_t depth, bake_error *err);

/* Fails with a usage error unless bake_picture_check accepts the path, or it names a JPEG. */
bool bake_preview_check(const char *path, bake_error *err);

/* Returns whether the path names a PNG or a JPEG, the formats of a plot or a contact sheet. */
bool bake_is_web_picture_name(const char *path);

/* Writes the picture into the empty buffer `file`, in any format that bake_preview_check accepts.
 * Fails for another extension, a depth that the format lacks, or lack of memory. Errors name the
 * path. */
bool bake_picture_encode(bake_bytes *file, const bake_picture *picture, const char *path,
                         const bake_run *run, bake_error *err);

#endif
