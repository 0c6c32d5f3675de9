/* Reads Radiance HDR: a text header, a line that gives the size and the orientation, and scan lines
 * in any of the three encodings, which are flat, with the old runs, and with the new runs. */
#include "formats/image/hdr.h"

#include "core/error.h"
#include "core/image.h"
#include "core/maths.h"
#include "formats/io/number.h"

#include <stdlib.h>
#include <string.h>

/* A header that promises more texels for each byte of the file is refused before memory is taken.
 * The new runs hold at most 16. The old could hold more, but only for a picture that is all but
 * blank. */
enum { MOST_TEXELS_IN_BYTE = 256 };

enum { EXPONENT_BIAS = 128, MANTISSA_BITS = 8 };

/* An axis of the file: the one that its scan lines follow each other on, or the one along them. */
typedef struct hdr_axis {
    bool is_x;
    /* Whether the axis runs left or up. */
    bool backwards;
    size_t size;
} hdr_axis;

typedef struct hdr_reader {
    const uint8_t *at, *end;
    double exposure;
    hdr_axis axes[2];
} hdr_reader;

/* Returns what follows the prefix and any blanks, or NULL if the line does not start with it. */
static const char *skip(const char *line, const char *prefix) {
    return strncmp(line, prefix, strlen(prefix)) == 0
               ? line + strlen(prefix) + strspn(line + strlen(prefix), " \t")
               : NULL;
}

/* Parses the resolution line, such as "-Y 512 +X 1024". */
static bool read_axes(hdr_reader *r, const char *at) {
    for (hdr_axis *axis = r->axes; axis < r->axes + 2; axis++) {
        at += strspn(at, " ");
        if ((at[0] != '+' && at[0] != '-') || (at[1] != 'X' && at[1] != 'Y')) {
            return false;
        }
        char *end = NULL;
        *axis =
            (hdr_axis){at[1] == 'X', (at[0] == '-') == (at[1] == 'X'), strtoul(at + 2, &end, 10)};
        at = end;
    }
    return r->axes[0].is_x != r->axes[1].is_x && r->axes[0].size <= UINT32_MAX &&
           r->axes[1].size <= UINT32_MAX;
}

static bool read_header(hdr_reader *r, bake_label *label, bake_error *err) {
    for (bool ended = false;;) {
        const char *line = (const char *)r->at;
        const size_t length = strcspn(line, "\r\n");
        const uint8_t *newline = memchr(r->at, '\n', (size_t)(r->end - r->at));
        if (!newline) {
            return BAKE_FAIL(err, DAMAGED, "damaged HDR: the header is cut short");
        }
        r->at = newline + 1;
        double factor = 0;
        if (ended) {
            return read_axes(r, line) || BAKE_FAIL(err, DAMAGED, "damaged HDR: '%s' is no size",
                                                   bake_label_from(line, length).text);
        }
        if (skip(line, "FORMAT=") && !skip(skip(line, "FORMAT="), "32-bit_rle_rgbe")) {
            return BAKE_FAIL(err, UNSUPPORTED, "an HDR with %s; save it as RGBE",
                             bake_label_from(line, length).text);
        }
        if (skip(line, "EXPOSURE=")) {
            if (!bake_read_decimal(&factor, skip(line, "EXPOSURE=")) || !(factor > 0)) {
                return BAKE_FAIL(err, DAMAGED, "damaged HDR: %s",
                                 bake_label_from(line, length).text);
            }
            r->exposure *= factor;
        }
        if (skip(line, "# bake kind=")) {
            *label = bake_label_from(line + strlen("# bake "), length - strlen("# bake "));
        }
        ended = length == 0;
    }
}

/* Reads a scan line with the new runs: each of a texel's four bytes in turn, in runs and literal
 * stretches. */
static bool read_runs(uint8_t *planes, hdr_reader *r, size_t size) {
    for (size_t done = 0; done < 4 * size;) {
        if (r->end - r->at < 2) {
            return false;
        }
        const bool repeats = *r->at > 128;
        const size_t count = *r->at++ - (repeats ? 128U : 0U);
        const size_t stored = repeats ? 1 : count;
        if (count == 0 || count > size - done % size || stored > (size_t)(r->end - r->at)) {
            return false;
        }
        if (repeats) {
            memset(planes + done, *r->at, count);
        } else {
            memcpy(planes + done, r->at, count);
        }
        r->at += stored;
        done += count;
    }
    return true;
}

