#ifndef AXISCAT_GEOMETRY_MEDIUM_H
#define AXISCAT_GEOMETRY_MEDIUM_H

#include "axiscat.h"
#include "core/base/numbers.h"

/* An impenetrable medium has only its kind. */
typedef struct {
    axiscat_medium_kind kind;
    Complex wavenumber;
    double density;
    long double complex fine_wavenumber; /* for the critical angle, where rounding has a root */
} Medium;

/* The medium with a label: AXISCAT_UPPER, AXISCAT_LOWER or that of a body. */
Medium medium_of(const axiscat_problem *problem, int label);

static inline bool medium_is_fluid(const Medium *medium) {
    return medium->kind == AXISCAT_FLUID;
}

static inline bool media_are_equal(const Medium *a, const Medium *b) {
    return a->kind == b->kind && a->wavenumber == b->wavenumber && a->density == b->density;
}

#endif
