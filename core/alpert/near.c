/* The trapezoid rule is the integral of the integrand's interpolant. It is left in place in every
 * cell, from one node to the next, that is far enough from the target for that to be accurate. */
#include "core/alpert/near.h"

#include "core/math/gauss.h"

#include <string.h>

/* In steps: the trapezoid rule errs by exp(-2 pi distance), and interpolation by the 14th power of
 * 2.7 over the distance. */
enum { TRAPEZOID_REACH = 5, INTERPOLATION_REACH = 20 };

/* A panel is at most this many steps long, and this many half-lengths from the target. */
enum { LONGEST_PANEL = 8, CLEARANCE = 2, PANEL_ORDER = 16, MAX_HALVINGS = 64 };

/* The cells from -OVERHANG on are kept, which is all that the weights of the nodes depend on. */
enum { OVERHANG = STENCIL / 2 };

/* Panels of one piece, in steps from the foot of the target. */
typedef struct {
    const Contour *contour;
    Layers *layers;
    Site foot;
    Span to_foot;
} Approach;

static double distance_of(const Span *span) {
    return sqrt(modulus(span_square(span)));
}

static bool is_clear(const Approach *approach, double from, double to) {
    double speed = 0, distance = 0;
    for (int i = 0; i < 3; i++) {
        Site site;
        Span span = span_moved(approach->contour, approach->to_foot, &approach->foot,
                               from + (to - from) * i / 2, &site);
        speed = larger(speed, modulus(site.speed));
        distance = i == 1 ? distance_of(&span) : distance;
    }
    return distance >= CLEARANCE * speed * (to - from) / 2;
}

static void add_panels(const Approach *approach, double from, double to, int halvings) {
    double half = (to - from) / 2;
    if (half <= 0)
        return;
    if (halvings < MAX_HALVINGS && (2 * half > LONGEST_PANEL || !is_clear(approach, from, to))) {
        double cut = from < 0 && to > 0 && 2 * half <= LONGEST_PANEL ? 0 : from + half;
        add_panels(approach, from, cut, halvings + 1);
        add_panels(approach, cut, to, halvings + 1);
        return;
    }
    const GaussRule *rule = gauss_rule(PANEL_ORDER);
    for (int j = 0; j < PANEL_ORDER; j++) {
        Site site;
        Span span = span_moved(approach->contour, approach->to_foot, &approach->foot,
                               from + half * (1 + rule->node[j]), &site);
        Sample sample = sample_at(&site, span, half * rule->weight[j],
                                  stencil_at(site_place(&site), approach->contour->node_count));
        layers_add(approach->layers, &sample);
    }
}

/* From one place on the contour to another. */
static void add_stretch(const Contour *contour, const Site *target, double from, double to,
                        Layers *layers) {
    for (int i = 0; i < contour->piece_count; i++) {
        const Piece *piece = &contour->pieces[i];
        double start = larger(from - piece->first, 0),
               end = smaller(to - piece->first, piece->count);
        if (start >= end)
            continue;
        Approach approach = {contour, layers, .foot = contour_foot(contour, piece, target->anchor)};
        approach.to_foot = span_between(target, &approach.foot);
        add_panels(&approach, start - approach.foot.steps, end - approach.foot.steps, 0);
    }
}

/* False if there are none. */
static bool mark_near_cells(const Contour *contour, const Site *target, bool *is_near) {
    int n = contour->node_count;
    bool any = false;
    memset(is_near - OVERHANG, 0, (size_t)(n + 2 * OVERHANG) * sizeof *is_near);
    for (int j = 0; j < n; j++) {
        Span span = span_between(target, &contour->nodes[j]);
        if (distance_of(&span) > TRAPEZOID_REACH * modulus(contour->nodes[j].speed))
            continue;
        any = true;
        int end = fewer(j + INTERPOLATION_REACH, n + OVERHANG);
        for (int cell = more(j - INTERPOLATION_REACH, -OVERHANG); cell < end; cell++)
            is_near[cell] = true;
    }
    return any;
}

bool near_rule(const Contour *contour, Complex ring, Layers *layers, Scratch *scratch) {
    int n = contour->node_count;
    bool *is_near = scratch_reserve(scratch, (size_t)(n + 2 * OVERHANG) * sizeof *is_near);
    if (!is_near)
        return false;
    is_near += OVERHANG;
    Site target = site_of_ring(ring);
    bool any = mark_near_cells(contour, &target, is_near);
    double shares[STENCIL];
    stencil_integrate(shares);
    for (int j = 0; j < n; j++) {
        double weight = any ? 0 : 1;
        for (int i = 0; any && i < STENCIL; i++)
            weight += is_near[j + STENCIL_BEFORE - i] ? 0 : shares[i];
        const Site *node = &contour->nodes[j];
        Sample sample = sample_at(node, span_between(&target, node), weight, stencil_of_node(j));
        if (weight != 0)
            layers_add(layers, &sample);
    }
    for (int cell = -1; cell < n; cell++) {
        int first = cell;
        while (cell < n && is_near[cell])
            cell++;
        if (cell > first)
            add_stretch(contour, &target, first + 0.5, cell + 0.5, layers);
    }
    return true;
}