/* Reads a scan line of whole texels. In the oldest files (1, 1, 1, n) repeats the last texel, and
 * several of those in a row are the digits of the count, in base 256. */
static bool read_flat(uint8_t *planes, hdr_reader *r, size_t size) {
    unsigned shift = 0;
    for (size_t done = 0; done < size; r->at += 4) {
        if (r->end - r->at < 4) {
            return false;
        }
        const bool repeats =
            done > 0 && shift < 32 && r->at[0] == 1 && r->at[1] == 1 && r->at[2] == 1;
        const size_t count = repeats ? (size_t)r->at[3] << shift : 1;
        if (count > size - done) {
            return false;
        }
        for (size_t c = 0; c < 4; c++) {
            memset(planes + c * size + done, repeats ? planes[c * size + done - 1] : r->at[c],
                   count);
        }
        done += count;
        shift = repeats ? shift + 8 : 0;
    }
    return true;
}

static bool read_line(uint8_t *planes, hdr_reader *r, size_t size) {
    if (size >= 8 && size <= 0x7FFF && r->end - r->at >= 4 && r->at[0] == 2 && r->at[1] == 2 &&
        r->at[2] < 128) {
        r->at += 4;
        return ((size_t)r->at[-2] << 8 | r->at[-1]) == size && read_runs(planes, r, size);
    }
    return read_flat(planes, r, size);
}

static void store_line(const bake_image *image, const hdr_reader *r, size_t line,
                       const uint8_t *planes, const float scales[256]) {
    const hdr_axis along = r->axes[1];
    const size_t across = r->axes[0].backwards ? r->axes[0].size - 1 - line : line;
    const size_t start = along.backwards ? along.size - 1 : 0;
    float *first = along.is_x ? bake_texel(image, start, across) : bake_texel(image, across, start);
    const ptrdiff_t step = (along.backwards ? -3 : 3) * (ptrdiff_t)(along.is_x ? 1 : image->width);
    for (size_t i = 0; i < along.size; i++) {
        float *texel = first + (ptrdiff_t)i * step;
        const float scale = scales[planes[3 * along.size + i]];
        texel[0] = (float)planes[i] * scale;
        texel[1] = (float)planes[along.size + i] * scale;
        texel[2] = (float)planes[2 * along.size + i] * scale;
    }
}

bool bake_hdr_decode(bake_table *table, const bake_bytes *file, bake_error *err) {
    hdr_reader r = {file->data, file->data + file->size, 1};
    table->format = "HDR";

    if (!read_header(&r, &table->label, err)) {
        return false;
    }
    if (r.axes[0].size * r.axes[1].size / MOST_TEXELS_IN_BYTE > file->size) {
        return BAKE_FAIL(err, DAMAGED, "damaged HDR: it is cut short of its %zux%zu texels",
                         r.axes[1].size, r.axes[0].size);
    }
    if (!bake_table_create(table, (uint32_t)r.axes[r.axes[1].is_x].size,
                           (uint32_t)r.axes[r.axes[0].is_x].size, 3, 8, err)) {
        return false;
    }
    /* Radiance itself adds half a step to each mantissa. Other programs do not, and nor do we. */
    float scales[256] = {0};
    for (int e = 1; e < 256; e++) {
        scales[e] = (float)(ldexp(1, e - EXPONENT_BIAS - MANTISSA_BITS) / r.exposure);
    }
    uint8_t *planes = bake_alloc(r.axes[1].size, 4, err);
    bool ok = planes != NULL;
    for (size_t line = 0; ok && line < r.axes[0].size; line++) {
        ok = read_line(planes, &r, r.axes[1].size) ||
             BAKE_FAIL(err, DAMAGED, "damaged HDR: scan line %zu of %zu is cut short or overruns",
                       line + 1, r.axes[0].size);
        if (ok) {
            store_line(&table->values, &r, line, planes, scales);
        }
    }
    free(planes);
    return ok;
}
