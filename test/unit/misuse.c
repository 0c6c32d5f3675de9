/* No argument crashes a public function or is silently passed over. Each row of a table spoils one
 * member of a set of sound arguments, and says how the call must then end. */
#include "test/unit/support/support.h"

#include <float.h>
#include <stddef.h>
#include <stdio.h>

/* Everything that a call reads or writes. The calls go through the pointers at the end, so that a
 * row can make any of those NULL. */
typedef struct arguments {
    float positions[12], normals[12], uvs[8], sky_texels[16 * 8 * 3], heights[4 * 4], crease;
    uint32_t indices[6], face_size, corners[4], hole, mesh_count;
    bake_mesh mesh, head;
    bake_scene_options world;
    bake_occlusion_options rays;
    bake_occlusion_map_options map;
    bake_sky sky;
    bake_prepare_options prepare;
    bake_filter_options filter;
    bake_harmonics_options harmonics;
    bake_cage_source source;
    bake_crease edge;
    bake_subdivision_options uniform;
    bake_tessellation_options adaptive;
    bake_fibre fibre;
    bake_hair_options hair;
    bake_groom_options groom;
    bake_image image, other_image;
    bake_surround_options surround;
    bake_lut_options lut;
    float points[12];

    void *result;
    const bake_mesh *mesh_pointer, *head_pointer;
    bake_scene *scene;
    bake_cage *cage;
    bake_sky *sky_pointer;
    const void *input;
    /* Whether the options' pointer, or the map options', is NULL. */
    bool no_options, no_map_options;
} arguments;

typedef union result {
    bake_mesh mesh;
    bake_scene *scene;
    bake_occlusion_sample samples[4];
    bake_occlusion_maps maps;
    bake_image images[BAKE_MAX_LEVELS];
    bake_harmonics harmonics;
    bake_sun sun;
    bake_cage *cage;
    bake_surface surface;
    bake_strands strands;
} result;

/* Makes a call, and frees what it made. */
typedef bool call(arguments *a, bake_error *err);

#define OPTIONS(member) (a->no_options ? NULL : &a->member)

static bool with_normals(arguments *a, bake_error *err) {
    const bool ok = bake_mesh_with_normals(a->result, a->mesh_pointer, a->crease, err);
    bake_mesh_free(ok ? a->result : NULL);
    return ok;
}

static bool without_normals(arguments *a, bake_error *err) {
    a->mesh.normals = NULL;
    return with_normals(a, err);
}

static bool scene(arguments *a, bake_error *err) {
    const bool ok =
        bake_scene_create(a->result, a->mesh_pointer, a->mesh_count, OPTIONS(world), err);
    bake_scene_free(ok ? *(bake_scene **)a->result : NULL);
    return ok;
}

static bool vertices(arguments *a, bake_error *err) {
    return bake_occlusion_vertices(a->result, NULL, a->mesh_pointer, a->scene, OPTIONS(rays), err);
}

static bool texels(arguments *a, bake_error *err) {
    const bool ok = bake_occlusion_texels(a->result, NULL, a->mesh_pointer, a->scene,
                                          a->no_map_options ? NULL : &a->map, OPTIONS(rays), err);
    bake_occlusion_maps_free(ok ? a->result : NULL);
    return ok;
}

static bool prepare(arguments *a, bake_error *err) {
    return bake_sky_prepare(a->sky_pointer, NULL, OPTIONS(prepare), err);
}

static bool take_images(const arguments *a, size_t count, bool ok) {
    for (size_t i = 0; i < count; i++) {
        bake_image_free(ok ? (bake_image *)a->result + i : NULL);
    }
    return ok;
}

static bool filter(arguments *a, bake_error *err) {
    return take_images(a, a->filter.level_count,
                       bake_sky_filter(a->result, a->sky_pointer, OPTIONS(filter), err));
}

static bool harmonics(arguments *a, bake_error *err) {
    return bake_sky_harmonics(a->result, a->sky_pointer, OPTIONS(harmonics), err);
}

static bool sun(arguments *a, bake_error *err) {
    return bake_sky_take_sun(a->result, a->sky_pointer, err);
}

