/* The single and double layer at one target, as weights on the nodes, for a batch of modes. The
 * same row serves a node of the boundary, for the matrix, and any other point, for the field. */
#ifndef AXISCAT_PANELS_ROW_H
#define AXISCAT_PANELS_ROW_H

#include "core/kernel/ring.h"
#include "core/panels/mesh.h"

typedef struct {
    Spot spot;
    bool stretched;
    const Node *node; /* if it is one */
    int regions[2];   /* whose kernels are wanted */
    int region_count;
    double slack; /* its row may be less accurate by this depth */
} Target;

/* One thread's. */
typedef struct {
    const Mesh *mesh;
    Batch batch;
    RingWorkspace rings;
    double *values[2]; /* for each of the target's regions: [mode][ROWS_PER_MODE][column] */
    double *spare[2];  /* the same with LANES columns */
} Row;

size_t row_bytes(const Mesh *mesh, Batch batch);

/* Readies a row whose `rings` are set, in `room` of row_bytes. */
void row_open(Row *row, const Mesh *mesh, Batch batch, double *room);

static inline double *row_mode(const Row *row, int which, int mode) {
    return row->values[which] + (size_t)mode * ROWS_PER_MODE * (size_t)row->mesh->columns;
}

Target target_at_node(const Mesh *mesh, const Node *node);

/* Fills the columns of the panels that border each region and have a mode in the batch. Other
 * columns keep finite values that mean nothing. */
void row_integrate(Row *row, const Target *target);

/* In place of the integrals, the kernels themselves at the nodes, times `factor`. */
void row_sample(Row *row, const Target *target, double factor);

#endif
