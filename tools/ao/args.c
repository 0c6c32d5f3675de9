/* Which options go together, and what they come to. */
#include "formats/image/picture.h"
#include "tools/ao/job.h"

#include <string.h>

/* Vertices have no neighbours to share rays with, and are few. */
enum { VERTEX_RAYS = 1024 };

uint32_t ao_depth_bits(const ao_args *args) {
    return args->depth == BAKE_UNSET ? 0 : 8U << args->depth;
}

static bool has_side_maps(const ao_args *a) {
    return a->paths[AO_BENT] || a->paths[AO_APERTURE] || a->paths[AO_NORMAL] ||
           a->paths[AO_HEIGHT] || a->paths[AO_THICKNESS];
}

static bool choose_kind(ao_job *job) {
    const ao_args *a = &job->args;
    const char *output = a->paths[AO_OUTPUT] ? a->paths[AO_OUTPUT] : "";
    if (bake_is_heights_name(a->input)) {
        job->kind = AO_OF_TERRAIN;
    } else if (bake_is_gltf_name(output)) {
        job->kind = AO_TO_GLTF;
    } else if (a->size.width) {
        job->kind = AO_TO_MAPS;
    } else if (has_side_maps(a) || a->high) {
        return CLI_MISUSE(job->tool,
                          "--bent, --aperture, --thickness and --high are for maps; add --size");
    } else if (bake_has_extension(output, ".cage")) {
        job->kind = AO_TO_CAGE;
        return (bake_is_cage_file(a->input, job->tool->files) && a->selection.count == 0) ||
               CLI_MISUSE(job->tool,
                          "%s: a .cage is baked from the whole of a .cage, which bake-cage makes",
                          output);
    } else if (!bake_has_extension(output, ".ply") && bake_share_finishes(job->share)) {
        return CLI_MISUSE(job->tool,
                          "%s: a bake per vertex goes to .ply, .glb or .gltf; add --size for a "
                          ".png, .tga or .exr map",
                          output);
    }
    return true;
}

static bool check_company(const ao_job *job) {
    const ao_args *a = &job->args;
    const ao_kind k = job->kind;
    const bool has_texels = a->size.width || k == AO_OF_TERRAIN;
    const struct {
        bool is_given, is_allowed;
        const char *complaint;
    } rules[] = {
        {a->falloff > 0, isfinite(a->distance), "--falloff needs --distance"},
        {a->padding != BAKE_UNSET || a->depth != BAKE_UNSET || a->space != BAKE_UNSET ||
             a->flip_green || a->exhaustive,
         has_texels,
         "--space, --flip-green, --depth, --padding and --exhaustive are for maps; add --size"},
        {a->flip_green, a->space != BAKE_SPACE_OBJECT, "--flip-green is for tangent space"},
        {a->cosine_bent, a->paths[AO_BENT] && !a->paths[AO_APERTURE],
         "--cosine-bent is for --bent; bake --aperture, which is unweighted, in a run of its own"},
        {has_side_maps(a) || a->high, k != AO_TO_GLTF,
         "a glTF takes only the ao map; bake the others with an image for -o"},
        {a->paths[AO_NORMAL] || a->paths[AO_HEIGHT] || a->high_cage || a->high_distance > 0,
         a->high, "--normal, --height, --high-cage and --high-distance need --high"},
        {a->fit || a->apertures || a->harmonics, k == AO_TO_PLY || k == AO_TO_GLTF,
         "--fit, --apertures and --harmonics are for the vertices of a PLY or a glTF"},
        {a->colors || a->keep_instances || a->animations.count, k == AO_TO_GLTF,
         "--colors, --keep-instances and --animation are for a glTF output"},
        {a->fps > 0, a->animations.count > 0, "--fps needs --animation"},
        {!isnan(a->height_scale) || a->channel || a->raw_size.width || a->big_endian,
         k == AO_OF_TERRAIN,
         "--height-scale, --channel, --raw-size and --big-endian are for a height map"},
        {a->size.width || a->high || a->paths[AO_THICKNESS] || a->selection.count || a->ground ||
             a->uv_set,
         k != AO_OF_TERRAIN,
         "a height map is baked whole, on its own grid: omit --size, --select, --uv-set, --ground, "
         "--high and --thickness"}};
    for (size_t i = 0; i < BAKE_COUNT_OF(rules); i++) {
        if (rules[i].is_given && !rules[i].is_allowed) {
            return CLI_MISUSE(job->tool, "%s", rules[i].complaint);
        }
    }
    return true;
}

