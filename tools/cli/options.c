#include "tools/cli/options.h"

#include "core/error.h"
#include "formats/io/json.h"

#include <assert.h>
#include <ctype.h>
#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* getopt_long returns this plus the option's index, or its letter. */
enum { FIRST_CODE = 256, HELP_COLUMN = 28 };

/* Returns the rest of text after a whole number in range, or NULL. */
static const char *read_count(uint32_t *count, const cli_option *option, const char *text) {
    char *end = NULL;
    const double number = (double)strtoull(text, &end, 10);
    *count = (uint32_t)fmin(number, UINT32_MAX);
    return isdigit((unsigned char)*text) && number >= option->least && number <= option->most
               ? end
               : NULL;
}

static bool set_count(const cli_option *option, const char *text, bake_error *err) {
    const char *rest = read_count(option->count, option, text);
    return (rest && !*rest) || BAKE_FAIL(err, UNSUPPORTED, "a whole number from %.0f to %.0f",
                                         option->least, option->most);
}

static bool set_size(const cli_option *option, const char *text, bake_error *err) {
    const char *rest = read_count(&option->size->width, option, text);
    option->size->height = option->size->width;
    if (rest && tolower((unsigned char)*rest) == 'x') {
        rest = read_count(&option->size->height, option, rest + 1);
    }
    return (rest && !*rest) || BAKE_FAIL(err, UNSUPPORTED, "N or WxH, each from %.0f to %.0f",
                                         option->least, option->most);
}

static bool set_real(const cli_option *option, const char *text, bake_error *err) {
    char *end = NULL;
    *option->real = strtod(text, &end);
    return (end != text && !*end && *option->real >= option->least &&
            *option->real <= option->most) ||
           BAKE_FAIL(err, UNSUPPORTED, "a number from %g to %g", option->least, option->most);
}

static const char *choices_of(const cli_option *option) {
    return option->choices ? option->choices : option->value;
}

static bool set(const cli_option *option, const char *text, bake_error *err) {
    if (option->flag) {
        *option->flag = true;
        return true;
    }
    if (option->text) {
        *option->text = text;
        return true;
    }
    if (option->list) {
        return bake_list_append(option->list, text, err);
    }
    const bool ok = option->count  ? set_count(option, text, err)
                    : option->size ? set_size(option, text, err)
                    : option->real ? set_real(option, text, err)
                                   : bake_choose(option->choice, choices_of(option), text, err);
    return ok || BAKE_REWORD(err, "--%s takes %s, not '%s'", option->name, err->message, text);
}

static const cli_option *option_for(const cli_option *options, int code) {
    for (const cli_option *o = options; o->name; o++) {
        if (code == FIRST_CODE + (o - options) || (o->letter && code == o->letter)) {
            return o;
        }
    }
    return NULL;
}

/* getopt_long takes any unique prefix. A script that relied on one would break when an option is
 * added, so only whole names pass. */
static bool is_whole_name(const cli_option *option, char **argv) {
    const char *word = argv[optind - 1 - (optarg == argv[optind - 1])];
    return strcspn(word + 2, "=") == strlen(option->name);
}

static bool refuse(const cli_option *options, int code, char **argv, bake_error *err) {
    const cli_option *option = option_for(options, optopt);
    if (option) {
        return BAKE_FAIL(err, UNSUPPORTED,
                         code == ':' ? "--%s needs a value" : "--%s takes no value", option->name);
    }
    return optopt ? BAKE_FAIL(err, UNSUPPORTED, "unknown option -%c", optopt)
                  : BAKE_FAIL(err, UNSUPPORTED, "unknown option %s", argv[optind - 1]);
}

bool cli_parse(bake_list *operands, const cli_option *options, int argc, char **argv,
               bake_error *err) {
    struct option names[CLI_MAX_OPTIONS + 1] = {{0}};
    char letters[2 * CLI_MAX_OPTIONS + 2] = ":";
    for (int i = 0; options[i].name; i++) {
        assert(i < CLI_MAX_OPTIONS);
        names[i] =
            (struct option){options[i].name, options[i].flag ? no_argument : required_argument,
                            NULL, FIRST_CODE + i};
        if (options[i].letter) {
            letters[strlen(letters)] = options[i].letter;
            letters[strlen(letters)] = options[i].flag ? '\0' : ':';
        }
    }
    optind = 0; /* Starts it anew. */
    for (int code = 0; (code = getopt_long(argc, argv, letters, names, NULL)) != -1;) {
        const cli_option *option = option_for(options, code);
        if (!option) {
            return refuse(options, code, argv, err);
        }
        if (code >= FIRST_CODE && !is_whole_name(option, argv)) {
            return BAKE_FAIL(err, UNSUPPORTED, "write --%s in full", option->name);
        }
        if (!set(option, optarg, err)) {
            return false;
        }
    }
    for (int i = optind; i < argc; i++) {
        if (!bake_list_append(operands, argv[i], err)) {
            return false;
        }
    }
    return true;
}

