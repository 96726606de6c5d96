/* Fits a curve given by formulas, in as few smooth pieces as it has. A kink, as from abs or max,
 * is found to rounding and becomes a corner. */
#include "core/geometry/expression.h"
#include "core/geometry/segment.h"

enum { SAMPLES = SERIES_MAX_TERMS, TAIL_TERMS = 8, PROBES = 512, MAX_FITS = 4000 };

/* Relative to the size of the curve. */
static const double FIT_ERROR = 4e-15, PROBE_ERROR = 1e-12;

typedef struct {
    Arena *arena;
    Pointer where;
    Expression rho, z;
    Complex probe[PROBES + 1]; /* at equal steps of s: they show what the samples of a fit miss */
    double size;
    int fits;
    bool faulty;
    CurveList *curves;
} Formula;

typedef struct {
    Complex values[SAMPLES], terms[SAMPLES];
    double noise;
} Fit;

static double coordinate(Formula *formula, Expression *expression, const char *name, double s) {
    double value = expression_value(expression, s);
    if (is_length(value))
        return value;
    if (!formula->faulty)
        monitor_fault(formula->arena->monitor, pointer_to("%s/%s", formula->where.text, name),
                      "the formula is not finite at s = %.6g; it must be, from s = 0 to 1", s);
    formula->faulty = true;
    return 0;
}

static Complex point_at(Formula *formula, double s) {
    double rho = coordinate(formula, &formula->rho, "rho", s);
    return CMPLX(rho, coordinate(formula, &formula->z, "z", s));
}

/* Where a point falls along the chord of a fit, from -1 to 1. */
static double along_chord(const Fit *fit, Complex point) {
    Complex chord = fit->values[SAMPLES - 1] - fit->values[0];
    return 2 * dot(point - fit->values[0], chord) / dot(chord, chord) - 1;
}

static bool is_resolved(Formula *formula, double from, double to, bool by_chord, Fit *fit) {
    formula->fits++;
    chebyshev_fit(fit->values, SAMPLES, fit->terms);
    double tail = 0;
    for (int k = SAMPLES - TAIL_TERMS; k < SAMPLES; k++)
        tail = larger(tail, modulus(fit->terms[k]));
    if (tail > FIT_ERROR * formula->size)
        return false;
    fit->noise = larger(2 * tail, 3e-16 * formula->size);
    Series series = {fit->terms, chebyshev_trim(fit->terms, SAMPLES, fit->noise, 2)};
    for (int j = (int)(from * PROBES) + 1; j < to * PROBES; j++) {
        double t = by_chord ? along_chord(fit, formula->probe[j])
                            : 2 * ((double)j / PROBES - from) / (to - from) - 1;
        if (!(modulus(series_value(series, t) - formula->probe[j]) <= PROBE_ERROR * formula->size))
            return false;
    }
    return true;
}

static bool fit_in_s(Formula *formula, double from, double to, Fit *fit) {
    for (int j = 0; j < SAMPLES; j++) {
        double share = (1 + chebyshev_point(j, SAMPLES)) / 2;
        fit->values[j] = point_at(formula, clamp((1 - share) * from + share * to, from, to));
    }
    return is_resolved(formula, from, to, false, fit);
}

/* As a graph over its chord a smooth curve is smooth however s runs along it, even at the
 * infinite speed of sqrt(1 - s^2). */
static bool fit_over_chord(Formula *formula, double from, double to, Fit *fit) {
    enum { BISECTIONS = 60 };
    fit->values[0] = point_at(formula, from);
    fit->values[SAMPLES - 1] = point_at(formula, to);
    Complex chord = fit->values[SAMPLES - 1] - fit->values[0];
    if (modulus(chord) <= PROBE_ERROR * formula->size)
        return false;
    for (int j = 1; j < SAMPLES - 1; j++) {
        double low = from, high = to, t = chebyshev_point(j, SAMPLES);
        for (int step = 0; step < BISECTIONS; step++) {
            double middle = (low + high) / 2;
            *(along_chord(fit, point_at(formula, middle)) < t ? &low : &high) = middle;
        }
        Complex before = point_at(formula, low), after = point_at(formula, high);
        double span = along_chord(fit, after) - along_chord(fit, before);
        /* Just short of s = 1 the doubles are too sparse for a root; elsewhere a gap is a jump. */
        if (modulus(after - before) > (1 - low < 1e-6 ? 1e-3 : 1e-9) * formula->size)
            return false;
        double share = span > 0 ? (t - along_chord(fit, before)) / span : 0;
        fit->values[j] = before + share * (after - before);
    }
    formula->fits += BISECTIONS / 4;
    return is_resolved(formula, from, to, true, fit);
}

