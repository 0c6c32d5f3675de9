/* Maps in image files of their own: for each sheet, a file of each kind that is wanted. */
#include "formats/image/picture.h"
#include "jobs/ao/map_names.h"
#include "jobs/ao/sheets.h"

#include <stdlib.h>

static bool encode_map(const ao_work *work, const char *path, const bake_map_kind *kind,
                       const bake_map_set *maps) {
    bake_job *job = work->job;
    bake_picture picture = {&maps->layers[kind->layer], kind->channel_count,
                            ao_depth_bits(&work->args), ao_label(work, kind->name)};
    if (kind->values == BAKE_VALUES_LENGTH || kind->values == BAKE_VALUES_SIGNED_LENGTH) {
        bake_label_add(&picture.label, "reach=%.9g", ao_reach_of(work, kind->layer));
    }
    return bake_picture_encode(bake_job_output(job, path), &picture, path, &job->run, &job->err);
}

/* Announces a sheet's files if `maps` is NULL, and otherwise encodes them. */
static bool visit_files(const ao_work *work, const ao_sheet *sheet, const bake_map_set *maps) {
    bake_bytes name = {0};
    bool ok = true;
    for (size_t i = 0; ok && bake_share_finishes(work->share) && i < bake_map_kind_count; i++) {
        if (work->args.paths[i]) {
            ao_expand_name(&name, work->args.paths[i], sheet->material, sheet->tile);
            const char *path = (const char *)name.data;
            ok = bake_bytes_check(&name, &work->job->err) &&
                 (maps ? encode_map(work, path, &bake_map_kinds[i], maps)
                       : bake_job_add_output(work->job, path));
        }
    }
    bake_bytes_free(&name);
    return ok;
}

static bool bake_sheet(ao_work *work, const ao_sheets *sheets, size_t index) {
    const ao_sheet *sheet = ao_sheet_at(sheets, index);
    bool *keep = bake_alloc(work->shaded.triangle_count, sizeof *keep, &work->job->err);
    for (size_t t = 0; keep && sheets->of_triangles && t < work->shaded.triangle_count; t++) {
        keep[t] = sheets->of_triangles[t] == index + 1;
    }
    bake_map_set maps = {0};
    bake_job_enter(work->job, BAKE_COMPUTING);
    bool ok = keep && ao_bake_maps(&maps, work, keep, sheet->tile);
    bake_job_enter(work->job, BAKE_WRITING);
    ok = ok && visit_files(work, sheet, &maps);
    bake_map_set_free(&maps);
    free(keep);
    return ok;
}

bool ao_write_maps(ao_work *work) {
    const bool is_split = work->plan.by_material || work->plan.by_tile;
    /* Names that need nothing of the model are checked before it is read. */
    if (!is_split && !visit_files(work, &(ao_sheet){""}, NULL)) {
        return false;
    }
    if (!ao_read_input(work) || (work->args.high && !ao_read_high(work))) {
        return false;
    }
    ao_sheets sheets;
    bool ok = ao_find_sheets(&sheets, work);
    const size_t count = ao_sheet_count(&sheets);
    for (size_t i = 0; ok && is_split && i < count; i++) {
        ok = visit_files(work, ao_sheet_at(&sheets, i), NULL);
    }
    bake_mesh *first = work->args.high ? &work->high.shaded : &work->shaded;
    ok = ok && ao_build_scene(work, ao_is_terrain(work) ? NULL : first, false);
    work->passes_left = count;
    for (size_t i = 0; ok && i < count; i++) {
        ok = bake_sheet(work, &sheets, i);
    }
    ao_sheets_free(&sheets);
    return ok;
}
