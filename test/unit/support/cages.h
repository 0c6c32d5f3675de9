/* Cages for the tests: seeded random ones, and ways to look at their surfaces. */
#ifndef BAKE_TEST_CAGES_H
#define BAKE_TEST_CAGES_H

#include "cage/surface.h"
#include "test/unit/support/support.h"

enum { MAX_CAGE_ITEMS = 4096 };

/* Each is about 2 across. */
typedef struct draft {
    bake_cage_source source;
    uint32_t corner_count;
    float positions[MAX_CAGE_ITEMS][3], uvs[MAX_CAGE_ITEMS][2];
    uint32_t face_sizes[MAX_CAGE_ITEMS], indices[MAX_CAGE_ITEMS], holes[8];
    bake_crease creases[MAX_CAGE_ITEMS];
} draft;

/* Each returns a draft to free(). */
draft *new_draft(void);
draft *cube_draft(void);

/* Two cones on one rim of so many edges; or, if open, one cone. */
draft *spindle_draft(uint32_t valence, bool is_open);

/* A cube, with faces extruded, poked, cut in two, and given vertices of two edges. */
draft *closed_draft(uint32_t *seed, int edit_count);

/* Any polygons on a few vertices: flipped, doubled, degenerate, and joined in every way. */
draft *soup_draft(uint32_t *seed);

uint32_t add_point(draft *d, vec3 point);
void add_face(draft *d, uint32_t size, const uint32_t *indices);
void remove_face(draft *d, uint32_t face);

/* On about this share of the edges, and a few vertices; of every sharpness up to `most`. */
void add_creases(draft *d, uint32_t *seed, double share, double most);

/* Three charts, with their faces scattered, so that seams meet and end in every way. */
void add_uvs(draft *d, uint32_t *seed);

bake_cage *cage_of(const draft *d);
bake_surface subdivided(const bake_cage *cage, uint32_t level, bool limit);

vec3 surface_point(const bake_surface *s, size_t vertex);

/* Whether each edge is used once in each direction. */
bool is_closed(const bake_surface *s);

#endif
