/* Errors on the scale of the promise: relative to the largest scattered value of an output. */
#ifndef AXISCAT_SOLVE_ACCURACY_H
#define AXISCAT_SOLVE_ACCURACY_H

#include "core/solve/answer.h"

/* Each for the output of a wave where it is worst. */
typedef struct {
    double change;     /* from the answer before */
    double to_come;    /* from all further refinement */
    double modes;      /* of those left out */
    double unresolved; /* at a cusp or the tip of a needle */
    double rounding;   /* that no discretisation can remove */
    double pml;        /* of one that the user has fixed */
} Errors;

/* What the user gets for one value of an Answer. */
typedef struct {
    Complex total, scattered;
} FieldValue;

FieldValue field_value(const Task *task, const Wave *wave, const Ring *ring,
                       const Receiver *receiver, Complex solved);

/* Updates one Errors for each wave, which start as zeros. Without an answer `before`, the change is
 * infinite. */
bool measure_errors(const Answer *answer, const Answer *before, Errors *errors);

#endif
