/* One bake in several shares. Each traces some items of each pass, and hands their results on; a
 * last run traces nothing, takes all those back, and finishes the pass as a single run would. */
#ifndef BAKE_OCCLUSION_SHARE_H
#define BAKE_OCCLUSION_SHARE_H

#include "core/mesh.h"

typedef struct bake_share {
    /* From 0; or BAKE_NO_INDEX in the last run. */
    uint32_t own;
    uint32_t count;
    /* Whose turn it is, so that many small passes are dealt out evenly too. */
    uint32_t turn;
    /* Appends the bytes to a share's results; in the last run, fills them from there. */
    bool (*move)(void *user, uint32_t share, void *data, size_t size);
    void *user;
} bake_share;

/* Each accepts NULL, which is a single run. */
BAKE_INLINE bool bake_share_traces(const bake_share *share) {
    return !share || share->own != BAKE_NO_INDEX;
}

BAKE_INLINE bool bake_share_finishes(const bake_share *share) {
    return !share || share->own == BAKE_NO_INDEX;
}

/* Whether a task falls to this run, if tasks are dealt out in turn. */
BAKE_INLINE bool bake_share_has(const bake_share *share, size_t task) {
    return !share || (share->turn + task) % share->count == share->own;
}

/* Where an item's results lie: in rows of an array. */
typedef struct bake_span {
    void *first;
    size_t row_size, row_count, stride;
} bake_span;

enum { BAKE_MAX_SPANS = 4 };

typedef struct bake_pass {
    size_t item_count, task_count;
    /* Each item's task, or BAKE_NO_INDEX if it has no results. The exchange overwrites it. */
    uint32_t *tasks;
    /* Fills the spans that an item has, of BAKE_MAX_SPANS empty ones. */
    void (*locate)(bake_span *spans, const void *context, size_t item);
    const void *context;
} bake_pass;

/* Hands on or takes back. Each result goes with its item's number, so that how the items are dealt
 * out is no part of the format. */
bool bake_share_exchange(bake_share *share, const bake_pass *pass, bake_error *err);

#endif
