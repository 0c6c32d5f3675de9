/* bake-diff: compares two baked files, for golden-file tests. */
#include "compare/compare.h"
#include "core/image.h"
#include "formats/json.h"
#include "formats/picture.h"
#include "formats/sky.h"
#include "tools/cli/tool.h"

#include <stdio.h>
#include <string.h>

enum {
    EXIT_DIFFERENT = 1,
    EXIT_TROUBLE = 2,
    MAX_MEASURES = BAKE_MAX_CHANNELS + 5 * BAKE_MAX_LEVELS
};

typedef struct result {
    const char *name;
    uint32_t level;
    bake_measure measure;
    bake_spread spread;
    bool alike;
} result;

typedef struct diff_job {
    /* Infinite when not given. */
    double max, rms, max_degrees;
    const char *heat_path;
    bool json, relative;

    bake_table a, b;
    /* Why the values cannot be compared; empty if they can. */
    bake_error mismatch;
    result results[MAX_MEASURES];
    size_t result_count;
    bool different;
} diff_job;

static void describe_channels(bake_bytes *out, const bake_table *table) {
    for (uint32_t c = 0; c < table->values.channel_count; c++) {
        bake_bytes_print(out, "%s%s", c ? " " : "", table->channels[c]);
    }
}

/* Puts b's channels in a's order, or fails if they are not the same ones. */
static bool align_channels(bake_table *b, const bake_table *a) {
    const uint32_t count = a->values.channel_count;
    int sources[BAKE_MAX_CHANNELS];
    bool in_order = true;
    if (b->values.channel_count != count) {
        return false;
    }
    for (uint32_t c = 0; c < count; c++) {
        sources[c] = strcmp(a->channels[c], b->channels[c]) == 0
                         ? (int)c
                         : bake_table_find(b, a->channels[c]);
        in_order = in_order && sources[c] == (int)c;
        if (sources[c] < 0 || bake_table_find(a, b->channels[c]) < 0) {
            return false;
        }
    }
    for (size_t i = 0; !in_order && i < (size_t)b->values.width * b->values.height; i++) {
        float *texel = bake_texel(&b->values, i, 0);
        float stored[BAKE_MAX_CHANNELS];
        memcpy(stored, texel, count * sizeof *texel);
        for (uint32_t c = 0; c < count; c++) {
            texel[c] = stored[sources[c]];
        }
    }
    return true;
}

static bool check_facts(const bake_table *a, const bake_table *b, bake_error *why) {
    if (a->fact_count != b->fact_count) {
        return BAKE_FAIL(why, "one is a %s file and the other a %s", a->format, b->format);
    }
    for (size_t i = 0; i < a->fact_count; i++) {
        if (a->facts[i].count != b->facts[i].count || a->facts[i].digest != b->facts[i].digest) {
            return BAKE_FAIL(why, "the %s differ", a->facts[i].name);
        }
    }
    return true;
}

static bool check_shapes(bake_table *a, bake_table *b, bake_error *why) {
    const bake_image *first = &a->values;
    const bake_image *second = &b->values;
    if (a->is_mesh != b->is_mesh) {
        return BAKE_FAIL(why, "one is a mesh and the other an image");
    }
    if (first->width != second->width || (first->height != second->height && !a->is_mesh)) {
        return a->is_mesh ? BAKE_FAIL(why, "the vertex counts differ: %u and %u", first->width,
                                      second->width)
                          : BAKE_FAIL(why, "the sizes differ: %ux%u and %ux%u", first->width,
                                      first->height, second->width, second->height);
    }
    if (a->mip_count != b->mip_count) {
        return BAKE_FAIL(why, "the level counts differ: %u and %u", a->mip_count + 1,
                         b->mip_count + 1);
    }
    bake_layout layouts[2];
    if (bake_table_layout(&layouts[0], a) && bake_table_layout(&layouts[1], b) &&
        layouts[0] != layouts[1]) {
        return BAKE_FAIL(why, "the layouts differ: %s and %s", bake_layout_name(layouts[0]),
                         bake_layout_name(layouts[1]));
    }
    if (a->faces.size != b->faces.size ||
        (a->faces.size && memcmp(a->faces.data, b->faces.data, a->faces.size) != 0)) {
        return BAKE_FAIL(why, "the faces differ");
    }
    if (!check_facts(a, b, why)) {
        return false;
    }
    if (!align_channels(b, a)) {
        bake_bytes names = {0};
        describe_channels(&names, a);
        bake_bytes_print(&names, ", and ");
        describe_channels(&names, b);
        bake_error_set(why, "the channels differ: %s",
                       names.failed ? "" : (const char *)names.data);
        bake_bytes_free(&names);
        return false;
    }
    return true;
}

/* The first of three channels in a row with these names, or -1. */
static int find_triple(const bake_table *table, const char *x, const char *y, const char *z) {
    const int first = bake_table_find(table, x);
    return first >= 0 && bake_table_find(table, y) == first + 1 &&
                   bake_table_find(table, z) == first + 2
               ? first
               : -1;
}

