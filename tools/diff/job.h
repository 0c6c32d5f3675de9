/* One run of bake-diff, and its steps. */
#ifndef BAKE_DIFF_JOB_H
#define BAKE_DIFF_JOB_H

#include "compare/compare.h"
#include "formats/io/table.h"
#include "tools/cli/tool.h"

enum { DIFF_MAX_RESULTS = BAKE_MAX_CHANNELS + 5 * BAKE_MAX_LEVELS };

typedef struct diff_result {
    const char *name;
    /* The files, or two of their maps. */
    const bake_table *a, *b;
    uint32_t level;
    bake_measure measure;
    bake_spread spread;
    bool alike;
} diff_result;

typedef struct diff_job {
    /* Infinite when not given. */
    double max, rms, max_degrees;
    const char *heat_path;
    bool json, relative;

    bake_table a, b;
    /* Of two glTFs, the occlusion textures that differ most. */
    bake_table maps[2];
    char map_name[32];
    /* Why the values cannot be compared; empty if they can. */
    bake_error mismatch;
    diff_result results[DIFF_MAX_RESULTS];
    size_t result_count;
    bool different;
} diff_job;

/* Whether their values can be compared. Puts b's channels in a's order. */
bool diff_check_shapes(bake_table *a, bake_table *b, bake_error *why);

/* The first of three channels in a row with these names, or -1. */
int diff_find_triple(const bake_table *table, const char *x, const char *y, const char *z);

/* Fills the results. Fails on trouble, not on a difference. */
bool diff_compare(diff_job *job, bake_error *err);

bool diff_draw_heat(cli_tool *tool, const diff_job *job);
bool diff_print(cli_tool *tool, const diff_job *job);

#endif
