/* The paper's test of an NtD matrix (its section 4.3): mode 1 of a point source below the pit of
 * example 1 is outgoing above it, so the matrix must take its normal derivative to its values. */
#ifndef TESTS_SUPPORT_NTD_TRIAL_H
#define TESTS_SUPPORT_NTD_TRIAL_H

#include "core/alpert/split.h"

/* 2-norms over the nodes. NaN if the trial could not run. */
typedef struct {
    double all, outside_pml;
} NtdErrors;

/* The PML has a1 = T = 2, and this strength. */
NtdErrors ntd_trial(int nodes, double strength, SplitSettings split);

#endif
