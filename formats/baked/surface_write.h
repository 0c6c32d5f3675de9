/* A subdivided surface as OBJ or PLY, on all threads. */
#ifndef BAKE_FORMATS_SURFACE_WRITE_H
#define BAKE_FORMATS_SURFACE_WRITE_H

#include "cage/cage.h"
#include "formats/io/bytes.h"
#include "formats/io/label.h"

#define BAKE_KIND_SURFACE "surface"

/* The cage gives the names of the parts. */
bool bake_surface_encode_obj(bake_bytes *file, const bake_surface *surface, const bake_cage *cage,
                             const bake_label *label, const bake_run *run, bake_error *err);

/* Appends a "v" line for each xyz. */
bool bake_obj_add_points(bake_bytes *file, const float *points, size_t count, const bake_run *run,
                         bake_error *err);

bool bake_surface_encode_ply(bake_bytes *file, const bake_surface *surface, const bake_label *label,
                             const bake_run *run, bake_error *err);

/* As one mesh of triangles. */
bool bake_surface_encode_glb(bake_bytes *file, const bake_surface *surface, const bake_label *label,
                             bake_error *err);

#endif
