#include "jobs/values.h"

#include "core/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

size_t bake_read_numbers(double *numbers, size_t most, const char *text) {
    for (size_t count = 0; count < most;) {
        char *end = NULL;
        numbers[count] = strtod(text, &end);
        if (end == text || !isfinite(numbers[count++]) || (*end && *end != ',')) {
            return 0;
        }
        if (!*end) {
            return count;
        }
        text = end + 1;
    }
    return 0;
}

const char *bake_choice_at(size_t *length, const char *choices, uint32_t index) {
    const char *choice = choices;
    for (; choice && index > 0; index--) {
        choice = strchr(choice, '|') ? strchr(choice, '|') + 1 : NULL;
    }
    *length = choice ? strcspn(choice, "|") : 0;
    return choice;
}

bool bake_choose(uint32_t *index, const char *choices, const char *text, bake_error *err) {
    for (uint32_t i = 0;; i++) {
        size_t length = 0;
        const char *choice = bake_choice_at(&length, choices, i);
        if (!choice) {
            return BAKE_FAIL(err, USAGE, "one of %s", choices);
        }
        if (strlen(text) == length && strncmp(choice, text, length) == 0) {
            *index = i;
            return true;
        }
    }
}

bool bake_list_append(bake_list *list, const char *text, bake_error *err) {
    const char **items = realloc((void *)list->items, (list->count + 1) * sizeof *items);
    if (!items) {
        return BAKE_FAIL_MEMORY(err);
    }
    items[list->count] = text;
    *list = (bake_list){items, list->count + 1};
    return true;
}