/* Where the speed drops to nothing the normal is lost, and the curve may hide a cusp. */
static bool moves_evenly(const Fit *fit) {
    double slowest = INFINITY, fastest = 0;
    for (int j = 1; j < SAMPLES; j++) {
        double step = chebyshev_point(j, SAMPLES) - chebyshev_point(j - 1, SAMPLES);
        double speed = modulus(fit->values[j] - fit->values[j - 1]) / step;
        slowest = smaller(slowest, speed);
        fastest = larger(fastest, speed);
    }
    return slowest > 0.02 * fastest;
}

static double fourth_difference(Formula *formula, double from, double width) {
    static const double weights[] = {1, -4, 6, -4, 1};
    Complex sum = 0;
    for (int j = 0; j < 5; j++)
        sum += weights[j] * point_at(formula, clamp(from + width * j / 4, 0, 1));
    return modulus(sum);
}

/* Closes in on a kink within a short range, where nothing else leaves a fourth difference. */
static double pin_kink(Formula *formula, double from, double width) {
    while (width > 2e-16 * from) {
        double start = from, largest = 8e-16 * formula->size, best = NAN;
        for (int quarter = 0; quarter < 3; quarter++) {
            double difference = fourth_difference(formula, start + quarter * width / 4, width / 2);
            if (difference > largest) {
                largest = difference;
                best = start + quarter * width / 4;
            }
        }
        if (isnan(best))
            break;
        from = best;
        width /= 2;
    }
    return from + width / 2;
}

/* Follows the half that does not fit, until both do. That ends at a kink if there is one. */
static double find_break(Formula *formula, double from, double to) {
    double low = from, high = to, middle = (from + to) / 2;
    Fit fit;
    while (high - low > 4e-16 * high && high - low > 1e-12 * (to - from) * (low == from)) {
        if (!fit_in_s(formula, low, middle, &fit))
            high = middle;
        else if (!fit_in_s(formula, middle, high, &fit))
            low = middle;
        else
            break;
        middle = (low + high) / 2;
    }
    /* Trouble at an end is approached in shrinking steps. */
    double share = (middle - from) / (to - from);
    if (share < 1e-4 || share > 1 - 1e-4)
        return from + (share < 0.5 ? 0.25 : 0.75) * (to - from);
    double width = high - low;
    bool is_kink = width < 1e-3 * smaller(middle - from, to - middle);
    return is_kink ? pin_kink(formula, low - width, 3 * width) : middle;
}

static bool is_a_point(const Formula *formula, const Fit *fit) {
    for (int j = 0; j < SAMPLES; j++)
        if (modulus(fit->values[j] - fit->values[0]) > PROBE_ERROR * formula->size)
            return false;
    return true;
}

static bool trace_range(Formula *formula, double from, double to) {
    Fit in_s, over_chord;
    bool fits = fit_in_s(formula, from, to, &in_s);
    if (formula->faulty)
        return false;
    if (fits && is_a_point(formula, &in_s))
        return true;
    bool closes =
        modulus(in_s.values[0] - in_s.values[SAMPLES - 1]) < 1e-6 * formula->size && to - from == 1;
    if (fits && !closes && moves_evenly(&in_s))
        return trace_samples(formula->arena, in_s.values, SAMPLES, in_s.noise, formula->curves);
    if (fit_over_chord(formula, from, to, &over_chord))
        return trace_samples(formula->arena, over_chord.values, SAMPLES, over_chord.noise,
                             formula->curves);
    if (formula->fits > MAX_FITS || to - from < 1e-14 * to || to < 1e-30)
        return monitor_fault(formula->arena->monitor, formula->where,
                             "the curve jumps, or is too rough to follow, near s = %.6g; split it "
                             "into segments that are each smooth",
                             from);
    double middle = fits ? (from + to) / 2 : find_break(formula, from, to);
    return trace_range(formula, from, middle) && trace_range(formula, middle, to);
}

static bool trace_whole(Formula *formula) {
    for (int j = 0; j <= PROBES; j++) {
        formula->probe[j] = point_at(formula, (double)j / PROBES);
        formula->size = larger(formula->size, modulus(formula->probe[j]));
    }
    int count_before = formula->curves->count;
    if (formula->faulty || !trace_range(formula, 0, 1) || formula->faulty)
        return false;
    if (formula->curves->count == count_before)
        return monitor_fault(formula->arena->monitor, formula->where,
                             "the curve stays at one point; let rho or z depend on s");
    return true;
}

bool formula_trace(Arena *arena, const axiscat_segment *segment, Pointer where, CurveList *curves) {
    Formula formula = {.arena = arena, .where = where, .curves = curves};
    Monitor *monitor = arena->monitor;
    bool has_rho =
        expression_open(&formula.rho, segment->rho, monitor, pointer_to("%s/rho", where.text));
    bool has_z = expression_open(&formula.z, segment->z, monitor, pointer_to("%s/z", where.text));
    bool traced = has_rho && has_z && trace_whole(&formula);
    expression_close(&formula.rho);
    expression_close(&formula.z);
    return traced;
}
