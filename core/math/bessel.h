#ifndef AXISCAT_MATH_BESSEL_H
#define AXISCAT_MATH_BESSEL_H

#include "core/base/numbers.h"

/* J_first(x) to J_{first + count - 1}(x), for first >= 0. The C library has no complex J. */
void bessel_j(Complex x, int first, int count, Complex *values);

#endif
