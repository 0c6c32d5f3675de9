/* What bake-ao's options come to: the plan, which of them go together, and the labels. */
#include "formats/image/picture.h"
#include "jobs/ao/map_names.h"
#include "jobs/ao/work.h"

#include <string.h>
#include <strings.h>

/* The default for vertices is higher than for maps: they are few, and share no rays with their
 * neighbours. */
enum { VERTEX_RAYS = 1024 };

uint32_t ao_depth_bits(const ao_args *args) {
    return args->depth == BAKE_UNSET ? 0 : 8U << args->depth;
}

/* Returns the ending of -o that decides the product. A shard is named as the output is, with its
 * number or the like after that, so for a shard it is the last ending that an output could have. */
static const char *ending_of(const ao_args *a) {
    static const char *const endings[] = {".glb", ".gltf", ".cage", ".ply", ".png", ".tga", ".exr"};
    const char *path = a->paths[BAKE_MAP_AO] ? a->paths[BAKE_MAP_AO] : "";
    const char *name = strrchr(path, '/') ? strrchr(path, '/') : path;
    const char *ending = "";
    for (const char *dot = a->shard ? strchr(name, '.') : strrchr(name, '.'); dot;
         dot = strchr(dot + 1, '.')) {
        for (size_t i = 0; i < BAKE_COUNT_OF(endings); i++) {
            const size_t length = strlen(endings[i]);
            if (strcspn(dot + 1, ".") + 1 == length && strncasecmp(dot, endings[i], length) == 0) {
                ending = endings[i];
            }
        }
    }
    return ending;
}

static bake_product product_of(const ao_args *a) {
    if (bake_is_heights_name(a->input)) {
        return BAKE_PRODUCT_TERRAIN_MAPS;
    }
    if (bake_is_gltf_name(ending_of(a))) {
        return BAKE_PRODUCT_GLTF;
    }
    if (a->size.width) {
        return BAKE_PRODUCT_MESH_MAPS;
    }
    return strcmp(ending_of(a), ".cage") == 0 ? BAKE_PRODUCT_CAGE : BAKE_PRODUCT_VERTICES;
}

bake_output_plan ao_plan_of(const ao_args *args) {
    bake_output_plan plan = {product_of(args)};
    for (size_t i = 0; i < bake_map_kind_count; i++) {
        const char *path = args->paths[i];
        if (path && !plan.maps && plan.product >= BAKE_PRODUCT_MESH_MAPS) {
            plan.by_material = ao_names_materials(path);
            plan.by_tile = ao_names_tiles(path);
        }
        plan.maps |= path ? 1U << i : 0;
    }
    return plan;
}

bool ao_wants_layer(const ao_work *work, bake_map_layer layer) {
    bool wants = false;
    for (size_t i = 0; i < bake_map_kind_count; i++) {
        wants |= (work->plan.maps >> i & 1) && bake_map_kinds[i].layer == layer;
    }
    return wants;
}

/* Checks an option that asks for a map beside -o, or for the mesh that maps are taken from. */
static bool check_map_option(const ao_work *work, const char *option, bool needs_high) {
    if (work->plan.product == BAKE_PRODUCT_GLTF) {
        return BAKE_MISUSE(work->job,
                           "a glTF takes only the ao map; bake the others with an image for -o");
    }
    if (!ao_writes_images(work)) {
        return BAKE_MISUSE(work->job, "--%s is for maps; add --size", option);
    }
    return !needs_high || work->args.high ||
           BAKE_MISUSE(work->job, "--%s is for a high mesh; add --high", option);
}

static bool check_product(const ao_work *work) {
    const ao_args *a = &work->args;
    const char *output = a->paths[BAKE_MAP_AO];
    for (size_t i = BAKE_MAP_AO + 1; i < bake_map_kind_count; i++) {
        const bake_map_kind *kind = &bake_map_kinds[i];
        if (a->paths[i] && !check_map_option(work, kind->option, kind->needs_high)) {
            return false;
        }
    }
    if (a->high && !check_map_option(work, "high", false)) {
        return false;
    }
    if (work->plan.product == BAKE_PRODUCT_CAGE &&
        (a->selection.count || !bake_is_cage_file(a->input, work->job->files))) {
        return BAKE_MISUSE(work->job,
                           "%s: a .cage is baked from the whole of a .cage, which bake-cage makes",
                           output);
    }
    if (work->plan.product == BAKE_PRODUCT_VERTICES && !a->shard &&
        !bake_has_extension(output, ".ply")) {
        return BAKE_MISUSE(work->job,
                           "%s: a bake per vertex goes to .ply, .glb or .gltf; add --size for a "
                           ".png, .tga or .exr map",
                           output);
    }
    return true;
}

