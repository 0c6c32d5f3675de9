#include "test/unit/support/support.h"

#include "core/scene.h"

enum { ROOM = 40000 };

void check_near(double value, double expected, double tolerance, const char *text, const char *file,
                int line) {
    if (!(fabs(value - expected) <= tolerance)) {
        print_error("%s:%d: %s is %.9g, not within %g of %.9g\n", file, line, text, value,
                    tolerance, expected);
        fail();
    }
}

double random_between(uint32_t *seed, double low, double high) {
    return low + (high - low) * bake_hash_unit(bake_hash(0x5EED, (*seed)++));
}

vec3 random_direction(uint32_t *seed) {
    const double z = random_between(seed, -1, 1);
    const double angle = random_between(seed, 0, 2 * BAKE_PI);
    return (vec3){sqrt(1 - z * z) * cos(angle), sqrt(1 - z * z) * sin(angle), z};
}

bake_mesh new_mesh(void) {
    bake_mesh mesh;
    bake_error err;
    CHECK(bake_mesh_create(&mesh, ROOM, ROOM, BAKE_MESH_NORMALS | BAKE_MESH_UVS, &err));
    mesh.vertex_count = mesh.triangle_count = 0;
    return mesh;
}

static uint32_t add_vertex(bake_mesh *mesh, vec3 position, vec3 normal, double u, double v) {
    const size_t i = mesh->vertex_count++;
    CHECK(i < ROOM);
    vec3_store(mesh->positions + 3 * i, position);
    vec3_store(mesh->normals + 3 * i, vec3_unit(normal));
    mesh->uvs[2 * i] = (float)u;
    mesh->uvs[2 * i + 1] = (float)v;
    return (uint32_t)i;
}

static void add_face(bake_mesh *mesh, uint32_t a, uint32_t b, uint32_t c) {
    CHECK(mesh->triangle_count < ROOM);
    memcpy(mesh->indices + 3 * (size_t)mesh->triangle_count++, (uint32_t[]){a, b, c},
           sizeof(uint32_t[3]));
}

void add_triangle(bake_mesh *mesh, vec3 a, vec3 b, vec3 c) {
    const vec3 normal = vec3_cross(vec3_sub(b, a), vec3_sub(c, a));
    const uint32_t first = add_vertex(mesh, a, normal, 0, 0);
    add_vertex(mesh, b, normal, 1, 0);
    add_vertex(mesh, c, normal, 0, 1);
    add_face(mesh, first, first + 1, first + 2);
}

void add_quad(bake_mesh *mesh, vec3 middle, vec3 half_u, vec3 half_v) {
    const vec3 normal = vec3_cross(half_u, half_v);
    const uint32_t first = add_vertex(mesh, middle, normal, 0.5, 0.5);
    for (uint32_t i = 0; i < 4; i++) {
        const double u = i == 1 || i == 2;
        const double v = i >= 2;
        add_vertex(mesh, vec3_madd(vec3_madd(middle, half_u, 2 * u - 1), half_v, 2 * v - 1), normal,
                   u, v);
        add_face(mesh, first, first + 1 + i, first + 1 + (i + 1) % 4);
    }
}

void add_floor(bake_mesh *mesh, double half_size) {
    add_quad(mesh, (vec3){0, 0, 0}, (vec3){half_size, 0, 0}, (vec3){0, 0, -half_size});
}

void add_sphere(bake_mesh *mesh, vec3 centre, double radius, uint32_t segments) {
    const uint32_t rings = (segments + 1) / 2;
    for (uint32_t ring = 0; ring <= rings; ring++) {
        for (uint32_t i = 0; i <= segments; i++) {
            const double around = 2 * BAKE_PI * (i % segments) / segments;
            const double across = ring % rings ? sin(BAKE_PI * ring / rings) : 0;
            const vec3 normal = {across * sin(around), -cos(BAKE_PI * ring / rings),
                                 across * cos(around)};
            const uint32_t v = add_vertex(mesh, vec3_madd(centre, normal, radius), normal,
                                          (double)i / segments, (double)ring / rings);
            if (ring > 0 && i > 0) {
                add_face(mesh, v - segments - 2, v - segments - 1, v);
                add_face(mesh, v - segments - 2, v, v - 1);
            }
        }
    }
}

