/* The Neumann-to-Dirichlet matrices of a batch of modes, one for each fluid and mode.
 *
 * With the normal into the upper fluid, an outgoing field v with phi = speed * dv/dn obeys
 *
 *   (K - K0 1 -+ 1/2) v = S phi     in the upper and in the lower fluid,
 *
 * where K0 1 is the static defect of rule.h. So v = N phi, with N = (K - K0 1 -+ 1/2)^-1 S. */
#ifndef AXISCAT_ALPERT_NTD_H
#define AXISCAT_ALPERT_NTD_H

#include "core/alpert/layers.h"
#include "core/math/dense.h"

typedef struct {
    const Contour *contour;
    Complex wavenumber[2];
    const double *defects; /* by node */
    Complex *values;       /* [mode][fluid][layer][row][column] */
} Operators;

static inline size_t operators_per_mode(int node_count) {
    return (size_t)2 * LAYER_COUNT * (size_t)node_count * (size_t)node_count;
}

/* `mode` counts from the first of the batch. */
Matrix operator_of(const Operators *operators, int mode, int fluid, Layer layer);

/* One row of every matrix. Distant rings go through the rules of `layers`; close ones are split. */
void operators_fill_row(const Operators *operators, int row, double depth, Layers *layers);

/* Turns S into N, and spoils K. */
bool operators_to_ntd(const Operators *operators, int mode, int fluid, Scratch *scratch);

#endif
