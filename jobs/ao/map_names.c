#include "jobs/ao/map_names.h"

#include <string.h>

#define MATERIAL "{material}"
#define TILE "{udim}"
/* This is how Blender and MaterialX spell the tile. */
#define OTHER_TILE "<UDIM>"

bool ao_names_materials(const char *pattern) {
    return strstr(pattern, MATERIAL) != NULL;
}

bool ao_names_tiles(const char *pattern) {
    return strstr(pattern, TILE) || strstr(pattern, OTHER_TILE);
}

/* Moves past the token, if the text starts with it. */
static bool skip(const char **text, const char *token) {
    const bool is_there = strncmp(*text, token, strlen(token)) == 0;
    *text += is_there ? strlen(token) : 0;
    return is_there;
}

void ao_expand_name(bake_bytes *path, const char *pattern, const char *material, int tile) {
    bake_bytes_cut(path, 0);
    while (*pattern) {
        if (skip(&pattern, MATERIAL)) {
            bake_bytes_print(path, "%s", material);
        } else if (skip(&pattern, TILE) || skip(&pattern, OTHER_TILE)) {
            bake_bytes_print(path, "%d", tile);
        } else {
            bake_bytes_add(path, pattern++, 1);
        }
    }
}
