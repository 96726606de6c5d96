/* The modes of the static kernels, from Legendre functions of half-integer degree:
 *
 *   Z_n = int cos(n t) / (4 pi R) dt = Q_{n-1/2}(chi) / (2 pi sqrt(rho rho')),
 *   D_n = dZ_n / dn',  chi = 1 + delta^2 / (2 rho rho'). */
#ifndef AXISCAT_ALPERT_LEGENDRE_H
#define AXISCAT_ALPERT_LEGENDRE_H

#include "core/alpert/contour.h"

/* csqrt without its costly guard against overflow. Not for zero. */
static inline Complex principal_root(Complex z) {
    if (cimag(z) == 0 && creal(z) > 0)
        return sqrt(creal(z));
    double large = sqrt((modulus(z) + fabs(creal(z))) / 2), small = cimag(z) / (2 * large);
    return creal(z) >= 0 ? CMPLX(large, small) : CMPLX(fabs(small), copysign(large, small));
}

/* Q_{n-1/2}(1 + excess) and its derivative, for n below `count`. The argument may be anywhere off
 * the cut along the real line up to 1. */
void legendre_q(Complex excess, int count, Complex *value, Complex *slope);

/* Z_n and D_n for n below `count`. */
void static_modes(const Span *span, int count, Complex *single, Complex *dipole);

#endif
