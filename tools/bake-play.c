/* bake-play: shows baked files, and verifies them on the GPU. */
#include "formats/image/picture.h"
#include "formats/io/file.h"
#include "tools/cli/tool.h"
#include "tools/play/gl/frame.h"
#include "tools/play/modes/modes.h"
#include "tools/play/verify/verify.h"
#include "tools/play/window.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_PICTURE_SIZE = 8192 };

typedef struct play_args {
    const char *mode, *screenshot, *camera, *light;
    bake_list settings;
    bake_size size;
    double time_seconds;
    bool verify;
} play_args;

typedef struct play_job {
    play_args args;
    play_player player;
    play_context context;
} play_job;

static bool check_args(cli_tool *tool, play_job *job) {
    const play_args *a = &job->args;
    play_view *view = &job->player.controls.view;
    bake_error *err = &tool->err;
    if (tool->operands.count + job->player.sources.textures.count == 0) {
        return CLI_MISUSE(tool, "name a file to show");
    }
    bool ok = play_sources_check(&job->player.sources, err) &&
              (!a->mode || play_mode_named(&view->mode, a->mode, err)) &&
              (!a->camera || play_camera_parse(&view->camera, a->camera, err)) &&
              (!a->light || play_light_parse(&view->light, a->light, err)) &&
              (!a->screenshot || bake_picture_check(a->screenshot, 0, err));
    for (size_t i = 0; ok && i < a->settings.count; i++) {
        ok = play_knobs_set(&view->knobs, a->settings.items[i], err);
    }
    view->time_seconds = isnan(a->time_seconds) ? 0 : a->time_seconds;
    tool->misused = !ok;
    return ok && cli_add_output(tool, a->screenshot);
}

static void warn_of_two_suns(cli_tool *tool, const play_files *files) {
    const play_role roles[] = {PLAY_SPECULAR, PLAY_DIFFUSE, PLAY_HARMONICS, PLAY_SKY};
    for (size_t i = 0; files->with_role[PLAY_SUN] && i < BAKE_COUNT_OF(roles); i++) {
        const play_file *file = files->with_role[roles[i]];
        /* A DDS has no room to say so. */
        if (file && strcmp(file->table.format, "DDS") != 0 &&
            !bake_label_says(&file->table.label, "sun", "taken")) {
            cli_warn(tool, file->path, "baked without --sun, so the sun may shine twice");
        }
    }
}

static bool load(cli_tool *tool, play_job *job) {
    play_player *player = &job->player;
    play_view *view = &player->controls.view;
    player->sources.paths = tool->operands;
    player->sources.run.thread_count = tool->run.thread_count;
    if (!play_load(player, &tool->err) || !cli_add_inputs(tool, &player->watch.paths)) {
        return false;
    }
    warn_of_two_suns(tool, &player->stage->files);
    view->mode = view->mode ? view->mode : play_mode_for(&player->stage->files);
    job->args.mode = view->mode->name;
    const bake_cage *cage = player->stage->cage.cage;
    player->controls.is_running =
        view->mode->is_animated && isnan(job->args.time_seconds) &&
        (view->mode != &play_mode_subdiv || (cage && cage->frame_count > 1));
    cli_count(tool, "triangles", player->stage->geometry.index_count / 3);
    cli_enter(tool, CLI_COMPUTE);
    return true;
}

/* Mesa's software renderer has threads of its own. */
static void limit_threads(uint32_t count) {
    char text[16];
    (void)snprintf(text, sizeof text, "%u", count);
    if (count) {
        (void)setenv("LP_NUM_THREADS", text, 1);
    }
}

static bool verify(cli_tool *tool, const play_job *job) {
    play_verifier verifier = {.stage = job->player.stage,
                              .view = &job->player.controls.view,
                              .quiet = tool->quiet,
                              .err = &tool->err};
    const bool ok = play_verify(&verifier);
    cli_count(tool, "checks", verifier.check_count);
    return ok;
}

