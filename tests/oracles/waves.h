/* Waves in free space and at a flat floor: what `scattered` is measured from. */
#ifndef TESTS_ORACLES_WAVES_H
#define TESTS_ORACLES_WAVES_H

#include "tests/oracles/oracle.h"

typedef long double complex wide_complex;

typedef struct {
    wide_complex wavenumber;
    long double density;
} fluid;

fluid fluid_of(const axiscat_problem *problem, const axiscat_medium *medium);
const axiscat_medium *medium_of_region(const axiscat_problem *problem, int region);

bearing arrival_of(const axiscat_wave *wave);
void unit_vector(bearing toward, long double vector[3]);

/* The root of `square` that decays away from the floor. */
wide_complex decaying_root(wide_complex square);

/* NaN at a point source. */
wide_complex free_field(wide_complex wavenumber, const axiscat_wave *wave, const double point[3]);

/* A plane wave from either side at the flat floor, continued by the formula of `side`. */
wide_complex fresnel_field(const axiscat_problem *problem, const axiscat_wave *wave, int side,
                           const double point[3]);

#endif
