/* Writes one of the samples' source assets to standard output. */
#include "samples/samples.h"

#include <string.h>

enum { FRAMES = 12 };

static bool write_map(FILE *file, painting p) {
    bake_bytes png = {0};
    const bool ok = encode_painting(&png, p) && fwrite(png.data, 1, png.size, file) == png.size;
    bake_bytes_free(&png);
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
              {"figure.glb", .write = write_figure},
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
