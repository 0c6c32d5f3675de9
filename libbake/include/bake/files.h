/* Reading and writing meshes and images by path, on disk or through the caller's own functions. */
#ifndef BAKE_FILES_H
#define BAKE_FILES_H

#include <bake/image.h>
#include <bake/mesh.h>

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The caller's own file functions, for files that live in an archive, a database or memory. Every
 * function that takes a pointer to this struct also takes NULL, which means the disk.
 *
 * Both functions are called on the caller's thread. They return 0, or an errno value such as
 * ENOENT. A path's extension picks the format of what is written. The path of a side file, such as
 * a .mtl or a texture, is the folder of the file that names it followed by that name. */
typedef struct bake_files {
    /* Points *bytes at the whole file and sets *size. The bytes need last only until the next call
     * of either function. A file may be asked for more than once. NULL reads from the disk. */
    int (*read)(void *user, const char *path, const void **bytes, size_t *size);
    /* Stores a whole file. The bytes last only for the call. NULL writes to the disk. */
    int (*write)(void *user, const char *path, const void *bytes, size_t size);
    void *user;
    uint64_t reserved[8];
} bake_files;

/* Fills `files` with functions that keep files in memory, starting with none. With them a job runs
 * from memory to memory. Call files->write and files->read yourself to put bytes in and to take
 * them out. Only one thread may use them at a time. Fails only for lack of memory. */
bool bake_memory_files_create(bake_files *files, bake_error *err);

/* Frees what bake_memory_files_create made, with every file in it, and zeroes the struct. It
 * accepts NULL. */
void bake_memory_files_free(bake_files *files);

/* Reads any model that the tools read as one mesh of triangles, with its nodes' transforms applied
 * and a glTF in its rest pose. It has UV set 0, and the normals and tangents that the file has:
 * those that only some parts have are zero in the rest, and those that none has are NULL. They are
 * not checked. Names, materials, points and lines are left out.
 *
 * A glTF's vertices keep their order within each primitive. An OBJ's or a PLY's keep their indices,
 * and a position that is used with a second UV or normal is appended again. `origin` is chosen
 * afresh: it is zero on an axis unless the model lies further out than its own size along it.
 *
 * Free the mesh with bake_mesh_free. A failure names the file and leaves the mesh zeroed. A file
 * without triangles is BAKE_ERROR_UNSUPPORTED. The result does not depend on the locale. */
bool bake_mesh_read(bake_mesh *mesh, const char *path, const bake_files *files, bake_error *err);

/* Writes a mesh as .glb, .ply or .obj, by the path's extension, whole or not at all. With memory
 * files, this hands your own arrays to a job. The bytes do not depend on the locale.
 *
 * From each format, bake_mesh_read gives back the same triangles and the same vertices in the same
 * order, unused ones too. origin + position comes back to within 2e-7 of the mesh's size, or
 * 1e-15 of its distance from zero if that is more, though the two may be split differently.
 *
 *   .glb  keeps normals, UVs and, if there are normals, tangents. Normals and tangents are scaled
 *         to unit length. A zero one stays zero, which other programs may refuse. glTF stores
 *         1 - v, so v may change by 1.2e-7 times the greater of 1 and its size.
 *   .ply  keeps normals and UVs exactly, and no tangents. Positions are doubles unless the origin
 *         is zero.
 *   .obj  keeps normals and UVs to within 1e-12 of the largest of each, and no tangents.
 *
 * From a .ply or an .obj, a vertex that no triangle uses is read with a zero normal and UV.
 *
 * The cause of a failure is BAKE_ERROR_USAGE for another extension or NULL positions or indices;
 * _UNSUPPORTED for no triangles; _DAMAGED for an index out of range or a value that is not finite;
 * and _OVER_LIMIT for a value beyond +-1e12, too many triangles, or a .glb of more than 4 GB. */
bool bake_mesh_write(const char *path, const bake_mesh *mesh, const bake_files *files,
                     bake_error *err);

/* A zeroed struct holds the defaults. */
typedef struct bake_image_read_options {
    /* Where the file and any side files are read from. NULL is the disk. */
    const bake_files *files;
    /* The mip level of a KTX2 or DDS. 0 is the largest, and the only one of any other file. */
    uint32_t level;
    /* The channels to keep, in the order that they are to have: up to 64 names with commas between
     * them, such as "ao,bent_x" or "R,G,B". bake-info(1) lists a file's. NULL keeps them all. */
    const char *channels;
    uint64_t reserved[8];
} bake_image_read_options;

/* Reads any file that bake-diff(1) reads into a new image, to free with bake_image_free. `options`
 * may be NULL.
 *
 * Integers become 0 to 1, with no gamma applied. Those of a file that bake wrote become the values
 * that they stand for: a bent normal's run from -1 to 1. A cube map is a column of its faces, in
 * the order +X -X +Y -Y +Z -Z. A bake for each vertex (PLY, glTF or .cage) gives a texel for each
 * vertex and a row for each frame, so it may be wider than BAKE_MAX_IMAGE_SIZE.
 *
 * A NULL image or path, or a malformed list of channels, is BAKE_ERROR_USAGE. A level or a channel
 * that the file lacks is BAKE_ERROR_UNSUPPORTED. Errors about the file name it. */
bool bake_image_read(bake_image *image, const char *path, const bake_image_read_options *options,
                     bake_error *err);

/* Writes an image of 1, 3 or 4 channels, whole or not at all, in the format that the path's
 * extension names. It compresses on every core, and applies no gamma. `depth` is the bits in a
 * channel, and 0 picks the format's greatest:
 *
 *     .png         8, 16       integers
 *     .tga         8           integers
 *     .exr         16, 32      floats
 *     .ktx2 .dds   8, 16, 32   integers at 8, else floats; always RGBA, with an alpha of 1 if none
 *     .hdr         8           RGB with a shared exponent; 4 channels are refused
 *
 * 32-bit floats are stored exactly. Other values are clamped and rounded: integers to 0 to 1,
 * 16-bit floats to +-65504, and .hdr to 0 to 1.7e38. One channel is repeated where a format has no
 * grey.
 *
 * Any other extension, depth or channel count, or an empty image, is BAKE_ERROR_USAGE. A side above
 * BAKE_MAX_IMAGE_SIZE is BAKE_ERROR_OVER_LIMIT. Errors name the file. */
bool bake_image_write(const char *path, const bake_image *image, uint32_t depth,
                      const bake_files *files, bake_error *err);

#ifdef __cplusplus
}
#endif

#endif
