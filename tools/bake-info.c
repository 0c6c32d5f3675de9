/* bake-info: says what a file holds. The facts are gathered as JSON, and the text is made of that.
 */
#include "core/image.h"
#include "core/mesh.h"
#include "formats/baked/shard.h"
#include "formats/codecs.h"
#include "formats/image/sky.h"
#include "formats/io/file.h"
#include "formats/io/json.h"
#include "formats/mesh/model.h"
#include "tools/cli/depfile.h"
#include "tools/cli/tool.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void set_count(json_t *facts, const char *key, uint64_t count) {
    json_object_set_new(facts, key, json_integer((json_int_t)count));
}

static json_t *label_value(const char *text) {
    json_t *number = json_loads(text, JSON_DECODE_ANY, NULL);
    if (json_is_number(number)) {
        return number;
    }
    json_decref(number);
    return json_string(text);
}

static void describe_label(json_t *facts, bake_label label) {
    json_t *parameters = json_object();
    char *rest = NULL;
    for (char *pair = strtok_r(label.text, " ", &rest); pair; pair = strtok_r(NULL, " ", &rest)) {
        char *equals = strchr(pair, '=');
        if (equals) {
            *equals = '\0';
            const bool is_identity = strcmp(pair, "kind") == 0 || strcmp(pair, "version") == 0;
            json_object_set_new(is_identity ? facts : parameters, pair, label_value(equals + 1));
        }
    }
    if (json_object_size(parameters)) {
        json_object_set(facts, "parameters", parameters);
    }
    json_decref(parameters);
}

/* The mean of a sky is over its solid angle. */
static json_t *describe_channel(const bake_table *table, uint32_t level, uint32_t channel,
                                const float *weights) {
    const bake_image *image = bake_table_level(table, level);
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    double sum = 0;
    double total = 0;
    json_int_t not_finite = 0;
    for (size_t i = 0; i < (size_t)image->width * image->height; i++) {
        const double value = (double)bake_texel(image, i, 0)[channel];
        const double weight = weights ? (double)weights[i] : 1;
        not_finite += !isfinite(value);
        if (isfinite(value) && weight > 0) {
            low = BAKE_MIN(low, value);
            high = BAKE_MAX(high, value);
            sum += weight * value;
            total += weight;
        }
    }
    json_t *facts =
        table->is_cube || table->mip_count ? json_pack("{si}", "level", (int)level) : json_object();
    json_object_update_new(
        facts, json_pack("{so so so so sI}", "name", bake_json_text(table->channels[channel]),
                         "min", bake_json_real(low), "mean", bake_json_real(sum / total), "max",
                         bake_json_real(high), "not_finite", not_finite));
    return facts;
}

static bool describe_table(json_t *facts, const bake_table *table, bake_error *err) {
    json_object_set_new(facts, "format", json_string(table->format));
    describe_label(facts, table->label);
    if (table->is_mesh) {
        set_count(facts, "vertices", table->values.width);
        set_count(facts, "faces", table->face_count);
        for (size_t i = 0; i < table->fact_count; i++) {
            set_count(facts, table->facts[i].name, table->facts[i].count);
        }
    } else {
        set_count(facts, "width", table->values.width);
        set_count(facts, "height", table->is_cube ? table->values.width : table->values.height);
        set_count(facts, "depth", table->depth);
    }
    bake_layout layout = BAKE_LAYOUT_LATLONG;
    if (bake_table_layout(&layout, table)) {
        json_object_set_new(facts, "layout",
                            json_string(table->is_cube ? "cube" : bake_layout_name(layout)));
        set_count(facts, "levels", table->mip_count + 1);
    } else if (table->mip_count) {
        set_count(facts, "levels", table->mip_count + 1);
    }
    json_t *channels = json_array();
    bool ok = true;
    for (uint32_t level = 0; ok && level <= table->mip_count; level++) {
        bake_image weights;
        ok = bake_table_weights(&weights, table, level, err);
        for (uint32_t c = 0; c < table->values.channel_count; c++) {
            json_array_append_new(channels, describe_channel(table, level, c, weights.texels));
        }
        bake_image_free(&weights);
    }
    json_object_set_new(facts, "channels", channels);
    return ok;
}

static json_t *describe_part(const bake_model *model, const bake_part *part) {
    json_t *parents = json_array();
    for (uint32_t n = model->nodes[part->node].parent; n != BAKE_NO_INDEX;
         n = model->nodes[n].parent) {
        json_array_append_new(parents, bake_json_text(model->nodes[n].name));
    }
    return json_pack(
        "{so so so so si si sb sb}", "name", bake_json_text(model->nodes[part->node].name),
        "parents", parents, "mesh", bake_json_text(part->mesh_name), "material",
        bake_json_text(part->material_name), "triangles", (int)part->triangle_count, "uv_sets",
        (int)part->uv_set_count, "normals", part->has_normals, "tangents", part->has_tangents);
}

