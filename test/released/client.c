/* A program as a user of release 0.1.0 would have written it. It calls each of that release's
 * functions and checks the results against closed forms. It must go on compiling, unchanged,
 * against both the frozen headers and the current ones.
 *
 * Usage: client FILE.cage. It prints the checks that fail, and exits 1 if any does. */
#include <bake/bake.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PI 3.14159265358979323846

#define CHECK(condition) check((condition), #condition, __LINE__)
#define CHECK_NEAR(value, expected, tolerance)                                                     \
    CHECK(fabs((double)(value) - (expected)) <= (tolerance))

static bake_error err;

static void check(bool holds, const char *text, int line) {
    if (!holds) {
        printf("line %d: not so: %s\nthe last error: %s\n", line, text, err.message);
        exit(EXIT_FAILURE);
    }
}

/* A unit square that faces +z, one unit above y = 0. */
static float wall_positions[] = {0, 1, 0, 1, 1, 0, 1, 2, 0, 0, 2, 0};
static float wall_uvs[] = {0, 0, 1, 0, 1, 1, 0, 1};
static uint32_t wall_indices[] = {0, 1, 2, 0, 2, 3};

static bake_mesh new_wall(void) {
    const bake_mesh bare = {.vertex_count = 4,
                            .triangle_count = 2,
                            .positions = wall_positions,
                            .uvs = wall_uvs,
                            .indices = wall_indices};
    bake_mesh wall;
    CHECK(bake_mesh_with_normals(&wall, &bare, 1, &err));
    CHECK(wall.vertex_count == 4);
    CHECK_NEAR(wall.normals[2], 1, 1e-6);
    return wall;
}

static bool count_and_cancel(void *user, double fraction) {
    (void)fraction;
    ++*(int *)user;
    return false;
}

/* Endless ground hides half of a wall's hemisphere. What is left has its mean direction at 45
 * degrees, and the area of a cap whose radius is pi/3. */
static void check_occlusion(void) {
    bake_mesh wall = new_wall();
    bake_scene_options world = bake_scene_defaults();
    world.ground_height = 0;
    bake_scene *scene = NULL;
    CHECK(bake_scene_create(&scene, &wall, 1, &world, &err));

    bake_occlusion_options options = bake_occlusion_defaults();
    options.ray_count = 1024;
    bake_occlusion_sample samples[4];
    bake_occlusion_stats stats;
    CHECK(bake_occlusion_vertices(samples, &stats, &wall, scene, &options, &err));
    CHECK(stats.point_count == 4 && stats.ray_count == 4096);
    CHECK_NEAR(samples[3].ao, 0.5, 0.01);
    CHECK_NEAR(samples[3].bent_normal[1], sqrt(0.5), 0.01);
    CHECK_NEAR(samples[3].aperture_radians, PI / 3, 0.01);

    bake_occlusion_map_options map = bake_occlusion_map_defaults();
    map.width = 8;
    map.height = 4;
    map.with_cap = true;
    bake_occlusion_maps maps;
    CHECK(bake_occlusion_texels(&maps, &stats, &wall, scene, &map, &options, &err));
    CHECK(stats.point_count == 32 && maps.ao.width == 8 && maps.cap.channel_count == 4);
    CHECK_NEAR(maps.ao.texels[31], 0.5, 0.01);
    CHECK_NEAR(maps.cap.texels[1], sqrt(0.5), 0.01);
    CHECK_NEAR(maps.cap.texels[3], PI / 3, 0.01);
    bake_occlusion_maps_free(&maps);

    int call_count = 0;
    options.run = (bake_run){.progress = count_and_cancel, .user = &call_count};
    CHECK(!bake_occlusion_vertices(samples, NULL, &wall, scene, &options, &err));
    CHECK(call_count == 1 && strcmp(err.message, "cancelled") == 0);

    options.ray_count = 0;
    CHECK(!bake_occlusion_vertices(samples, NULL, &wall, scene, &options, &err));
    CHECK(strcmp(err.message, "ray_count is 0; it must be 1 to 65536") == 0);
    bake_scene_free(scene);
    bake_mesh_free(&wall);
    CHECK(!wall.positions);
}

