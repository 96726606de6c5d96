/* The single and the double layer at one target, as weights on the nodes, for a batch of modes. A
 * quadrature rule adds its points one by one. The same serves a node, for the matrices, and any
 * other ring, for the field.
 *
 * The single layer acts on the normal derivative times the speed of the mesh, which stays bounded
 * at a corner. */
#ifndef AXISCAT_ALPERT_LAYERS_H
#define AXISCAT_ALPERT_LAYERS_H

#include "core/alpert/split.h"
#include "core/alpert/stencil.h"

typedef enum { SINGLE_LAYER, DOUBLE_LAYER, LAYER_COUNT } Layer;

/* A point of a rule. */
typedef struct {
    Span span;
    Complex weight;
    Complex speed; /* multiplies the double layer alone */
    Stencil stencil;
} Sample;

/* `steps` is its weight in a rule in the mesh's parameter. */
static inline Sample sample_at(const Site *source, Span span, double steps, Stencil stencil) {
    return (Sample){span, steps * source->rho, source->speed, stencil};
}

/* Rows of node_count weights lie `stride` apart: by mode, then medium, then layer. */
typedef struct {
    Complex *values;
    size_t stride;
    int node_count;
    int medium_count;
    Complex wavenumber[2];
    double depth;
    bool splits; /* close rings, instead of taking the graded rule of ring.h */
} LayerRows;

static inline Complex *layer_row(const LayerRows *rows, int mode, int medium, Layer layer) {
    return rows->values +
           (size_t)((mode * rows->medium_count + medium) * LAYER_COUNT + (int)layer) * rows->stride;
}

/* One thread's. */
typedef struct {
    RingWorkspace rings; /* its rules hold the batch */
    Splitter splitter;
    Scratch room, own_rows;
    LayerRows rows;
    Sample waiting[LANES]; /* until they fill a vector */
    int waiting_count;
} Layers;

Layers layers_open(RingRules *rules);
void layers_close(Layers *layers);

/* Clears the rows. They are whole after layers_finish. A failure is left in the monitor. */
bool layers_begin(Layers *layers, LayerRows rows);

/* The same for one medium, in rows of its own, with no split. */
bool layers_begin_alone(Layers *layers, int node_count, Complex wavenumber, double depth);

void layers_add(Layers *layers, const Sample *sample);
void layers_finish(Layers *layers);

/* Puts a span into one lane of a block. */
void block_set_lane(RingBlock *block, int lane, const Span *span, Complex weight);

#endif