void add_tube(bake_mesh *mesh, double radius, double height, uint32_t segments) {
    for (uint32_t i = 0; i <= segments; i++) {
        const double around = 2 * BAKE_PI * (i % segments) / segments;
        const vec3 normal = {sin(around), 0, cos(around)};
        const uint32_t v =
            add_vertex(mesh, vec3_scale(normal, radius), normal, (double)i / segments, 0);
        add_vertex(mesh, vec3_madd((vec3){0, height, 0}, normal, radius), normal,
                   (double)i / segments, 1);
        if (i > 0) {
            add_face(mesh, v - 2, v, v + 1);
            add_face(mesh, v - 2, v + 1, v - 1);
        }
    }
}

void move_uvs(bake_mesh *mesh, uint32_t first, double u, double v, double width, double height) {
    for (size_t i = first; i < mesh->vertex_count; i++) {
        mesh->uvs[2 * i] = (float)(u + width * mesh->uvs[2 * i]);
        mesh->uvs[2 * i + 1] = (float)(v + height * mesh->uvs[2 * i + 1]);
    }
}

placement random_placement(uint32_t *seed, double scale, vec3 offset) {
    const vec3 x = random_direction(seed);
    const vec3 y = vec3_unit(vec3_reject(random_direction(seed), x));
    return (placement){{x, y, vec3_cross(x, y)}, scale, offset};
}

vec3 turned(const placement *p, vec3 direction) {
    return vec3_mix(p->axes, (const double[]){direction.x, direction.y, direction.z});
}

void place_mesh(bake_mesh *mesh, const placement *p) {
    for (size_t v = 0; v < mesh->vertex_count; v++) {
        vec3_store(mesh->positions + 3 * v,
                   vec3_madd(p->offset, turned(p, bake_mesh_position(mesh, v)), p->scale));
        vec3_store(mesh->normals + 3 * v, turned(p, bake_mesh_normal(mesh, v)));
    }
}

setup new_setup(uint32_t map_size) {
    setup s = {new_mesh(), new_mesh(), bake_scene_defaults(), bake_occlusion_defaults(),
               bake_occlusion_map_defaults()};
    s.map.width = s.map.height = map_size;
    s.map.with_cap = true;
    s.map.space = BAKE_SPACE_OBJECT;
    return s;
}

void free_setup(setup *s) {
    bake_mesh_free(&s->target);
    bake_mesh_free(&s->occluders);
}

bake_scene *scene_of(const setup *s) {
    bake_scene *scene = NULL;
    bake_error err;
    CHECK(bake_scene_create(&scene, (bake_mesh[]){s->target, s->occluders}, 2, &s->scene, &err));
    if (s->packet_width) {
        bake_scene_set_packet_width(scene, s->packet_width);
    }
    return scene;
}

bake_occlusion_sample *bake_vertices(setup *s) {
    bake_scene *scene = scene_of(s);
    bake_occlusion_sample *samples = calloc(s->target.vertex_count, sizeof *samples);
    bake_error err;
    CHECK(samples &&
          bake_occlusion_vertices(samples, &s->stats, &s->target, scene, &s->rays, &err));
    bake_scene_free(scene);
    return samples;
}

bake_occlusion_sample bake_first_vertex(setup *s) {
    bake_occlusion_sample *samples = bake_vertices(s);
    const bake_occlusion_sample first = samples[0];
    free(samples);
    return first;
}

bake_occlusion_maps bake_maps(setup *s) {
    bake_scene *scene = scene_of(s);
    bake_occlusion_maps maps;
    bake_error err;
    CHECK(bake_occlusion_texels(&maps, &s->stats, &s->target, scene, &s->map, &s->rays, &err));
    bake_scene_free(scene);
    return maps;
}

bake_occlusion_sample texel_sample(const bake_occlusion_maps *maps, size_t x, size_t y) {
    const float *cap = bake_texel(&maps->cap, x, y);
    return (bake_occlusion_sample){*bake_texel(&maps->ao, x, y), {cap[0], cap[1], cap[2]}, cap[3]};
}
