#include "options.h"

#include <assert.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* For a long option, getopt_long returns FIRST_CODE plus its index. */
enum { MAX_OPTIONS = 128, FIRST_CODE = 256, HELP_COLUMN = 28, LAST_COLUMN = 76 };

/* The job's options, and then --help and --version. */
typedef struct option_list {
    bake_option items[MAX_OPTIONS];
    int count;
} option_list;

static void list_options(option_list *list, const bake_job *job) {
    list->count = 0;
    while (bake_job_option(&list->items[list->count], job, (size_t)list->count)) {
        list->count++;
        assert(list->count + 2 <= MAX_OPTIONS);
    }
    list->items[list->count++] = (bake_option){"help", NULL, "print this"};
    list->items[list->count++] = (bake_option){"version", NULL, "print the version"};
}

static bool is_named(const bake_option *option, const char *name) {
    return strcmp(option->name, name) == 0;
}

/* Returns the option's short form, or 0. */
static char letter_of(const bake_option *option) {
    static const struct {
        const char *name;
        char letter;
    } letters[] = {{"output", 'o'},  {"threads", 'j'}, {"quiet", 'q'},
                   {"verbose", 'v'}, {"help", 'h'},    {"version", 'V'}};
    for (size_t i = 0; i < sizeof letters / sizeof *letters; i++) {
        if (is_named(option, letters[i].name)) {
            return letters[i].letter;
        }
    }
    return 0;
}

static const bake_option *option_for(const option_list *list, int code) {
    for (int i = 0; code && i < list->count; i++) {
        if (code == FIRST_CODE + i || code == letter_of(&list->items[i])) {
            return &list->items[i];
        }
    }
    return NULL;
}

/* getopt_long takes any unique prefix. A script that relied on one would break when an option is
 * added, so only whole names pass. */
static bool is_whole_name(const bake_option *option, char **argv) {
    const char *word = argv[optind - 1 - (optarg == argv[optind - 1])];
    return strcspn(word + 2, "=") == strlen(option->name);
}

/* Explains the word that getopt_long has just refused. */
static bool refuse(const option_list *list, int code, char **argv, cli_fault *fault) {
    const bake_option *option = option_for(list, optopt);
    if (option) {
        return cli_fail(fault, BAKE_ERROR_USAGE,
                        code == ':' ? "--%s needs a value" : "--%s takes no value", option->name);
    }
    return optopt ? cli_fail(fault, BAKE_ERROR_USAGE, "unknown option -%c", optopt)
                  : cli_fail(fault, BAKE_ERROR_USAGE, "unknown option %s", argv[optind - 1]);
}

static bool apply(cli_requests *requests, bake_job *job, const bake_option *option,
                  cli_fault *fault) {
    if (is_named(option, "help") || is_named(option, "version")) {
        *(is_named(option, "help") ? &requests->help : &requests->version) = true;
        return true;
    }
    if (!bake_job_set(job, option->name, option->value ? optarg : NULL, &fault->err)) {
        return false;
    }
    requests->quiet |= is_named(option, "quiet");
    if (is_named(option, "threads")) {
        requests->thread_count = (uint32_t)strtoul(optarg, NULL, 10);
    }
    return true;
}

bool cli_parse(cli_requests *requests, bake_job *job, int argc, char **argv, cli_fault *fault) {
    option_list list;
    list_options(&list, job);
    struct option names[MAX_OPTIONS + 1] = {{0}};
    char letters[2 * MAX_OPTIONS + 2] = ":";
    for (int i = 0; i < list.count; i++) {
        const bake_option *option = &list.items[i];
        names[i] = (struct option){option->name, option->value ? required_argument : no_argument,
                                   NULL, FIRST_CODE + i};
        if (letter_of(option)) {
            letters[strlen(letters)] = letter_of(option);
            letters[strlen(letters)] = option->value ? ':' : '\0';
        }
    }
    *requests = (cli_requests){0};
    optind = 0; /* This makes getopt_long start anew. */
    for (int code = 0; (code = getopt_long(argc, argv, letters, names, NULL)) != -1;) {
        const bake_option *option = option_for(&list, code);
        if (!option) {
            return refuse(&list, code, argv, fault);
        }
        if (code >= FIRST_CODE && !is_whole_name(option, argv)) {
            return cli_fail(fault, BAKE_ERROR_USAGE, "write --%s in full", option->name);
        }
        if (!apply(requests, job, option, fault)) {
            return false;
        }
    }
    bool ok = true;
    for (int i = optind; ok && i < argc; i++) {
        ok = bake_job_add_input(job, argv[i], &fault->err);
    }
    return ok;
}

void cli_print_options(const bake_job *job) {
    option_list list;
    list_options(&list, job);
    for (const bake_option *o = list.items; o < list.items + list.count; o++) {
        if (o->help) {
            int width = letter_of(o) ? printf("  -%c, ", letter_of(o)) : printf("      ");
            width += printf("--%s %s", o->name, o->value ? o->value : "");
            printf("%*s%s\n", width < HELP_COLUMN ? HELP_COLUMN - width : 1, "", o->help);
        }
    }
    int width = 0;
    for (const bake_option *o = list.items; o < list.items + list.count; o++) {
        if (!o->help) {
            width = width ? width : printf("See the manual for:");
            width = width + (int)strlen(o->name) > LAST_COLUMN ? printf("\n ") - 1 : width;
            width += printf(" --%s", o->name);
        }
    }
    printf("%s", width ? "\n" : "");
}
