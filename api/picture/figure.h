#ifndef API_PICTURE_FIGURE_H
#define API_PICTURE_FIGURE_H

#include "api/picture/map.h"

/* Appends a PNG of a measured map, `size` pixels along its longer side, with its outlines, axes and
 * colour bar under two lines of text. False for want of memory. */
bool figure_write(FieldMap map, const JobSpec *job, int size, const char *const captions[2],
                  Buffer *out);

#endif
