/* The files on the command line, each with the role that it plays. */
#ifndef BAKE_PLAY_FILES_H
#define BAKE_PLAY_FILES_H

#include "jobs/values.h"
#include "tools/play/scene/cubes.h"

#include <bake/hair.h>

typedef enum play_role {
    /* Maps. */
    PLAY_AO,
    PLAY_BENT,
    PLAY_APERTURE,
    PLAY_ALBEDO,
    PLAY_NORMAL,
    PLAY_ROUGHNESS,
    PLAY_METALLIC,
    PLAY_BUMP,
    PLAY_SURROUND,
    PLAY_REVEAL,
    PLAY_VELOCITY,
    PLAY_INNER,
    PLAY_INNER2,
    /* Cubes. */
    PLAY_SKY,
    PLAY_SPECULAR,
    PLAY_DIFFUSE,
    PLAY_SHEEN,
    PLAY_OLD,
    /* --texture binds none from here on. */
    PLAY_MESH,
    PLAY_VERTICES,
    PLAY_CAGE,
    PLAY_HARMONICS,
    PLAY_SUN,
    PLAY_STRANDS,
    /* In the order of bake_lut_kind. */
    PLAY_DFG,
    PLAY_PAINT,
    PLAY_RUST,
    PLAY_CAPS,
    /* There may be many of these. */
    PLAY_HAIR,
    PLAY_OTHER_CUBE,
    PLAY_PICTURE,
    PLAY_ROLES
} play_role;

enum { PLAY_MAP_ROLES = PLAY_SKY, PLAY_TEXTURE_ROLES = PLAY_MESH };

typedef struct play_file {
    const char *path;
    play_role role;
    /* As stored. A cube keeps only its label here, and a mesh has nothing. */
    bake_table table;
    /* Without levels, unless the file is a sky. */
    play_cube cube;
    /* Of an image; 0 until it is first drawn. */
    uint32_t texture;
    /* Of a mesh; and whether that glTF has a skin, blend shapes or an animation. */
    bool is_gltf, moves;
    /* One for each of the table's maps. */
    struct play_file *maps;
} play_file;

typedef struct play_sources {
    bake_list paths;
    /* ROLE=FILE */
    bake_list textures;
    /* Of the mesh's parts. */
    bake_list selection;
    /* A folder of shaders to use in place of the built-in ones, or NULL. */
    const char *shaders;
    bake_run run;
} play_sources;

typedef struct play_files {
    play_file *items;
    size_t count;
    /* The first with each role, or NULL. */
    play_file *with_role[PLAY_ROLES];
} play_files;

const char *play_role_name(play_role role);

/* Fails unless each of the textures is ROLE=FILE. */
bool play_sources_check(const play_sources *sources, bake_error *err);

/* Adds every path that it tries to `opened`, with its closing zero. Errors name the file. Free the
 * files even after a failure. */
bool play_files_read(play_files *files, const play_sources *sources, bake_bytes *opened,
                     bake_error *err);
void play_files_free(play_files *files);

bool play_is_lut(const play_file *file);
bool play_is_srgb(const play_file *file);
bool play_is_image(const play_file *file);
bool play_is_cube(const play_file *file);

/* Counts round the files that pass the test; NULL if none does. */
play_file *play_files_pick(const play_files *files, bool (*test)(const play_file *), size_t index);

/* The map that gives the bent normal, or NULL. */
play_file *play_bent_map(const play_files *files);

/* The first of an artist's maps, or NULL. */
play_file *play_painted_map(const play_files *files);

/* Of the files that hold a mesh, the one that is drawn; or NULL. */
play_file *play_mesh_file(const play_files *files);

/* That file, if it has a bake for each vertex; or NULL. */
play_file *play_vertex_bake(const play_files *files);

/* The same, if it is a glTF with occlusion textures and no other file has a baked map. */
play_file *play_mapped_bake(const play_files *files);

/* Whether any file gives light from all around. */
bool play_has_sky(const play_files *files);

bake_phi_axis play_hair_axis(const play_file *file);
bake_label play_hair_label(const play_file *file);

#endif
