/* The stage's cage at a moment, cut for a view. */
#ifndef BAKE_PLAY_POSING_H
#define BAKE_PLAY_POSING_H

#include "tools/play/gl/draw.h"

/* Makes the mesh into a cage the first time, and blends its occlusion. Returns its control points
 * at the view's time, to free(); or NULL. */
float *play_pose(play_stage *stage, const play_view *view, bake_error *err);

/* For the shot's camera, with its settings; nothing is culled. */
bake_tessellation_options play_tessellation_of(const play_stage *stage, const play_shot *shot);

/* Tessellates and uploads. Free the surface even after a failure. */
bool play_tessellate(bake_surface *surface, play_buffers *buffers, const play_stage *stage,
                     const float *points, const bake_tessellation_options *options,
                     bake_error *err);

/* Whether its inside is never seen. */
bool play_cage_is_closed(const bake_cage *cage);

#endif
