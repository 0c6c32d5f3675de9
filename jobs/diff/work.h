/* One run of a diff job, and its steps. */
#ifndef BAKE_DIFF_WORK_H
#define BAKE_DIFF_WORK_H

#include "compare/compare.h"
#include "formats/io/table.h"
#include "jobs/job.h"

enum { DIFF_MAX_RESULTS = BAKE_MAX_CHANNELS + 5 * BAKE_MAX_LEVELS };

/* How one channel, or one direction of three channels, differs in one level. */
typedef struct diff_result {
    const char *name;
    /* These are the two files, or an occlusion texture of each. */
    const bake_table *a, *b;
    uint32_t level;
    bake_measure measure;
    bake_spread spread;
    bool alike;
} diff_result;

typedef struct diff_work {
    /* Each bound is infinite when it is not given. */
    double max, rms, max_degrees;
    const char *heat_path;
    bool json, relative;

    bake_table a, b;
    /* For two glTFs, these are the occlusion textures that differ most. */
    bake_table maps[2];
    char map_name[32];
    /* Why the values cannot be compared; empty if they can. */
    bake_error mismatch;
    diff_result results[DIFF_MAX_RESULTS];
    size_t result_count;
    bool different;
} diff_work;

/* Returns whether two tables' values can be compared, and if not says why. It puts b's channels in
 * a's order. */
bool diff_check_shapes(bake_table *a, bake_table *b, bake_error *why);

/* Returns the first of three channels in a row with these names, or -1. */
int diff_find_triple(const bake_table *table, const char *x, const char *y, const char *z);

/* Fills the results. Fails on trouble, not on a difference. */
bool diff_compare(diff_work *work, bake_error *err);

/* Encodes the heat map as the output at heat_path. */
bool diff_draw_heat(bake_job *job, const diff_work *work);

/* Gives the answer: JSON if that was asked for, and else text if the files differ. */
void diff_print(bake_job *job, const diff_work *work);

#endif
