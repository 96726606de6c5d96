/* The rule for a target off the contour. The trapezoid rule fails within a few steps of it, so
 * around there the interpolated densities are integrated on panels that shrink toward the
 * target. */
#ifndef AXISCAT_ALPERT_NEAR_H
#define AXISCAT_ALPERT_NEAR_H

#include "core/alpert/layers.h"

/* Adds all its points to layers that have been begun. */
bool near_rule(const Contour *contour, Complex ring, Layers *layers, Scratch *scratch);

#endif