static bool cage(arguments *a, bake_error *err) {
    const bool ok = bake_cage_create(a->result, OPTIONS(source), err);
    bake_cage_free(ok ? *(bake_cage **)a->result : NULL);
    return ok;
}

static bool subdivide(arguments *a, bake_error *err) {
    const bool ok =
        bake_cage_subdivide(a->result, a->cage, a->input ? a->points : NULL, OPTIONS(uniform), err);
    bake_surface_free(ok ? a->result : NULL);
    return ok;
}

static bool tessellate(arguments *a, bake_error *err) {
    const bool ok = bake_cage_tessellate(a->result, a->cage, a->input ? a->points : NULL,
                                         OPTIONS(adaptive), err);
    bake_surface_free(ok ? a->result : NULL);
    return ok;
}

static bool hair(arguments *a, bake_error *err) {
    return take_images(
        a, 1, bake_hair_tables(a->result, a->input ? &a->fibre : NULL, OPTIONS(hair), err));
}

static bool groom(arguments *a, bake_error *err) {
    const bool ok = bake_groom(a->result, a->mesh_pointer, a->head_pointer, OPTIONS(groom), err);
    bake_strands_free(ok ? a->result : NULL);
    return ok;
}

static bool surround(arguments *a, bake_error *err) {
    return take_images(a, a->surround.level_count,
                       bake_surround(NULL, a->result, a->input, OPTIONS(surround), err));
}

static bool tiled(arguments *a, bake_error *err) {
    a->surround.tiles[0] = &a->other_image;
    return surround(a, err);
}

static bool grown(arguments *a, bake_error *err) {
    a->surround.growth = &a->other_image;
    return surround(a, err);
}

static bool lut(arguments *a, bake_error *err) {
    return take_images(a, 1, bake_lut(a->result, OPTIONS(lut), err));
}

static bake_scene *shared_scene;
static bake_cage *shared_cage;

/* A square floor, as a mesh and as a cage, with small sizes for every result. */
static void make_sound(arguments *a) {
    static result room;
    *a = (arguments){.positions = {0, 0, 0, 0, 0, 1, 1, 0, 1, 1, 0, 0},
                     .normals = {0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0},
                     .uvs = {0, 0, 1, 0, 1, 1, 0, 1},
                     .indices = {0, 1, 2, 0, 2, 3},
                     .face_size = 4,
                     .corners = {0, 1, 2, 3},
                     .mesh_count = 1,
                     .edge = {{0, 1}, 1},
                     .world = bake_scene_defaults(),
                     .rays = bake_occlusion_defaults(),
                     .map = {.width = 4, .height = 4, .with_cap = true},
                     .prepare = bake_prepare_defaults(),
                     .filter = bake_filter_defaults(),
                     .harmonics = bake_harmonics_defaults(),
                     .uniform = bake_subdivision_defaults(),
                     .adaptive = bake_tessellation_defaults(),
                     .fibre = bake_fibre_defaults(),
                     .hair = {.size = 2},
                     .groom = {.control_count = 3, .strand_count = 5, .point_count = 3, .droop = 1},
                     .surround = bake_surround_defaults(),
                     .lut = bake_lut_defaults(BAKE_LUT_RUST),
                     .result = &room,
                     .mesh_pointer = &a->mesh,
                     .head_pointer = &a->head,
                     .scene = shared_scene,
                     .cage = shared_cage,
                     .sky_pointer = &a->sky,
                     .input = &a->image};
    memcpy(a->points, a->positions, sizeof a->points);
    for (size_t i = 0; i < BAKE_COUNT_OF(a->sky_texels); i++) {
        a->sky_texels[i] = 1;
    }
    a->mesh = a->head = (bake_mesh){4, 2, a->positions, a->normals, a->uvs, NULL, a->indices};
    a->sky.image = (bake_image){16, 8, 3, a->sky_texels};
    a->image = a->other_image = (bake_image){4, 4, 1, a->heights};
    a->source = (bake_cage_source){
        4, 1, 1, 1, a->positions, &a->face_size, a->corners, a->uvs, &a->edge, &a->hole};
    a->uniform.displacement = a->adaptive.displacement = (bake_displacement){&a->image, 1, 0.5F};
    a->adaptive.camera = (bake_camera){{0.5F, 3, 0.5F}, {0, -1, 0}, {1, 0, 0}, 1, 16, 16};
    a->adaptive.max_level = 3;
    a->filter.size = a->filter.level_count = a->lut.size = 2;
    a->rays.run.thread_count = a->world.run.thread_count = a->hair.run.thread_count = 1;
}

