/* Reads Radiance HDR: a text header, a line that gives the size and the orientation, and scan lines
 * in any of the three encodings, which are flat, with the old runs, and with the new runs.
 *
 * Nothing says where a scan line starts, but one with the new runs opens with four known bytes. So
 * the file is cut into bands, and each band's lines are counted from the first such bytes in it. A
 * band that turns out not to start where the one before ends is counted again, from there. That
 * also finds any damage. Counting and decoding both use all threads. */
#include "formats/image/hdr.h"

#include "core/error.h"
#include "core/image.h"
#include "core/maths.h"
#include "core/parallel.h"
#include "formats/io/number.h"

#include <fenv.h>
#include <stdlib.h>
#include <string.h>

/* A header that promises more texels for each byte of the file is refused before memory is taken.
 * The new runs hold at most 16. The old could hold more, but only for a picture that is all but
 * blank. */
enum { MOST_TEXELS_IN_BYTE = 256 };

enum { EXPONENT_BIAS = 128, MANTISSA_BITS = 8 };

/* A band has about BAND_BYTES of the file or more, so a small picture starts no threads. */
enum { BAND_BYTES = 1 << 17, BANDS_PER_THREAD = 8, MAX_BANDS = 256 };

/* Runs are written in whole blocks of this many bytes, so a line's planes have one to spare. */
enum { BLOCK = 16 };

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
 * stretches. Here and below, the line is only checked and passed over if planes is NULL. */
BAKE_INLINE bool read_runs(uint8_t *planes, hdr_reader *r, size_t size) {
    const uint8_t *at = r->at;
    const uint8_t *const end = r->end;
    for (size_t done = 0, plane_end = size; done < 4 * size;) {
        if (end - at < 2) {
            return false;
        }
        const bool repeats = *at > 128;
        const size_t count = *at++ - (repeats ? 128U : 0U);
        const size_t stored = repeats ? 1 : count;
        if (count == 0 || count > plane_end - done || stored > (size_t)(end - at)) {
            return false;
        }
        if (planes && repeats) {
            for (size_t i = 0; i < count; i += BLOCK) {
                memset(planes + done + i, *at, BLOCK);
            }
        } else if (planes && count <= BLOCK && end - at >= BLOCK) {
            memcpy(planes + done, at, BLOCK);
        } else if (planes) {
            memcpy(planes + done, at, count);
        }
        at += stored;
        done += count;
        plane_end += done == plane_end ? size : 0;
    }
    r->at = at;
    return true;
}

/* Reads a scan line of whole texels. In the oldest files (1, 1, 1, n) repeats the last texel, and
 * several of those in a row are the digits of the count, in base 256. */
BAKE_INLINE bool read_flat(uint8_t *planes, hdr_reader *r, size_t size) {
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
        for (size_t c = 0; planes && c < 4; c++) {
            memset(planes + c * size + done, repeats ? planes[c * size + done - 1] : r->at[c],
                   count);
        }
        done += count;
        shift = repeats ? shift + 8 : 0;
    }
    return true;
}

BAKE_INLINE bool read_line(uint8_t *planes, hdr_reader *r, size_t size) {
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

/* Whole scan lines, which lie from `start` to `end`. */
typedef struct hdr_band {
    const uint8_t *start, *end;
    size_t first_line, line_count;
    /* Whether the line at `end` is damaged. */
    bool is_broken;
} hdr_band;

typedef struct hdr_decoder {
    /* At the first scan line. */
    hdr_reader reader;
    const bake_image *image;
    /* For each exponent. */
    float scales[256];
    /* The caller's. It keeps the faintest texels, which a task's would flush to zero. */
    fenv_t environment;
    hdr_band bands[MAX_BANDS];
    size_t band_count;
    /* For each band, room for the planes of one line. */
    uint8_t *planes;
    size_t planes_size;
} hdr_decoder;

/* A band has the lines that start from its border to the next band's. */
static const uint8_t *border_of(const hdr_decoder *d, size_t band) {
    const size_t share = (size_t)(d->reader.end - d->reader.at) / d->band_count;
    return band < d->band_count ? d->reader.at + band * share : d->reader.end;
}

static hdr_band count_lines(const hdr_decoder *d, size_t index, const uint8_t *start) {
    const uint8_t *border = border_of(d, index + 1);
    hdr_reader r = d->reader;
    hdr_band band = {start, start};
    r.at = start;
    while (r.at < border && band.line_count < r.axes[0].size && !band.is_broken) {
        band.is_broken = !read_line(NULL, &r, r.axes[1].size);
        band.line_count += !band.is_broken;
    }
    band.end = r.at;
    return band;
}

static void guess_band(void *context, size_t index) {
    hdr_decoder *d = context;
    const size_t size = d->reader.axes[1].size;
    const uint8_t opening[4] = {2, 2, (uint8_t)(size >> 8), (uint8_t)size};
    const uint8_t *border = border_of(d, index + 1);
    for (const uint8_t *at = border_of(d, index); border - at >= 4; at++) {
        if (memcmp(at, opening, sizeof opening) == 0) {
            d->bands[index] = count_lines(d, index, at);
            return;
        }
    }
}

static bool find_bands(hdr_decoder *d, const bake_run *run, bake_error *err) {
    const size_t line_count = d->reader.axes[0].size;
    const size_t most = BAKE_MIN((size_t)bake_thread_count(run) * BANDS_PER_THREAD, MAX_BANDS);
    d->band_count = BAKE_MIN(1 + (size_t)(d->reader.end - d->reader.at) / BAND_BYTES, most);
    bake_parallel_for(run, d->band_count, guess_band, d);
    hdr_band last = {.end = d->reader.at};
    size_t line = 0;
    for (size_t i = 0; i < d->band_count && !last.is_broken; i++) {
        last = d->bands[i].start == last.end ? d->bands[i] : count_lines(d, i, last.end);
        last.first_line = line;
        last.line_count = BAKE_MIN(last.line_count, line_count - line);
        d->bands[i] = last;
        line += last.line_count;
        if (line == line_count) {
            d->band_count = i + 1;
            return true;
        }
    }
    return BAKE_FAIL(err, DAMAGED, "damaged HDR: scan line %zu of %zu is cut short or overruns",
                     line + 1, line_count);
}

static void decode_band(void *context, size_t index) {
    const hdr_decoder *d = context;
    const hdr_band *band = &d->bands[index];
    hdr_reader r = d->reader;
    uint8_t *planes = d->planes + index * d->planes_size;
    fenv_t own;
    (void)fegetenv(&own);
    (void)fesetenv(&d->environment);
    r.at = band->start;
    for (size_t i = 0; i < band->line_count; i++) {
        (void)read_line(planes, &r, r.axes[1].size);
        store_line(d->image, &r, band->first_line + i, planes, d->scales);
    }
    (void)fesetenv(&own);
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
    const bake_run run = {.thread_count = table->thread_count};
    hdr_decoder d = {r, &table->values, .planes_size = 4 * r.axes[1].size + BLOCK};
    /* Radiance itself adds half a step to each mantissa. Other programs do not, and nor do we. */
    for (int e = 1; e < 256; e++) {
        d.scales[e] = (float)(ldexp(1, e - EXPONENT_BIAS - MANTISSA_BITS) / r.exposure);
    }
    (void)fegetenv(&d.environment);
    d.planes = find_bands(&d, &run, err) ? bake_alloc(d.band_count, d.planes_size, err) : NULL;
    if (!d.planes) {
        return false;
    }
    bake_parallel_for(&run, d.band_count, decode_band, &d);
    free(d.planes);
    return true;
}
