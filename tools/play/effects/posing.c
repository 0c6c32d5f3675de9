#include "tools/play/effects/posing.h"

#include "core/error.h"

#include <stdlib.h>

enum { MAX_FACES = 4000000 };

static float mix(float a, float b, float t) {
    return a + t * (b - a);
}

static bool blend_occlusion(play_stage *stage, const uint32_t frames[2], float t, bake_error *err) {
    const bake_cage *cage = stage->cage.cage;
    const bake_occlusion_sample *a = bake_cage_occlusion(cage, frames[0]);
    const bake_occlusion_sample *b = bake_cage_occlusion(cage, frames[1]);
    free(stage->posed_occlusion);
    stage->posed_occlusion = bake_alloc(cage->shape.vertex_count, sizeof *a, err);
    for (size_t v = 0; stage->posed_occlusion && v < cage->shape.vertex_count; v++) {
        bake_occlusion_sample *out = &stage->posed_occlusion[v];
        out->ao = mix(a[v].ao, b[v].ao, t);
        out->aperture_radians = mix(a[v].aperture_radians, b[v].aperture_radians, t);
        for (size_t i = 0; i < 3; i++) {
            out->bent_normal[i] = mix(a[v].bent_normal[i], b[v].bent_normal[i], t);
        }
    }
    return stage->posed_occlusion != NULL;
}

float *play_pose(play_stage *stage, const play_view *view, bake_error *err) {
    bake_cage_input *input = &stage->cage;
    if (!input->cage && !bake_cage_read(input, play_mesh_file(&stage->files)->path, NULL,
                                        &(bake_cage_rules){-1, -1}, err)) {
        bake_cage_input_free(input);
        return NULL;
    }
    const bake_cage *cage = input->cage;
    const double turns = view->time_seconds *
                         bake_clamp(bake_label_number(&input->label, "fps", 24), 0, 1000) /
                         cage->frame_count;
    const double place = (turns - floor(turns)) * cage->frame_count;
    const uint32_t frames[2] = {(uint32_t)place % cage->frame_count,
                                ((uint32_t)place + 1) % cage->frame_count};
    const float t = (float)(place - floor(place));
    if (cage->later_occlusion && !blend_occlusion(stage, frames, t, err)) {
        return NULL;
    }
    const float *before = bake_cage_frame(cage, frames[0]);
    const float *after = bake_cage_frame(cage, frames[1]);
    float *points = bake_alloc(cage->shape.vertex_count, sizeof(float[3]), err);
    for (size_t i = 0; points && i < 3 * (size_t)cage->shape.vertex_count; i++) {
        points[i] = mix(before[i], after[i], t);
    }
    return points;
}

bake_tessellation_options play_tessellation_of(const play_stage *stage, const play_shot *shot) {
    const play_geometry *g = &stage->geometry;
    const play_eye eye = play_eye_of(shot->view, g->framing, shot->width, shot->height);
    const play_file *heights = stage->files.with_role[PLAY_BUMP];
    const double displacement = play_view_knob(shot->view, "displace") * g->radius / 100;
    bake_tessellation_options o = bake_tessellation_defaults();
    o.tolerance = (float)play_view_knob(shot->view, "pixels");
    o.camera = (bake_camera){.field_of_view_radians = (float)(2 * atan(eye.tangents[1])),
                             .width = shot->width,
                             .height = shot->height};
    vec3_store(o.camera.position, vec3_madd(g->centre, eye.position, g->radius));
    vec3_store(o.camera.forward, eye.forward);
    vec3_store(o.camera.up, eye.up);
    o.cull_off_screen = o.cull_back_faces = false;
    o.max_face_count = MAX_FACES;
    o.displacement = (bake_displacement){
        heights && displacement > 0 ? &heights->table.values : NULL, (float)displacement};
    o.run = stage->run;
    return o;
}

bool play_tessellate(bake_surface *surface, play_buffers *buffers, const play_stage *stage,
                     const float *points, const bake_tessellation_options *options,
                     bake_error *err) {
    const play_files *files = &stage->files;
    play_geometry geometry = {0};
    bake_cage posed = *stage->cage.cage;
    posed.occlusion = stage->posed_occlusion ? stage->posed_occlusion : posed.occlusion;
    const bool ok = bake_cage_tessellate(surface, &posed, points, options, err) &&
                    play_geometry_of_surface(&geometry, surface, &stage->geometry,
                                             play_needs_tangents(files), err);
    if (ok) {
        play_buffers_upload(buffers, &geometry);
    }
    play_geometry_free(&geometry);
    return ok || BAKE_FAIL_IN(err, play_mesh_file(files)->path);
}

bool play_cage_is_closed(const bake_cage *cage) {
    bool is_closed = !cage->is_hole;
    for (size_t c = 0; c < cage->shape.corner_count; c++) {
        is_closed = is_closed && cage->shape.corner_sharpness[c] < BAKE_OPEN_EDGE;
    }
    return is_closed;
}
