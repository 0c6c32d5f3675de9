/* UDIM tiles, by which one mesh has several maps. Tile 1001 is the unit square of UV space. The
 * number grows by 1 for each step in u, up to ten across, and by 10 for each step in v. */
#ifndef BAKE_CORE_UDIM_H
#define BAKE_CORE_UDIM_H

#include "core/mesh.h"

/* With this many rows, a tile's number has four digits. */
enum { BAKE_FIRST_UDIM = 1001, BAKE_UDIMS_ACROSS = 10, BAKE_UDIM_ROWS = 899 };

/* Returns the tile that holds the middle of a triangle's UVs, or 0 if no tile does. */
static inline int bake_udim_of_triangle(const bake_mesh *mesh, size_t triangle) {
    double middle[2] = {0, 0};
    for (size_t i = 0; i < 6; i++) {
        middle[i % 2] +=
            (double)mesh->uvs[2 * (size_t)mesh->indices[3 * triangle + i / 2] + i % 2] / 3;
    }
    const bool is_inside = middle[0] >= 0 && middle[0] < BAKE_UDIMS_ACROSS && middle[1] >= 0 &&
                           middle[1] < BAKE_UDIM_ROWS;
    return is_inside ? BAKE_FIRST_UDIM + (int)middle[0] + BAKE_UDIMS_ACROSS * (int)middle[1] : 0;
}

/* Moves a mesh's UVs so that this tile becomes the unit square. */
static inline void bake_udim_move_to_first(const bake_mesh *mesh, int tile) {
    const int column = (tile - BAKE_FIRST_UDIM) % BAKE_UDIMS_ACROSS;
    const int row = (tile - BAKE_FIRST_UDIM) / BAKE_UDIMS_ACROSS;
    for (size_t i = 0; i < 2 * (size_t)mesh->vertex_count; i++) {
        mesh->uvs[i] -= (float)(i % 2 ? row : column);
    }
}

#endif
