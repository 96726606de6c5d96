/* The view of a scene: its outlines, a window around them, and the default outputs in it. */
#ifndef API_JOB_FRAME_H
#define API_JOB_FRAME_H

#include "api/job/spec.h"

/* In a vertical plane through the axis, from -half_width to half_width. */
typedef struct {
    double half_width, bottom, top;
} JobFrame;

/* Frames the feature and any source near it, the same for every frequency. False for want of
 * memory. */
bool job_find_frame(const JobSpec *job, JobFrame *found);

/* axiscat_draw, with a context for the pen. */
axiscat_status job_draw(const JobSpec *job, axiscat_pen *pen, void *context);

/* A grid over the frame, in the plane of the first wave, and the backscatter. */
void job_add_default_outputs(JobSpec *job);

#endif
