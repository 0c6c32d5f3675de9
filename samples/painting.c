#include "samples/samples.h"

#include "core/image.h"
#include "core/parallel.h"
#include "formats/image/picture.h"

typedef struct canvas {
    painting painting;
    bake_image image;
} canvas;

static void paint_row(void *context, size_t y) {
    const canvas *c = context;
    const painting *p = &c->painting;
    for (size_t x = 0; x < p->size; x++) {
        const double u = ((double)x + 0.5) / p->size;
        const double v = 1 - ((double)y + 0.5) / p->size;
        vec3_store(bake_texel(&c->image, x, y), p->colour_at(u, v));
        bake_texel(&c->image, x, y)[3] = p->opacity_at ? (float)p->opacity_at(u, v) : 1;
    }
}

bool encode_painting(bake_bytes *png, painting p) {
    const bake_run run = {0};
    canvas c = {p};
    bake_error err;
    bool ok = bake_image_create(&c.image, p.size, p.size, 4, &err);
    const bake_picture picture = {&c.image, p.is_fine ? 1 : 3U + !!p.opacity_at,
                                  p.is_fine ? 16 : 8};
    if (ok) {
        bake_parallel_for(&run, p.size, paint_row, &c);
    }
    ok = ok && bake_picture_encode(png, &picture, ".png", &run, &err);
    bake_image_free(&c.image);
    return ok;
}