char **cli_argv_of(int *argc, const bake_bytes *words, bake_error *err) {
    char **argv = bake_alloc(words->size + 2, sizeof *argv, err);
    *argc = 1;
    for (size_t at = 0; argv && at < words->size; at += strlen(argv[(*argc)++]) + 1) {
        argv[*argc] = (char *)words->data + at;
    }
    return argv;
}

void cli_print_options(const cli_option *options) {
    for (const cli_option *o = options; o->name; o++) {
        if (o->help) {
            int width = o->letter ? printf("  -%c, ", o->letter) : printf("      ");
            width += printf("--%s %s", o->name, o->value ? o->value : "");
            printf("%*s%s\n", width < HELP_COLUMN ? HELP_COLUMN - width : 1, "", o->help);
        }
    }
    int width = 0;
    for (const cli_option *o = options; o->name; o++) {
        if (!o->help) {
            width = width ? width : printf("See the manual for:");
            width = width + (int)strlen(o->name) > 76 ? printf("\n ") - 1 : width;
            width += printf(" --%s", o->name);
        }
    }
    printf("%s", width ? "\n" : "");
}

static json_t *value_json(const cli_option *o) {
    if (o->flag) {
        return json_boolean(*o->flag);
    }
    if (o->count) {
        return *o->count >= o->least && *o->count <= o->most ? json_integer(*o->count)
                                                             : json_null();
    }
    if (o->real) {
        return bake_json_real(*o->real);
    }
    if (o->size) {
        return o->size->width ? json_pack("[ii]", (int)o->size->width, (int)o->size->height)
                              : json_null();
    }
    if (o->text) {
        return *o->text ? bake_json_text(*o->text) : json_null();
    }
    if (o->choice) {
        size_t length = 0;
        const char *choice = bake_choice_at(&length, choices_of(o), *o->choice);
        return choice ? json_stringn(choice, length) : json_null();
    }
    json_t *items = json_array();
    for (size_t i = 0; i < o->list->count; i++) {
        json_array_append_new(items, bake_json_text(o->list->items[i]));
    }
    return items;
}

json_t *cli_options_json(const cli_option *options) {
    json_t *values = json_object();
    for (const cli_option *o = options; o->name; o++) {
        json_object_set_new(values, o->name, value_json(o));
    }
    return values;
}

static void add_words(bake_bytes *words, const cli_option *o) {
    size_t length = 0;
    const char *choice = o->choice ? bake_choice_at(&length, choices_of(o), *o->choice) : NULL;
    const double number = o->count ? *o->count : *(o->real ? o->real : &(double){(double)NAN});
    if (o->flag && *o->flag) {
        bake_bytes_print(words, "--%s%c", o->name, 0);
    } else if (number >= o->least && number <= o->most) {
        bake_bytes_print(words, "--%s=%.17g%c", o->name, number, 0);
    } else if (o->size && o->size->width) {
        bake_bytes_print(words, "--%s=%ux%u%c", o->name, o->size->width, o->size->height, 0);
    } else if (o->text && *o->text) {
        bake_bytes_print(words, "--%s=%s%c", o->name, *o->text, 0);
    } else if (choice) {
        bake_bytes_print(words, "--%s=%.*s%c", o->name, (int)length, choice, 0);
    }
    for (size_t i = 0; o->list && i < o->list->count; i++) {
        bake_bytes_print(words, "--%s=%s%c", o->name, o->list->items[i], 0);
    }
}

void cli_options_words(bake_bytes *words, const cli_option *options) {
    for (const cli_option *o = options; o->name; o++) {
        add_words(words, o);
    }
}

void cli_options_free(const cli_option *options) {
    for (const cli_option *o = options; o->name; o++) {
        if (o->list) {
            free((void *)o->list->items);
            *o->list = (bake_list){0};
        }
    }
}
