/* The kinds of value that an option may have, and reading them from text. */
#ifndef BAKE_JOBS_VALUES_H
#define BAKE_JOBS_VALUES_H

#include <bake/core.h>

#include <stddef.h>

/* The value of a count or a choice that was not given, where 0 is a legal one. */
#define BAKE_UNSET UINT32_MAX

/* The values of an option that may be repeated, in the order given. The texts are borrowed. */
typedef struct bake_list {
    const char **items;
    size_t count;
} bake_list;

typedef struct bake_size {
    uint32_t width, height;
} bake_size;

/* Adds a text to the end of a list. Free the list's `items` with free(). */
bool bake_list_append(bake_list *list, const char *text, bake_error *err);

/* Reads up to `most` finite numbers that commas separate, and returns how many there were.
 * Returns 0 if the text holds anything else. */
size_t bake_read_numbers(double *numbers, size_t most, const char *text);

/* Returns the choice of this index in a text such as "repeat|clamp|mirror", and gives its length.
 * Returns NULL past the last choice. */
const char *bake_choice_at(size_t *length, const char *choices, uint32_t index);

/* Gives the index of the choice that `text` names. Otherwise it fails with "one of" and the
 * choices, for the caller to build into its own message. */
bool bake_choose(uint32_t *index, const char *choices, const char *text, bake_error *err);

#endif