static bool describe_model(json_t *facts, cli_tool *tool, const char *path) {
    bake_model model;
    if (!bake_model_read(&model, path, tool->files, 0, &tool->err)) {
        return false;
    }
    const bake_bounds box = bake_mesh_bounds(&model.mesh);
    json_object_set_new(facts, "format", json_string("mesh"));
    set_count(facts, "vertices", model.mesh.vertex_count);
    set_count(facts, "triangles", model.mesh.triangle_count);
    set_count(facts, "points_and_lines", model.skipped_count);
    json_object_set_new(facts, "min", json_pack("[fff]", box.low.x, box.low.y, box.low.z));
    json_object_set_new(facts, "max", json_pack("[fff]", box.high.x, box.high.y, box.high.z));
    json_t *parts = json_array();
    for (uint32_t i = 0; i < model.part_count; i++) {
        json_array_append_new(parts, describe_part(&model, &model.parts[i]));
    }
    json_object_set_new(facts, "parts", parts);
    const bool ok = cli_add_inputs(tool, &model.opened_files);
    bake_model_free(&model);
    return ok;
}

static bool describe_shard(json_t *facts, const bake_bytes *file, const char *path,
                           bake_error *err) {
    bake_shard shard;
    if (!bake_shard_decode(&shard, file, err)) {
        return BAKE_FAIL_IN(err, path);
    }
    json_t *words = json_array();
    BAKE_EACH_TEXT(word, &shard.words) {
        json_array_append_new(words, bake_json_text(word));
    }
    json_object_update_new(facts, json_pack("{ss si si si so}", "kind", "shard", "version",
                                            BAKE_SHARD_VERSION, "shard", (int)shard.number,
                                            "shards", (int)shard.count, "arguments", words));
    return true;
}

static bool describe(json_t *facts, cli_tool *tool, const char *path) {
    bake_bytes file;
    if (!cli_add_input(tool, path) || !bake_file_read(&file, path, tool->files, &tool->err)) {
        return false;
    }
    bake_table table = {0};
    if (bake_bytes_start_with(&file, BAKE_SHARD_MAGIC)) {
        const bool is_sound = describe_shard(facts, &file, path, &tool->err);
        bake_bytes_free(&file);
        return is_sound;
    }
    const bool is_table = bake_table_recognises(&file, path);
    const bool ok = is_table ? bake_table_decode(&table, &file, path, tool->files, &tool->err) &&
                                   describe_table(facts, &table, &tool->err)
                             : describe_model(facts, tool, path);
    bake_table_free(&table);
    bake_bytes_free(&file);
    return ok;
}

/* Control characters in a name must not reach the terminal. */
static void print_scalar(const json_t *value) {
    if (json_is_string(value)) {
        for (const char *at = json_string_value(value); *at; at++) {
            putchar((unsigned char)*at < ' ' ? '?' : *at);
        }
    } else if (json_is_number(value)) {
        printf(json_is_integer(value) ? "%.0f" : "%g", json_number_value(value));
    } else {
        printf("%s", json_is_null(value) ? "none" : (json_is_true(value) ? "yes" : "no"));
    }
}

static void print_value(const json_t *value) {
    if (!json_is_array(value)) {
        print_scalar(value);
        return;
    }
    printf("(");
    for (size_t i = 0; i < json_array_size(value); i++) {
        printf("%s", i ? ", " : "");
        print_scalar(json_array_get(value, i));
    }
    printf(")");
}

static void print_row(json_t *row) {
    const char *separator = "\n    ";
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(row, key, value) {
        printf("%s%s=", separator, key);
        print_value(value);
        separator = " ";
    }
}

static void print_facts(json_t *facts) {
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(facts, key, value) {
        const bool is_rows = json_is_object(json_array_get(value, 0));
        if (strcmp(key, "file") != 0) {
            printf("  %s:%s", key, is_rows || json_is_object(value) ? "" : " ");
        }
        for (size_t i = 0; is_rows && i < json_array_size(value); i++) {
            print_row(json_array_get(value, i));
        }
        if (json_is_object(value)) {
            print_row(value);
        } else if (!is_rows) {
            print_value(value);
        }
        printf("\n");
    }
}

typedef struct info_job {
    bool json;
    size_t failed_count;
} info_job;

/* A file that cannot be read does not stop the others. */
static bool work(cli_tool *tool, void *context) {
    info_job *job = context;
    if (tool->operands.count == 0) {
        return CLI_MISUSE(tool, "name a file");
    }
    json_t *all = json_array();
    for (size_t i = 0; i < tool->operands.count; i++) {
        json_t *facts = json_pack("{so}", "file", bake_json_text(tool->operands.items[i]));
        if (!describe(facts, tool, tool->operands.items[i])) {
            cli_print_error(tool, tool->err.message);
            job->failed_count++;
        } else if (job->json) {
            json_array_append(all, facts);
        } else {
            print_facts(facts);
        }
        json_decref(facts);
    }
    const bool ok = !job->json || cli_json_print(json_incref(all), &tool->err);
    json_decref(all);
    cli_count(tool, "files", tool->operands.count);
    /* Its causes are printed already. */
    return ok && (job->failed_count == 0 || BAKE_FAIL(&tool->err, UNSUPPORTED, "%s", ""));
}

int main(int argc, char **argv) {
    info_job job = {0};
    const cli_option options[] = {
        {"json", NULL, "print an array with an object for each file", .flag = &job.json},
        {0},
    };
    cli_tool tool = {.name = "bake-info",
                     .synopsis =
                         "[OPTION]... FILE...\nSay what a mesh, an image or a baked file holds.",
                     .example = "chair.glb ao.png",
                     .options = options};
    return cli_main(&tool, argc, argv, work, &job);
}
