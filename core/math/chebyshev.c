#include "core/math/chebyshev.h"

double chebyshev_point(int j, int count) {
    return sin(M_PI * (2 * j - (count - 1)) / (2 * (count - 1)));
}

void chebyshev_fit(const Complex *values, int count, Complex *terms) {
    int last = count - 1;
    double cosine[2 * SERIES_MAX_TERMS]; /* cos(pi j / last) over a whole turn */
    for (int j = 0; j <= last; j++)
        cosine[j] = cosine[2 * last - j] = -chebyshev_point(j, count);
    for (int k = 0; k <= last; k++) {
        Complex sum = 0.5 * (values[last] + (k % 2 ? -values[0] : values[0]));
        for (int j = 1, angle = k; j < last; j++) {
            sum += values[last - j] * cosine[angle];
            angle += angle + k < 2 * last ? k : k - 2 * last;
        }
        terms[k] = sum * ((k == 0 || k == last ? 1.0 : 2.0) / last);
    }
}

int chebyshev_trim(const Complex *terms, int count, double noise, int fewest) {
    while (count > fewest && modulus(terms[count - 1]) <= noise)
        count--;
    return count;
}

Series series_derivative(Series series, Complex *terms) {
    Complex next = 0, after = 0;
    terms[0] = 0;
    for (int k = series.count - 1; k > 0; k--) {
        terms[k - 1] = after + 2.0 * k * series.terms[k];
        after = next;
        next = terms[k - 1];
    }
    terms[0] /= 2;
    return (Series){terms, more(series.count - 1, 1)};
}

Series series_integral(Series series, Complex *terms) {
    terms[0] = 0;
    for (int k = 1; k <= series.count; k++) {
        Complex before = k == 1 ? 2 * series.terms[0] : series.terms[k - 1];
        Complex after = k + 1 < series.count ? series.terms[k + 1] : 0;
        terms[k] = (before - after) / (2.0 * k);
    }
    return (Series){terms, series.count + 1};
}

Complex series_value(Series series, double t) {
    Complex next = 0, after = 0;
    for (int k = series.count - 1; k > 0; k--) {
        Complex current = (series.terms[k] - after) + 2 * t * next;
        after = next;
        next = current;
    }
    return (series.terms[0] - after) + t * next;
}

/* The slopes D_k of T_k obey D_{k+1} = 2 t D_k - D_{k-1} + 2 T_k(from). */
Complex series_slope(Series series, double from, double t) {
    Complex sum = 0;
    double slope = 1, slope_before = 0, value = from, value_before = 1;
    for (int k = 1; k < series.count; k++) {
        sum += series.terms[k] * slope;
        double next_slope = 2 * t * slope + (2 * value - slope_before);
        double next_value = 2 * from * value - value_before;
        slope_before = slope;
        slope = next_slope;
        value_before = value;
        value = next_value;
    }
    return sum;
}