/* Checks the options that make sense only in the company of others. */
static bool check_company(const ao_work *work) {
    const ao_args *a = &work->args;
    const bake_product k = work->plan.product;
    const uint32_t maps = work->plan.maps;
    const bool has_texels = a->size.width || k == BAKE_PRODUCT_TERRAIN_MAPS;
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
        {a->cosine_bent,
         (maps & bake_map_bit(BAKE_KIND_BENT_NORMAL)) && !(maps & bake_map_bit(BAKE_KIND_APERTURE)),
         "--cosine-bent is for --bent; bake --aperture, which is unweighted, in a run of its own"},
        {a->high_cage || a->high_distance > 0, a->high,
         "--high-cage and --high-distance need --high"},
        {a->fit || a->apertures || a->harmonics,
         k == BAKE_PRODUCT_VERTICES || k == BAKE_PRODUCT_GLTF,
         "--fit, --apertures and --harmonics are for the vertices of a PLY or a glTF"},
        {a->colors || a->keep_instances || a->animations.count, k == BAKE_PRODUCT_GLTF,
         "--colors, --keep-instances and --animation are for a glTF output"},
        {a->fps > 0, a->animations.count > 0, "--fps needs --animation"},
        {!isnan(a->height_scale) || a->channel || a->raw_size.width || a->big_endian,
         k == BAKE_PRODUCT_TERRAIN_MAPS,
         "--height-scale, --channel, --raw-size and --big-endian are for a height map"},
        {a->size.width || a->high || ao_wants_layer(work, BAKE_LAYER_THICKNESS) ||
             a->selection.count || a->ground || a->uv_set,
         k != BAKE_PRODUCT_TERRAIN_MAPS,
         "a height map is baked whole, on its own grid: omit --size, --select, --uv-set, --ground, "
         "--high and --thickness"}};
    for (size_t i = 0; i < BAKE_COUNT_OF(rules); i++) {
        if (rules[i].is_given && !rules[i].is_allowed) {
            return BAKE_MISUSE(work->job, "%s", rules[i].complaint);
        }
    }
    return true;
}

static bool check_map_name(const ao_work *work, const char *path) {
    bake_job *job = work->job;
    if (ao_names_materials(path) != work->plan.by_material ||
        ao_names_tiles(path) != work->plan.by_tile) {
        return BAKE_MISUSE(job, "%s: every map's name needs {material} and {udim} alike", path);
    }
    /* A shard writes no image, so the formats are left for the merge to choose. */
    if (work->args.shard) {
        return true;
    }
    if (bake_has_extension(path, ".ply")) {
        return BAKE_MISUSE(job, "%s: PLY holds a bake per vertex; omit --size, or name an image",
                           path);
    }
    return bake_job_check_usage(job,
                                bake_picture_check(path, ao_depth_bits(&work->args), &job->err));
}

static bool check_formats(const ao_work *work) {
    const ao_args *a = &work->args;
    for (size_t i = 0; ao_writes_images(work) && i < bake_map_kind_count; i++) {
        if (a->paths[i] && !check_map_name(work, a->paths[i])) {
            return false;
        }
    }
    return work->plan.product != BAKE_PRODUCT_GLTF || ao_depth_bits(a) < 32 ||
           BAKE_MISUSE(work->job, "a glTF's maps are PNG, of 8 or 16 bits a channel");
}

bool ao_check_args(ao_work *work, const bake_list *inputs) {
    ao_args *a = &work->args;
    if (inputs->count != 1) {
        return BAKE_MISUSE(work->job, "name one mesh%s",
                           inputs->count ? "; others go after --occluder" : "");
    }
    a->input = inputs->items[0];
    work->plan = ao_plan_of(a);
    if (!work->plan.maps) {
        return BAKE_MISUSE(work->job, "name an output with -o");
    }
    if (!check_product(work) || !check_company(work) || !check_formats(work)) {
        return false;
    }
    if (ao_writes_images(work) && a->space == BAKE_UNSET) {
        a->space = BAKE_SPACE_TANGENT;
    }
    /* A glTF may have both maps and vertices, which differ in their default. */
    if (work->plan.product != BAKE_PRODUCT_GLTF) {
        a->rays = ao_options(work, ao_writes_images(work)).ray_count;
    }
    return true;
}

bake_occlusion_options ao_options(const ao_work *work, bool for_maps) {
    const ao_args *a = &work->args;
    bake_occlusion_options options = bake_occlusion_defaults();
    options.ray_count = for_maps ? options.ray_count : VERTEX_RAYS;
    options.ray_count = a->rays ? a->rays : options.ray_count;
    options.max_distance = (float)a->distance;
    options.falloff_exponent = (float)a->falloff;
    options.two_sided = a->two_sided;
    options.run = work->job->run;
    return options;
}

bake_label ao_label(const ao_work *work, const char *kind) {
    const ao_args *a = &work->args;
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
                 {"rays", true, ao_options(work, strcmp(kind, BAKE_KIND_AO) == 0).ray_count},
                 {"distance", isfinite(a->distance), a->distance},
                 {"falloff", isfinite(a->distance), a->falloff},
                 {"ground-height", isfinite(a->ground_height), a->ground_height},
                 {"two-sided", a->two_sided, 1},
                 {"ignore-back-faces", a->ignore_back_faces, 1},
                 {"opaque", a->opaque, 1},
                 {"crease-angle", !ao_is_terrain(work), a->crease_degrees},
                 {"height-scale", ao_is_terrain(work), work->terrain.scale},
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
