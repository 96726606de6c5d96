/* cmocka, with what it needs before it, and assertions on doubles. cmocka's own assert_float_equal
 * works in single precision and passes NaN; these fail on NaN. */
#ifndef TESTS_SUPPORT_CLOSE_H
#define TESTS_SUPPORT_CLOSE_H

#include <complex.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* |actual - expected| <= tolerance, for real or complex numbers. */
#define assert_close(actual, expected, tolerance)                                                  \
    check_close(actual, expected, tolerance, #actual, __FILE__, __LINE__)

#define assert_at_most(value, limit) check_at_most(value, limit, #value, __FILE__, __LINE__)

void check_close(double complex actual, double complex expected, double tolerance, const char *text,
                 const char *file, int line);
void check_at_most(double value, double limit, const char *text, const char *file, int line);

#endif
