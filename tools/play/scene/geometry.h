/* The mesh that is drawn, in the layout of a vertex buffer. It is moved and scaled into the unit
 * ball, so that cameras, shadows and shaders need not know the model's size. */
#ifndef BAKE_PLAY_GEOMETRY_H
#define BAKE_PLAY_GEOMETRY_H

#include "tools/play/scene/files.h"
#include "tools/play/scene/view.h"

#include <bake/cage.h>

typedef struct play_mapping {
    /* UVs count from the top left corner of a map, as in glTF. */
    float uv[2];
    /* Zero unless a map needs it. */
    float tangent[4];
} play_mapping;

typedef struct play_vertex {
    float position[3];
    float normal[3];
    /* From a bake per vertex: the bent normal, and the aperture's radius in radians. */
    float cap[4];
    float ao;
    /* Baked maps lie on the UV set that they name, and painted maps on the first. */
    play_mapping baked, painted;
} play_vertex;

typedef struct play_geometry {
    play_vertex *vertices;
    uint32_t *indices;
    size_t vertex_count, index_count;
    play_framing framing;
    /* The ball's centre and radius in the mesh's space; and the model's lowest y in the unit
     * ball. */
    vec3 centre;
    double radius, bottom;
    /* The origin of the mesh's space, in the file's coordinates. */
    vec3 origin;
} play_geometry;

/* Takes a point from the mesh's space into the unit ball. */
static inline vec3 play_into_ball(const play_geometry *geometry, vec3 point) {
    return vec3_scale(vec3_sub(point, geometry->centre), 1 / geometry->radius);
}

/* Makes the geometry from the cage's limit surface, a bake per vertex or a mesh. Without any, it
 * makes a square for maps to lie on, or else a ball. Adds the mesh's side files to `opened`. Errors
 * name the file. Free it even after a failure. */
bool play_geometry_read(play_geometry *geometry, const play_files *files, const bake_cage *cage,
                        const bake_list *selection, bake_bytes *opened, bake_error *err);

/* Returns whether any of the maps is in tangent space. */
bool play_needs_tangents(const play_files *files);

/* Makes the geometry of a surface with normals, placed as `like` is. Free it even after a
 * failure. */
bool play_geometry_of_surface(play_geometry *geometry, const bake_surface *surface,
                              const play_geometry *like, bool with_tangents, bake_error *err);

void play_geometry_free(play_geometry *geometry);

#endif
