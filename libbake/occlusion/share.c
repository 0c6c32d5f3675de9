#include "occlusion/share.h"

#include "core/error.h"

static bool move_item(const bake_share *share, uint32_t index, const bake_pass *pass, size_t item) {
    bake_span spans[BAKE_MAX_SPANS] = {{0}};
    pass->locate(spans, pass->context, item);
    bool ok = true;
    for (const bake_span *s = spans; s < spans + BAKE_MAX_SPANS; s++) {
        for (size_t row = 0; ok && s->first && row < s->row_count; row++) {
            ok =
                share->move(share->user, index, (uint8_t *)s->first + row * s->stride, s->row_size);
        }
    }
    return ok;
}

/* Writes each of this share's items as its number and then its results, and ends with
 * BAKE_NO_INDEX. */
static bool hand_on(const bake_share *share, const bake_pass *pass) {
    bool ok = true;
    for (size_t i = 0; ok && i < pass->item_count; i++) {
        if (pass->tasks[i] != BAKE_NO_INDEX && bake_share_has(share, pass->tasks[i])) {
            ok = share->move(share->user, share->own, &(uint32_t){(uint32_t)i}, sizeof(uint32_t)) &&
                 move_item(share, share->own, pass, i);
        }
    }
    return ok && share->move(share->user, share->own, &(uint32_t){BAKE_NO_INDEX}, sizeof(uint32_t));
}

/* Reads what hand_on wrote for one share, and strikes each item off the pass's tasks. */
static bool take_back(const bake_share *share, uint32_t index, const bake_pass *pass) {
    for (uint32_t item = 0; share->move(share->user, index, &item, sizeof item);) {
        if (item >= pass->item_count) {
            return item == BAKE_NO_INDEX;
        }
        if (pass->tasks[item] == BAKE_NO_INDEX || !move_item(share, index, pass, item)) {
            return false;
        }
        pass->tasks[item] = BAKE_NO_INDEX;
    }
    return false;
}

bool bake_share_exchange(bake_share *share, const bake_pass *pass, bake_error *err) {
    if (bake_share_traces(share)) {
        const bool ok = hand_on(share, pass) || BAKE_FAIL_MEMORY(err);
        share->turn = (uint32_t)((share->turn + pass->task_count) % share->count);
        return ok;
    }
    for (uint32_t i = 0; i < share->count; i++) {
        if (!take_back(share, i, pass)) {
            return BAKE_FAIL(err, DAMAGED, "shard %u does not hold what this bake needs", i + 1);
        }
    }
    for (size_t i = 0; i < pass->item_count; i++) {
        if (pass->tasks[i] != BAKE_NO_INDEX) {
            return BAKE_FAIL(err, DAMAGED, "the shards do not hold all that this bake needs");
        }
    }
    return true;
}
