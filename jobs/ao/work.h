/* One run of an occlusion job, and its steps. What the outputs' names ask for is its plan. A run
 * reads the input, builds the scene, bakes each pass that the plan needs, and encodes the outputs.
 *
 * A shard and a merge go through the very same steps. A shard traces only its share of each pass
 * and encodes nothing. A merge builds no scene, and takes each pass's results from the shards.
 *
 * Every step that fails leaves an error that names the file in work->job->err. */
#ifndef BAKE_AO_WORK_H
#define BAKE_AO_WORK_H

#include "formats/baked/shard_job.h"
#include "formats/image/heights.h"
#include "formats/map_kinds.h"
#include "formats/mesh/cage_read.h"
#include "formats/mesh/model.h"
#include "jobs/job.h"
#include "shading/visibility.h"

/* The options. One that is not given is 0 or NULL; where 0 is a legal value, it is BAKE_UNSET, NaN
 * or infinite instead. */
typedef struct ao_args {
    const char *input, *high, *high_cage, *channel, *shard;
    /* The file for each row of bake_map_kinds. The first is -o, which need not be a map. */
    const char *paths[BAKE_MAX_MAP_KINDS];
    bake_size size, raw_size;
    bake_list selection, occluders, animations;
    uint32_t rays, uv_set, padding, depth, space, apertures;
    double distance, falloff, ground_height, crease_degrees, fps, high_distance, height_scale;
    bool ground, two_sided, ignore_back_faces, opaque, flip_green, cosine_bent, exhaustive;
    bool fit, harmonics, colors, keep_instances, big_endian;
} ao_args;

/* The detailed mesh of --high, from which the input, the low mesh, takes its maps. */
typedef struct ao_high {
    bake_model model;
    /* The model's mesh, with normals. */
    bake_mesh shaded;
    /* The group of each triangle of the low model and of the high one; see bake_projection. */
    uint32_t *low_groups, *high_groups;
    /* For each low corner, the way to its place on --high-cage; or NULL without one. */
    float *cage;
    /* Without a cage, a scene of the low mesh's front faces; see bake_projection. */
    bake_scene *low_fronts;
    /* The greatest height that a map can hold. */
    double reach;
} ao_high;

typedef struct ao_work {
    ao_args args;
    bake_output_plan plan;
    bake_job *job;
    /* It is NULL unless this is a shard or a merge. */
    bake_share *share;
    /* The paths of the files that a merge reads too, each with its closing zero. They outlast
     * ao_run only in a shard, which carries those files. */
    bake_bytes merge_inputs;
    /* The input is a model, a cage, or heights that make a terrain. */
    bake_model model;
    bake_cage_input cage;
    bake_table heights;
    bake_terrain terrain;
    /* The model's mesh with normals, and for each of its parts whether it is baked. */
    bake_mesh shaded;
    bool *is_selected;
    /* The diagonal of the box around the whole model. Only thickness and --high have it found. */
    double diagonal;
    ao_high high;
    /* The holes in each of the scene's meshes. */
    bake_cutouts *cutouts;
    bake_scene *scene;
    /* For thickness, a scene of the model or the high mesh alone. */
    bake_scene *inside;
    /* Whether the model came in another format and has been made a glTF. */
    bool is_converted;
    /* How many passes of rays are still to come, for the progress. */
    size_t passes_left;
    bake_occlusion_stats total;
    uint64_t missed_count;
} ao_work;

/* Options, in options.c and args.c. */

/* Gives `args` its defaults, and adds the options that point into it. */
void ao_declare_options(bake_options *options, ao_args *args);

/* Adds an option for the file of each kind of map. */
void ao_declare_outputs(bake_options *options, const char *paths[BAKE_MAX_MAP_KINDS]);

/* Returns what the input's and the outputs' names ask for, whether or not that makes sense. */
bake_output_plan ao_plan_of(const ao_args *args);

/* Takes the job's one input, settles the plan, checks that the options go together, and fills in
 * the defaults that follow from the plan. */
bool ao_check_args(ao_work *work, const bake_list *inputs);

static inline bool ao_writes_images(const ao_work *work) {
    return work->plan.product >= BAKE_PRODUCT_MESH_MAPS;
}

static inline bool ao_is_terrain(const ao_work *work) {
    return work->plan.product == BAKE_PRODUCT_TERRAIN_MAPS;
}

