#include "formats/baked/shard_job.h"

#include "core/error.h"
#include "formats/image/heights.h"
#include "formats/map_kinds.h"

#include <string.h>

/* This text comes last but for the settings, which follow it. */
#define SETTINGS_FOLLOW "options"

const char *bake_product_name(bake_product product) {
    return (const char *const[BAKE_PRODUCTS]){"vertices", "cage", "gltf", "mesh-maps",
                                              "terrain-maps"}[product];
}

void bake_shard_job_encode(bake_bytes *texts, const bake_shard_job *job) {
    const bake_output_plan *plan = &job->plan;
    bake_bytes_print(texts, "input=%s%cproduct=%s%c", job->input, 0,
                     bake_product_name(plan->product), 0);
    for (size_t i = 0; i < bake_map_kind_count; i++) {
        if (plan->maps >> i & 1) {
            bake_bytes_print(texts, "map=%s%c", bake_map_kinds[i].name, 0);
        }
    }
    if (plan->by_material) {
        bake_bytes_print(texts, "split=material%c", 0);
    }
    if (plan->by_tile) {
        bake_bytes_print(texts, "split=udim%c", 0);
    }
    bake_bytes_print(texts, SETTINGS_FOLLOW "%c", 0);
    bake_bytes_add(texts, job->settings.data, job->settings.size);
    texts->failed |= job->settings.failed;
}

/* Returns what follows "key=", or NULL if the text has another key. */
static const char *value_of(const char *text, const char *key) {
    const size_t length = strlen(key);
    return strncmp(text, key, length) == 0 && text[length] == '=' ? text + length + 1 : NULL;
}

/* Returns whether the text is known. */
static bool decode_text(bake_shard_job *job, const char *text) {
    const char *product = value_of(text, "product");
    for (bake_product p = 0; product && p < BAKE_PRODUCTS; p++) {
        if (strcmp(product, bake_product_name(p)) == 0) {
            job->plan.product = p;
            return true;
        }
    }
    const char *input = value_of(text, "input");
    const uint32_t map = value_of(text, "map") ? bake_map_bit(value_of(text, "map")) : 0;
    const bool by_material = strcmp(text, "split=material") == 0;
    const bool by_tile = strcmp(text, "split=udim") == 0;
    job->input = input ? input : job->input;
    job->plan.maps |= map;
    job->plan.by_material |= by_material;
    job->plan.by_tile |= by_tile;
    return input || map || by_material || by_tile;
}

bool bake_shard_job_decode(bake_shard_job *job, const bake_bytes *texts, bake_error *err) {
    *job = (bake_shard_job){.plan.product = BAKE_PRODUCTS};
    size_t used = 0;
    BAKE_EACH_TEXT(text, texts) {
        used += strlen(text) + 1;
        if (strcmp(text, SETTINGS_FOLLOW) == 0) {
            job->settings = (bake_bytes){texts->data + used, texts->size - used};
            break;
        }
        if (!decode_text(job, text)) {
            return BAKE_FAIL(err, UNSUPPORTED,
                             "its job has '%s', which is damaged or from a later release", text);
        }
    }
    return (job->input && job->plan.product < BAKE_PRODUCTS && job->settings.data) ||
           BAKE_FAIL(err, DAMAGED, "damaged shard: its job is not whole");
}

/* Version 1 gave each output a made-up name: "part", followed by .glb, by .cage, or by whichever of
 * {material} and {udim} the real name had. Returns whether the setting names an output. */
static bool convert_output(bake_output_plan *plan, const char *setting) {
    for (size_t i = 0; i < bake_map_kind_count; i++) {
        const char *name = value_of(setting, bake_map_kinds[i].option);
        if (!name) {
            continue;
        }
        plan->maps |= 1U << i;
        if (i == BAKE_MAP_AO) {
            plan->by_material = strstr(name, "{material}") != NULL;
            plan->by_tile = strstr(name, "{udim}") != NULL;
            plan->product = strstr(name, ".cage") ? BAKE_PRODUCT_CAGE : plan->product;
            plan->product = strstr(name, ".glb") ? BAKE_PRODUCT_GLTF : plan->product;
        }
        return true;
    }
    return false;
}

/* The arguments are "--name=value" or "--name" for each option, then "--", and then the input. */
bool bake_shard_job_convert_v1(bake_bytes *texts, const bake_bytes *arguments, bake_error *err) {
    bake_shard_job job = {.plan.product = BAKE_PRODUCT_VERTICES};
    bool has_size = false;
    bool options_have_ended = false;
    BAKE_EACH_TEXT(word, arguments) {
        if (options_have_ended || strncmp(word, "--", 2) != 0) {
            job.input = word;
        } else if (!word[2]) {
            options_have_ended = true;
        } else if (!convert_output(&job.plan, word + 2)) {
            has_size |= value_of(word + 2, "size") != NULL;
            bake_bytes_add(&job.settings, word + 2, strlen(word + 2) + 1);
        }
    }
    bake_output_plan *plan = &job.plan;
    if (job.input && bake_is_heights_name(job.input)) {
        plan->product = BAKE_PRODUCT_TERRAIN_MAPS;
    } else if (has_size && plan->product != BAKE_PRODUCT_GLTF) {
        plan->product = BAKE_PRODUCT_MESH_MAPS;
    } else {
        plan->by_material = plan->by_tile = false;
    }
    if (job.input) {
        bake_shard_job_encode(texts, &job);
    }
    bake_bytes_free(&job.settings);
    return job.input ? bake_bytes_check(texts, err)
                     : BAKE_FAIL(err, DAMAGED, "damaged shard: it names no input");
}
