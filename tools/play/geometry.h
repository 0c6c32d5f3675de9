/* The mesh that is drawn, as a vertex buffer holds it. */
#ifndef BAKE_PLAY_GEOMETRY_H
#define BAKE_PLAY_GEOMETRY_H

#include "tools/play/files.h"
#include "tools/play/view.h"

typedef struct play_mapping {
    /* From the top left corner of a map, as in glTF. */
    float uv[2];
    /* Zero unless a map needs it. */
    float tangent[4];
} play_mapping;

typedef struct play_vertex {
    /* The model is moved and scaled into the unit ball. */
    float position[3];
    float normal[3];
    /* Of a bake per vertex: the bent normal, the aperture in radians, and ao. */
    float cap[4];
    float ao;
    /* Baked maps lie on the UV set that they name, and artists' maps on the first. */
    play_mapping baked, painted;
} play_vertex;

typedef struct play_geometry {
    play_vertex *vertices;
    uint32_t *indices;
    size_t vertex_count, index_count;
    play_framing framing;
} play_geometry;

/* From a bake per vertex, or else from the mesh. Without either, maps lie on a square, and a ball
 * stands in for the rest. Adds the mesh's side files to `opened`. Errors name the file. Free the
 * geometry even after a failure. */
bool play_geometry_read(play_geometry *geometry, const play_files *files, const cli_list *selection,
                        bake_bytes *opened, bake_error *err);
void play_geometry_free(play_geometry *geometry);

#endif
