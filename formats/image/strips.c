#include "formats/image/strips.h"

#include "core/error.h"
#include "core/maths.h"
#include "core/parallel.h"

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
