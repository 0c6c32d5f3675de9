/* Gathering the facts about an image, a baked file, a model or a shard. */
#include "core/image.h"
#include "core/mesh.h"
#include "formats/baked/shard.h"
#include "formats/codecs.h"
#include "formats/image/sky.h"
#include "formats/io/file.h"
#include "formats/io/json.h"
#include "formats/map_kinds.h"
#include "formats/mesh/model.h"
#include "jobs/info/facts.h"

#include <stdlib.h>
#include <string.h>

static void set_count(json_t *facts, const char *key, uint64_t count) {
    json_object_set_new(facts, key, json_integer((json_int_t)count));
}

/* A label's value becomes a number if it reads as one, and otherwise stays text. */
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

/* For a sky, `weights` has each texel's solid angle, and the mean is weighted by that. */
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
        bake_json_text(part->material_name), "triangles",
        (int)(part->shared ? part->shared->mesh.triangle_count : part->triangle_count), "uv_sets",
        (int)part->uv_set_count, "normals", part->has_normals, "tangents", part->has_tangents);
}

static bool describe_model(json_t *facts, bake_job *job, const char *path) {
    bake_model model;
    if (!bake_model_read_for(&model, path, job->files, &job->run,
                             &(bake_model_use){.selects_none = true}, &job->err)) {
        return false;
    }
    const bake_bounds box =
        bake_bounds_with_instances(bake_mesh_bounds(&model.mesh), &model.instances);
    uint64_t vertex_count = model.mesh.vertex_count;
    uint64_t triangle_count = model.mesh.triangle_count;
    for (size_t i = 0; i < model.instances.mesh_count; i++) {
        const bake_shared_mesh *shared = &model.instances.meshes[i];
        vertex_count += (uint64_t)shared->placement_count * shared->mesh.vertex_count;
        triangle_count += (uint64_t)shared->placement_count * shared->mesh.triangle_count;
    }
    json_object_set_new(facts, "format", json_string("mesh"));
    set_count(facts, "vertices", vertex_count);
    set_count(facts, "triangles", triangle_count);
    set_count(facts, "points_and_lines", model.skipped_count);
    json_object_set_new(facts, "min", json_pack("[fff]", box.low.x, box.low.y, box.low.z));
    json_object_set_new(facts, "max", json_pack("[fff]", box.high.x, box.high.y, box.high.z));
    json_t *parts = json_array();
    for (uint32_t i = 0; i < model.part_count; i++) {
        json_array_append_new(parts, describe_part(&model, &model.parts[i]));
    }
    json_object_set_new(facts, "parts", parts);
    const bool ok = bake_job_depend_on_all(job, &model.opened_files);
    bake_model_free(&model);
    return ok;
}

/* "arguments" is the job as bake-ao would be given it, but for the outputs. */
static void describe_job(json_t *facts, const bake_shard_job *job) {
    json_t *maps = json_array();
    for (size_t i = 0; i < bake_map_kind_count; i++) {
        if (job->plan.maps >> i & 1) {
            json_array_append_new(maps, json_string(bake_map_kinds[i].name));
        }
    }
    json_t *arguments = json_array();
    BAKE_EACH_TEXT(setting, &job->settings) {
        json_t *text = bake_json_text(setting);
        json_array_append_new(arguments,
                              text ? json_sprintf("--%s", json_string_value(text)) : NULL);
        json_decref(text);
    }
    json_array_append_new(arguments, json_string("--"));
    json_array_append_new(arguments, bake_json_text(job->input));
    json_object_update_new(facts,
                           json_pack("{ss so so}", "product", bake_product_name(job->plan.product),
                                     "maps", maps, "arguments", arguments));
}

static bool describe_shard(json_t *facts, const bake_bytes *file, const char *path,
                           bake_error *err) {
    bake_shard shard;
    bake_shard_job job;
    const bool ok =
        bake_shard_decode(&shard, file, err) && bake_shard_job_decode(&job, &shard.job, err);
    if (ok) {
        json_object_update_new(facts, json_pack("{ss si si si}", "kind", "shard", "version",
                                                (int)shard.version, "shard", (int)shard.number,
                                                "shards", (int)shard.count));
        describe_job(facts, &job);
    }
    bake_bytes_free(&shard.job);
    return ok || BAKE_FAIL_IN(err, path);
}

bool info_describe(json_t *facts, bake_job *job, const char *path) {
    bake_bytes file;
    if (!bake_job_depend_on(job, path) || !bake_file_read(&file, path, job->files, &job->err)) {
        return false;
    }
    bake_table table = {0};
    if (bake_bytes_start_with(&file, BAKE_SHARD_MAGIC)) {
        const bool is_sound = describe_shard(facts, &file, path, &job->err);
        bake_bytes_free(&file);
        return is_sound;
    }
    const bool is_table = bake_table_recognises(&file, path);
    if (!is_table) {
        /* A model reads its file again, in pieces. */
        bake_bytes_free(&file);
    }
    const bool ok = is_table ? bake_table_decode(&table, &file, path, job->files, &job->err) &&
                                   describe_table(facts, &table, &job->err)
                             : describe_model(facts, job, path);
    bake_table_free(&table);
    bake_bytes_free(&file);
    return ok;
}
