/* How far two files' values are apart, and whether that is within the bounds. */
#include "formats/codecs.h"
#include "formats/image/sky.h"
#include "jobs/diff/work.h"

#include <stdio.h>
#include <string.h>

int diff_find_triple(const bake_table *table, const char *x, const char *y, const char *z) {
    const int first = bake_table_find(table, x);
    return first >= 0 && bake_table_find(table, y) == first + 1 &&
                   bake_table_find(table, z) == first + 2
               ? first
               : -1;
}

static void add_direction(diff_work *work, const char *name, int channel, float zero) {
    if (channel >= 0) {
        work->results[work->result_count++] =
            (diff_result){.name = name, .measure = {(uint32_t)channel, true, zero}};
    }
}

static void list_measures(diff_work *work) {
    const bake_table *a = &work->a;
    for (uint32_t c = 0; c < a->values.channel_count; c++) {
        work->results[work->result_count++] = (diff_result){
            .name = a->channels[c], .measure = {.channel = c, .relative = work->relative}};
    }
    add_direction(work, "direction",
                  diff_find_triple(a, "direction_x", "direction_y", "direction_z"), 0);
    if (a->is_mesh) {
        add_direction(work, "normal", diff_find_triple(a, "nx", "ny", "nz"), 0);
        add_direction(work, "bent", diff_find_triple(a, "bent_x", "bent_y", "bent_z"), 0);
    } else if (bake_label_has_direction(&a->label) || isfinite(work->max_degrees)) {
        add_direction(work, "direction", diff_find_triple(a, "R", "G", "B"),
                      a->is_integer ? 0.5F : 0);
    }
}

static bool is_in_direction(const diff_work *work, uint32_t channel) {
    for (const diff_result *r = work->results; r < work->results + work->result_count; r++) {
        if (r->measure.is_direction && channel >= r->measure.channel &&
            channel < r->measure.channel + 3) {
            return true;
        }
    }
    return false;
}

/* A value that no option bounds must be equal. */
static bool is_alike(const diff_work *work, const diff_result *r) {
    if (r->spread.invalid_count) {
        return false;
    }
    if (r->measure.is_direction) {
        return r->spread.max <= work->max_degrees;
    }
    if (isfinite(work->max) || isfinite(work->rms)) {
        return r->spread.max <= work->max && r->spread.rms <= work->rms;
    }
    return r->spread.max == 0 ||
           (isfinite(work->max_degrees) && is_in_direction(work, r->measure.channel));
}

/* Every level is measured in the ways that list_measures chose for the first. */
static bool compare_level(diff_work *work, uint32_t level, size_t measure_count, bake_error *err) {
    bake_image weights;
    if (!bake_table_weights(&weights, &work->a, level, err)) {
        return false;
    }
    for (size_t i = 0; i < measure_count; i++) {
        diff_result *r = &work->results[level * measure_count + i];
        *r = work->results[i];
        r->a = &work->a;
        r->b = &work->b;
        r->level = level;
        r->spread = bake_difference(bake_table_level(&work->a, level),
                                    bake_table_level(&work->b, level), r->measure, weights.texels);
        r->alike = is_alike(work, r);
        work->different |= !r->alike;
    }
    work->result_count = (level + 1) * measure_count;
    bake_image_free(&weights);
    return true;
}

/* Keeps the two maps, as the last result, if they differ more than any before them. */
static void compare_map(diff_work *work, bake_table maps[2], size_t index) {
    diff_result r = {work->map_name, &work->maps[0], &work->maps[1],
                     .measure.relative = work->relative};
    r.spread = bake_difference(&maps[0].values, &maps[1].values, r.measure, NULL);
    r.alike = is_alike(work, &r);
    work->different |= !r.alike;
    const bool is_first = !work->map_name[0];
    work->result_count += is_first;
    diff_result *worst = &work->results[work->result_count - 1];
    if (is_first || (r.alike == worst->alike ? r.spread.max > worst->spread.max : worst->alike)) {
        *worst = r;
        (void)snprintf(work->map_name, sizeof work->map_name, "map%zu", index);
        for (size_t i = 0; i < 2; i++) {
            bake_table_free(&work->maps[i]);
            work->maps[i] = maps[i];
            maps[i] = (bake_table){0};
        }
    }
}

/* Compares two glTFs' occlusion textures. Those that have the same bytes are not decoded. */
static bool compare_maps(diff_work *work, bake_error *err) {
    bool ok = true;
    for (size_t i = 0; ok && !work->mismatch.message[0] && i < work->a.maps.count; i++) {
        if (bake_bytes_equal(&work->a.maps.files[i], &work->b.maps.files[i])) {
            continue;
        }
        bake_table maps[2] = {{0}};
        ok = bake_table_decode_map(&maps[0], &work->a, i, err) &&
             bake_table_decode_map(&maps[1], &work->b, i, err);
        if (ok && diff_check_shapes(&maps[0], &maps[1], &work->mismatch)) {
            compare_map(work, maps, i);
        } else if (ok) {
            work->different = true;
            bake_error_reword(&work->mismatch, "in map%zu, %s", i, work->mismatch.message);
        }
        bake_table_free(&maps[0]);
        bake_table_free(&maps[1]);
    }
    return ok;
}

bool diff_compare(diff_work *work, bake_error *err) {
    /* A file that has been through an editor has lost its label, and is taken to be like the other.
     */
    if (!work->a.label.text[0] || !work->b.label.text[0]) {
        work->a.label = work->b.label = work->a.label.text[0] ? work->a.label : work->b.label;
    }
    if (work->a.is_integer != work->b.is_integer || strstr(work->a.label.text, " scale=")) {
        bake_table_unpack(&work->a);
        bake_table_unpack(&work->b);
    }
    list_measures(work);
    const size_t measure_count = work->result_count;
    bool ok = true;
    for (uint32_t level = 0; ok && level <= work->a.mip_count; level++) {
        ok = compare_level(work, level, measure_count, err);
    }
    return ok && compare_maps(work, err);
}
