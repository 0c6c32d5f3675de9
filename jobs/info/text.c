/* The facts about a file as text: a line for each member, and an indented row for each object. */
#include "jobs/info/facts.h"

#include <string.h>

/* Control characters in a name must not reach the terminal. */
static void print_scalar(bake_job *job, const json_t *value) {
    if (json_is_string(value)) {
        for (const char *at = json_string_value(value); *at; at++) {
            bake_job_print(job, "%c", (unsigned char)*at < ' ' ? '?' : *at);
        }
    } else if (json_is_number(value)) {
        bake_job_print(job, json_is_integer(value) ? "%.0f" : "%g", json_number_value(value));
    } else {
        bake_job_print(job, "%s",
                       json_is_null(value) ? "none" : (json_is_true(value) ? "yes" : "no"));
    }
}

static void print_value(bake_job *job, const json_t *value) {
    if (!json_is_array(value)) {
        print_scalar(job, value);
        return;
    }
    bake_job_print(job, "(");
    for (size_t i = 0; i < json_array_size(value); i++) {
        bake_job_print(job, "%s", i ? ", " : "");
        print_scalar(job, json_array_get(value, i));
    }
    bake_job_print(job, ")");
}

static void print_row(bake_job *job, json_t *row) {
    const char *separator = "\n    ";
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(row, key, value) {
        bake_job_print(job, "%s%s=", separator, key);
        print_value(job, value);
        separator = " ";
    }
}

void info_print_facts(bake_job *job, json_t *facts) {
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(facts, key, value) {
        const bool is_rows = json_is_object(json_array_get(value, 0));
        if (strcmp(key, "file") != 0) {
            bake_job_print(job, "  %s:%s", key, is_rows || json_is_object(value) ? "" : " ");
        }
        for (size_t i = 0; is_rows && i < json_array_size(value); i++) {
            print_row(job, json_array_get(value, i));
        }
        if (json_is_object(value)) {
            print_row(job, value);
        } else if (!is_rows) {
            print_value(job, value);
        }
        bake_job_print(job, "\n");
    }
}