static int create_shared(void **state __attribute__((unused))) {
    arguments a;
    make_sound(&a);
    a.source.hole_count = 0;
    return !bake_scene_create(&shared_scene, &a.mesh, 1, &a.world, NULL) ||
           !bake_cage_create(&shared_cage, &a.source, NULL);
}

static int free_shared(void **state __attribute__((unused))) {
    bake_scene_free(shared_scene);
    bake_cage_free(shared_cage);
    return 0;
}

typedef struct row {
    const char *text;
    call *function;
    /* Where the member lies, and arguments that hold its new value there. */
    size_t offset, size;
    const arguments *spoiled;
    /* BAKE_ERROR_NONE if the call must succeed. */
    bake_cause cause;
} row;

/* NOLINTBEGIN(bugprone-macro-parentheses,bugprone-sizeof-expression): a designator takes no
 * parentheses, and some members are pointers. */
#define ROW(function, member, value, cause)                                                        \
    {                                                                                              \
#function " with " #member " = " #value, function, offsetof(arguments, member),            \
            sizeof((arguments *)0)->member,                                                        \
            &(const arguments){.member = value }, BAKE_ERROR_##cause                               \
    }

#define MESH_ROWS(f)                                                                               \
    ROW(f, result, NULL, USAGE), ROW(f, mesh_pointer, NULL, USAGE),                                \
        ROW(f, mesh.positions, NULL, USAGE), ROW(f, mesh.indices, NULL, USAGE),                    \
        ROW(f, mesh.vertex_count, 0, DAMAGED), ROW(f, indices[4], 4, DAMAGED),                     \
        ROW(f, positions[1], NAN, DAMAGED), ROW(f, mesh.origin[2], NAN, DAMAGED),                  \
        ROW(f, positions[1], 1e13F, OVER_LIMIT),                                                   \
        ROW(f, mesh.triangle_count, UINT32_MAX, OVER_LIMIT)

#define RAY_ROWS(f)                                                                                \
    MESH_ROWS(f), ROW(f, scene, NULL, USAGE), ROW(f, no_options, true, USAGE),                     \
        ROW(f, mesh.triangle_count, 0, UNSUPPORTED), ROW(f, mesh.normals, NULL, UNSUPPORTED),      \
        ROW(f, rays.ray_count, 0, USAGE), ROW(f, rays.max_distance, NAN, USAGE),                   \
        ROW(f, rays.falloff_exponent, NAN, USAGE), ROW(f, rays.run.thread_count, UINT32_MAX, NONE)

#define SKY_ROWS(f)                                                                                \
    ROW(f, sky_pointer, NULL, USAGE), ROW(f, sky.image.texels, NULL, USAGE),                       \
        ROW(f, sky.image.width, 0, USAGE), ROW(f, sky.image.channel_count, 1, UNSUPPORTED),        \
        ROW(f, sky.layout, BAKE_LAYOUT_CROSS, UNSUPPORTED),                                        \
        ROW(f, sky.layout, (bake_layout)-1, USAGE), ROW(f, sky.yaw_radians, NAN, USAGE)

#define SURFACE_ROWS(f, options)                                                                   \
    ROW(f, result, NULL, USAGE), ROW(f, cage, NULL, USAGE), ROW(f, input, NULL, USAGE),            \
        ROW(f, no_options, true, USAGE), ROW(f, points[3], NAN, DAMAGED),                          \
        ROW(f, points[3], 1e13F, OVER_LIMIT), ROW(f, image.texels, NULL, USAGE),                   \
        ROW(f, image.width, 0, USAGE), ROW(f, image.channel_count, 0, USAGE),                      \
        ROW(f, heights[2], NAN, DAMAGED), ROW(f, heights[2], 1e13F, OVER_LIMIT),                   \
        ROW(f, options.displacement.scale, NAN, USAGE)

