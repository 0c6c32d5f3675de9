/* A comparison's results as a heat map, as JSON and as text. */
#include "core/image.h"
#include "formats/image/picture.h"
#include "formats/image/sky.h"
#include "formats/io/json.h"
#include "jobs/diff/work.h"

/* It draws whatever differs most: one level of a cube, or a glTF's vertices or one of its maps. */
bool diff_draw_heat(bake_job *job, const diff_work *work) {
    const diff_result *worst = work->results;
    for (const diff_result *r = work->results; r < work->results + work->result_count; r++) {
        worst = !r->measure.is_direction && r->spread.max > worst->spread.max ? r : worst;
    }
    const bake_heat_scale scale = {worst->spread.max, work->relative};
    bake_image heat = {0};
    bake_picture picture = {
        .image = &heat, .channel_count = 3, .label = bake_label_of(BAKE_KIND_HEAT)};
    bake_label_add(&picture.label, "white=%g level=%u", scale.white, worst->level);
    const int position = diff_find_triple(&work->a, "x", "y", "z");
    bool ok = false;
    if (work->mismatch.message[0]) {
        /* There is nothing to draw, but no earlier run's map may stay behind. So it is one NaN
         * texel. */
        const bake_image invalid = {1, 1, 1, &(float){NAN}};
        ok = bake_heat_map(&heat, &invalid, &invalid, scale, &job->err);
    } else if (worst->a->is_mesh) {
        ok = position >= 0 ? bake_heat_views(&heat, &work->a.values, &work->b.values,
                                             (uint32_t)position, scale, &job->err)
                           : BAKE_FAIL(&job->err, UNSUPPORTED, "%s: no x, y and z to draw",
                                       job->inputs.items[0]);
    } else {
        ok = bake_heat_map(&heat, bake_table_level(worst->a, worst->level),
                           bake_table_level(worst->b, worst->level), scale, &job->err);
    }
    ok = ok && bake_picture_encode(bake_job_output(job, work->heat_path), &picture, work->heat_path,
                                   &job->run, &job->err);
    bake_image_free(&heat);
    return ok;
}

/* Returns the texel to point at: the first that is not finite, or else the one that differs most.
 */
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

static void print_json(bake_job *job, const diff_work *work) {
    json_t *lists[2] = {json_array(), json_array()};
    for (const diff_result *r = work->results; r < work->results + work->result_count; r++) {
        json_array_append_new(lists[r->measure.is_direction], result_json(r));
    }
    bake_job_print_json(
        job,
        json_pack("{sb so so so}", "alike", !work->different, "mismatch",
                  work->mismatch.message[0] ? bake_json_text(work->mismatch.message) : json_null(),
                  "channels", lists[0], "angles", lists[1]));
}

static void print_result(bake_job *job, const diff_result *r) {
    const bake_image *a = bake_table_level(r->a, r->level);
    const size_t width = a->width;
    bake_job_print(job, "%c ", r->alike ? ' ' : '!');
    if (r->a->is_cube || r->a->mip_count) {
        bake_job_print(job, "level %-2u ", r->level);
    }
    bake_job_print(job, "%-10s max %-12.6g rms %-12.6g%s", r->name, r->spread.max, r->spread.rms,
                   r->measure.is_direction ? " degrees" : "");
    if (r->spread.invalid_count) {
        bake_job_print(job, " NaN or infinite in %zu, first", r->spread.invalid_count);
    }
    if (r->spread.invalid_count || r->spread.max > 0) {
        if (r->a->is_mesh && a->height > 1) {
            bake_job_print(job, " at vertex %zu of frame %zu", worst_of(r) % width,
                           worst_of(r) / width);
        } else if (r->a->is_mesh) {
            bake_job_print(job, " at vertex %zu", worst_of(r));
        } else if (r->a->is_cube) {
            bake_job_print(job, " at %s x %zu, y %zu", bake_face_name(worst_of(r) / width / width),
                           worst_of(r) % width, worst_of(r) / width % width);
        } else {
            bake_job_print(job, " at x %zu, y %zu", worst_of(r) % width, worst_of(r) / width);
        }
    }
    bake_job_print(job, "\n");
}

void diff_print(bake_job *job, const diff_work *work) {
    if (work->json) {
        print_json(job, work);
    } else if (job->verbose || (work->different && !job->quiet)) {
        bake_job_print(job, "%s and %s %s%s%s\n", job->inputs.items[0], job->inputs.items[1],
                       work->different ? "differ" : "are alike",
                       work->mismatch.message[0] ? ": " : "", work->mismatch.message);
        for (size_t i = 0; i < work->result_count; i++) {
            print_result(job, &work->results[i]);
        }
    }
}
