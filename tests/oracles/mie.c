/* In each fluid layer the field is the sum over n of (A j_n(kr) + B h_n(kr)) P_n(cos g), with g
 * measured from the direction of the source. For each n, pressure and flux are carried outward from
 * the core, and then scaled so that A outside is the incident wave's. */
#include <assert.h>
#include <math.h>

#include "tests/oracles/waves.h"

enum { MOST_TERMS = 400, MOST_LAYERS = 5 };

static const long double on_surface = 1e-14L;

typedef struct {
    WideComplex j[MOST_TERMS + 1], h[MOST_TERMS + 1];
} BesselTable;

/* Layer 0 is the outside and layer i is body i - 1. */
typedef struct {
    int terms;
    long double toward_source[3];
    WideComplex regular[MOST_LAYERS][MOST_TERMS], outgoing[MOST_LAYERS][MOST_TERMS];
} Expansion;

/* Orders 0 to `terms`. h_n is stable upward; j_n comes from its ratios, which are stable downward,
 * and the cross product j_(n+1) h_n - j_n h_(n+1) = i/x^2, which has no zeros to avoid. */
static void tabulate(WideComplex x, int terms, BesselTable *table) {
    table->h[0] = -I * cexpl(I * x) / x;
    table->h[1] = table->h[0] * (1 / x - I);
    for (int n = 1; n < terms; n++)
        table->h[n + 1] = (2 * n + 1) / x * table->h[n] - table->h[n - 1];
    if (cabsl(x) > 1e6) { /* so far beyond every order that j is stable upward too */
        table->j[0] = csinl(x) / x;
        table->j[1] = (table->j[0] - ccosl(x)) / x;
        for (int n = 1; n < terms; n++)
            table->j[n + 1] = (2 * n + 1) / x * table->j[n] - table->j[n - 1];
        return;
    }
    WideComplex ratio = 0; /* j_n / j_(n-1) */
    for (int n = terms + 60 + 2 * (int)cabsl(x); n > 0; n--) {
        ratio = 1 / ((2 * n + 1) / x - ratio);
        if (n > terms)
            continue;
        table->j[n - 1] = I / (x * x * (ratio * table->h[n - 1] - table->h[n]));
        if (n == terms)
            table->j[n] = ratio * table->j[n - 1];
    }
}

static WideComplex slope(const WideComplex *values, int n, WideComplex x) {
    return n / x * values[n] - values[n + 1];
}

static const axiscat_medium *medium_of_layer(const axiscat_problem *problem, int layer) {
    return layer == 0 ? &problem->upper : &problem->bodies[layer - 1].material;
}

static long double from_centre(const axiscat_problem *problem, const double point[3],
                               long double direction[3]) {
    long double height = (long double)point[2] - problem->bodies[0].z;
    long double distance = hypotl(hypotl(point[0], point[1]), height);
    long double scale = distance > 0 ? 1 / distance : 0;
    direction[0] = point[0] * scale;
    direction[1] = point[1] * scale;
    direction[2] = height * scale;
    return distance;
}

/* Sets the direction of the source and the number of terms, and gives A outside. */
static void expand_incident(const axiscat_problem *problem, const axiscat_wave *wave,
                            Expansion *series, WideComplex *incident) {
    WideComplex k = fluid_of(problem, &problem->upper).wavenumber;
    long double radius = problem->bodies[0].radius, size = cabsl(k) * radius;
    series->terms = (int)(size + 12 * cbrtl(size) + 16);
    if (wave->kind == AXISCAT_PLANE_WAVE) {
        unit_vector(arrival_of(wave), series->toward_source);
        WideComplex phase = cexpl(-I * k * series->toward_source[2] * problem->bodies[0].z);
        assert(series->terms <= MOST_TERMS);
        for (int n = 0; n < series->terms; n++, phase *= -I)
            incident[n] = (2 * n + 1) * phase;
        return;
    }
    long double distance = from_centre(problem, wave->position, series->toward_source);
    series->terms += (int)(36 / logl(distance / radius));
    assert(distance > radius && series->terms <= MOST_TERMS);
    BesselTable table;
    tabulate(k * distance, series->terms, &table);
    for (int n = 0; n < series->terms; n++)
        incident[n] = I * k / (4 * M_PIl) * (2 * n + 1) * table.h[n];
}

/* Pressure and flux just inside the surface of a body. */
static void surface_values(const axiscat_problem *problem, const Expansion *series, int layer,
                           WideComplex *pressure, WideComplex *flux) {
    const axiscat_medium *medium = medium_of_layer(problem, layer);
    if (medium->kind != AXISCAT_FLUID) {
        for (int n = 0; n < series->terms; n++) {
            pressure[n] = medium->kind == AXISCAT_RIGID ? 1 : 0;
            flux[n] = 1 - pressure[n];
        }
        return;
    }
    Fluid inside = fluid_of(problem, medium);
    WideComplex x = inside.wavenumber * problem->bodies[layer - 1].radius;
    BesselTable table;
    tabulate(x, series->terms, &table);
    for (int n = 0; n < series->terms; n++) {
        WideComplex a = series->regular[layer][n], b = series->outgoing[layer][n];
        pressure[n] = a * table.j[n] + b * table.h[n];
        flux[n] = (a * slope(table.j, n, x) + b * slope(table.h, n, x)) * inside.wavenumber /
                  inside.density;
    }
}

