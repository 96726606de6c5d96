#include "tests/oracles/gauss.h"

#include <math.h>

static long double legendre_with_slope(long double x, long double *slope) {
    long double previous = 1, value = x;
    for (int n = 1; n < GAUSS_ORDER; n++) {
        long double next = ((2 * n + 1) * x * value - n * previous) / (n + 1);
        previous = value;
        value = next;
    }
    *slope = GAUSS_ORDER * (x * value - previous) / (x * x - 1);
    return value;
}

UnitRule unit_gauss_rule(void) {
    UnitRule rule;
    for (int i = 0; i < GAUSS_ORDER; i++) {
        long double x = -cosl(M_PIl * (i + 0.75L) / (GAUSS_ORDER + 0.5L)), slope = 0;
        for (int step = 0; step < 6; step++) {
            long double value = legendre_with_slope(x, &slope);
            x -= value / slope;
        }
        rule.nodes[i] = (1 + x) / 2;
        rule.weights[i] = 1 / ((1 - x * x) * slope * slope);
    }
    return rule;
}
