#include "formats/strips.h"

#include "core/error.h"
#include "core/maths.h"
#include "core/parallel.h"

#define ZLIB_CONST
#include <zlib.h>

#include <stdlib.h>

typedef struct packing {
    bake_strip *strips;
    void (*pack)(bake_strip *);
} packing;

static void pack_one(void *context, size_t item) {
    const packing *p = context;
    p->pack(&p->strips[item]);
}

bool bake_strips_pack(bake_strips *strips, const bake_picture *picture, uint32_t rows_per_strip,
                      void (*pack)(bake_strip *), const bake_run *run, bake_error *err) {
    const size_t count = bake_ceil_div(picture->image->height, rows_per_strip);
    packing p = {bake_alloc(count, sizeof *p.strips, err), pack};
    *strips = (bake_strips){p.strips, p.strips ? count : 0};
    if (!p.strips) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        const size_t first = i * rows_per_strip;
        p.strips[i] =
            (bake_strip){.picture = picture,
                         .first_row = first,
                         .row_count = BAKE_MIN(rows_per_strip, picture->image->height - first)};
    }
    bake_parallel_for(run, count, pack_one, &p);
    for (size_t i = 0; i < count; i++) {
        if (!bake_bytes_check(&p.strips[i].packed, err)) {
            bake_strips_free(strips);
            return false;
        }
    }
    return true;
}

void bake_strips_free(bake_strips *strips) {
    for (size_t i = 0; i < strips->count; i++) {
        bake_bytes_free(&strips->items[i].packed);
    }
    free(strips->items);
    *strips = (bake_strips){0};
}

void bake_deflate(bake_bytes *out, const uint8_t *data, size_t size, bake_deflate_mode mode) {
    /* Differences of smooth data hold runs but few longer repeats, so no others are sought. */
    z_stream stream = {.next_in = data, .avail_in = (uInt)size};
    const int window_bits = mode == BAKE_DEFLATE_ZLIB_STREAM ? MAX_WBITS : -MAX_WBITS;
    if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, window_bits, 8, Z_RLE) != Z_OK) {
        out->failed = true;
        return;
    }
    const size_t flush_marker = 16;
    stream.avail_out = (uInt)(deflateBound(&stream, size) + flush_marker);
    stream.next_out = bake_bytes_extend(out, stream.avail_out);
    const bool ends = mode != BAKE_DEFLATE_PART;
    if (stream.next_out &&
        deflate(&stream, ends ? Z_FINISH : Z_SYNC_FLUSH) == (ends ? Z_STREAM_END : Z_OK)) {
        bake_bytes_cut(out, out->size - stream.avail_out);
    } else {
        out->failed = true;
    }
    deflateEnd(&stream);
}
