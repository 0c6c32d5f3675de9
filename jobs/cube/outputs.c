#include "jobs/cube/outputs.h"

#include "core/image.h"
#include "cube/sheet.h"
#include "formats/codecs.h"
#include "formats/image/picture.h"
#include "formats/image/sky.h"
#include "formats/image/texture.h"
#include "formats/io/file.h"

#include <inttypes.h>
#include <limits.h>

bool cube_output_check(bake_job *job, cube_output *o) {
    const char *path = o->path ? o->path : ".ktx2";
    const bake_codec *codec = bake_codec_named(path, BAKE_FOR_SKIES);
    if (!codec) {
        return BAKE_MISUSE(job,
                           "%s: the name must end in .ktx2, .dds, .exr or .hdr; or .png or .jpg; "
                           "or .json, .h or .glsl",
                           path);
    }
    const bool has_one_depth = !codec->depths[1];
    o->holds_mips = codec->encode_levels != NULL;
    if (o->holds_mips && o->layout != BAKE_UNSET) {
        return BAKE_MISUSE(job, "--out-layout is for .exr and .hdr");
    }
    if (has_one_depth && o->encoding != BAKE_UNSET) {
        return BAKE_MISUSE(job, "%s: %s takes no --depth", path, codec->name);
    }
    if (!o->holds_mips && o->encoding == BAKE_RGB9E5) {
        return BAKE_MISUSE(job, "%s: %s takes a --depth of 16 or 32", path, codec->name);
    }
    if (o->layout == BAKE_UNSET) {
        o->layout = o->holds_mips ? BAKE_LAYOUT_VERTICAL_STRIP : BAKE_LAYOUT_CROSS;
    }
    if (o->encoding == BAKE_UNSET) {
        o->encoding = has_one_depth ? BAKE_RGBA32F : BAKE_RGBA16F;
    }
    return !o->path || bake_file_check_writable(path, job->files, &job->err);
}

bake_layout cube_output_layout(const cube_output *output) {
    return output->layout == CUBE_FACES ? BAKE_LAYOUT_VERTICAL_STRIP : (bake_layout)output->layout;
}

static size_t files_per_level(const cube_output *o) {
    return o->layout == CUBE_FACES ? 6 : 1;
}

static size_t file_count(const cube_output *o) {
    return o->path ? (o->holds_mips ? 1 : o->level_count * files_per_level(o)) : 0;
}

static void name_file(char name[2 * PATH_MAX], const cube_output *o, size_t file) {
    bake_sky_file_name(name, 2 * (size_t)PATH_MAX, o->path, file / files_per_level(o),
                       o->layout == CUBE_FACES ? file % 6 : 6);
}

bool cube_output_announce(bake_job *job, cube_output *output, uint32_t level_count) {
    output->level_count = level_count;
    bool ok = true;
    for (size_t file = 0; ok && file < file_count(output); file++) {
        char name[2 * PATH_MAX];
        name_file(name, output, file);
        ok = bake_job_add_output(job, name);
    }
    return ok;
}

static void warn_of_range(bake_job *job, const cube_output *o, const bake_image *levels) {
    const float max = bake_encoding_max((bake_encoding)o->encoding);
    uint64_t count = 0;
    for (const bake_image *level = levels; level < levels + o->level_count; level++) {
        for (size_t i = 0; i < (size_t)level->width * level->height; i++) {
            const float *rgb = level->texels + 3 * i;
            count += rgb[0] > max || rgb[1] > max || rgb[2] > max;
        }
    }
    bake_job_count(job, "clamped_texels", count);
    if (count) {
        bake_job_warn(job, o->path,
                      "clamped %" PRIu64
                      " texels to %.0f; use --depth 32, a lower --exposure or --sun",
                      count, (double)max);
    }
}

static bool write_image(bake_job *job, const cube_output *o, size_t file, const bake_image *levels,
                        bake_label label) {
    char name[2 * PATH_MAX];
    name_file(name, o, file);
    bake_image image = levels[file / files_per_level(o)];
    bake_label_add(&label, "level=%zu levels=%u", file / files_per_level(o), o->level_count);
    if (o->layout == CUBE_FACES) {
        image.texels = bake_texel(&image, 0, file % 6 * image.width);
        image.height = image.width;
        bake_label_add(&label, "face=%s", bake_face_name(file % 6));
    } else {
        bake_label_add(&label, "layout=%s", bake_layout_name((bake_layout)o->layout));
    }
    const bake_packed_texture sky = {&image, 1, (bake_encoding)o->encoding, label, 1};
    return bake_sky_encode(bake_job_output(job, name), &sky, name, &job->run, &job->err);
}

bool cube_output_write(bake_job *job, const cube_output *output, const bake_image *levels,
                       const bake_label *label) {
    if (!output->path) {
        return true;
    }
    warn_of_range(job, output, levels);
    if (output->holds_mips) {
        const bake_packed_texture cube = {levels, output->level_count,
                                          (bake_encoding)output->encoding, *label, 6};
        return bake_sky_encode(bake_job_output(job, output->path), &cube, output->path, &job->run,
                               &job->err);
    }
    bool ok = true;
    for (size_t file = 0; ok && file < file_count(output); file++) {
        ok = write_image(job, output, file, levels, *label);
    }
    return ok;
}

bool cube_write_preview(bake_job *job, const char *path, const bake_image *levels,
                        const bake_filter_options *options) {
    bake_image sheet;
    const bake_picture picture = {&sheet, 3, 8, bake_label_of("preview")};
    const bool ok =
        bake_sky_sheet(&sheet, levels, options->level_count, options->layout, &job->run,
                       &job->err) &&
        bake_picture_encode(bake_job_output(job, path), &picture, path, &job->run, &job->err);
    bake_image_free(&sheet);
    return ok;
}
