#ifndef BAKE_CAGE_CHECK_H
#define BAKE_CAGE_CHECK_H

#include "formats/mesh/cage_read.h"
#include "tools/cli/tool.h"

/* Prints what is unusual in the cage, by the file's own indices, and counts it for the report. */
bool cage_check(cli_tool *tool, const bake_cage_input *input);

#endif
