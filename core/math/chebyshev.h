/* Chebyshev series with complex coefficients on -1 <= t <= 1. */
#ifndef AXISCAT_MATH_CHEBYSHEV_H
#define AXISCAT_MATH_CHEBYSHEV_H

#include "core/base/numbers.h"

enum { SERIES_MAX_TERMS = 65 };

typedef struct {
    const Complex *terms;
    int count;
} Series;

/* Point j of `count` >= 2, rising from -1 to 1. */
double chebyshev_point(int j, int count);

/* The terms of the series that takes `values` at those points. */
void chebyshev_fit(const Complex *values, int count, Complex *terms);

/* How many terms are left without the trailing ones of at most `noise`; never below `fewest`. */
int chebyshev_trim(const Complex *terms, int count, double noise, int fewest);

/* `terms` has room for as many as the series. */
Series series_derivative(Series series, Complex *terms);

/* The integral that has no constant term. `terms` has room for one more than the series. */
Series series_integral(Series series, Complex *terms);

Complex series_value(Series series, double t);

/* (f(t) - f(from)) / (t - from), with all its digits however close the two are. */
Complex series_slope(Series series, double from, double t);

#endif
