/* Splitting one bake among several processes. A "share" is one process's part of the tracing; a
 * shard is the file that carries its results. Each share traces some items (tiles, vertices or
 * triangles) of each pass and hands their results on. A merging run traces nothing, takes all the
 * results back, and finishes each pass to the bytes that a single run would give. */
#ifndef BAKE_OCCLUSION_SHARE_H
#define BAKE_OCCLUSION_SHARE_H

#include "core/mesh.h"

typedef struct bake_share {
    /* This process's share, from 0; or BAKE_NO_INDEX in the merging run. */
    uint32_t own;
    /* The number of shares. */
    uint32_t count;
    /* The share that gets the next pass's first task, so that many small passes are dealt out
     * evenly too. Start it at 0. */
    uint32_t turn;
    /* Appends `size` bytes to a share's results, and returns false if memory runs out. In the
     * merging run it fills `data` with that share's next bytes instead, and returns false if there
     * are too few. */
    bool (*move)(void *user, uint32_t share, void *data, size_t size);
    void *user;
} bake_share;

/* Returns whether this run traces rays. Here and below, NULL stands for a bake that is not
 * split. */
BAKE_INLINE bool bake_share_traces(const bake_share *share) {
    return !share || share->own != BAKE_NO_INDEX;
}

/* Returns whether this run has all the results, and so does the steps that follow tracing. */
BAKE_INLINE bool bake_share_finishes(const bake_share *share) {
    return !share || share->own == BAKE_NO_INDEX;
}

/* Returns whether a task of the current pass falls to this run. Tasks are dealt out in turn. */
BAKE_INLINE bool bake_share_has(const bake_share *share, size_t task) {
    return !share || (share->turn + task) % share->count == share->own;
}

/* Where some of an item's results lie: in row_count rows of row_size bytes, whose starts are
 * `stride` bytes apart. */
typedef struct bake_span {
    void *first;
    size_t row_size, row_count, stride;
} bake_span;

enum { BAKE_MAX_SPANS = 4 };

/* One round of tracing. Items are what results are stored by; a task is a group of items that one
 * share traces. */
typedef struct bake_pass {
    size_t item_count, task_count;
    /* Each item's task, or BAKE_NO_INDEX if it has no results. The exchange overwrites it. */
    uint32_t *tasks;
    /* Sets the spans of an item's results. It is given BAKE_MAX_SPANS empty ones. */
    void (*locate)(bake_span *spans, const void *context, size_t item);
    const void *context;
} bake_pass;

/* Hands on the results of this share's items or, in the merging run, takes back those of every
 * share. Each result goes with its item's number, so that how the items are dealt out is no part of
 * the format. Handing on fails only for lack of memory. Taking back fails with DAMAGED unless each
 * item comes exactly once. */
bool bake_share_exchange(bake_share *share, const bake_pass *pass, bake_error *err);

#endif
