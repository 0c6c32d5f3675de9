#include "tools/cube/outputs.h"

#include "core/image.h"
#include "cube/sheet.h"
#include "formats/image/dds.h"
#include "formats/image/hdr.h"
#include "formats/image/ktx2.h"
#include "formats/image/picture.h"
#include "formats/image/sky.h"
#include "formats/io/file.h"

#include <inttypes.h>
#include <limits.h>

bool cube_output_check(cli_tool *tool, cube_output *o) {
    const char *path = o->path ? o->path : ".ktx2";
    const bool is_hdr = bake_has_extension(path, ".hdr");
    o->holds_mips = bake_has_extension(path, ".ktx2") || bake_has_extension(path, ".dds");
    if (!o->holds_mips && !is_hdr && !bake_has_extension(path, ".exr")) {
        return CLI_MISUSE(
            tool,
            "%s: the name must end in .ktx2, .dds, .exr or .hdr; or .png; or .json, .h or .glsl",
            path);
    }
    if (o->holds_mips && o->layout != BAKE_UNSET) {
        return CLI_MISUSE(tool, "--out-layout is for .exr and .hdr");
    }
    if ((is_hdr && o->encoding != BAKE_UNSET) || (!o->holds_mips && o->encoding == BAKE_RGB9E5)) {
        return CLI_MISUSE(tool, "%s: %s", path,
                          is_hdr ? "HDR takes no --depth" : "EXR takes a --depth of 16 or 32");
    }
    if (o->layout == BAKE_UNSET) {
        o->layout = o->holds_mips ? BAKE_LAYOUT_VERTICAL_STRIP : BAKE_LAYOUT_CROSS;
    }
    if (o->encoding == BAKE_UNSET) {
        o->encoding = is_hdr ? BAKE_RGBA32F : BAKE_RGBA16F;
    }
    return !o->path || bake_file_check_writable(path, tool->files, &tool->err);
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

bool cube_output_announce(cli_tool *tool, cube_output *output, uint32_t level_count) {
    output->level_count = level_count;
    bool ok = true;
    for (size_t file = 0; ok && file < file_count(output); file++) {
        char name[2 * PATH_MAX];
        name_file(name, output, file);
        ok = cli_add_output(tool, name);
    }
    return ok;
}

static void warn_of_range(cli_tool *tool, const cube_output *o, const bake_image *levels) {
    const float max = bake_encoding_max((bake_encoding)o->encoding);
    uint64_t count = 0;
    for (const bake_image *level = levels; level < levels + o->level_count; level++) {
        for (size_t i = 0; i < (size_t)level->width * level->height; i++) {
            const float *rgb = level->texels + 3 * i;
            count += rgb[0] > max || rgb[1] > max || rgb[2] > max;
        }
    }
    cli_count(tool, "clamped_texels", count);
    if (count) {
        cli_warn(tool, o->path,
                 "clamped %" PRIu64 " texels to %.0f; use --depth 32, a lower --exposure or --sun",
                 count, (double)max);
    }
}

static bool write_image(cli_tool *tool, const cube_output *o, size_t file, const bake_image *levels,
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
    const bake_picture picture = {&image, 3, o->encoding == BAKE_RGBA32F ? 32 : 16, label};
    return bake_has_extension(name, ".hdr")
               ? bake_hdr_encode(cli_output_bytes(tool, name), &image, &label, &tool->err)
               : bake_picture_encode(cli_output_bytes(tool, name), &picture, name, &tool->run,
                                     &tool->err);
}

bool cube_output_write(cli_tool *tool, const cube_output *output, const bake_image *levels,
                       const bake_label *label) {
    if (!output->path) {
        return true;
    }
    warn_of_range(tool, output, levels);
    if (output->holds_mips) {
        const bake_packed_texture cube = {levels, output->level_count,
                                          (bake_encoding)output->encoding, *label, 6};
        return (bake_has_extension(output->path, ".dds") ? bake_dds_encode : bake_ktx2_encode)(
                   cli_output_bytes(tool, output->path), &cube, &tool->err) ||
               BAKE_FAIL_IN(&tool->err, output->path);
    }
    bool ok = true;
    for (size_t file = 0; ok && file < file_count(output); file++) {
        ok = write_image(tool, output, file, levels, *label);
    }
    return ok;
}

bool cube_write_preview(cli_tool *tool, const char *path, const bake_image *levels,
                        const bake_filter_options *options) {
    bake_image sheet;
    const bake_picture picture = {&sheet, 3, 8, bake_label_of("preview")};
    const bool ok =
        bake_sky_sheet(&sheet, levels, options->level_count, options->layout, &tool->run,
                       &tool->err) &&
        bake_picture_encode(cli_output_bytes(tool, path), &picture, path, &tool->run, &tool->err);
    bake_image_free(&sheet);
    return ok;
}