/* A and B of a layer from those of the next one in, by the Wronskian j h' - j' h = i/x^2. */
static void carry_outward(const axiscat_problem *problem, Expansion *series, int layer) {
    WideComplex pressure[MOST_TERMS], flux[MOST_TERMS];
    surface_values(problem, series, layer + 1, pressure, flux);
    Fluid outside = fluid_of(problem, medium_of_layer(problem, layer));
    WideComplex x = outside.wavenumber * problem->bodies[layer].radius;
    BesselTable table;
    tabulate(x, series->terms, &table);
    for (int n = 0; n < series->terms; n++) {
        WideComplex gradient = flux[n] * outside.density / outside.wavenumber;
        series->regular[layer][n] =
            -I * x * x * (pressure[n] * slope(table.h, n, x) - gradient * table.h[n]);
        series->outgoing[layer][n] =
            -I * x * x * (gradient * table.j[n] - pressure[n] * slope(table.j, n, x));
    }
}

static void expand(const axiscat_problem *problem, const axiscat_wave *wave, Expansion *series) {
    int core = (int)problem->body_count;
    assert(core >= 1 && core < MOST_LAYERS);
    WideComplex incident[MOST_TERMS];
    expand_incident(problem, wave, series, incident);
    for (int n = 0; n < series->terms; n++) {
        series->regular[core][n] = 1;
        series->outgoing[core][n] = 0;
    }
    for (int layer = core - 1; layer >= 0; layer--)
        carry_outward(problem, series, layer);
    for (int n = 0; n < series->terms; n++) {
        WideComplex scale = incident[n] / series->regular[0][n];
        for (int layer = 0; layer <= core; layer++) {
            series->regular[layer][n] *= scale;
            series->outgoing[layer][n] *= scale;
        }
        series->regular[0][n] = 0; /* the incident wave is added in closed form */
    }
}

static WideComplex legendre_sum(const Expansion *series, const WideComplex *terms,
                                const long double direction[3]) {
    long double cosine = 0, previous = 0, legendre = 1;
    for (int axis = 0; axis < 3; axis++)
        cosine += direction[axis] * series->toward_source[axis];
    WideComplex sum = 0;
    for (int n = 0; n < series->terms; n++) {
        sum += terms[n] * legendre;
        long double next = ((2 * n + 1) * cosine * legendre - n * previous) / (n + 1);
        previous = legendre;
        legendre = next;
    }
    return sum;
}

static WideComplex layer_field(const axiscat_problem *problem, const axiscat_wave *wave, int layer,
                               const double point[3]) {
    Expansion series;
    expand(problem, wave, &series);
    long double direction[3], distance = from_centre(problem, point, direction);
    if (distance == 0)
        return series.regular[layer][0];
    BesselTable table;
    tabulate(fluid_of(problem, medium_of_layer(problem, layer)).wavenumber * distance, series.terms,
             &table);
    WideComplex terms[MOST_TERMS];
    for (int n = 0; n < series.terms; n++)
        terms[n] = series.regular[layer][n] * table.j[n] + series.outgoing[layer][n] * table.h[n];
    return legendre_sum(&series, terms, direction);
}

static FieldValue sphere_field(const axiscat_problem *problem, const axiscat_wave *wave,
                               const double point[3]) {
    long double direction[3], distance = from_centre(problem, point, direction);
    int layer = 0, core = (int)problem->body_count;
    while (layer < core && distance < problem->bodies[layer].radius * (1 - on_surface))
        layer++;
    int region = layer == 0 ? AXISCAT_UPPER : AXISCAT_FIRST_BODY + layer - 1;
    if (layer < core && distance < problem->bodies[layer].radius * (1 + on_surface))
        region = EITHER_REGION;
    if (medium_of_layer(problem, layer)->kind != AXISCAT_FLUID)
        return (FieldValue){NAN, NAN, region};

    WideComplex scattered = layer_field(problem, wave, layer, point);
    WideComplex incident =
        layer == 0 ? free_field(fluid_of(problem, &problem->upper).wavenumber, wave, point) : 0;
    return (FieldValue){(double complex)(incident + scattered), (double complex)scattered, region};
}

/* h_n(kr) tends to (-i)^(n+1) exp(ikr)/(kr). */
static double complex sphere_far_field(const axiscat_problem *problem, const axiscat_wave *wave,
                                       Bearing toward) {
    Expansion series;
    expand(problem, wave, &series);
    long double direction[3];
    unit_vector(toward, direction);
    WideComplex k = fluid_of(problem, &problem->upper).wavenumber;
    WideComplex phase = -I * cexpl(-I * k * direction[2] * problem->bodies[0].z) / k;
    WideComplex terms[MOST_TERMS];
    for (int n = 0; n < series.terms; n++, phase *= -I)
        terms[n] = series.outgoing[0][n] * phase;
    return (double complex)legendre_sum(&series, terms, direction);
}

const Oracle mie = {sphere_field, sphere_far_field};
