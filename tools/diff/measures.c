/* How far two files' values are apart, and whether that is within the bounds. */
#include "formats/codecs.h"
#include "formats/image/sky.h"
#include "tools/diff/job.h"

#include <stdio.h>
#include <string.h>

int diff_find_triple(const bake_table *table, const char *x, const char *y, const char *z) {
    const int first = bake_table_find(table, x);
    return first >= 0 && bake_table_find(table, y) == first + 1 &&
                   bake_table_find(table, z) == first + 2
               ? first
               : -1;
}

static void add_direction(diff_job *job, const char *name, int channel, float zero) {
    if (channel >= 0) {
        job->results[job->result_count++] =
            (diff_result){.name = name, .measure = {(uint32_t)channel, true, zero}};
    }
}

static void list_measures(diff_job *job) {
    const bake_table *a = &job->a;
    for (uint32_t c = 0; c < a->values.channel_count; c++) {
        job->results[job->result_count++] = (diff_result){
            .name = a->channels[c], .measure = {.channel = c, .relative = job->relative}};
    }
    add_direction(job, "direction",
                  diff_find_triple(a, "direction_x", "direction_y", "direction_z"), 0);
    if (a->is_mesh) {
        add_direction(job, "normal", diff_find_triple(a, "nx", "ny", "nz"), 0);
        add_direction(job, "bent", diff_find_triple(a, "bent_x", "bent_y", "bent_z"), 0);
    } else if (bake_label_has_direction(&a->label) || isfinite(job->max_degrees)) {
        add_direction(job, "direction", diff_find_triple(a, "R", "G", "B"),
                      a->is_integer ? 0.5F : 0);
    }
}

static bool is_in_direction(const diff_job *job, uint32_t channel) {
    for (const diff_result *r = job->results; r < job->results + job->result_count; r++) {
        if (r->measure.is_direction && channel >= r->measure.channel &&
            channel < r->measure.channel + 3) {
            return true;
        }
    }
    return false;
}

/* A value that no option bounds must be equal. */
static bool is_alike(const diff_job *job, const diff_result *r) {
    if (r->spread.invalid_count) {
        return false;
    }
    if (r->measure.is_direction) {
        return r->spread.max <= job->max_degrees;
    }
    if (isfinite(job->max) || isfinite(job->rms)) {
        return r->spread.max <= job->max && r->spread.rms <= job->rms;
    }
    return r->spread.max == 0 ||
           (isfinite(job->max_degrees) && is_in_direction(job, r->measure.channel));
}

/* Each level has the first one's measures. */
static bool compare_level(diff_job *job, uint32_t level, size_t measure_count, bake_error *err) {
    bake_image weights;
    if (!bake_table_weights(&weights, &job->a, level, err)) {
        return false;
    }
    for (size_t i = 0; i < measure_count; i++) {
        diff_result *r = &job->results[level * measure_count + i];
        *r = job->results[i];
        r->a = &job->a;
        r->b = &job->b;
        r->level = level;
        r->spread = bake_difference(bake_table_level(&job->a, level),
                                    bake_table_level(&job->b, level), r->measure, weights.texels);
        r->alike = is_alike(job, r);
        job->different |= !r->alike;
    }
    job->result_count = (level + 1) * measure_count;
    bake_image_free(&weights);
    return true;
}

/* Keeps the two maps, as the last result, if they differ more than any before them. */
static void compare_map(diff_job *job, bake_table maps[2], size_t index) {
    diff_result r = {job->map_name, &job->maps[0], &job->maps[1],
                     .measure.relative = job->relative};
    r.spread = bake_difference(&maps[0].values, &maps[1].values, r.measure, NULL);
    r.alike = is_alike(job, &r);
    job->different |= !r.alike;
    const bool is_first = !job->map_name[0];
    job->result_count += is_first;
    diff_result *worst = &job->results[job->result_count - 1];
    if (is_first || (r.alike == worst->alike ? r.spread.max > worst->spread.max : worst->alike)) {
        *worst = r;
        (void)snprintf(job->map_name, sizeof job->map_name, "map%zu", index);
        for (size_t i = 0; i < 2; i++) {
            bake_table_free(&job->maps[i]);
            job->maps[i] = maps[i];
            maps[i] = (bake_table){0};
        }
    }
}

/* Those with the same bytes are not decoded. */
static bool compare_maps(diff_job *job, bake_error *err) {
    bool ok = true;
    for (size_t i = 0; ok && !job->mismatch.message[0] && i < job->a.maps.count; i++) {
        if (bake_bytes_equal(&job->a.maps.files[i], &job->b.maps.files[i])) {
            continue;
        }
        bake_table maps[2] = {{0}};
        ok = bake_table_decode_map(&maps[0], &job->a, i, err) &&
             bake_table_decode_map(&maps[1], &job->b, i, err);
        if (ok && diff_check_shapes(&maps[0], &maps[1], &job->mismatch)) {
            compare_map(job, maps, i);
        } else if (ok) {
            job->different = true;
            bake_error_reword(&job->mismatch, "in map%zu, %s", i, job->mismatch.message);
        }
        bake_table_free(&maps[0]);
        bake_table_free(&maps[1]);
    }
    return ok;
}

bool diff_compare(diff_job *job, bake_error *err) {
    /* A file that has been through an editor has lost its label, and is taken to be like the other.
     */
    if (!job->a.label.text[0] || !job->b.label.text[0]) {
        job->a.label = job->b.label = job->a.label.text[0] ? job->a.label : job->b.label;
    }
    if (job->a.is_integer != job->b.is_integer || strstr(job->a.label.text, " scale=")) {
        bake_table_unpack(&job->a);
        bake_table_unpack(&job->b);
    }
    list_measures(job);
    const size_t measure_count = job->result_count;
    bool ok = true;
    for (uint32_t level = 0; ok && level <= job->a.mip_count; level++) {
        ok = compare_level(job, level, measure_count, err);
    }
    return ok && compare_maps(job, err);
}