static const row rows[] = {
    MESH_ROWS(without_normals),
    ROW(without_normals, crease, NAN, USAGE),
    ROW(without_normals, mesh.triangle_count, 0, NONE),
    ROW(with_normals, crease, NAN, NONE),

    MESH_ROWS(scene),
    ROW(scene, mesh_count, 0, USAGE),
    ROW(scene, no_options, true, USAGE),
    ROW(scene, world.ground_height, NAN, USAGE),
    ROW(scene, mesh.triangle_count, 0, NONE),
    ROW(scene, world.run.thread_count, UINT32_MAX, NONE),

    RAY_ROWS(vertices),
    RAY_ROWS(texels),
    ROW(texels, mesh.uvs, NULL, UNSUPPORTED),
    ROW(texels, no_map_options, true, USAGE),
    ROW(texels, map.height, 0, USAGE),
    ROW(texels, map.width, BAKE_MAX_IMAGE_SIZE + 1, OVER_LIMIT),
    ROW(texels, map.space, (bake_space)2, USAGE),

    SKY_ROWS(prepare),
    ROW(prepare, no_options, true, USAGE),
    ROW(prepare, prepare.scale, NAN, USAGE),
    ROW(prepare, prepare.clamp, NAN, USAGE),
    SKY_ROWS(filter),
    ROW(filter, result, NULL, USAGE),
    ROW(filter, no_options, true, USAGE),
    ROW(filter, filter.size, 0, USAGE),
    ROW(filter, filter.level_count, 0, USAGE),
    ROW(filter, filter.level_count, 3, USAGE),
    ROW(filter, filter.filter, (bake_filter)-1, USAGE),
    ROW(filter, filter.curve, (bake_curve)2, USAGE),
    ROW(filter, filter.layout, BAKE_LAYOUT_ANGULAR, USAGE),
    ROW(filter, filter.perceptual_roughness, NAN, USAGE),
    ROW(filter, filter.exponent, NAN, USAGE),
    SKY_ROWS(harmonics),
    ROW(harmonics, result, NULL, USAGE),
    ROW(harmonics, no_options, true, USAGE),
    ROW(harmonics, sky_texels[100], NAN, DAMAGED),
    SKY_ROWS(sun),
    ROW(sun, result, NULL, USAGE),
    ROW(sun, sky_texels[100], INFINITY, DAMAGED),

    ROW(cage, result, NULL, USAGE),
    ROW(cage, no_options, true, USAGE),
    ROW(cage, source.positions, NULL, USAGE),
    ROW(cage, source.face_sizes, NULL, USAGE),
    ROW(cage, source.indices, NULL, USAGE),
    ROW(cage, source.creases, NULL, USAGE),
    ROW(cage, source.holes, NULL, USAGE),
    ROW(cage, source.uvs, NULL, NONE),
    ROW(cage, source.face_count, 0, UNSUPPORTED),
    ROW(cage, source.vertex_count, 0, DAMAGED),
    ROW(cage, source.vertex_count, UINT32_MAX, OVER_LIMIT),
    ROW(cage, source.border, (bake_border)-1, USAGE),
    ROW(cage, source.uv_linear, (bake_uv_linear)4, USAGE),
    ROW(cage, source.crease_radians, NAN, USAGE),
    ROW(cage, source.origin[0], NAN, DAMAGED),
    ROW(cage, face_size, 2, DAMAGED),
    ROW(cage, face_size, UINT32_MAX, OVER_LIMIT),
    ROW(cage, hole, 1, DAMAGED),
    ROW(cage, edge.sharpness, NAN, DAMAGED),
    ROW(cage, edge.vertices[1], 2, DAMAGED),
    ROW(cage, positions[0], NAN, DAMAGED),
    SURFACE_ROWS(subdivide, uniform),
    ROW(subdivide, uniform.level, UINT32_MAX, OVER_LIMIT),
    SURFACE_ROWS(tessellate, adaptive),
    ROW(tessellate, adaptive.tolerance, NAN, USAGE),
    ROW(tessellate, adaptive.max_level, BAKE_MAX_CAGE_LEVEL + 1, USAGE),
    ROW(tessellate, adaptive.camera.width, 0, USAGE),
    ROW(tessellate, adaptive.camera.up[0], NAN, USAGE),
    ROW(tessellate, adaptive.camera.field_of_view_radians, 0, USAGE),
    ROW(tessellate, adaptive.max_face_count, 0, OVER_LIMIT),

    ROW(hair, result, NULL, USAGE),
    ROW(hair, input, NULL, USAGE),
    ROW(hair, no_options, true, USAGE),
    ROW(hair, hair.size, 0, USAGE),
    ROW(hair, hair.phi_axis, (bake_phi_axis)-1, USAGE),
    ROW(hair, fibre.model, (bake_hair_model)-1, USAGE),
    ROW(hair, fibre.ior, NAN, USAGE),
    ROW(hair, fibre.strength[1], -INFINITY, USAGE),
    MESH_ROWS(groom),
    ROW(groom, no_options, true, USAGE),
    ROW(groom, head_pointer, NULL, USAGE),
    ROW(groom, head.triangle_count, 0, UNSUPPORTED),
    ROW(groom, mesh.triangle_count, 0, UNSUPPORTED),
    ROW(groom, mesh.normals, NULL, NONE),
    ROW(groom, groom.control_count, 0, USAGE),
    ROW(groom, groom.point_count, 1, USAGE),
    ROW(groom, groom.comb[1], NAN, USAGE),
    ROW(groom, groom.strand_count, UINT32_MAX, OVER_LIMIT),

    ROW(surround, result, NULL, USAGE),
    ROW(surround, input, NULL, USAGE),
    ROW(surround, no_options, true, USAGE),
    ROW(surround, image.texels, NULL, USAGE),
    ROW(surround, image.height, 0, USAGE),
    ROW(surround, image.channel_count, 2, UNSUPPORTED),
    ROW(surround, surround.level_count, 0, USAGE),
    ROW(surround, surround.level_count, 4, UNSUPPORTED),
    ROW(surround, surround.wrap, (bake_edge)-1, USAGE),
    ROW(surround, surround.height_scale, NAN, USAGE),
    ROW(tiled, other_image.texels, NULL, USAGE),
    ROW(tiled, other_image.width, 0, USAGE),
    ROW(tiled, other_image.height, 3, UNSUPPORTED),
    ROW(tiled, other_image.width, 3, NONE),
    ROW(grown, other_image.texels, NULL, USAGE),
    ROW(grown, other_image.channel_count, 2, UNSUPPORTED),
    ROW(grown, surround.time, NAN, USAGE),
    ROW(grown, surround.tiles[1], &(const bake_image){0}, USAGE),

    ROW(lut, result, NULL, USAGE),
    ROW(lut, no_options, true, USAGE),
    ROW(lut, lut.kind, (bake_lut_kind)-1, USAGE),
    ROW(lut, lut.size, 0, USAGE),
    ROW(lut, lut.fade, NAN, USAGE),
    ROW(lut, lut.lobe_count, 1, USAGE),
    ROW(lut, lut.stop_count, 1, USAGE),
};
/* NOLINTEND(bugprone-macro-parentheses,bugprone-sizeof-expression) */

