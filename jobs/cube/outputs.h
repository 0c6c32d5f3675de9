/* The files that a cube job writes its levels to. KTX2 and DDS hold them all. With any other format
 * each level, or each face of each level, is an image of its own. */
#ifndef BAKE_CUBE_OUTPUTS_H
#define BAKE_CUBE_OUTPUTS_H

#include "formats/io/label.h"
#include "jobs/job.h"

#include <bake/sky.h>

/* The choice of --out-layout after the layouts: a file for each face. */
enum { CUBE_FACES = BAKE_LAYOUT_OCTAHEDRAL + 1 };

/* The levels, in one container or in an image each. */
typedef struct cube_output {
    /* It is NULL if the levels are only previewed. */
    const char *path;
    /* These are as the options gave them, or BAKE_UNSET; cube_output_check fills in the defaults.
     */
    uint32_t layout, encoding;
    bool holds_mips;
    uint32_t level_count;
} cube_output;

/* Checks that the format, the layout and the encoding go together. */
bool cube_output_check(bake_job *job, cube_output *output);

/* Returns the layout that the filter is to make the levels in. */
bake_layout cube_output_layout(const cube_output *output);

/* Announces every file that this many levels need. */
bool cube_output_announce(bake_job *job, cube_output *output, uint32_t level_count);

/* Encodes the levels into those files, and warns of texels that the encoding cannot hold. */
bool cube_output_write(bake_job *job, const cube_output *output, const bake_image *levels,
                       const bake_label *label);

/* Encodes a tone-mapped picture of all the levels side by side. */
bool cube_write_preview(bake_job *job, const char *path, const bake_image *levels,
                        const bake_filter_options *options);

#endif
