/* Writes one of the samples' source assets to standard output. */
#include "samples/samples.h"

#include "core/image.h"
#include "core/parallel.h"
#include "formats/picture.h"

#include <string.h>

enum { MAP_SIZE = 1024, FRAMES = 12 };

typedef struct painting {
    vec3 (*colour_at)(double u, double v);
    bake_image image;
} painting;

static void paint_row(void *context, size_t y) {
    const painting *p = context;
    for (size_t x = 0; x < MAP_SIZE; x++) {
        vec3_store(bake_texel(&p->image, x, y),
                   p->colour_at(((double)x + 0.5) / MAP_SIZE, 1 - ((double)y + 0.5) / MAP_SIZE));
    }
}

/* Without a label, as an artist's map is. */
static bool write_map(FILE *file, painting p) {
    const bake_run run = {0};
    bake_bytes bytes = {0};
    bake_error err;
    bool ok = bake_image_create(&p.image, MAP_SIZE, MAP_SIZE, 3, &err);
    if (ok) {
        bake_parallel_for(&run, MAP_SIZE, paint_row, &p);
    }
    ok = ok && bake_picture_encode(&bytes, &(bake_picture){&p.image, 3, 8}, ".png", &run, &err) &&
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
    vec3 (*map)(double u, double v);
    bool (*write)(FILE *);
} assets[] = {{"canyon.obj", make_canyon},
              {"canyon-albedo.png", .map = canyon_albedo},
              {"canyon-normal.png", .map = canyon_normal},
              {"head.obj", make_head},
              {"knot.obj", make_knot},
              {"octopus-albedo.png", .map = octopus_albedo},
              {"octopus-bump.png", .map = octopus_bump},
              {"rotunda.obj", make_rotunda},
              {"lake.hdr", .write = write_sky}};

static bool write_asset(FILE *file, const struct asset *a) {
    if (a->mesh) {
        return write_mesh(file, a->mesh);
    }
    return a->map ? write_map(file, (painting){a->map}) : a->write(file);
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
