/* Strands of hair in Cem Yuksel's .hair format, and as OBJ lines. A .hair file is a header of 128
 * bytes and then the arrays that its flags name. Our label goes in the header's information
 * field. */
#ifndef BAKE_FORMATS_STRANDS_H
#define BAKE_FORMATS_STRANDS_H

#include "formats/io/table.h"

#include <bake/hair.h>

#define BAKE_STRANDS_MAGIC "HAIR"
#define BAKE_KIND_GROOM "groom"

/* Reads a .hair file, without its colours and transparency. The label is empty for a file that is
 * not ours. Free the strands with bake_strands_free; a failure leaves nothing to free. Errors do
 * not name the file. */
bool bake_strands_decode(bake_strands *strands, bake_label *label, const bake_bytes *file,
                         bake_error *err);

/* Fills a zeroed table (see formats/io/table.h) with x, y, z and thickness for each point. Free the
 * table even after a failure. */
bool bake_strands_decode_table(bake_table *table, const bake_bytes *file, bake_error *err);

/* Appends a .hair file of at least one strand, with as many of the label's pairs as fit in 82
 * bytes. Fails only for lack of memory. */
bool bake_strands_encode(bake_bytes *file, const bake_strands *strands, const bake_label *label,
                         bake_error *err);

/* Appends an OBJ with a polyline for each strand, or a point for a strand of one. Fails only for
 * lack of memory. */
bool bake_strands_encode_obj(bake_bytes *file, const bake_strands *strands, const bake_label *label,
                             const bake_run *run, bake_error *err);

#endif
