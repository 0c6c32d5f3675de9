#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#include "formats/image/exr_rgba.h"

#include "core/error.h"
#include "core/image.h"
#include "formats/io/half.h"
#include "formats/io/lazy.h"

#include <ImfCRgbaFile.h>

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* clang-format off */
#define FUNCTIONS(F) \
    F(ImfCloseInputFile) F(ImfErrorMessage) F(ImfHeaderDataWindow) F(ImfInputChannels) \
    F(ImfInputHeader) F(ImfInputReadPixels) F(ImfInputSetFrameBuffer) F(ImfOpenInputFile)
/* clang-format on */
BAKE_LAZY_LIBRARY(openexr, BAKE_SONAME_OPENEXR, FUNCTIONS)

/* Rows are read in strips as tall as the tallest chunk, which is DWAB's. */
enum { STRIP_ROWS = 256 };

/* The C interface catches every exception, and keeps only its words. */
static bool fail(const openexr *lib, bake_error *err) {
    if (errno == ENOMEM) {
        return BAKE_FAIL_MEMORY(err);
    }
    /* The message starts by quoting the path, which is not the user's. */
    const char *message = lib->ImfErrorMessage();
    const char *cause = strstr(message, "\". ");
    return BAKE_FAIL(err, DAMAGED, "cannot read this EXR: %s", cause ? cause + 3 : message);
}

static bool read_strips(const bake_image *image, const openexr *lib, ImfInputFile *input, int left,
                        int top, bake_error *err) {
    ImfRgba *strip = bake_alloc(image->width, STRIP_ROWS * sizeof *strip, err);
    bool ok = strip != NULL;
    for (uint32_t y = 0; ok && y < image->height; y += STRIP_ROWS) {
        const uint32_t rows = BAKE_MIN(STRIP_ROWS, image->height - y);
        const int first = top + (int)y;
        /* OpenEXR wants the address that texel (0, 0) would have, which is outside the strip. */
        const union {
            uintptr_t address;
            ImfRgba *pointer;
        } base = {(uintptr_t)strip -
                  (uintptr_t)((int64_t)first * image->width + left) * sizeof *strip};
        ok = (lib->ImfInputSetFrameBuffer(input, base.pointer, 1, image->width) &&
              lib->ImfInputReadPixels(input, first, first + (int)rows - 1)) ||
             fail(lib, err);
        float *out = bake_texel(image, 0, y);
        for (size_t i = 0; ok && i < (size_t)rows * image->width; i++) {
            const ImfHalf rgba[4] = {strip[i].r,
                                     image->channel_count == 2 ? strip[i].a : strip[i].g,
                                     strip[i].b, strip[i].a};
            for (size_t c = 0; c < image->channel_count; c++) {
                *out++ = bake_from_half(rgba[c]);
            }
        }
    }
    free(strip);
    return ok;
}

static bool read_path(bake_table *table, const openexr *lib, const char *path, bake_error *err) {
    errno = 0;
    ImfInputFile *input = lib->ImfOpenInputFile(path);
    if (!input) {
        return fail(lib, err);
    }
    int box[4];
    lib->ImfHeaderDataWindow(lib->ImfInputHeader(input), &box[0], &box[1], &box[2], &box[3]);
    const int channels = lib->ImfInputChannels(input);
    const uint32_t count =
        (channels & (IMF_WRITE_RGB | IMF_WRITE_C) ? 3U : 1U) + (channels & IMF_WRITE_A ? 1U : 0U);
    const bool ok = ((channels & (IMF_WRITE_RGB | IMF_WRITE_Y)) ||
                     BAKE_FAIL(err, UNSUPPORTED,
                               "with this EXR's compression only channels R, G, B, Y and A "
                               "are read; save it as ZIP")) &&
                    bake_table_create(table, (uint32_t)box[2] - (uint32_t)box[0] + 1,
                                      (uint32_t)box[3] - (uint32_t)box[1] + 1, count, 16, err) &&
                    read_strips(&table->values, lib, input, box[0], box[1], err);
    lib->ImfCloseInputFile(input);
    return ok;
}

static bool fail_to_copy(bake_error *err) {
    return errno == ENOMEM
               ? BAKE_FAIL_MEMORY(err)
               : BAKE_FAIL(err, CANNOT_OPEN, "cannot copy this EXR in memory: %s", strerror(errno));
}

/* The C interface opens only paths, so the bytes are copied to a file in memory that has one. */
static bool read_through(bake_table *table, const openexr *lib, int descriptor,
                         const bake_bytes *file, bake_error *err) {
    for (size_t done = 0; done < file->size;) {
        const ssize_t count = write(descriptor, file->data + done, file->size - done);
        if (count < 0 && errno != EINTR) {
            return fail_to_copy(err);
        }
        done += (size_t)BAKE_MAX(count, 0);
    }
    char path[32];
    (void)snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
    if (access(path, R_OK) != 0) {
        return BAKE_FAIL(err, UNSUPPORTED,
                         "this kind of EXR is read through /proc, which is not mounted; or save it "
                         "as RGB with ZIP");
    }
    return read_path(table, lib, path, err);
}

bool bake_exr_decode_rgba(bake_table *table, const bake_bytes *file, bake_error *err) {
    openexr lib;
    if (!openexr_load(&lib, err)) {
        return false;
    }
    const int descriptor = memfd_create("exr", MFD_CLOEXEC);
    if (descriptor < 0) {
        return fail_to_copy(err);
    }
    const bool ok = read_through(table, &lib, descriptor, file, err);
    (void)close(descriptor);
    return ok;
}
