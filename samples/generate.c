/* Writes one of the samples' source assets to standard output. */
#include "samples/samples.h"

#include "core/image.h"
#include "core/parallel.h"
#include "formats/picture.h"

#include <string.h>

enum { FRAMES = 12 };

typedef struct painting {
    vec3 (*colour_at)(double u, double v);
    uint32_t size;
    /* May be NULL. */
    double (*opacity_at)(double u, double v);
    /* Heights and times have one channel of 16 bits. */
    bool is_fine;
    bake_image image;
} painting;

static void paint_row(void *context, size_t y) {
    const painting *p = context;
    for (size_t x = 0; x < p->size; x++) {
        const double u = ((double)x + 0.5) / p->size;
        const double v = 1 - ((double)y + 0.5) / p->size;
        vec3_store(bake_texel(&p->image, x, y), p->colour_at(u, v));
        bake_texel(&p->image, x, y)[3] = p->opacity_at ? (float)p->opacity_at(u, v) : 1;
    }
}

/* Without a label, as an artist's map is. */
static bool write_map(FILE *file, painting p) {
    const bake_run run = {0};
    bake_bytes bytes = {0};
    bake_error err;
    bool ok = bake_image_create(&p.image, p.size, p.size, 4, &err);
    const bake_picture picture = {&p.image, p.is_fine ? 1 : 3U + !!p.opacity_at,
                                  p.is_fine ? 16 : 8};
    if (ok) {
        bake_parallel_for(&run, p.size, paint_row, &p);
    }
    ok = ok && bake_picture_encode(&bytes, &picture, ".png", &run, &err) &&
         fwrite(bytes.data, 1, bytes.size, file) == bytes.size;
    bake_bytes_free(&bytes);
    bake_image_free(&p.image);
    return ok;
}

static bool write_mesh(FILE *file, void (*make)(patch_list *)) {
    patch_list list = {.count = 0};
    make(&list);
    write_patches(file, &list);
    return true;
}

/* Each has one of the three. */
static const struct asset {
    const char *name;
    void (*mesh)(patch_list *);
    painting map;
    bool (*write)(FILE *);
} assets[] = {{"canyon.obj", make_canyon},
              {"canyon-albedo.png", .map = {canyon_albedo, 1024}},
              {"canyon-normal.png", .map = {canyon_normal, 1024}},
              {"churn.obj", make_churn},
              {"churn-height.png", .map = {churn_height, 1024, .is_fine = true}},
              {"churn-reveal.png", .map = {churn_reveal, 512, .is_fine = true}},
              {"churn-velocity.png", .map = {churn_velocity, 128, .is_fine = true}},
              {"egg.obj", make_egg},
              {"egg-albedo.png", .map = {egg_albedo, 768, egg_skin_opacity}},
              {"egg-height.png", .map = {egg_height, 512, .is_fine = true}},
              {"egg-inner.png", .map = {egg_veins, 512, egg_vein_opacity}},
              {"egg-inner2.png", .map = {egg_yolk, 256}},
              {"head.obj", make_head},
              {"knot.obj", make_knot},
              {"octopus-albedo.png", .map = {octopus_albedo, 1024}},
              {"octopus-bump.png", .map = {octopus_bump, 1024}},
              {"rotunda.obj", make_rotunda},
              {"lake.hdr", .write = write_sky}};

static bool write_asset(FILE *file, const struct asset *a) {
    if (a->mesh) {
        return write_mesh(file, a->mesh);
    }
    return a->map.colour_at ? write_map(file, a->map) : a->write(file);
}

int main(int argc, char **argv) {
    for (size_t i = 0; argc == 2 && i < BAKE_COUNT_OF(assets); i++) {
        if (strcmp(argv[1], assets[i].name) == 0) {
            return !write_asset(stdout, &assets[i]) || fflush(stdout) != 0 || ferror(stdout);
        }
    }
    for (int frame = 0; argc == 2 && frame < FRAMES; frame++) {
        char name[32];
        (void)snprintf(name, sizeof name, "octopus-%02d.obj", frame);
        if (strcmp(argv[1], name) == 0) {
            return !write_octopus(stdout, (double)frame / FRAMES) || fflush(stdout) != 0 ||
                   ferror(stdout);
        }
    }
    (void)fprintf(
        stderr, "Usage: generate NAME, where NAME is one of:\n  octopus-00.obj to octopus-%d.obj\n",
        FRAMES - 1);
    for (size_t i = 0; i < BAKE_COUNT_OF(assets); i++) {
        (void)fprintf(stderr, "  %s\n", assets[i].name);
    }
    return 2;
}
