/* The results, as a heat map, as JSON and as text. */
#include "core/image.h"
#include "formats/image/picture.h"
#include "formats/image/sky.h"
#include "formats/io/json.h"
#include "tools/diff/job.h"

#include <stdio.h>

/* Of a cube, the level that differs most; of a glTF, its vertices or a map. */
bool diff_draw_heat(cli_tool *tool, const diff_job *job) {
    const diff_result *worst = job->results;
    for (const diff_result *r = job->results; r < job->results + job->result_count; r++) {
        worst = !r->measure.is_direction && r->spread.max > worst->spread.max ? r : worst;
    }
    const bake_heat_scale scale = {worst->spread.max, job->relative};
    bake_image heat = {0};
    bake_picture picture = {
        .image = &heat, .channel_count = 3, .label = bake_label_of(BAKE_KIND_HEAT)};
    bake_label_add(&picture.label, "white=%g level=%u", scale.white, worst->level);
    const int position = diff_find_triple(&job->a, "x", "y", "z");
    bool ok = false;
    if (job->mismatch.message[0]) {
        /* One texel that is not a number, so that no earlier run's map stays behind. */
        const bake_image invalid = {1, 1, 1, &(float){NAN}};
        ok = bake_heat_map(&heat, &invalid, &invalid, scale, &tool->err);
    } else if (worst->a->is_mesh) {
        ok = position >= 0 ? bake_heat_views(&heat, &job->a.values, &job->b.values,
                                             (uint32_t)position, scale, &tool->err)
                           : BAKE_FAIL(&tool->err, UNSUPPORTED, "%s: no x, y and z to draw",
                                       tool->operands.items[0]);
    } else {
        ok = bake_heat_map(&heat, bake_table_level(worst->a, worst->level),
                           bake_table_level(worst->b, worst->level), scale, &tool->err);
    }
    ok = ok && bake_picture_encode(cli_output_bytes(tool, job->heat_path), &picture, job->heat_path,
                                   &tool->run, &tool->err);
    bake_image_free(&heat);
    return ok;
}

static size_t worst_of(const diff_result *r) {
    return r->spread.invalid_count ? r->spread.first_invalid : r->spread.worst;
}

static json_t *result_json(const diff_result *r) {
    const bake_image *a = bake_table_level(r->a, r->level);
    const size_t width = a->width;
    const json_int_t x = (json_int_t)(worst_of(r) % width);
    const json_int_t y = (json_int_t)(worst_of(r) / width);
    json_t *worst =
        r->a->is_mesh ? json_pack("{sI}", "vertex", x) : json_pack("{sI sI}", "x", x, "y", y);
    if (r->a->is_mesh && a->height > 1) {
        json_object_set_new(worst, "frame", json_integer(y));
    }
    if (r->a->is_cube) {
        json_object_set_new(worst, "face", json_string(bake_face_name((size_t)y / width)));
        json_object_set_new(worst, "y", json_integer(y % (json_int_t)width));
    }
    if (!r->measure.is_direction) {
        json_object_set_new(
            worst, "a", bake_json_real((double)bake_texel(a, worst_of(r), 0)[r->measure.channel]));
        json_object_set_new(worst, "b",
                            bake_json_real((double)bake_texel(bake_table_level(r->b, r->level),
                                                              worst_of(r), 0)[r->measure.channel]));
    }
    return json_pack("{so si sb sf sf sI so}", "name", bake_json_text(r->name), "level",
                     (int)r->level, "alike", r->alike, "max", r->spread.max, "rms", r->spread.rms,
                     "not_finite", (json_int_t)r->spread.invalid_count, "worst", worst);
}

static bool print_json(cli_tool *tool, const diff_job *job) {
    json_t *lists[2] = {json_array(), json_array()};
    for (const diff_result *r = job->results; r < job->results + job->result_count; r++) {
        json_array_append_new(lists[r->measure.is_direction], result_json(r));
    }
    return cli_json_print(
        json_pack("{sb so so so}", "alike", !job->different, "mismatch",
                  job->mismatch.message[0] ? bake_json_text(job->mismatch.message) : json_null(),
                  "channels", lists[0], "angles", lists[1]),
        &tool->err);
}

static void print_result(const diff_result *r) {
    const bake_image *a = bake_table_level(r->a, r->level);
    const size_t width = a->width;
    printf("%c ", r->alike ? ' ' : '!');
    if (r->a->is_cube || r->a->mip_count) {
        printf("level %-2u ", r->level);
    }
    printf("%-10s max %-12.6g rms %-12.6g%s", r->name, r->spread.max, r->spread.rms,
           r->measure.is_direction ? " degrees" : "");
    if (r->spread.invalid_count) {
        printf(" NaN or infinite in %zu, first", r->spread.invalid_count);
    }
    if (r->spread.invalid_count || r->spread.max > 0) {
        if (r->a->is_mesh && a->height > 1) {
            printf(" at vertex %zu of frame %zu", worst_of(r) % width, worst_of(r) / width);
        } else if (r->a->is_mesh) {
            printf(" at vertex %zu", worst_of(r));
        } else if (r->a->is_cube) {
            printf(" at %s x %zu, y %zu", bake_face_name(worst_of(r) / width / width),
                   worst_of(r) % width, worst_of(r) / width % width);
        } else {
            printf(" at x %zu, y %zu", worst_of(r) % width, worst_of(r) / width);
        }
    }
    printf("\n");
}

bool diff_print(cli_tool *tool, const diff_job *job) {
    if (job->json) {
        return print_json(tool, job);
    }
    if (tool->verbose || (job->different && !tool->quiet)) {
        printf("%s and %s %s%s%s\n", tool->operands.items[0], tool->operands.items[1],
               job->different ? "differ" : "are alike", job->mismatch.message[0] ? ": " : "",
               job->mismatch.message);
        for (size_t i = 0; i < job->result_count; i++) {
            print_result(&job->results[i]);
        }
    }
    return true;
}
