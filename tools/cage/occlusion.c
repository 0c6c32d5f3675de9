#include "tools/cage/occlusion.h"

#include "cage/surface.h"

#include <stdlib.h>
#include <string.h>

/* The limit surface is cut into up to about so many faces. */
#define FACE_COUNT 5e5

static bool drop_holes(bake_mesh *solid, const bake_mesh *target, const bake_surface *s,
                       const bake_cage *cage, bake_error *err) {
    bool *keep = bake_alloc(target->triangle_count, sizeof *keep, err);
    for (size_t f = 0; keep && f < cage->shape.face_count; f++) {
        memset(keep + 2 * (size_t)s->first_faces[f], !bake_is_hole(cage, f),
               2 * (size_t)(s->first_faces[f + 1] - s->first_faces[f]));
    }
    const bool ok = keep && bake_mesh_subset(solid, target, keep, err) &&
                    (solid->triangle_count > 0 || BAKE_FAIL(err, "every face is a hole"));
    free(keep);
    return ok;
}

bool cage_read_for_occlusion(cli_tool *tool, bake_cage_input *input, bake_mesh *target,
                             bake_mesh *solid, const char *path) {
    bake_error *err = &tool->err;
    if (!bake_cage_read(input, path, &(bake_cage_rules){0}, err) ||
        !cli_add_inputs(tool, &input->polygons.opened_files)) {
        return false;
    }
    cli_enter(tool, CLI_COMPUTE);
    const bake_cage *cage = input->cage;
    bake_surface surface;
    const bool ok = bake_cage_exact_surface(&surface, cage, bake_cage_level_for(cage, FACE_COUNT),
                                            &tool->run, err) &&
                    bake_surface_mesh(target, NULL, &surface, false, err) &&
                    drop_holes(solid, target, &surface, cage, err);
    bake_surface_free(&surface);
    return ok || BAKE_FAIL_IN(err, path);
}

bool cage_write_occlusion(cli_tool *tool, const bake_cage_input *input,
                          bake_occlusion_sample *samples, const bake_label *parameters,
                          const char *path) {
    bake_cage *cage = input->cage;
    bake_cage_release(cage, cage->occlusion);
    cage->occlusion = samples;
    bake_label label = bake_label_of(BAKE_KIND_CAGE);
    bake_label_copy(&label, &input->label, "border uv-linear crease-angle level limit fps");
    bake_label_copy(&label, parameters,
                    "rays distance falloff ground-height two-sided ignore-back-faces");
    return bake_cage_encode(cli_output_bytes(tool, path), cage, &label, &tool->err);
}