static bool call_spoiled(const row *r, bake_error *err) {
    arguments a;
    make_sound(&a);
    memcpy((char *)&a + r->offset, (const char *)r->spoiled + r->offset, r->size);
    return r->function(&a, err);
}

TEST(each_spoiled_argument_has_its_cause) {
    size_t wrong_count = 0;
    for (const row *r = rows; r < rows + BAKE_COUNT_OF(rows); r++) {
        bake_error err = {{0}};
        if (r == rows || r->function != r[-1].function) {
            CHECK(call_spoiled(&(row){.function = r->function, .spoiled = r->spoiled}, &err));
        }
        const bool ok = call_spoiled(r, &err);
        if (ok != (r->cause == BAKE_ERROR_NONE) || bake_error_cause(&err) != r->cause ||
            ok != (err.message[0] == '\0') || call_spoiled(r, NULL) != ok) {
            print_error("%s: cause %d, \"%s\"\n", r->text, bake_error_cause(&err), err.message);
            wrong_count++;
        }
    }
    CHECK(wrong_count == 0);
}

/* The floats that each call reads, as a first member and a count. */
#define FLOATS(function, member, count)                                                            \
    { function, offsetof(arguments, member), count }

TEST(a_wild_float_is_either_used_or_refused_with_a_cause) {
    const struct {
        call *function;
        size_t offset, count;
    } runs[] = {FLOATS(without_normals, crease, 1),
                FLOATS(vertices, normals, 2),
                FLOATS(texels, normals, 2),
                FLOATS(texels, uvs, 2),
                FLOATS(texels, rays.max_distance, 2),
                FLOATS(prepare, prepare.scale, 2),
                FLOATS(prepare, sky_texels[99], 1),
                FLOATS(filter, sky_texels[99], 1),
                FLOATS(harmonics, sky_texels[99], 1),
                FLOATS(sun, sky_texels[99], 1),
                FLOATS(filter, sky.yaw_radians, 1),
                FLOATS(filter, filter.perceptual_roughness, 2),
                FLOATS(cage, uvs, 1),
                FLOATS(cage, edge.sharpness, 1),
                FLOATS(cage, source.crease_radians, 1),
                FLOATS(subdivide, uniform.displacement.scale, 2),
                FLOATS(tessellate, adaptive.tolerance, 1),
                FLOATS(tessellate, adaptive.camera, 10),
                FLOATS(hair, fibre.ior, 16),
                FLOATS(groom, groom.length, 7),
                FLOATS(groom, normals, 2),
                FLOATS(surround, heights, 1),
                FLOATS(grown, surround.time, 2),
                FLOATS(lut, lut.fade, 2)};
    const float wild[] = {NAN, INFINITY, -INFINITY, FLT_MAX, -FLT_MAX, 1e11F, FLT_TRUE_MIN, 0};
    for (size_t r = 0; r < BAKE_COUNT_OF(runs); r++) {
        for (size_t i = 0; i < runs[r].count * BAKE_COUNT_OF(wild); i++) {
            arguments a;
            bake_error err = {{0}};
            make_sound(&a);
            memcpy((char *)&a + runs[r].offset + i / BAKE_COUNT_OF(wild) * sizeof(float),
                   &wild[i % BAKE_COUNT_OF(wild)], sizeof(float));
            const bool ok = runs[r].function(&a, &err);
            CHECK(ok == (bake_error_cause(&err) == BAKE_ERROR_NONE) && !bake_lacks_memory(&err));
        }
    }
}