/* Returns whether any of the wanted maps comes from this layer. */
bool ao_wants_layer(const ao_work *work, bake_map_layer layer);

/* Returns the bits in a channel that --depth asks for, or 0 for the format's default. */
uint32_t ao_depth_bits(const ao_args *args);

/* Returns the options for the rays of maps, or for those of vertices. */
bake_occlusion_options ao_options(const ao_work *work, bool for_maps);

/* Returns the label of an output of this kind, with every option that shaped its values. */
bake_label ao_label(const ao_work *work, const char *kind);

/* The run as a whole, in run.c. */

/* Reads, bakes and encodes the outputs of checked work, and then frees what the work holds. */
bool ao_run(ao_work *work);

/* Calls bake_job_add_output, except in a shard, which writes none of the bake's own outputs. */
bool ao_add_output(const ao_work *work, const char *path);

/* Starts one of work->passes_left equal stretches of the progress that is left. */
void ao_begin_pass(ao_work *work);

/* Adds one pass's counts to the total. */
void ao_count(ao_work *work, const bake_occlusion_stats *stats);

/* What is baked and what casts shade, in world.c, high.c and scenes.c. */

/* Records files, each with its closing zero, as dependencies that a merge needs too. */
bool ao_depend_on(ao_work *work, const bake_bytes *paths);

/* Reads a model, records its files as dependencies, and warns of what was left out. */
bool ao_read_model_for(ao_work *work, bake_model *model, const char *path,
                       const bake_model_use *use);

/* Does the same for a model that is to have no instances. */
bool ao_read_model(ao_work *work, bake_model *model, const char *path, uint32_t uv_set);

/* Copies a mesh, and makes its missing normals by --crease-angle. */
bool ao_shade(const ao_work *work, bake_mesh *shaded, const bake_mesh *mesh);

/* Reads the model and finds its selected parts, or reads the terrain. */
bool ao_read_input(ao_work *work);

/* Reads the high mesh and any cage, and settles how far to search. */
bool ao_read_high(ao_work *work);

/* Builds the scene from `first`, which is the model's mesh, the high one or a cage's surface, and
 * from the occluders. `first` is NULL for a terrain. `moves` says that it will be refitted. For
 * maps, `first` is the mesh with normals, whose arrays the scene borrows; the models' own meshes
 * are then freed. */
bool ao_build_scene(ao_work *work, bake_mesh *first, bool moves);

/* Returns an array to free(), which says for each triangle whether its part is marked; or NULL. */
bool *ao_triangles_of(const ao_work *work, const bool *parts);

/* Passes of rays, in vertices.c and maps.c. */

/* The results for each vertex. The visibilities are NULL unless they were asked for. */
typedef struct ao_vertices {
    bake_occlusion_sample *samples;
    bake_visibility *visibilities;
} ao_vertices;

typedef struct ao_vertex_plan {
    /* Only the first `count` vertices are baked. */
    uint32_t count;
    /* The rays turn with the surface, so that a mesh that moves does not flicker. */
    bool steady;
    /* This pass is the one that gives --apertures and --harmonics. */
    bool with_visibility;
} ao_vertex_plan;

/* Bakes a mesh's vertices. Free the results even after a failure. */
bool ao_bake_vertices(ao_vertices *out, ao_work *work, const bake_mesh *mesh, ao_vertex_plan plan);
void ao_vertices_free(ao_vertices *vertices);

/* Bakes the wanted maps of the triangles that `keep` marks, as they lie in one UDIM tile. Free the
 * maps even after a failure. */
bool ao_bake_maps(bake_map_set *maps, ao_work *work, const bool *keep, int tile);

/* Returns the greatest length that a layer can hold, in the mesh's units; or 0 if it holds none. */
double ao_reach_of(const ao_work *work, bake_map_layer layer);

/* Products, each in a file of its own. Each function does all of its work, from reading on. */

bool ao_write_ply(ao_work *work);
bool ao_write_cage(ao_work *work);
bool ao_write_gltf(ao_work *work);
bool ao_write_maps(ao_work *work);

/* Gives each of a glTF's materials an occlusionTexture. `copies` says, for each part, which copy of
 * its mesh it is, or is BAKE_NO_INDEX to leave the part out. */
bool ao_add_textures(ao_work *work, const uint32_t *copies);

#endif
