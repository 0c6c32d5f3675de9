/* All of libbake's public interface; see libbake(3). */
#ifndef BAKE_BAKE_H
#define BAKE_BAKE_H

#include <bake/cage.h>
#include <bake/core.h>
#include <bake/files.h>
#include <bake/hair.h>
#include <bake/height.h>
#include <bake/image.h>
#include <bake/job.h>
#include <bake/lut.h>
#include <bake/mesh.h>
#include <bake/occlusion.h>
#include <bake/scene.h>
#include <bake/sky.h>

#endif
