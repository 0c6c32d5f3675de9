/* A mesh file as one mesh, with its nodes' transforms applied, and the named parts it came from. */
#ifndef BAKE_FORMATS_MODEL_H
#define BAKE_FORMATS_MODEL_H

#include "formats/gltf/gltf.h"

#include <bake/mesh.h>

/* The tools' default for making missing normals. */
#define BAKE_CREASE_DEGREES 80

typedef struct bake_node {
    char *name;
    /* BAKE_NO_INDEX at the top. */
    uint32_t parent;
} bake_node;

/* As much of a material as a bake or a preview needs. */
typedef struct bake_look {
    /* Linear RGBA. */
    double colour[4];
    /* What is less opaque is a hole; 0 has none. */
    double cutoff;
    bool has_texture;
    /* The paths of its colour map and its opacity map, or NULL. A glTF's are in its document. */
    char *image, *mask;
} bake_look;

#define BAKE_PLAIN_LOOK ((bake_look){{1, 1, 1, 1}})

/* One placement of one of the file's meshes. */
typedef struct bake_part {
    uint32_t node;
    char *mesh_name;
    char *material_name;
    uint32_t first_triangle;
    uint32_t triangle_count;
    uint32_t uv_set_count;
    bool has_normals;
    bool has_tangents;
    /* Whether it has the UV set that was asked for. */
    bool has_uvs;
    bake_look look;
} bake_part;

typedef struct bake_model {
    /* Checked, and with at least one triangle. OBJ, PLY and glTF vertices keep their order within
     * each part; in other formats, equal corners become one vertex. */
    bake_mesh mesh;
    bake_node *nodes;
    uint32_t node_count;
    bake_part *parts;
    uint32_t part_count;
    /* Points and lines, which are left out. */
    uint64_t skipped_count;
    /* The path of the file and of each side file, with its closing zero. */
    bake_bytes opened_files;
    /* Where its side files are read from. It is borrowed, and NULL is the disk. */
    const bake_files *files;
    /* Empty unless it is a glTF. The rig's parts and vertices are the model's; it has no tracks
     * yet. */
    bake_gltf gltf;
    bake_rig rig;
} bake_model;

/* Errors name the file. */
bool bake_model_read(bake_model *model, const char *path, const bake_files *files, uint32_t uv_set,
                     bake_error *err);
void bake_model_free(bake_model *model);

bool bake_model_has_holes(const bake_model *model);

/* Whether one of the names or shell patterns matches the part's mesh, its material, its node or one
 * above. No names select every part. */
bool bake_part_is_selected(const bake_model *model, const bake_part *part, const char *const *names,
                           size_t name_count);

/* Fails if one of the names matches no part. */
bool bake_model_check_names(const bake_model *model, const char *const *names, size_t name_count,
                            bake_error *err);

/* Cuts a copy of the model's mesh down to the selected parts. Fails as above, and then frees it. */
bool bake_model_keep_selected(bake_mesh *mesh, const bake_model *model, const char *const *names,
                              size_t name_count, bake_error *err);

#endif
