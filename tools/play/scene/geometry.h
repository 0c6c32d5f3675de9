/* The mesh that is drawn, as a vertex buffer holds it. */
#ifndef BAKE_PLAY_GEOMETRY_H
#define BAKE_PLAY_GEOMETRY_H

#include "tools/play/scene/files.h"
#include "tools/play/scene/view.h"

#include <bake/cage.h>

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
    /* The unit ball, in the mesh's own space; and the height of its lowest point in that ball. */
    vec3 centre;
    double radius, bottom;
    /* Of that space, in the file's. */
    vec3 origin;
} play_geometry;

static inline vec3 play_into_ball(const play_geometry *geometry, vec3 point) {
    return vec3_scale(vec3_sub(point, geometry->centre), 1 / geometry->radius);
}

/* From the cage's limit surface, a bake per vertex, or else the mesh. Without any, maps lie on a
 * square, and a ball stands in for the rest. Adds the mesh's side files to `opened`. Errors name
 * the file. Free the geometry even after a failure. */
bool play_geometry_read(play_geometry *geometry, const play_files *files, const bake_cage *cage,
                        const bake_list *selection, bake_bytes *opened, bake_error *err);
/* Whether a map is in tangent space. */
bool play_needs_tangents(const play_files *files);

/* Of a surface with normals, placed as `like` is. */
bool play_geometry_of_surface(play_geometry *geometry, const bake_surface *surface,
                              const play_geometry *like, bool with_tangents, bake_error *err);

void play_geometry_free(play_geometry *geometry);

#endif