/* Every filter leaves an even sky as it is, and only its first harmonic is not zero. */
static void check_sky(void) {
    enum { WIDTH = 128, HEIGHT = 64 };
    static float texels[HEIGHT][WIDTH][3];
    for (size_t i = 0; i < (size_t)3 * WIDTH * HEIGHT; i++) {
        texels[i / 3 / WIDTH][i / 3 % WIDTH][i % 3] = 1;
    }
    texels[9][9][0] = NAN;
    bake_sky sky = {.image = {WIDTH, HEIGHT, 3, texels[0][0]}, .layout = BAKE_LAYOUT_LATLONG};
    bake_prepare_options prepare = bake_prepare_defaults();
    prepare.scale = 2;
    bake_repair_counts repairs;
    CHECK(bake_sky_prepare(&sky, &repairs, &prepare, &err));
    CHECK(repairs.nan_count == 1 && texels[9][9][0] == 2);

    /* A texel on the horizon covers (2 pi / WIDTH) (pi / HEIGHT) steradians. */
    texels[HEIGHT / 2][5][0] = texels[HEIGHT / 2][5][1] = texels[HEIGHT / 2][5][2] = 10002;
    bake_sun sun;
    CHECK(bake_sky_take_sun(&sun, &sky, &err) && sun.found);
    CHECK_NEAR(sun.irradiance[1], 10000 * 2 * PI * PI / (WIDTH * HEIGHT), 0.05);

    bake_filter_options filter = bake_filter_defaults();
    filter.size = 8;
    filter.level_count = 2;
    bake_image levels[2];
    CHECK(bake_sky_filter(levels, &sky, &filter, &err));
    CHECK(levels[1].width == 4 && levels[1].height == 24);
    CHECK_NEAR(levels[0].texels[7], 2, 1e-3);
    CHECK_NEAR(levels[1].texels[7], 2, 1e-3);
    bake_image_free(&levels[0]);
    bake_image_free(&levels[1]);

    const bake_harmonics_options options = bake_harmonics_defaults();
    bake_harmonics harmonics;
    CHECK(bake_sky_harmonics(&harmonics, &sky, &options, &err));
    CHECK_NEAR(harmonics.coefficients[0][2], 2 * sqrt(4 * PI), 1e-3);
    CHECK_NEAR(harmonics.coefficients[8][2], 0, 1e-3);
}

/* One step of Catmull-Clark takes a cube's corner from 1 to 5/9, and the limit is 1/2. */
static void check_cage(void) {
    float positions[8][3];
    for (size_t i = 0; i < 24; i++) {
        positions[i / 3][i % 3] = (i / 3 >> i % 3 & 1) ? 1 : -1;
    }
    const bake_cage_source source = {.vertex_count = 8,
                                     .face_count = 6,
                                     .positions = positions[0],
                                     .face_sizes = (const uint32_t[]){4, 4, 4, 4, 4, 4},
                                     .indices =
                                         (const uint32_t[]){0, 2, 3, 1, 4, 5, 7, 6, 0, 1, 5, 4,
                                                            2, 6, 7, 3, 0, 4, 6, 2, 1, 3, 7, 5}};
    bake_cage *cage = NULL;
    CHECK(bake_cage_create(&cage, &source, &err));
    CHECK(bake_cage_vertex_count(cage) == 8 && !bake_cage_frame(cage, 1));
    CHECK(!bake_cage_stencil_surface(cage));

    bake_subdivision_options uniform = bake_subdivision_defaults();
    uniform.level = 1;
    bake_surface surface;
    CHECK(bake_cage_subdivide(&surface, cage, bake_cage_frame(cage, 0), &uniform, &err));
    CHECK(surface.vertex_count == 26 && surface.face_count == 24);
    CHECK_NEAR(surface.positions[0], -5.0 / 9, 1e-6);
    bake_surface_free(&surface);

    bake_tessellation_options adaptive = bake_tessellation_defaults();
    adaptive.tolerance = 0.01F;
    CHECK(bake_cage_tessellate(&surface, cage, positions[0], &adaptive, &err));
    CHECK(surface.face_count > 24);
    CHECK_NEAR(fabsf(surface.positions[0]), 0.5, 1e-6);
    CHECK_NEAR(fabsf(surface.normals[0]), sqrt(1.0 / 3), 1e-6);
    bake_surface_free(&surface);
    bake_cage_free(cage);
}

