/* One run of bake-ao, and its steps. Errors name the file. */
#ifndef BAKE_AO_JOB_H
#define BAKE_AO_JOB_H

#include "formats/image/heights.h"
#include "formats/mesh/cage_read.h"
#include "formats/mesh/model.h"
#include "occlusion/texels.h"
#include "shading/visibility.h"
#include "tools/cli/tool.h"

/* The maps. The first is -o, which may instead be a file of vertices. */
enum { AO_OUTPUT, AO_BENT, AO_APERTURE, AO_NORMAL, AO_HEIGHT, AO_THICKNESS, AO_PATHS };

typedef enum ao_kind { AO_TO_PLY, AO_TO_CAGE, AO_TO_GLTF, AO_TO_MAPS, AO_OF_TERRAIN } ao_kind;

/* What is not given is 0 or NULL; or BAKE_UNSET, NaN or infinite, where 0 is a value. */
typedef struct ao_args {
    const char *input, *paths[AO_PATHS], *high, *high_cage, *channel, *shard;
    bake_size size, raw_size;
    bake_list selection, occluders, animations;
    uint32_t rays, uv_set, padding, depth, space, apertures;
    double distance, falloff, ground_height, crease_degrees, fps, high_distance, height_scale;
    bool ground, two_sided, ignore_back_faces, opaque, flip_green, cosine_bent, exhaustive;
    bool fit, harmonics, colors, keep_instances, big_endian;
} ao_args;

ao_args ao_default_args(void);

/* Fills a table whose targets are in `args`. */
void ao_list_options(cli_option options[CLI_MAX_OPTIONS], ao_args *args);

/* The name of the option that gives one of the paths. */
const char *ao_path_option(size_t path);

/* Which of these a map's name asks for. */
enum { AO_BY_MATERIAL = 1, AO_BY_TILE = 2 };
unsigned ao_split_of(const char *path);

typedef struct ao_high {
    bake_model model;
    bake_mesh shaded;
    /* For each triangle of the low model and of the high one. */
    uint32_t *low_groups, *high_groups;
    /* For each low corner, or NULL. */
    float *cage;
    /* Without a cage: see bake_projection. */
    bake_scene *low_fronts;
    /* The greatest height. */
    double reach;
} ao_high;

typedef struct ao_job {
    ao_args args;
    ao_kind kind;
    cli_tool *tool;
    /* NULL in a single run. A merge has no scenes. */
    bake_share *share;
    /* One of the three is the input. */
    bake_model model;
    bake_cage_input cage;
    bake_table heights;
    bake_terrain terrain;
    /* The model's mesh with normals, and which of its parts are baked. */
    bake_mesh shaded;
    bool *is_selected;
    ao_high high;
    /* For each of the scene's meshes. */
    bake_cutouts *cutouts;
    bake_scene *scene;
    /* For thickness: the model or the high mesh, alone. */
    bake_scene *inside;
    /* Whether the model has been made a glTF. */
    bool is_converted;
    bake_occlusion_stats total;
    uint64_t missed_count;
} ao_job;

/* Settles the kind, and the defaults that follow from it. */
bool ao_check_args(ao_job *job, const bake_list *operands);

/* Reads, bakes and fills the outputs, and then frees what the job holds. */
bool ao_run(ao_job *job);

/* As cli_add_output; but a shard has none of these. */
bool ao_add_output(const ao_job *job, const char *path);
bake_label ao_label(const ao_job *job, const char *kind);
uint32_t ao_depth_bits(const ao_args *args);

/* For maps, or for vertices. */
bake_occlusion_options ao_options(const ao_job *job, bool for_maps);

bool ao_read_model(const ao_job *job, bake_model *model, const char *path, uint32_t uv_set);
bool ao_shade(const ao_job *job, bake_mesh *shaded, const bake_mesh *mesh);

/* The model and what is selected of it, or the terrain. */
bool ao_read_input(ao_job *job);
bool ao_read_high(ao_job *job);

/* Of this mesh, which is the model's, the high one's or a cage's, and of the occluders. A terrain
 * has none. */
bool ao_build_scene(ao_job *job, const bake_mesh *first, bool moves);

/* For each of the model's triangles, whether its part is marked. Returns an array to free(). */
bool *ao_triangles_of(const ao_job *job, const bool *parts);

/* Adds to the total. */
void ao_count(ao_job *job, const bake_occlusion_stats *stats);

/* For each vertex. The visibilities are NULL unless they are asked for. */
typedef struct ao_vertices {
    bake_occlusion_sample *samples;
    bake_visibility *visibilities;
} ao_vertices;

typedef struct ao_vertex_plan {
    uint32_t count;
    bool steady, with_visibility;
} ao_vertex_plan;

/* Free them even after a failure. */
bool ao_bake_vertices(ao_vertices *out, ao_job *job, const bake_mesh *mesh, ao_vertex_plan plan);
void ao_vertices_free(ao_vertices *vertices);

/* One set of maps. */
typedef struct ao_maps {
    bake_occlusion_maps occlusion, inward;
    bake_high_maps detail;
} ao_maps;

/* Of the marked triangles, with their UVs moved back by a UDIM tile's corner. Free the maps even
 * after a failure. */
bool ao_bake_maps(ao_maps *maps, ao_job *job, const bool *keep, const float corner[2]);
void ao_maps_free(ao_maps *maps);

/* The greatest thickness. */
double ao_thickness_reach(const ao_job *job);

/* Each does the rest of its kind's work, from reading on. */
bool ao_write_ply(ao_job *job);
bool ao_write_cage(ao_job *job);
bool ao_write_gltf(ao_job *job);
bool ao_write_maps(ao_job *job);

/* Gives each material an occlusionTexture. `copies` says, for each part, which copy of its mesh it
 * is; or is BAKE_NO_INDEX to leave it out. */
bool ao_add_textures(ao_job *job, const uint32_t *copies);

#endif
