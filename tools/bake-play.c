/* bake-play: shows baked files, and verifies them on the GPU. It is a job of its own, outside the
 * library, so that it shares the other tools' options, reports and whole-or-nothing outputs. */
#include "formats/image/picture.h"
#include "formats/io/file.h"
#include "jobs/job.h"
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

typedef struct play_work {
    play_args args;
    play_player player;
    play_context context;
} play_work;

static bool check_args(bake_job *job, play_work *work) {
    const play_args *a = &work->args;
    play_view *view = &work->player.controls.view;
    bake_error *err = &job->err;
    if (job->inputs.count + work->player.sources.textures.count == 0) {
        return BAKE_MISUSE(job, "name a file to show");
    }
    bool ok = play_sources_check(&work->player.sources, err) &&
              (!a->mode || play_mode_named(&view->mode, a->mode, err)) &&
              (!a->camera || play_camera_parse(&view->camera, a->camera, err)) &&
              (!a->light || play_light_parse(&view->light, a->light, err)) &&
              (!a->screenshot || bake_preview_check(a->screenshot, err));
    for (size_t i = 0; ok && i < a->settings.count; i++) {
        ok = play_knobs_set(&view->knobs, a->settings.items[i], err);
    }
    view->time_seconds = isnan(a->time_seconds) ? 0 : a->time_seconds;
    return bake_job_check_usage(job, ok) && bake_job_add_output(job, a->screenshot);
}

static void warn_of_two_suns(bake_job *job, const play_files *files) {
    const play_role roles[] = {PLAY_SPECULAR, PLAY_DIFFUSE, PLAY_HARMONICS, PLAY_SKY};
    for (size_t i = 0; files->with_role[PLAY_SUN] && i < BAKE_COUNT_OF(roles); i++) {
        const play_file *file = files->with_role[roles[i]];
        /* A DDS has no room to say so. */
        if (file && strcmp(file->table.format, "DDS") != 0 &&
            !bake_label_says(&file->table.label, "sun", "taken")) {
            bake_job_warn(job, file->path, "baked without --sun, so the sun may shine twice");
        }
    }
}

static bool load(bake_job *job, play_work *work) {
    play_player *player = &work->player;
    play_view *view = &player->controls.view;
    player->sources.paths = job->inputs;
    player->sources.run.thread_count = job->run.thread_count;
    if (!play_load(player, &job->err) || !bake_job_depend_on_all(job, &player->watch.paths)) {
        return false;
    }
    warn_of_two_suns(job, &player->stage->files);
    view->mode = view->mode ? view->mode : play_mode_for(&player->stage->files);
    work->args.mode = view->mode->name;
    const bake_cage *cage = player->stage->cage.cage;
    player->controls.is_running =
        view->mode->is_animated && isnan(work->args.time_seconds) &&
        (view->mode != &play_mode_subdiv || (cage && cage->frame_count > 1));
    bake_job_count(job, "triangles", player->stage->geometry.index_count / 3);
    bake_job_enter(job, BAKE_COMPUTING);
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

static bool verify(bake_job *job, const play_work *work) {
    play_verifier verifier = {.stage = work->player.stage,
                              .view = &work->player.controls.view,
                              .quiet = job->quiet,
                              .err = &job->err};
    const bool ok = play_verify(&verifier);
    bake_job_count(job, "checks", verifier.check_count);
    return ok;
}

static bool take_screenshot(bake_job *job, const play_work *work) {
    const char *path = work->args.screenshot;
    const play_shot shot = {&work->player.controls.view, work->args.size.width,
                            work->args.size.height};
    bake_image image = {0};
    bake_picture picture = {&image, 3, 0, bake_label_of("screenshot")};
    bake_label_add(&picture.label, "mode=%s", shot.view->mode->name);
    bool ok = play_screenshot(&image, work->player.stage, &shot, bake_has_extension(path, ".exr"),
                              &job->err);
    bake_job_enter(job, BAKE_WRITING);
    if (work->player.stage->drawn_face_count) {
        bake_job_count(job, "drawn_faces", work->player.stage->drawn_face_count);
    }
    ok =
        ok && bake_picture_encode(bake_job_output(job, path), &picture, path, &job->run, &job->err);
    bake_image_free(&image);
    return ok;
}

static bool run(bake_job *job, void *state) {
    play_work *work = state;
    const play_args *a = &work->args;
    limit_threads(job->run.thread_count);
    bool ok = check_args(job, work) && load(job, work);
    if (a->screenshot || a->verify) {
        ok = ok && play_context_headless(&work->context, &job->err) &&
             (!a->verify || verify(job, work)) && (!a->screenshot || take_screenshot(job, work));
    } else {
        ok = ok && play_context_window(&work->context, a->size.width, a->size.height, &job->err) &&
             play_window_run(&work->player, work->context.window, &job->err);
    }
    play_stage_free(work->player.stage);
    bake_bytes_free(&work->player.watch.paths);
    play_context_close(&work->context);
    return ok;
}

static void declare(bake_options *options, void *state) {
    play_work *work = state;
    *work = (play_work){.args = {.size = {1280, 720}, .time_seconds = (double)NAN}};
    play_args *a = &work->args;
    play_sources *sources = &work->player.sources;
    play_view *view = &work->player.controls.view;
    play_view_init(view);
    const bake_option_row rows[] = {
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
        {"screenshot", "FILE", "draw to .png .jpg .tga or linear .exr instead",
         .text = &a->screenshot},
        {"verify", NULL, "check the files and the shaders on the GPU", .flag = &a->verify},
        {"shaders", "FOLDER", "use the shaders there, not the built-in ones",
         .text = &sources->shaders},
        {0},
    };
    bake_options_add(options, rows);
}

static bool create_job(bake_job **job, bake_error *err) {
    static const bake_job_kind kind = {"bake-play", sizeof(play_work), declare, run};
    return bake_job_create(job, &kind, err);
}

int main(int argc, char **argv) {
    const cli_tool tool = {.name = "bake-play",
                           .synopsis =
                               "[OPTION]... FILE...\nShow a mesh with its bakes, or any baked file "
                               "alone. In the window, h is help.",
                           .example = "chair.obj ao.png sky.ktx2",
                           .create_job = create_job};
    return cli_main(&tool, argc, argv);
}
