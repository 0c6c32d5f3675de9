/* bake-merge: joins the shards of a bake into the outputs of a single run. */
#include "cli/tool.h"

int main(int argc, char **argv) {
    const cli_tool tool = {.name = "bake-merge",
                           .synopsis =
                               "[OPTION]... SHARD... -o OUTPUT\nJoin the parts from bake-ao "
                               "--shard into the bytes of a single run.",
                           .example = "ao.png.1 ao.png.2 ao.png.3 -o ao.png",
                           .create_job = bake_job_create_merge};
    return cli_main(&tool, argc, argv);
}
