/* A job's options as a table. Setting them by name, --help, the report's parameters and a shard's
 * record of its job all come from that one table. */
#ifndef BAKE_JOBS_OPTIONS_H
#define BAKE_JOBS_OPTIONS_H

#include "formats/io/bytes.h"
#include "jobs/values.h"

#include <jansson.h>

enum { BAKE_MAX_OPTIONS = 96 };

/* Exactly one of the targets is set. It holds the default until the option is given. */
typedef struct bake_option_row {
    /* These three are as in bake_option. For a choice, `value` may be the choices themselves. */
    const char *name, *value, *help;

    bool *flag;
    uint32_t *count;
    double *real;
    bake_size *size;
    const char **text;
    bake_list *list;
    /* This target receives the index of the choice. */
    uint32_t *choice;

    /* The choices with | between them, where they are too long to be `value`. */
    const char *choices;
    /* The range of a count, of a real, or of each side of a size. */
    double least, most;
} bake_option_row;

typedef struct bake_options {
    bake_option_row rows[BAKE_MAX_OPTIONS];
    size_t count;
} bake_options;

/* Appends rows, up to the first that has no name. */
void bake_options_add(bake_options *options, const bake_option_row *rows);

/* Returns the row whose name is the first `length` bytes of `name`, or NULL. */
const bake_option_row *bake_options_find(const bake_options *options, const char *name,
                                         size_t length);

/* Sets an option from "name=value", or a switch from "name", and keeps a pointer into that text.
 * Fails with BAKE_ERROR_USAGE if there is no such option or the value does not suit it. */
bool bake_options_set(const bake_options *options, const char *setting, bake_error *err);

/* Appends the settings that would give the options their present values, each with its closing
 * zero. Options that are off or not given are left out. */
void bake_options_settings(bake_bytes *settings, const bake_options *options);

/* Returns a new object with the values of the first `count` options. One not given is null. */
json_t *bake_options_json(const bake_options *options, size_t count);

/* Frees the lists that the rows point to, and empties the table. */
void bake_options_free(bake_options *options);

#endif
