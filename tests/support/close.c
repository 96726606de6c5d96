#include "tests/support/close.h"

void check_close(double complex actual, double complex expected, double tolerance, const char *text,
                 const char *file, int line) {
    double distance = cabs(actual - expected);
    if (distance <= tolerance)
        return;
    print_error("%s is %.17g%+.17gi, not %.17g%+.17gi: off by %.3g, allowed %.3g\n", text,
                creal(actual), cimag(actual), creal(expected), cimag(expected), distance,
                tolerance);
    _fail(file, line);
}

void check_at_most(double value, double limit, const char *text, const char *file, int line) {
    if (value <= limit)
        return;
    print_error("%s is %.6g, allowed %.6g\n", text, value, limit);
    _fail(file, line);
}