static bool check_map_names(const ao_job *job) {
    const ao_args *a = &job->args;
    cli_tool *tool = job->tool;
    for (size_t i = 0; job->kind >= AO_TO_MAPS && bake_share_finishes(job->share) && i < AO_PATHS;
         i++) {
        const char *path = a->paths[i];
        if (path && bake_has_extension(path, ".ply")) {
            return CLI_MISUSE(
                tool, "%s: PLY holds a bake per vertex; omit --size, or name an image", path);
        }
        if (path && !bake_picture_check(path, ao_depth_bits(a), &tool->err)) {
            return CLI_MISUSE(tool, "%s", tool->err.message);
        }
    }
    return job->kind != AO_TO_GLTF || ao_depth_bits(a) < 32 ||
           CLI_MISUSE(tool, "a glTF's maps are PNG, of 8 or 16 bits a channel");
}

bool ao_check_args(ao_job *job, const bake_list *operands) {
    ao_args *a = &job->args;
    cli_tool *tool = job->tool;
    if (operands->count != 1) {
        return CLI_MISUSE(tool, "name one mesh%s",
                          operands->count ? "; others go after --occluder" : "");
    }
    a->input = operands->items[0];
    if (!a->paths[AO_OUTPUT] && !has_side_maps(a)) {
        return CLI_MISUSE(tool, "name an output with -o");
    }
    if (!choose_kind(job) || !check_company(job) || !check_map_names(job)) {
        return false;
    }
    if (job->kind >= AO_TO_MAPS) {
        a->space = a->space == BAKE_UNSET ? BAKE_SPACE_TANGENT : a->space;
    }
    if (job->kind != AO_TO_GLTF) {
        a->rays = ao_options(job, job->kind >= AO_TO_MAPS).ray_count;
    }
    return true;
}

bake_occlusion_options ao_options(const ao_job *job, bool for_maps) {
    const ao_args *a = &job->args;
    bake_occlusion_options options = bake_occlusion_defaults();
    options.ray_count = for_maps ? options.ray_count : VERTEX_RAYS;
    options.ray_count = a->rays ? a->rays : options.ray_count;
    options.max_distance = (float)a->distance;
    options.falloff_exponent = (float)a->falloff;
    options.two_sided = a->two_sided;
    options.run = job->tool->run;
    return options;
}

bake_label ao_label(const ao_job *job, const char *kind) {
    const ao_args *a = &job->args;
    bake_label label = bake_label_of(kind);
    if (bake_label_has_direction(&label)) {
        bake_label_add(&label, "space=%s", a->space == BAKE_SPACE_OBJECT ? "object" : "tangent");
    }
    if (bake_label_says(&label, "space", "tangent")) {
        bake_label_add(&label, "green=%s", a->flip_green ? "down" : "up");
    }
    const struct {
        const char *key;
        bool is_given;
        double value;
    } pairs[] = {{"colors", a->colors, 1},
                 {"apertures", a->apertures > 0, a->apertures},
                 {"harmonics", a->harmonics, 1},
                 {"rays", true, ao_options(job, strcmp(kind, BAKE_KIND_AO) == 0).ray_count},
                 {"distance", isfinite(a->distance), a->distance},
                 {"falloff", isfinite(a->distance), a->falloff},
                 {"ground-height", isfinite(a->ground_height), a->ground_height},
                 {"two-sided", a->two_sided, 1},
                 {"ignore-back-faces", a->ignore_back_faces, 1},
                 {"opaque", a->opaque, 1},
                 {"crease-angle", job->kind != AO_OF_TERRAIN, a->crease_degrees},
                 {"height-scale", job->kind == AO_OF_TERRAIN, job->terrain.scale},
                 {"uv-set", a->size.width > 0, a->uv_set},
                 {"padding", a->padding != BAKE_UNSET, a->padding},
                 {"cosine-bent", a->cosine_bent, 1},
                 {"exhaustive", a->exhaustive, 1},
                 {"fit", a->fit, 1}};
    for (size_t i = 0; i < BAKE_COUNT_OF(pairs); i++) {
        if (pairs[i].is_given) {
            bake_label_add(&label, "%s=%g", pairs[i].key, pairs[i].value);
        }
    }
    return label;
}
