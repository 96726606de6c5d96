/* A picture being drawn. Coordinates are in pixels from the top left corner, so the first pixel's
 * centre is (0.5, 0.5). Strokes gather as wet ink until canvas_dry gives them their colour; that
 * way smooth edges do not darken where strokes meet. */
#ifndef API_PICTURE_CANVAS_H
#define API_PICTURE_CANVAS_H

#include "api/buffer.h"
#include "api/picture/colours.h"

typedef struct {
    double x, y;
} spot;

typedef struct {
    int left, top, width, height;
} box;

typedef struct {
    int width, height;
    colour *pixels;
    uint8_t *ink;
} canvas;

/* All white. Whatever it returns, end with canvas_close. */
bool canvas_open(canvas *page, int width, int height);
void canvas_close(canvas *page);

/* The ends must be on the page or near it. */
void canvas_stroke(canvas *page, spot from, spot to, double thickness);

void canvas_dry(canvas *page, colour ink);

bool canvas_write_png(const canvas *page, buffer *out);

#endif