static bool take_screenshot(cli_tool *tool, const play_job *job) {
    const char *path = job->args.screenshot;
    const play_shot shot = {&job->player.controls.view, job->args.size.width,
                            job->args.size.height};
    bake_image image = {0};
    bake_picture picture = {&image, 3, 0, bake_label_of("screenshot")};
    bake_label_add(&picture.label, "mode=%s", shot.view->mode->name);
    bool ok = play_screenshot(&image, job->player.stage, &shot, bake_has_extension(path, ".exr"),
                              &tool->err);
    cli_enter(tool, CLI_WRITE);
    if (job->player.stage->drawn_face_count) {
        cli_count(tool, "drawn_faces", job->player.stage->drawn_face_count);
    }
    ok = ok &&
         bake_picture_encode(cli_output_bytes(tool, path), &picture, path, &tool->run, &tool->err);
    bake_image_free(&image);
    return ok;
}

static bool work(cli_tool *tool, void *context) {
    play_job *job = context;
    const play_args *a = &job->args;
    limit_threads(tool->run.thread_count);
    bool ok = check_args(tool, job) && load(tool, job);
    if (a->screenshot || a->verify) {
        ok = ok && play_context_headless(&job->context, &tool->err) &&
             (!a->verify || verify(tool, job)) && (!a->screenshot || take_screenshot(tool, job));
    } else {
        ok = ok && play_context_window(&job->context, a->size.width, a->size.height, &tool->err) &&
             play_window_run(&job->player, job->context.window, &tool->err);
    }
    play_stage_free(job->player.stage);
    bake_bytes_free(&job->player.watch.paths);
    play_context_close(&job->context);
    return ok;
}

int main(int argc, char **argv) {
    play_job job = {.args = {.size = {1280, 720}, .time_seconds = (double)NAN}};
    play_args *a = &job.args;
    play_sources *sources = &job.player.sources;
    play_view *view = &job.player.controls.view;
    play_view_init(view);
    const cli_option options[] = {
        {"mode", "NAME", "ao, ibl, subdiv, hair...; a wrong one lists all", .text = &a->mode},
        {"texture", "ROLE=FILE", "albedo, normal, roughness, ao, ...; repeatable",
         .list = &sources->textures},
        {"set", "NAME=VALUE", "albedo, roughness, metallic, ...; repeatable", .list = &a->settings},
        {"select", "NAME", "show only these parts; repeatable", .list = &sources->selection},
        {"camera", "AZ,EL,...", "degrees; then ZOOM, and X,Y,Z to look at", .text = &a->camera},
        {"light", "AZ,EL,...", "degrees; then its RADIUS", .text = &a->light},
        {"time", "SECONDS", "of an animation, or of the sun's day of 24", .real = &a->time_seconds,
         .least = -1e6, .most = 1e6},
        {"exposure", "STOPS", "multiply by 2^STOPS", .real = &view->exposure_stops, .least = -64,
         .most = 64},
        {"level", "N", "show this mip level", .count = &view->level, .most = BAKE_MAX_LEVELS - 1},
        {"no-bake", NULL, "leave the occlusion out, to compare", .flag = &view->without_bake},
        {"size", "N|WxH", "in pixels; default: 1280x720", .size = &a->size, .least = 1,
         .most = MAX_PICTURE_SIZE},
        {"screenshot", "FILE", "draw to .png, .tga or linear .exr, not a window",
         .text = &a->screenshot},
        {"verify", NULL, "check the files and the shaders on the GPU", .flag = &a->verify},
        {"shaders", "FOLDER", "use the shaders there, not the built-in ones",
         .text = &sources->shaders},
        {0},
    };
    cli_tool tool = {.name = "bake-play",
                     .synopsis =
                         "[OPTION]... FILE...\nShow a mesh with its bakes, or any baked file "
                         "alone. In the window, h is help.",
                     .example = "chair.obj ao.png sky.ktx2",
                     .options = options};
    return cli_main(&tool, argc, argv, work, &job);
}
