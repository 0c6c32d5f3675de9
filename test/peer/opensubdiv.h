/* Pixar's OpenSubdiv, as the oracle of the tests and the peer of the benchmark. */
#ifndef BAKE_TEST_OPENSUBDIV_H
#define BAKE_TEST_OPENSUBDIV_H

#include <bake/cage.h>

#ifdef __cplusplus
extern "C" {
#endif

/* With holes left in. A normal is the cross product of the limit tangents, and not normalised. Free
 * the surface with bake_surface_free. Returns the seconds from the polygons to the result, or a
 * negative number if OpenSubdiv refuses them. The surface may be NULL. */
double peer_subdivide(bake_surface *surface, const bake_cage_source *source, uint32_t level,
                      bool limit);

/* Returns the least seconds that its stencils of one level take, on all threads, in so many runs of
 * each of its two CPU evaluators.
 */
double peer_evaluate(const bake_cage_source *source, uint32_t level, int run_count);

#ifdef __cplusplus
}
#endif

#endif
