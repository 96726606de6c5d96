/* The outputs of a batch of modes, from its densities. */
#ifndef AXISCAT_ALPERT_FIELDS_H
#define AXISCAT_ALPERT_FIELDS_H

#include "core/alpert/densities.h"
#include "core/solve/answer.h"

/* What one thread keeps. */
typedef struct {
    Layers layers;
    Scratch scratch;
} Desk;

void field_at_ring(const Densities *densities, const Ring *ring, double depth, Desk *desk,
                   Answer *answer);
void field_toward(const Densities *densities, int direction, Desk *desk, Answer *answer);
void field_backscattered(const Densities *densities, int wave, Desk *desk, Answer *answer);

#endif
