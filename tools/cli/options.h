/* Options as a table, from which parsing, --help and the report's parameters all come. */
#ifndef BAKE_CLI_OPTIONS_H
#define BAKE_CLI_OPTIONS_H

#include "formats/io/bytes.h"
#include "jobs/values.h"

#include <jansson.h>

enum { CLI_MAX_OPTIONS = 64 };

/* Exactly one of the targets is set; it holds the default until the option is given. */
typedef struct cli_option {
    const char *name;
    /* What --help calls the value. For a choice, the choices with | between them. */
    const char *value;
    /* Without it, --help gives only the name, so that it fits a screen. */
    const char *help;
    char letter;

    bool *flag;
    uint32_t *count;
    double *real;
    bake_size *size;
    const char **text;
    bake_list *list;
    /* The index of the choice. */
    uint32_t *choice;
    /* The choices, where they are too many to be the value. */
    const char *choices;

    /* The range of a count, a real or each side of a size. */
    double least, most;
} cli_option;

/* Tables end with an option that has no name. argv's order may change. */
bool cli_parse(bake_list *operands, const cli_option *options, int argc, char **argv,
               bake_error *err);

/* Points at words that each have their closing zero, from argv[1] on. Returns an array to free(),
 * or NULL. */
char **cli_argv_of(int *argc, const bake_bytes *words, bake_error *err);

void cli_print_options(const cli_option *options);
json_t *cli_options_json(const cli_option *options);

/* Appends the arguments that would give them their values, each with its closing zero. */
void cli_options_words(bake_bytes *words, const cli_option *options);

/* Frees the table's lists. */
void cli_options_free(const cli_option *options);

#endif
