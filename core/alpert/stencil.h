/* Lagrange interpolation in the mesh's parameter, from the nodes on both sides of a place. It runs
 * straight through corners, where the grading has flattened the densities, and for the same reason
 * takes mirror images at the two ends of the contour. */
#ifndef AXISCAT_ALPERT_STENCIL_H
#define AXISCAT_ALPERT_STENCIL_H

enum { STENCIL = 14, STENCIL_BEFORE = STENCIL / 2 - 1 };

typedef struct {
    int count;
    int node[STENCIL];
    double weight[STENCIL];
} Stencil;

static inline Stencil stencil_of_node(int node) {
    return (Stencil){1, {node}, {1}};
}

/* `place` is from 0 to node_count, which is at least STENCIL. */
Stencil stencil_at(double place, int node_count);

/* The integral of the interpolant from node c to the next is the sum of weight[i] times the value
 * at node c - STENCIL_BEFORE + i. Over all c these add up to the trapezoid rule. */
void stencil_integrate(double weight[STENCIL]);

#endif
