/* Checks, seeded random numbers, shapes and short ways to bake them. */
#ifndef BAKE_TEST_SUPPORT_H
#define BAKE_TEST_SUPPORT_H

#include "core/image.h"
#include "core/mesh.h"

#include <bake/bake.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define TEST(name) static void name(void **state __attribute__((unused)))

/* cmocka's failures jump away; the aborts tell static analysis so. NaN fails. */
#define CHECK(condition) check_that((condition), #condition, __FILE__, __LINE__)
#define CHECK_NEAR(value, expected, tolerance)                                                     \
    check_near((value), (expected), (tolerance), #value, __FILE__, __LINE__)

static inline void check_that(bool holds, const char *text, const char *file, int line) {
    if (!holds) {
        print_error("%s:%d: not so: %s\n", file, line, text);
        fail();
        abort();
    }
}

void check_near(double value, double expected, double tolerance, const char *text, const char *file,
                int line);

/* seed moves on with each call. */
double random_between(uint32_t *seed, double low, double high);
vec3 random_direction(uint32_t *seed);

/* An empty mesh with normals, UVs and room for the shapes below. */
bake_mesh new_mesh(void);

/* Flat-shaded, with UVs (0, 0), (1, 0) and (0, 1). */
void add_triangle(bake_mesh *mesh, vec3 a, vec3 b, vec3 c);

/* Faces along cross(u, v), and fills the map. Its middle is the first of its five vertices. */
void add_quad(bake_mesh *mesh, vec3 middle, vec3 half_u, vec3 half_v);

/* A quad at y = 0 that faces up, with u along +x and v along -z. */
void add_floor(bake_mesh *mesh, double half_size);

/* Smooth-shaded, with a UV seam and a vertex for each UV at the poles. */
void add_sphere(bake_mesh *mesh, vec3 centre, double radius, uint32_t segments);

/* Open at both ends, standing on y = 0. */
void add_tube(bake_mesh *mesh, double radius, double height, uint32_t segments);

/* Maps the UVs of the vertices from first on into a rectangle. */
void move_uvs(bake_mesh *mesh, uint32_t first, double u, double v, double width, double height);

typedef struct placement {
    vec3 axes[3];
    double scale;
    vec3 offset;
} placement;

placement random_placement(uint32_t *seed, double scale, vec3 offset);
vec3 turned(const placement *p, vec3 direction);
void place_mesh(bake_mesh *mesh, const placement *p);

/* The target is baked; it and the occluders cast shade. */
typedef struct setup {
    bake_mesh target, occluders;
    bake_scene_options scene;
    bake_occlusion_options rays;
    bake_occlusion_map_options map;
    /* 0 leaves it to the device. */
    uint32_t packet_width;
    bake_occlusion_stats stats;
} setup;

/* Has default options, but for a square map with its cap in object space. */
setup new_setup(uint32_t map_size);
void free_setup(setup *s);

bake_scene *scene_of(const setup *s);

/* Returns an array to free(). */
bake_occlusion_sample *bake_vertices(setup *s);
bake_occlusion_sample bake_first_vertex(setup *s);

bake_occlusion_maps bake_maps(setup *s);
bake_occlusion_sample texel_sample(const bake_occlusion_maps *maps, size_t x, size_t y);

#endif
