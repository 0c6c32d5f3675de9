#include "tools/play/scene/knobs.h"

#include "core/error.h"
#include "core/maths.h"
#include "jobs/values.h"

#include <assert.h>
#include <string.h>

enum { STEPS = 20 };

static size_t find(const play_knobs *knobs, const char *name, size_t length) {
    size_t i = 0;
    while (i < knobs->count && (strlen(knobs->items[i].name) != length ||
                                strncmp(knobs->items[i].name, name, length) != 0)) {
        i++;
    }
    return i;
}

size_t play_knobs_find(const play_knobs *knobs, const char *name) {
    const size_t index = find(knobs, name, strlen(name));
    assert(index < knobs->count);
    return index;
}

void play_knobs_add(play_knobs *knobs, const play_knob *list) {
    for (; list && list->name; list++) {
        if (find(knobs, list->name, strlen(list->name)) == knobs->count) {
            assert(knobs->count < PLAY_MAX_KNOBS);
            knobs->items[knobs->count++] = *list;
        }
    }
}

static bool set_value(play_knob *knob, const char *text, bake_error *err) {
    if (knob->choices) {
        uint32_t index = 0;
        const bool ok = bake_choose(&index, knob->choices, text, err);
        knob->value[0] = index;
        return ok;
    }
    double numbers[3] = {0};
    const size_t count = bake_read_numbers(numbers, knob->is_colour ? 3 : 1, text);
    bool ok = count == 1 || count == 3;
    for (size_t i = 0; ok && i < 3; i++) {
        knob->value[i] = numbers[i % count];
        ok = knob->value[i] >= knob->least && knob->value[i] <= knob->most &&
             (!knob->is_whole || knob->value[i] == floor(knob->value[i]));
    }
    const char *number = knob->is_whole ? "a whole number" : "a number";
    return ok || BAKE_FAIL(err, USAGE, "%s from %g to %g",
                           knob->is_colour ? "R,G,B or a grey" : number, knob->least, knob->most);
}

bool play_knobs_set(play_knobs *knobs, const char *text, bake_error *err) {
    const size_t length = strcspn(text, "=");
    const size_t index = find(knobs, text, length);
    if (index == knobs->count || !text[length]) {
        bake_error_set(err, BAKE_ERROR_USAGE, "--set takes NAME=VALUE, not '%s'; the names are",
                       text);
        for (size_t i = 0; i < knobs->count; i++) {
            bake_error_reword(err, "%s %s", err->message, knobs->items[i].name);
        }
        return false;
    }
    return set_value(&knobs->items[index], text + length + 1, err) ||
           BAKE_FAIL(err, USAGE, "--set %s takes %s, not '%s'", knobs->items[index].name,
                     err->message, text + length + 1);
}

void play_knob_turn(play_knob *knob, int steps) {
    if (knob->choices) {
        size_t length = 0;
        int count = 1;
        while (bake_choice_at(&length, knob->choices, (uint32_t)count)) {
            count++;
        }
        knob->value[0] = ((int)knob->value[0] + steps + count) % count;
        return;
    }
    for (size_t i = 0; i < 3; i++) {
        const double step = knob->is_whole ? 1 : (knob->most - knob->least) / STEPS;
        const double value = knob->value[i] + steps * step;
        knob->value[i] = bake_clamp(round(value * 1e6) / 1e6, knob->least, knob->most);
    }
}

void play_knob_print(bake_bytes *text, const play_knob *knob) {
    bake_bytes_print(text, "%s=", knob->name);
    if (knob->choices) {
        size_t length = 0;
        const char *choice = bake_choice_at(&length, knob->choices, (uint32_t)knob->value[0]);
        bake_bytes_add(text, choice, length);
    }
    for (size_t i = 0; !knob->choices && i < (knob->is_colour ? 3U : 1U); i++) {
        bake_bytes_print(text, "%s%.4g", i ? "," : "", knob->value[i]);
    }
}
