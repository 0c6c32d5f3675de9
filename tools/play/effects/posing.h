/* The stage's control cage at a moment of its animation, tessellated on the CPU for a camera. Mode
 * subdiv draws the result, and --verify looks for cracks in it. */
#ifndef BAKE_PLAY_POSING_H
#define BAKE_PLAY_POSING_H

#include "tools/play/gl/draw.h"

/* Returns the control points at the view's time, to free(), and blends the frames' occlusion. The
 * first call reads a plain mesh as a cage. Returns NULL if that fails, or memory runs out. */
float *play_pose(play_stage *stage, const play_view *view, bake_error *err);

/* Returns tessellation options for the shot's camera and knobs, with no culling. */
bake_tessellation_options play_tessellation_of(const play_stage *stage, const play_shot *shot);

/* Tessellates the posed cage and uploads it. Errors name the file. Free the surface even then. */
bool play_tessellate(bake_surface *surface, play_buffers *buffers, const play_stage *stage,
                     const float *points, const bake_tessellation_options *options,
                     bake_error *err);

/* Returns whether the cage has no holes or open edges, so that its inside is never seen. */
bool play_cage_is_closed(const bake_cage *cage);

#endif
