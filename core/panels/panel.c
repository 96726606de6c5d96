#include "core/panels/panel.h"

Spot spot_moved(Spot spot, Complex step) {
    Complex sum = spot.high + step, step_taken = sum - spot.high;
    Complex lost = (spot.high - (sum - step_taken)) + (step - step_taken);
    return (Spot){sum, spot.low + lost};
}

Cut cut_between(Cut from, Cut to, double share) {
    return (Cut){{(1 - share) * from.from[0] + share * to.from[0],
                  (1 - share) * from.from[1] + share * to.from[1]}};
}

static Spot spot_at_cut(const Curve *curve, Cut cut) {
    int end = cut.from[1] < cut.from[0];
    double t = end ? 1 : -1, step = -t * cut.from[end];
    return spot_moved((Spot){curve->end[end], 0},
                      step * series_slope(curve->position, t, t + step));
}

static void measure(Panel *panel) {
    int samples = panel->velocity.count == 1 ? 1 : panel->velocity.count + 4;
    Complex before = series_value(panel->velocity, -1);
    panel->speed = modulus(before);
    panel->turning = 0;
    panel->wobble = samples > 1 ? 1e-30 : 0;
    for (int j = 1; j < samples; j++) {
        Complex velocity = series_value(panel->velocity, chebyshev_point(j, samples));
        panel->speed = larger(panel->speed, modulus(velocity));
        panel->turning += fabs(atan2(cross(before, velocity), dot(before, velocity)));
        before = velocity;
    }
    /* Higher terms count for more, since they grow faster off the real line. */
    double weight = 0.6 / larger(modulus(panel->position.terms[1]), 1e-3 * panel->speed);
    for (int k = 3; k < panel->position.count; k++) {
        panel->wobble += weight * modulus(panel->position.terms[k]);
        weight *= k < 11 ? 1.5 : 1;
    }
}

bool panel_shape(Arena *arena, Panel *panel) {
    const Curve *curve = &panel->boundary->curve;
    const Cut *cut = panel->cut;
    int end = cut[0].from[1] < cut[1].from[0], count = curve->velocity.count;
    double half_width = fabs(cut[1].from[end] - cut[0].from[end]) / 2;
    double middle = cut_between(cut[0], cut[1], 0.5).from[0] - 1;
    Complex samples[SERIES_MAX_TERMS], *terms = ARENA_NEW(arena, Complex, 2 * count + 1);
    if (!terms)
        return false;
    if (count == 1) {
        terms[0] = half_width * curve->velocity.terms[0];
    } else {
        for (int j = 0; j < count; j++)
            samples[j] = half_width * series_value(curve->velocity,
                                                   middle + half_width * chebyshev_point(j, count));
        chebyshev_fit(samples, count, terms);
    }
    panel->velocity = (Series){terms, chebyshev_trim(terms, count, 4e-16 * modulus(terms[0]), 1)};
    panel->position = series_integral(panel->velocity, terms + count);
    for (int i = 0; i < 2; i++)
        panel->end[i] = spot_at_cut(curve, cut[i]);
    panel->middle = panel_step(panel, -1, 1);
    measure(panel);
    return true;
}

Spot panel_spot(const Panel *panel, double t) {
    double end = t > 0 ? 1 : -1;
    return spot_moved(panel->end[t > 0], panel_step(panel, end, t - end));
}

/* The best of a few samples, then Gauss-Newton steps, which converge fast where it matters: for a
 * point close to the panel. */
double panel_foot(const Panel *panel, Spot point) {
    enum { SAMPLES = 8, STEPS = 6 };
    bool straight = panel->velocity.count == 1;
    Complex start = spot_between(point, panel->end[0]);
    double best_t = 0, best = INFINITY;
    for (int j = 0; !straight && j <= SAMPLES; j++) {
        double step = 2.0 * j / SAMPLES, distance = modulus(start + panel_step(panel, -1, step));
        if (distance < best) {
            best = distance;
            best_t = step - 1;
        }
    }
    for (int i = 0; i < (straight ? 2 : STEPS); i++) {
        Complex gap = spot_between(point, panel_spot(panel, best_t));
        Complex velocity = series_value(panel->velocity, best_t);
        double step = dot(gap, velocity) / larger(dot(velocity, velocity), 1e-300);
        best_t = clamp(best_t - (straight ? step : clamp(step, -0.2, 0.2)), -1, 1);
        if (fabs(step) * panel->speed < 0.05 * modulus(gap))
            break;
    }
    return best_t;
}

/* The root that points the way of `guide`. */
static Complex root_along(Complex square, Complex guide) {
    double big = sqrt((modulus(square) + fabs(creal(square))) / 2);
    double small = cimag(square) / larger(2 * big, 1e-300);
    Complex root = creal(square) >= 0 ? CMPLX(big, small) : CMPLX(small, big);
    return dot(root, guide) < 0 ? -root : root;
}

/* Finds the complex t at which the parabola through the three points meets the singularity, and
 * the ellipse through that t. A cubic term could bring it nearer, by about the last factor. */
double stretch_clearance(Complex start, Complex middle, Complex end, double wobble) {
    const double out_of_sight = 1e9; /* from further off, rounding has swallowed the stretch */
    Complex slope = (end - start) / 2;
    if (dot(start, start) > out_of_sight * out_of_sight * dot(slope, slope))
        return out_of_sight;
    if (wobble == 0)
        return larger((modulus(start) + modulus(end)) / (2 * modulus(slope)), 1);
    Complex unit = conj(slope) / larger(dot(slope, slope), 1e-300);
    Complex offset = middle * unit, bow = ((start + end) / 2 - middle) * unit;
    Complex t = -2 * offset / (1 + root_along(1 - 4 * offset * bow, 1));
    double clearance = (modulus(t - 1) + modulus(t + 1)) / 2;
    double growth = 3 * wobble * (4 * clearance * clearance - 3);
    return larger(clearance / (growth < 0.3 ? 1 + growth / 3 : cbrt(1 + growth)), 1);
}

double panel_clearance(const Panel *panel, Spot point) {
    Complex start = spot_between(point, panel->end[0]);
    return stretch_clearance(start, start + panel->middle, spot_between(point, panel->end[1]),
                             panel->wobble);
}