/* A flat disc, as one polygon or as a fan of triangles round vertex 0. */
static bake_cage *new_disc(uint32_t valence, bool is_fan) {
    enum { MOST = BAKE_MAX_TESSELLATED_VALENCE + 1 };
    static float positions[MOST + 1][3];
    static uint32_t sizes[MOST];
    static uint32_t indices[3 * MOST];
    for (uint32_t i = 0; i < valence; i++) {
        vec3_store(positions[i + 1],
                   (vec3){cos(2 * BAKE_PI * i / valence), 0, sin(2 * BAKE_PI * i / valence)});
        sizes[i] = is_fan ? 3 : valence;
        const uint32_t triangle[3] = {i + 1, (i + 1) % valence + 1, 0};
        memcpy(indices + (is_fan ? 3 * i : i), triangle, sizeof triangle);
    }
    const bake_cage_source source = {valence + 1, is_fan ? valence : 1, .positions = positions[0],
                                     .face_sizes = sizes, .indices = indices};
    bake_cage *disc = NULL;
    CHECK(bake_cage_create(&disc, &source, NULL));
    return disc;
}

TEST(too_great_a_valence_is_subdivided_but_not_tessellated) {
    const bake_tessellation_options adaptive = bake_tessellation_defaults();
    const bake_subdivision_options uniform = {.level = 1};
    for (uint32_t i = 0; i < 4; i++) {
        const bool is_over = i % 2;
        bake_cage *disc = new_disc(BAKE_MAX_TESSELLATED_VALENCE + is_over, i / 2);
        bake_surface surface;
        bake_error err = {{0}};
        CHECK(bake_cage_tessellate(&surface, disc, bake_cage_frame(disc, 0), &adaptive, &err) ==
              !is_over);
        CHECK(bake_error_cause(&err) == (is_over ? BAKE_ERROR_OVER_LIMIT : BAKE_ERROR_NONE));
        bake_surface_free(&surface);
        CHECK(bake_cage_subdivide(&surface, disc, bake_cage_frame(disc, 0), &uniform, &err));
        bake_surface_free(&surface);
        bake_cage_free(disc);
    }
}

