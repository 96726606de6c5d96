#ifndef TESTS_ORACLES_GAUSS_H
#define TESTS_ORACLES_GAUSS_H

enum { GAUSS_ORDER = 24 };

/* The Gauss-Legendre rule on [0, 1]. */
typedef struct {
    long double nodes[GAUSS_ORDER], weights[GAUSS_ORDER];
} UnitRule;

UnitRule unit_gauss_rule(void);

#endif
