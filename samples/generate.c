/* Writes one of the samples' source assets to standard output. */
#include "samples/samples.h"

#include <string.h>

int main(int argc, char **argv) {
    if (argc == 2 && strcmp(argv[1], "lake.hdr") == 0) {
        return !write_sky(stdout) || fflush(stdout) != 0;
    }
    const struct {
        const char *name;
        void (*make)(patch_list *);
    } meshes[] = {
        {"canyon.obj", make_canyon}, {"knot.obj", make_knot}, {"rotunda.obj", make_rotunda}};
    for (size_t i = 0; argc == 2 && i < BAKE_COUNT_OF(meshes); i++) {
        if (strcmp(argv[1], meshes[i].name) == 0) {
            patch_list list = {.count = 0};
            meshes[i].make(&list);
            write_patches(stdout, &list);
            return fflush(stdout) != 0 || ferror(stdout);
        }
    }
    (void)fputs("Usage: generate canyon.obj|knot.obj|rotunda.obj|lake.hdr\n", stderr);
    return 2;
}
