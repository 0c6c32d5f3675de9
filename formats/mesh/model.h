/* A model is a mesh file of any format, read into one triangle mesh with its nodes' transforms
 * applied. It remembers which triangles came from which named part, so that parts can be selected
 * by name and their materials found. Parts that only cast shade, and that share a mesh, can stay
 * out of that one mesh as instances. A glTF's model also keeps its document and its rig, so that a
 * bake can be added to the file. */
#ifndef BAKE_FORMATS_MODEL_H
#define BAKE_FORMATS_MODEL_H

#include "core/instances.h"
#include "formats/gltf/gltf.h"

#include <bake/mesh.h>

/* The tools' default for making missing normals. */
#define BAKE_CREASE_DEGREES 80

/* A node of the file's hierarchy. Only its name and its parent are kept. */
typedef struct bake_node {
    char *name;
    /* An index into the model's nodes, or BAKE_NO_INDEX for a root. */
    uint32_t parent;
} bake_node;

/* A "look" is as much of a material as a bake or a preview needs: its base colour, and the images
 * that give its colour and its opacity. */
typedef struct bake_look {
    /* The base colour, as linear RGBA. */
    double colour[4];
    /* The alpha test's threshold: a point that is less opaque is a hole. 0 means no holes. */
    double cutoff;
    /* Whether the material has a colour map. */
    bool has_texture;
    /* The paths of its colour map and its opacity map, or NULL. A glTF's are in its document. */
    char *image, *mask;
} bake_look;

/* glTF's default alphaCutoff, which serves for the other formats too. */
#define BAKE_DEFAULT_CUTOFF 0.5

/* Opaque white, for a part without a material. */
#define BAKE_PLAIN_LOOK ((bake_look){{1, 1, 1, 1}})

/* A part is one placement of one of the file's meshes, with one material. Its triangles are
 * consecutive in the model's mesh. Its names are empty, not NULL, where the file gives none. */
typedef struct bake_part {
    uint32_t node;
    char *mesh_name;
    char *material_name;
    uint32_t first_triangle;
    uint32_t triangle_count;
    /* What the file gives this part. The model's mesh has an attribute if any part has it, and
     * holds zeros for the others. */
    uint32_t uv_set_count;
    bool has_normals;
    bool has_tangents;
    /* Whether it has the UV set that was asked for. */
    bool has_uvs;
    bake_look look;
    /* For an instance, its mesh among the model's instances, and its number among that mesh's
     * placements; it then has no triangles in the model's mesh. NULL for any other part. */
    bake_shared_mesh *shared;
    uint32_t placement;
} bake_part;

/* Returns whether the part is the first instance of a shared mesh, and so stands for that mesh. */
static inline bool bake_is_first_instance(const bake_part *part) {
    return part->shared && part->placement == 0;
}

/* What a model is read for, which decides the parts that stay instances. Those that are selected
 * never do. A zeroed one selects every part, and reads the first UV set. */
typedef struct bake_model_use {
    /* The index of the UV set that becomes the mesh's UVs. */
    uint32_t uv_set;
    /* The selection, as bake_part_is_selected takes it; unless no part at all is selected. */
    const char *const *names;
    size_t name_count;
    bool selects_none;
    /* Whether normals and tangents need not be read. */
    bool only_casts_shade;
    /* Whether animations will be played. No part that one moves is then an instance. */
    bool is_animated;
    /* Whether bake_model_make_gltf may be called. A glTF's node cannot shear, so no sheared part of
     * another format is then an instance. */
    bool becomes_gltf;
} bake_model_use;

typedef struct bake_model {
    /* It has passed the checks of bake_mesh_check, and has a triangle unless all the parts are
     * instances. OBJ, PLY and glTF vertices keep their order within each part; in other formats,
     * equal corners become one vertex. */
    bake_mesh mesh;
    /* They have passed bake_instances_check. A glTF's have only positions and indices. */
    bake_instances instances;
    bake_model_use use;
    bake_node *nodes;
    uint32_t node_count;
    bake_part *parts;
    uint32_t part_count;
    /* The number of points and lines, which are left out. */
    uint64_t skipped_count;
    /* The path of the file and of each side file (a .mtl, a buffer, a texture) that was read, each
     * with its closing zero. */
    bake_bytes opened_files;
    /* Where its side files are read from. It is borrowed, and NULL is the disk. */
    const bake_files *files;
    /* The threads that read it. It reports no progress. */
    bake_run run;
    /* The document and the rig are empty unless the file is a glTF. The rig's parts and vertices
     * match the model's one for one. It has no animation until bake_gltf_tracks is called. */
    bake_gltf gltf;
    bake_rig rig;
} bake_model;

/* Reads a mesh file of any supported format without instances, with the UV set of this index as the
 * mesh's UVs. The model borrows `files`. A NULL `run` is the default one. Errors name the file, and
 * leave nothing to free. */
bool bake_model_read(bake_model *model, const char *path, const bake_files *files,
                     const bake_run *run, uint32_t uv_set, bake_error *err);

/* Reads a file as bake_model_read does, but leaves as instances the parts that `use` allows. The
 * model borrows its names. */
bool bake_model_read_for(bake_model *model, const char *path, const bake_files *files,
                         const bake_run *run, const bake_model_use *use, bake_error *err);

/* Frees the model's one mesh, and a glTF's rig and document. Its parts and instances stay. */
void bake_model_free_flattened(bake_model *model);

/* Frees everything that the model owns, and zeroes it. */
void bake_model_free(bake_model *model);

/* Returns whether any part's material has an alpha test. */
bool bake_model_has_holes(const bake_model *model);

/* Returns whether one of the names or shell patterns matches the name of the part's mesh, its
 * material, its node or one of that node's ancestors. An empty list selects every part. */
bool bake_part_is_selected(const bake_model *model, const bake_part *part, const char *const *names,
                           size_t name_count);

/* Fails if one of the names or patterns matches no part. */
bool bake_model_check_names(const bake_model *model, const char *const *names, size_t name_count,
                            bake_error *err);

/* Replaces `mesh`, which has the model's triangles in the model's order, with the triangles of the
 * selected parts and the vertices that they use. Fails if a name matches no part or memory runs
 * out, and then frees the mesh. */
bool bake_model_keep_selected(bake_mesh *mesh, const bake_model *model, const char *const *names,
                              size_t name_count, bake_error *err);

#endif
