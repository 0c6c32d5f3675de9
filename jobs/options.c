#include "jobs/options.h"

#include "core/error.h"
#include "formats/io/json.h"

#include <assert.h>
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

void bake_options_add(bake_options *options, const bake_option_row *rows) {
    for (const bake_option_row *row = rows; row->name; row++) {
        assert(options->count < BAKE_MAX_OPTIONS);
        options->rows[options->count++] = *row;
    }
}

const bake_option_row *bake_options_find(const bake_options *options, const char *name,
                                         size_t length) {
    for (const bake_option_row *row = options->rows; row < options->rows + options->count; row++) {
        if (strlen(row->name) == length && strncmp(row->name, name, length) == 0) {
            return row;
        }
    }
    return NULL;
}

/* Returns the rest of text after a whole number in range, or NULL. */
static const char *read_count(uint32_t *count, const bake_option_row *option, const char *text) {
    char *end = NULL;
    const double number = (double)strtoull(text, &end, 10);
    *count = (uint32_t)fmin(number, UINT32_MAX);
    return isdigit((unsigned char)*text) && number >= option->least && number <= option->most
               ? end
               : NULL;
}

/* Each of the next three fails with what the option takes, for `set` to build into its message. */
static bool set_count(const bake_option_row *option, const char *text, bake_error *err) {
    const char *rest = read_count(option->count, option, text);
    return (rest && !*rest) ||
           BAKE_FAIL(err, USAGE, "a whole number from %.0f to %.0f", option->least, option->most);
}

static bool set_size(const bake_option_row *option, const char *text, bake_error *err) {
    const char *rest = read_count(&option->size->width, option, text);
    option->size->height = option->size->width;
    if (rest && tolower((unsigned char)*rest) == 'x') {
        rest = read_count(&option->size->height, option, rest + 1);
    }
    return (rest && !*rest) ||
           BAKE_FAIL(err, USAGE, "N or WxH, each from %.0f to %.0f", option->least, option->most);
}

static bool set_real(const bake_option_row *option, const char *text, bake_error *err) {
    char *end = NULL;
    *option->real = strtod(text, &end);
    return (end != text && !*end && *option->real >= option->least &&
            *option->real <= option->most) ||
           BAKE_FAIL(err, USAGE, "a number from %g to %g", option->least, option->most);
}

static const char *choices_of(const bake_option_row *option) {
    return option->choices ? option->choices : option->value;
}

static bool set(const bake_option_row *option, const char *text, bake_error *err) {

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

bool bake_options_set(const bake_options *options, const char *setting, bake_error *err) {
    const size_t length = strcspn(setting, "=");
    const char *value = setting[length] ? setting + length + 1 : NULL;
    const bake_option_row *option = bake_options_find(options, setting, length);
    if (!option) {
        return BAKE_FAIL(err, USAGE, "unknown option --%.*s", (int)length, setting);
    }
    if (option->flag) {
        *option->flag = true;
        return !value || BAKE_FAIL(err, USAGE, "--%s takes no value", option->name);
    }
    if (!value) {
        return BAKE_FAIL(err, USAGE, "--%s needs a value", option->name);
    }
    return set(option, value, err);
}

static json_t *value_json(const bake_option_row *o) {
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

json_t *bake_options_json(const bake_options *options, size_t count) {
    json_t *values = json_object();
    for (const bake_option_row *o = options->rows; o < options->rows + count; o++) {
        json_object_set_new(values, o->name, value_json(o));
    }
    return values;
}

static void add_settings(bake_bytes *settings, const bake_option_row *o) {
    size_t length = 0;
    const char *choice = o->choice ? bake_choice_at(&length, choices_of(o), *o->choice) : NULL;
    const double number = o->count ? *o->count : *(o->real ? o->real : &(double){(double)NAN});
    if (o->flag && *o->flag) {
        bake_bytes_print(settings, "%s%c", o->name, 0);
    } else if (number >= o->least && number <= o->most) {
        bake_bytes_print(settings, "%s=%.17g%c", o->name, number, 0);
    } else if (o->size && o->size->width) {
        bake_bytes_print(settings, "%s=%ux%u%c", o->name, o->size->width, o->size->height, 0);
    } else if (o->text && *o->text) {
        bake_bytes_print(settings, "%s=%s%c", o->name, *o->text, 0);
    } else if (choice) {
        bake_bytes_print(settings, "%s=%.*s%c", o->name, (int)length, choice, 0);
    }
    for (size_t i = 0; o->list && i < o->list->count; i++) {
        bake_bytes_print(settings, "%s=%s%c", o->name, o->list->items[i], 0);
    }
}

void bake_options_settings(bake_bytes *settings, const bake_options *options) {
    for (const bake_option_row *o = options->rows; o < options->rows + options->count; o++) {
        add_settings(settings, o);
    }
}

void bake_options_free(bake_options *options) {
    for (const bake_option_row *o = options->rows; o < options->rows + options->count; o++) {
        if (o->list) {
            free((void *)o->list->items);
            *o->list = (bake_list){0};
        }
    }
    options->count = 0;
}
