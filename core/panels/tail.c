#include "core/panels/tail.h"

static const double DEEPEST = 48;

/* R from a ring to the point `rho` of the tail, where it is least. */
static Complex distance_to(Complex ring, Complex rho) {
    Complex along = rho - creal(ring);
    return cimag(ring) == 0 ? along : csqrt(along * along + cimag(ring) * cimag(ring));
}

static double round_trip_depth(const Tail *tail, Complex rho) {
    return tail->wavenumber[0] *
           cimag(distance_to(tail->furthest[IN], rho) + distance_to(tail->furthest[OUT], rho));
}

static double length_for(const Tail *tail, double rim, double depth) {
    enum { BISECTIONS = 20 };
    Complex ray = turn_deg(45);
    double low = 0, high = 1 / tail->wavenumber[0];
    while (round_trip_depth(tail, rim + high * ray) < depth)
        high *= 2;
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (low + high) / 2;
        *(round_trip_depth(tail, rim + middle * ray) < depth ? &low : &high) = middle;
    }
    return high;
}

static void stretch_to(Complex *furthest, Complex ring) {
    *furthest =
        CMPLX(larger(creal(*furthest), creal(ring)), larger(cimag(*furthest), fabs(cimag(ring))));
}

bool tail_lay(const Task *task, Tail *tail) {
    const Scene *scene = &task->scene;
    double upper = creal(scene->media[AXISCAT_UPPER].wavenumber);
    double lower = scene_is_fluid(scene, AXISCAT_LOWER)
                       ? creal(scene->media[AXISCAT_LOWER].wavenumber)
                       : upper;
    *tail = (Tail){.boundary = {.region = {AXISCAT_UPPER, AXISCAT_LOWER}, .flat = true},
                   .wavenumber = {smaller(upper, lower), larger(upper, lower)}};
    for (int i = 0; i < scene->boundary_count; i++)
        if (!scene->boundaries[i].flat) {
            stretch_to(&tail->furthest[IN], scene->boundaries[i].curve.box.low);
            stretch_to(&tail->furthest[IN], scene->boundaries[i].curve.box.high);
        }
    tail->furthest[OUT] = tail->furthest[IN];
    for (int i = 0; i < task->wave_count; i++)
        stretch_to(&tail->furthest[IN], task->waves[i].ring);
    for (size_t i = 0; i < task->rings.count; i++)
        stretch_to(&tail->furthest[OUT], task->rings.items[i].point);
    Complex end = scene->rim + length_for(tail, scene->rim, DEEPEST) * turn_deg(45);
    return curve_line(task->arena, scene->rim, end, &tail->boundary.curve);
}

Cut tail_cut(const Tail *tail, double depth) {
    const Curve *curve = &tail->boundary.curve;
    double share = smaller(length_for(tail, creal(curve->end[0]), depth) / curve->length, 1);
    return (Cut){{2 * share, 2 - 2 * share}};
}

void tail_slack(const Tail *tail, const Panel *panel, double slack[2]) {
    for (int way = IN; way <= OUT; way++)
        slack[way] =
            tail->wavenumber[0] * cimag(distance_to(tail->furthest[way], panel->end[0].high));
}

/* Legendre coefficient n of exp(-w (1 + t)), by Debye's formula for exp(-w) I_n(w). */
static double coefficient(Complex w, double n) {
    Complex root = csqrt(n * n + w * w);
    return exp(creal(root - w) - n * log(modulus((n + root) / w)));
}

/* A wave along the panel, exp(-depth - w (1 + t)). */
typedef struct {
    double depth;
    Complex w;
} Course;

/* From the ring itself, or from the surface beneath it, whose wave is the shorter. */
static Course course_of(const Panel *panel, Complex ring, bool from_height, double k) {
    Complex from = from_height ? ring : creal(ring);
    Complex start = distance_to(from, panel->end[0].high),
            end = distance_to(from, panel->end[1].high);
    Complex steepest = (panel->end[1].high - creal(from)) / end * panel->velocity.terms[0];
    return (Course){k * cimag(start), -k * times_i((end - start) / 4 + steepest / 2)};
}

double tail_error(const Tail *tail, const Panel *panel, int order, double gain) {
    double worst = 0;
    for (int medium = 0; medium < 2; medium++) {
        double k = tail->wavenumber[medium];
        Course back = course_of(panel, tail->furthest[OUT], true, k);
        Course low_back = course_of(panel, tail->furthest[OUT], false, k);
        for (int from_height = 0; from_height < 2; from_height++) {
            Course wave = course_of(panel, tail->furthest[IN], from_height, k);
            worst =
                larger(worst, gain * exp(-wave.depth - back.depth) * coefficient(wave.w, order));
            /* The nodes must also integrate its product with the kernel. */
            worst = larger(worst, exp(-wave.depth - low_back.depth) *
                                      coefficient(wave.w + low_back.w, 2 * order));
        }
    }
    return worst;
}
