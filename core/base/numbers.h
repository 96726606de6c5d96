/* Complex numbers, which also serve as points of the meridian plane: rho + i z. */
#ifndef AXISCAT_BASE_NUMBERS_H
#define AXISCAT_BASE_NUMBERS_H

#include <complex.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#ifndef CMPLX /* glibc withholds it from Clang */
#define CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#endif

typedef double complex Complex;

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

static inline double dot(Complex a, Complex b) {
    return creal(a) * creal(b) + cimag(a) * cimag(b);
}

/* Positive when b points to the left of a. */
static inline double cross(Complex a, Complex b) {
    return creal(a) * cimag(b) - cimag(a) * creal(b);
}

/* cabs without its costly guard against overflow, which the checks on the input rule out. */
static inline double modulus(Complex a) {
    return sqrt(dot(a, a));
}

static inline Complex times_i(Complex a) {
    return CMPLX(-cimag(a), creal(a));
}

/* Unlike fmin and fmax these compile to one instruction. */
static inline double smaller(double a, double b) {
    return a < b ? a : b;
}

static inline double larger(double a, double b) {
    return a > b ? a : b;
}

static inline double clamp(double value, double low, double high) {
    return smaller(larger(value, low), high);
}

static inline int fewer(int a, int b) {
    return a < b ? a : b;
}

static inline int more(int a, int b) {
    return a > b ? a : b;
}

static inline int round_up(int count, int multiple) {
    return (count + multiple - 1) / multiple * multiple;
}

/* cos + i sin, exact at multiples of 90 degrees, so that grazing and vertical are just that. */
static inline Complex turn_deg(double degrees) {
    int quarters = 0;
    double rest = remquo(degrees, 90, &quarters) * (M_PI / 180);
    Complex turn = CMPLX(cos(rest), sin(rest));
    for (int i = 0; i < (quarters & 3); i++)
        turn = times_i(turn);
    return turn;
}

#endif
