/* One quantity of a field on a plane of a grid, and its place on the page. */
#ifndef API_PICTURE_MAP_H
#define API_PICTURE_MAP_H

#include "api/picture/canvas.h"
#include "api/result/view.h"

typedef enum { REAL_PART, IMAGINARY_PART, MAGNITUDE, DECIBELS, PHASE } map_quantity;

typedef struct {
    double low, high;
} span;

typedef struct {
    const grid_view *grid;
    packed values;
    map_quantity quantity;
    int across, up, fixed; /* the grid's axes: 0 is x, 1 is y and 2 is z */
    size_t slice;          /* the index along `fixed` */

    span across_span, up_span, value_span;
    box area;
} field_map;

colour_scale map_colour_scale(const field_map *map);

/* Fills the three spans. False for want of memory. */
bool map_measure(field_map *map);

/* False for want of memory. */
bool map_paint(const field_map *map, canvas *page);

/* Strokes where the plane cuts the interface and the bodies. False for want of memory. */
bool map_stroke_outlines(const field_map *map, const job_spec *job, canvas *page);

/* From 0 at its low end to 1 at its high end. Halves, so that nothing overflows. */
static inline double share_of(span range, double value) {
    return (value / 2 - range.low / 2) / (range.high / 2 - range.low / 2);
}

static inline double value_at_share(span range, double share) {
    return (1 - share) * range.low + share * range.high;
}

#endif