static void add_direction(diff_job *job, const char *name, int channel, float zero) {
    if (channel >= 0) {
        job->results[job->result_count++] =
            (result){.name = name, .measure = {(uint32_t)channel, true, zero}};
    }
}

static void list_measures(diff_job *job) {
    const bake_table *a = &job->a;
    for (uint32_t c = 0; c < a->values.channel_count; c++) {
        job->results[job->result_count++] =
            (result){.name = a->channels[c], .measure = {.channel = c, .relative = job->relative}};
    }
    add_direction(job, "direction", find_triple(a, "direction_x", "direction_y", "direction_z"), 0);
    if (a->is_mesh) {
        add_direction(job, "normal", find_triple(a, "nx", "ny", "nz"), 0);
        add_direction(job, "bent", find_triple(a, "bent_x", "bent_y", "bent_z"), 0);
    } else if (bake_label_has_direction(&a->label) || isfinite(job->max_degrees)) {
        add_direction(job, "direction", find_triple(a, "R", "G", "B"), a->is_integer ? 0.5F : 0);
    }
}

static bool is_in_direction(const diff_job *job, uint32_t channel) {
    for (const result *r = job->results; r < job->results + job->result_count; r++) {
        if (r->measure.is_direction && channel >= r->measure.channel &&
            channel < r->measure.channel + 3) {
            return true;
        }
    }
    return false;
}

