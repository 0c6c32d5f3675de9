/* Strands in Cem Yuksel's .hair format, and as OBJ lines. */
#ifndef BAKE_FORMATS_STRANDS_H
#define BAKE_FORMATS_STRANDS_H

#include "formats/io/table.h"

#include <bake/hair.h>

#define BAKE_STRANDS_MAGIC "HAIR"
#define BAKE_KIND_GROOM "groom"

/* Leaves out colours and transparency. The label is empty for a file that is not ours. */
bool bake_strands_decode(bake_strands *strands, bake_label *label, const bake_bytes *file,
                         bake_error *err);

/* A texel for each point. */
bool bake_strands_decode_table(bake_table *table, const bake_bytes *file, bake_error *err);

/* The file has room for the first 82 bytes of the label. */
bool bake_strands_encode(bake_bytes *file, const bake_strands *strands, const bake_label *label,
                         bake_error *err);
bool bake_strands_encode_obj(bake_bytes *file, const bake_strands *strands, const bake_label *label,
                             const bake_run *run, bake_error *err);

#endif