/* The weights of a stencil sum to 1, so control points in one plane give a surface in it. */
static void check_stencils(const char *path) {
    static uint64_t bytes[8192];
    FILE *file = fopen(path, "rb");
    CHECK(file != NULL);
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    CHECK(fclose(file) == 0);
    bake_cage *cage = NULL;
    CHECK(!bake_cage_open(&cage, bytes, size - 1, &err) && !cage);
    CHECK(bake_cage_open(&cage, bytes, size, &err));

    enum { MAX_VERTICES = 1024 };
    static float points[MAX_VERTICES][3];
    static float positions[MAX_VERTICES][3];
    const bake_surface *surface = bake_cage_stencil_surface(cage);
    CHECK(surface && surface->vertex_count > 8 && surface->vertex_count <= MAX_VERTICES);
    memcpy(points, bake_cage_frame(cage, 0), bake_cage_vertex_count(cage) * sizeof *points);
    for (size_t v = 0; v < bake_cage_vertex_count(cage); v++) {
        points[v][1] = 2 * points[v][0] + 7;
    }
    bake_cage_evaluate(positions[0], NULL, cage, points[0], &(bake_run){0});
    for (size_t v = 0; v < surface->vertex_count; v++) {
        CHECK_NEAR(positions[v][1] - 2 * positions[v][0], 7, 1e-5);
    }
    bake_cage_free(cage);
}

static void check_hair(void) {
    bake_fibre fibre = bake_fibre_defaults();
    /* Light crosses between 2 cos(asin(1 / ior)) and 2 radii of the fibre. */
    bake_fibre_set_color(&fibre, (const float[]){1, expf(-1), 1});
    CHECK_NEAR(fibre.absorption[0], 0, 1e-5);
    CHECK(fibre.absorption[1] > 0.5F && fibre.absorption[1] < 0.655F);
    bake_fibre_set_melanin(&fibre, 50, 0);
    CHECK_NEAR(fibre.absorption[0], 50 * 0.419, 1e-4);

    /* So dark a fibre lets no light through, but still reflects some. */
    bake_hair_options options = bake_hair_defaults();
    options.size = 8;
    bake_image tables;
    CHECK(bake_hair_tables(&tables, &fibre, &options, &err));
    CHECK(tables.width == 8 && tables.height == 24 && tables.channel_count == 4);
    const float *last_row_of_n = tables.texels + (size_t)4 * 8 * 15;
    CHECK_NEAR(last_row_of_n[0], 0, 1e-6);
    CHECK(last_row_of_n[4 * 7 + 3] > 1e-3F);
    bake_image_free(&tables);
}

/* Without droop, a hair stands along its scalp's normal, 85 to 100 % of the length. */
static void check_groom(void) {
    bake_mesh wall = new_wall();
    bake_groom_options options = bake_groom_defaults();
    options.control_count = options.strand_count = 5;
    options.point_count = 2;
    options.length = 2;
    options.droop = 0;
    bake_strands strands;
    CHECK(bake_groom(&strands, &wall, &wall, &options, &err));
    CHECK(strands.strand_count == 5 && strands.starts[5] == 10);
    CHECK_NEAR(strands.points[2], 0, 1e-6);
    CHECK_NEAR(strands.points[3] - strands.points[0], 0, 1e-5);
    CHECK_NEAR(strands.points[5], 1.85, 0.15);
    bake_strands_free(&strands);
    bake_mesh_free(&wall);
}

/* A ramp that rises by one texel for each texel has its normal at 45 degrees. */
static void check_surround(void) {
    float ramp[] = {0, 0.25F, 0.5F};
    bake_surround_options options = bake_surround_defaults();
    options.height_scale = 4;
    bake_image surround;
    bake_image normal;
    CHECK(bake_surround(&surround, &normal, &(bake_image){3, 1, 1, ramp}, &options, &err));
    CHECK(surround.texels[4] == 0 && surround.texels[5] == 0.5F && surround.texels[6] == 0.25F);
    CHECK_NEAR(normal.texels[3], -sqrt(0.5), 1e-6);
    bake_image_free(&surround);
    bake_image_free(&normal);
}

/* A smooth surface that is seen head on reflects F0: the scale is 1 and the bias 0. */
static void check_lut(void) {
    bake_lut_options options = bake_lut_defaults(BAKE_LUT_DFG);
    options.size = 16;
    bake_image table;
    CHECK(bake_lut(&table, &options, &err));
    CHECK_NEAR(table.texels[45], 1, 1e-3);
    CHECK_NEAR(table.texels[46], 0, 1e-3);
    bake_image_free(&table);
}

int main(int argc, char **argv) {
    CHECK(argc == 2);
    check_occlusion();
    check_sky();
    check_cage();
    check_stencils(argv[1]);
    check_hair();
    check_groom();
    check_surround();
    check_lut();
    return EXIT_SUCCESS;
}