/* A value that no option bounds must be equal. */
static bool is_alike(const diff_job *job, const result *r) {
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
        result *r = &job->results[level * measure_count + i];
        *r = job->results[i];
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

static bool compare(diff_job *job, bake_error *err) {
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
    return ok;
}

/* Of a cube, the level that differs most. */
static bool draw_heat(cli_tool *tool, const diff_job *job) {
    const result *worst = job->results;
    for (const result *r = job->results; r < job->results + job->result_count; r++) {
        worst = !r->measure.is_direction && r->spread.max > worst->spread.max ? r : worst;
    }
    const bake_heat_scale scale = {worst->spread.max, job->relative};
    bake_image heat = {0};
    bake_picture picture = {
        .image = &heat, .channel_count = 3, .label = bake_label_of(BAKE_KIND_HEAT)};
    bake_label_add(&picture.label, "white=%g level=%u", scale.white, worst->level);
    const int position = find_triple(&job->a, "x", "y", "z");
    bool ok = false;
    if (job->mismatch.message[0]) {
        /* One texel that is not a number, so that no earlier run's map stays behind. */
        const bake_image invalid = {1, 1, 1, &(float){NAN}};
        ok = bake_heat_map(&heat, &invalid, &invalid, scale, &tool->err);
    } else if (job->a.is_mesh) {
        ok = position >= 0
                 ? bake_heat_views(&heat, &job->a.values, &job->b.values, (uint32_t)position, scale,
                                   &tool->err)
                 : BAKE_FAIL(&tool->err, "%s: no x, y and z to draw", tool->operands.items[0]);
    } else {
        ok = bake_heat_map(&heat, bake_table_level(&job->a, worst->level),
                           bake_table_level(&job->b, worst->level), scale, &tool->err);
    }
    ok = ok && bake_picture_encode(cli_output_bytes(tool, job->heat_path), &picture, job->heat_path,
                                   &tool->run, &tool->err);
    bake_image_free(&heat);
    return ok;
}

static size_t worst_of(const result *r) {
    return r->spread.invalid_count ? r->spread.first_invalid : r->spread.worst;
}

static json_t *result_json(const diff_job *job, const result *r) {
    const bake_image *a = bake_table_level(&job->a, r->level);
    const size_t width = a->width;
    const json_int_t x = (json_int_t)(worst_of(r) % width);
    const json_int_t y = (json_int_t)(worst_of(r) / width);
    json_t *worst =
        job->a.is_mesh ? json_pack("{sI}", "vertex", x) : json_pack("{sI sI}", "x", x, "y", y);
    if (job->a.is_mesh && a->height > 1) {
        json_object_set_new(worst, "frame", json_integer(y));
    }
    if (job->a.is_cube) {
        json_object_set_new(worst, "face", json_string(bake_face_name((size_t)y / width)));
        json_object_set_new(worst, "y", json_integer(y % (json_int_t)width));
    }
    if (!r->measure.is_direction) {
        json_object_set_new(
            worst, "a", bake_json_real((double)bake_texel(a, worst_of(r), 0)[r->measure.channel]));
        json_object_set_new(worst, "b",
                            bake_json_real((double)bake_texel(bake_table_level(&job->b, r->level),
                                                              worst_of(r), 0)[r->measure.channel]));
    }
    return json_pack("{so si sb sf sf sI so}", "name", bake_json_text(r->name), "level",
                     (int)r->level, "alike", r->alike, "max", r->spread.max, "rms", r->spread.rms,
                     "not_finite", (json_int_t)r->spread.invalid_count, "worst", worst);
}

static bool print_json(cli_tool *tool, const diff_job *job) {
    json_t *lists[2] = {json_array(), json_array()};
    for (const result *r = job->results; r < job->results + job->result_count; r++) {
        json_array_append_new(lists[r->measure.is_direction], result_json(job, r));
    }
    return cli_json_print(
        json_pack("{sb so so so}", "alike", !job->different, "mismatch",
                  job->mismatch.message[0] ? bake_json_text(job->mismatch.message) : json_null(),
                  "channels", lists[0], "angles", lists[1]),
        &tool->err);
}

static void print_result(const diff_job *job, const result *r) {
    const bake_image *a = bake_table_level(&job->a, r->level);
    const size_t width = a->width;
    printf("%c ", r->alike ? ' ' : '!');
    if (job->a.is_cube || job->a.mip_count) {
        printf("level %-2u ", r->level);
    }
    printf("%-10s max %-12.6g rms %-12.6g%s", r->name, r->spread.max, r->spread.rms,
           r->measure.is_direction ? " degrees" : "");
    if (r->spread.invalid_count) {
        printf(" NaN or infinite in %zu, first", r->spread.invalid_count);
    }
    if (r->spread.invalid_count || r->spread.max > 0) {
        if (job->a.is_mesh && a->height > 1) {
            printf(" at vertex %zu of frame %zu", worst_of(r) % width, worst_of(r) / width);
        } else if (job->a.is_mesh) {
            printf(" at vertex %zu", worst_of(r));
        } else if (job->a.is_cube) {
            printf(" at %s x %zu, y %zu", bake_face_name(worst_of(r) / width / width),
                   worst_of(r) % width, worst_of(r) / width % width);
        } else {
            printf(" at x %zu, y %zu", worst_of(r) % width, worst_of(r) / width);
        }
    }
    printf("\n");
}

static bool print(cli_tool *tool, const diff_job *job) {
    if (job->json) {
        return print_json(tool, job);
    }
    if (tool->verbose || (job->different && !tool->quiet)) {
        printf("%s and %s %s%s%s\n", tool->operands.items[0], tool->operands.items[1],
               job->different ? "differ" : "are alike", job->mismatch.message[0] ? ": " : "",
               job->mismatch.message);
        for (size_t i = 0; i < job->result_count; i++) {
            print_result(job, &job->results[i]);
        }
    }
    return true;
}

static bool work(cli_tool *tool, void *context) {
    diff_job *job = context;
    if (tool->operands.count != 2) {
        return CLI_MISUSE(tool, "name two files");
    }
    const char *const *paths = tool->operands.items;
    bool ok = (!job->heat_path || bake_picture_check(job->heat_path, 0, &tool->err)) &&
              cli_add_output(tool, job->heat_path) && cli_add_input(tool, paths[0]) &&
              cli_add_input(tool, paths[1]) && bake_table_read(&job->a, paths[0], &tool->err) &&
              bake_table_read(&job->b, paths[1], &tool->err);
    if (ok) {
        cli_enter(tool, CLI_COMPUTE);
        job->different = !check_shapes(&job->a, &job->b, &job->mismatch);
        ok = job->different || compare(job, &tool->err);
        cli_enter(tool, CLI_WRITE);
        cli_count(tool, "different", job->different);
        ok = ok && (!job->heat_path || draw_heat(tool, job)) && print(tool, job);
    }
    bake_table_free(&job->a);
    bake_table_free(&job->b);
    return ok;
}

int main(int argc, char **argv) {
    diff_job job = {.max = HUGE_VAL, .rms = HUGE_VAL, .max_degrees = HUGE_VAL};
    const cli_option options[] = {
        {"max", "X", "allow any value to differ by X", .real = &job.max, .most = 1e38},
        {"rms", "X", "allow each channel an rms difference of X", .real = &job.rms, .most = 1e38},
        {"relative", NULL, "take differences as parts of the larger value", .flag = &job.relative},
        {"angle", "DEG", "allow any direction to differ by DEG", .real = &job.max_degrees,
         .most = 180},
        {"output", "FILE", "write a heat map: .png .tga .exr", 'o', .text = &job.heat_path},
        {"json", NULL, "print the comparison as JSON", .flag = &job.json},
        {0},
    };
    cli_tool tool = {.name = "bake-diff",
                     .synopsis = "[OPTION]... A B\nCompare two baked files. Exit 0 if they are "
                                 "alike, 1 if not, 2 on trouble.",
                     .example = "golden/ao.png ao.png --max 0.02 --rms 0.002 -o heat.png",
                     .options = options,
                     .failure_status = EXIT_TROUBLE};
    const int status = cli_main(&tool, argc, argv, work, &job);
    return status == 0 && job.different ? EXIT_DIFFERENT : status;
}
