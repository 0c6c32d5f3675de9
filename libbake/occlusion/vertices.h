#ifndef BAKE_OCCLUSION_VERTICES_H
#define BAKE_OCCLUSION_VERTICES_H

#include <bake/occlusion.h>

/* As bake_occlusion_vertices, for only the first `count` vertices. */
bool bake_occlusion_first_vertices(bake_occlusion_sample *samples, uint32_t count,
                                   bake_occlusion_stats *stats, const bake_mesh *mesh,
                                   const bake_scene *scene, const bake_occlusion_options *options,
                                   bake_error *err);

#endif
