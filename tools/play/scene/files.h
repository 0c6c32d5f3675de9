/* The files on the command line, each with its role: what the player uses it for. --texture names a
 * role; otherwise it comes from the label that a baker put in the file, or from its shape. */
#ifndef BAKE_PLAY_FILES_H
#define BAKE_PLAY_FILES_H

#include "jobs/values.h"
#include "tools/play/scene/cubes.h"

#include <bake/hair.h>

typedef enum play_role {
    /* Maps on the mesh. Those from PLAY_ALBEDO on are "painted": they lie on the first UV set. */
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
    /* Cube maps. */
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
    /* Look-up tables, in the order of bake_lut_kind. */
    PLAY_DFG,
    PLAY_PAINT,
    PLAY_RUST,
    PLAY_CAPS,
    /* Several files may share each of these roles. */
    PLAY_HAIR,
    PLAY_OTHER_CUBE,
    PLAY_PICTURE,
    PLAY_ROLES
} play_role;

enum { PLAY_MAP_ROLES = PLAY_SKY, PLAY_TEXTURE_ROLES = PLAY_MESH };

typedef struct play_file {
    const char *path;
    play_role role;
    /* The values as they are stored. A cube keeps only its label here, and PLAY_MESH has
     * nothing. */
    bake_table table;
    /* Has no levels unless play_is_cube is true. */
    play_cube cube;
    /* An image's OpenGL texture; 0 until it is first drawn. */
    uint32_t texture;
    /* Whether the file is a glTF; and whether it has a skin, blend shapes or an animation. */
    bool is_gltf, moves;
    /* One for each occlusion texture inside a baked glTF. */
    struct play_file *maps;
} play_file;

typedef struct play_sources {
    bake_list paths;
    /* The values of --texture, each ROLE=FILE. */
    bake_list textures;
    /* The names of the mesh's parts to show; empty for all. */
    bake_list selection;
    /* A folder of shaders to use in place of the built-in ones, or NULL. */
    const char *shaders;
    bake_run run;
} play_sources;

typedef struct play_files {
    play_file *items;
    size_t count;
    /* The first file with each role, or NULL. */
    play_file *with_role[PLAY_ROLES];
} play_files;

/* Returns the role's name, as --texture, messages and the shaders' uniforms spell it. */
const char *play_role_name(play_role role);

/* Fails with a usage error unless each of the textures is ROLE=FILE. */
bool play_sources_check(const play_sources *sources, bake_error *err);

/* Reads checked sources, and adds each path that it tries to `opened`, with its closing zero.
 * Fails, naming the file, if one is unreadable or unfit for its role. Free them even then. */
bool play_files_read(play_files *files, const play_sources *sources, bake_bytes *opened,
                     bake_error *err);
void play_files_free(play_files *files);

/* These tell whether a file is a table of bake-lut, sRGB colours, any flat image, or a cube map. */
bool play_is_lut(const play_file *file);
bool play_is_srgb(const play_file *file);
bool play_is_image(const play_file *file);
bool play_is_cube(const play_file *file);

/* Returns the file of this index, which wraps, among those that pass the test; or NULL. */
play_file *play_files_pick(const play_files *files, bool (*test)(const play_file *), size_t index);

/* Returns the map that gives the bent normal, or NULL. */
play_file *play_bent_map(const play_files *files);

/* Returns the first of the painted maps, or NULL. */
play_file *play_painted_map(const play_files *files);

/* Returns the file that is drawn: a cage, or else a bake per vertex, or else a mesh; or NULL. */
play_file *play_mesh_file(const play_files *files);

/* Returns the file that is drawn if it has occlusion for each vertex; or NULL. */
play_file *play_vertex_bake(const play_files *files);

/* Returns a baked glTF that has occlusion textures, unless a baked map overrides them; or NULL. */
play_file *play_mapped_bake(const play_files *files);

/* Returns whether any file gives light from all around. */
bool play_has_sky(const play_files *files);

/* These tell whether the vertices have the results of bake-ao's --apertures and --harmonics. */
bool play_has_caps(const play_files *files);
bool play_has_visibility_harmonics(const play_files *files);

/* These give a hair table's azimuth axis, and the label that all three tables of its bake share. */
bake_phi_axis play_hair_axis(const play_file *file);
bake_label play_hair_label(const play_file *file);

#endif
