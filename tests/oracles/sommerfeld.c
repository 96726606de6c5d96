/* With the source in fluid 1, what the floor reflects or lets through is
 *
 *     (i/4 pi) integral over x > 0 of  C exp(i (kz1 h1 + kz2 h2)) J0(x rho) x / kz1  dx
 *
 * where kzj = sqrt(kj^2 - x^2), hj is the vertical distance travelled in fluid j, and C is R or
 * 1 + R. The path stays on the real axis. About each branch point, x = Re kj +- t^2 removes the
 * root, and panels that halve toward t = 0 resolve whatever lies near it: a lossy branch point, the
 * other fluid's, or the pole of a strong density contrast. */
#include <math.h>

#include "tests/oracles/gauss.h"
#include "tests/oracles/waves.h"

static const long double radians_per_panel = 18;
static const long double last_decay = 45;

typedef struct {
    Fluid fluids[2];
    long double travel[2], rho;
    bool transmitted;
    UnitRule rule;
} Path;

/* x = branch + sign t^2 */
typedef struct {
    long double branch, sign;
} Stretch;

static WideComplex vertical_wavenumber(const Fluid *medium, Stretch along, long double t) {
    long double offset = along.sign * t * t;
    WideComplex k = medium->wavenumber;
    return decaying_root(((k - along.branch) - offset) * (k + along.branch + offset));
}

static WideComplex integrand(const Path *route, Stretch along, long double t) {
    long double x = along.branch + along.sign * t * t;
    WideComplex kz1 = vertical_wavenumber(&route->fluids[0], along, t);
    WideComplex kz2 = vertical_wavenumber(&route->fluids[1], along, t);
    WideComplex a = kz1 / route->fluids[0].density, b = kz2 / route->fluids[1].density;
    WideComplex coefficient = (route->transmitted ? 2 * a : a - b) / ((a + b) * kz1);
    return coefficient * cexpl(I * (kz1 * route->travel[0] + kz2 * route->travel[1])) *
           j0l(x * route->rho) * x * 2 * t;
}

static WideComplex integrate_between(const Path *route, Stretch along, long double low,
                                     long double high) {
    long double phase = (high * high - low * low) * route->rho;
    for (int j = 0; j < 2; j++)
        phase += route->travel[j] * cabsl(vertical_wavenumber(&route->fluids[j], along, high) -
                                          vertical_wavenumber(&route->fluids[j], along, low));
    int panels = 1 + (int)(phase / radians_per_panel);
    long double width = (high - low) / panels;
    WideComplex sum = 0;
    for (int panel = 0; panel < panels; panel++)
        for (int i = 0; i < GAUSS_ORDER; i++)
            sum += route->rule.weights[i] *
                   integrand(route, along, low + width * (panel + route->rule.nodes[i]));
    return sum * width;
}

static WideComplex integrate_from_branch(const Path *route, Stretch along, long double length) {
    if (length <= 0)
        return 0;
    long double high = sqrtl(length), shortest = 1e-7L * sqrtl(along.branch);
    WideComplex sum = 0;
    while (high > shortest) {
        sum += integrate_between(route, along, high / 2, high);
        high /= 2;
    }
    return sum + integrate_between(route, along, 0, high);
}

static WideComplex integrate(const Path *route) {
    long double k1 = creall(route->fluids[0].wavenumber), k2 = creall(route->fluids[1].wavenumber);
    long double first = fminl(k1, k2), second = fmaxl(k1, k2), half_gap = (second - first) / 2;
    long double tail = last_decay / (route->travel[0] + route->travel[1]);
    return I / (4 * M_PIl) *
           (integrate_from_branch(route, (Stretch){first, -1}, first) +
            integrate_from_branch(route, (Stretch){first, 1}, half_gap) +
            integrate_from_branch(route, (Stretch){second, -1}, half_gap) +
            integrate_from_branch(route, (Stretch){second, 1}, tail));
}

static FieldValue flat_floor_field(const axiscat_problem *problem, const axiscat_wave *wave,
                                   const double point[3]) {
    int side = point[2] < 0 ? AXISCAT_LOWER : AXISCAT_UPPER;
    int region = point[2] == 0 ? EITHER_REGION : side;
    if (wave->kind == AXISCAT_PLANE_WAVE)
        return (FieldValue){(double complex)fresnel_field(problem, wave, side, point), 0, region};

    const double *source = wave->position;
    int home = source[2] < 0 ? AXISCAT_LOWER : AXISCAT_UPPER;
    Path route = {
        .fluids = {fluid_of(problem, medium_of_region(problem, home)),
                   fluid_of(problem, medium_of_region(problem, 1 - home))},
        .travel = {fabs(source[2]), 0},
        .rho = hypotl((long double)point[0] - source[0], (long double)point[1] - source[1]),
        .transmitted = side != home,
        .rule = unit_gauss_rule(),
    };
    route.travel[route.transmitted ? 1 : 0] += fabs(point[2]);
    WideComplex scattered = integrate(&route);
    WideComplex direct =
        route.transmitted ? 0 : free_field(route.fluids[0].wavenumber, wave, point);
    return (FieldValue){(double complex)(direct + scattered), (double complex)scattered, region};
}

const Oracle sommerfeld = {.field = flat_floor_field};