TEST(a_mesh_is_not_copied_onto_itself) {
    arguments a;
    make_sound(&a);
    bake_error err;
    CHECK(!bake_mesh_with_normals(&a.mesh, &a.mesh, 1, &err));
    CHECK(bake_error_cause(&err) == BAKE_ERROR_USAGE && a.mesh.triangle_count == 2);
}

TEST(only_a_sound_cage_is_opened_and_only_one_with_stencils_evaluated) {
    static uint64_t bytes[4096];
    FILE *file = fopen("test/frozen/v1/box.cage", "rb");
    CHECK(file != NULL);
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    CHECK(fclose(file) == 0);
    bake_cage *box = NULL;
    bake_error err;
    CHECK(!bake_cage_open(NULL, bytes, size, &err) && bake_error_cause(&err) == BAKE_ERROR_USAGE);
    CHECK(!bake_cage_open(&box, NULL, size, &err) && bake_error_cause(&err) == BAKE_ERROR_USAGE);
    CHECK(!bake_cage_open(&box, bytes, size - 1, &err) &&
          bake_error_cause(&err) == BAKE_ERROR_DAMAGED);
    CHECK(bake_cage_open(&box, bytes, size, NULL));
    const float *points = bake_cage_frame(box, 0);
    static float positions[3 * 1024] = {99};
    CHECK(!bake_cage_evaluate(positions, NULL, shared_cage, points, NULL));
    CHECK(!bake_cage_evaluate(positions, NULL, NULL, points, NULL));
    CHECK(!bake_cage_evaluate(positions, NULL, box, bake_cage_frame(box, 99), NULL));
    CHECK(!bake_cage_evaluate(NULL, NULL, box, points, NULL));
    CHECK(positions[0] == 99);
    CHECK(bake_cage_evaluate(positions, NULL, box, points, NULL));
    CHECK(fabsf(positions[0]) < 10);
    bake_cage_free(box);
    CHECK(!bake_cage_vertex_count(NULL) && !bake_cage_frame(NULL, 0));
    CHECK(!bake_cage_stencil_surface(NULL));
}

TEST(a_fibre_whose_colour_was_refused_is_not_baked) {
    const struct {
        const float *color;
        float melanin;
        bool is_sound;
    } cases[] = {{(const float[]){0.5F, 0, 1}, 1, true},
                 {(const float[]){-0.01F, 0.5F, 1.01F}, 0, true},
                 {(const float[]){0.5F, NAN, 1}, NAN, false},
                 {(const float[]){INFINITY, 0, 1}, 1000, false},
                 {NULL, -1, false}};
    for (size_t i = 0; i < BAKE_COUNT_OF(cases); i++) {
        arguments a;
        make_sound(&a);
        CHECK(bake_fibre_set_color(&a.fibre, cases[i].color) == cases[i].is_sound);
        CHECK(hair(&a, NULL) == cases[i].is_sound);
        CHECK(bake_fibre_set_melanin(&a.fibre, cases[i].melanin, 0) == cases[i].is_sound);
        CHECK(hair(&a, NULL) == cases[i].is_sound);
    }
    CHECK(!bake_fibre_set_color(&(bake_fibre){0}, cases[0].color));
    CHECK(!bake_fibre_set_color(NULL, cases[0].color) && !bake_fibre_set_melanin(NULL, 1, 1));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_spoiled_argument_has_its_cause),
        cmocka_unit_test(a_wild_float_is_either_used_or_refused_with_a_cause),
        cmocka_unit_test(too_great_a_valence_is_subdivided_but_not_tessellated),
        cmocka_unit_test(a_mesh_is_not_copied_onto_itself),
        cmocka_unit_test(only_a_sound_cage_is_opened_and_only_one_with_stencils_evaluated),
        cmocka_unit_test(a_fibre_whose_colour_was_refused_is_not_baked),
    };
    return cmocka_run_group_tests(tests, create_shared, free_shared);
}
