/* Quadrature for a target close to a panel or on it. The panel is cut into pieces that shrink
 * toward the target, each with as many Gauss points as its distance calls for. On the target's own
 * panel the two pieces that touch it get a rule for the logarithm. */
#include "core/kernel/vector.h"
#include "core/math/gauss.h"
#include "core/math/spectrum.h"
#include "core/panels/block.h"

/* A piece that needs more points than this, beyond the panel's order, is cut. */
enum { EXTRA_POINTS = 12 };

/* Far more than any target needs; it only ensures that the cutting ends. */
enum { MAX_CUTS = 2000 };

/* Each piece is this share of what is left toward the target. */
static const double PIECE_RATIO = 0.2;

/* Places on the panel are steps in t from a base near the target, so that they keep their digits
 * however close they come. */
typedef struct {
    const Pairing *pairing;
    const Panel *panel;
    const GaussRule *nodes;
    double depth;
    double wavenumber;
    double base;
    Complex base_point, base_step;     /* its position, and that less the target's */
    Complex image_shift;               /* from the target to its mirror image, if that counts */
    double step[LANES], weight[LANES]; /* of the points that wait for a block to fill */
    int waiting, cuts;
    bool has_written;
} Quadrature;

/* Between the tail and a real ring, R vanishes at rho + i z and at rho - i z. */
static Complex image_shift(const Target *target, const Panel *panel) {
    return target->stretched == panel->stretched ? 0 : CMPLX(0, -2 * cimag(target->spot.high));
}

static double clearance_of(const Complex step[3], Complex shift, double wobble) {
    double direct = stretch_clearance(step[0], step[1], step[2], wobble);
    if (shift == 0)
        return direct;
    return smaller(direct,
                   stretch_clearance(step[0] - shift, step[1] - shift, step[2] - shift, wobble));
}

/* The part of the panel's band that its nodes resolve. On the tail the rest has died away. */
static double resolved_band(const Panel *panel) {
    return smaller(panel->band, 0.6 * panel->order);
}

bool is_distant(const Pairing *pairing, const Panel *panel) {
    const Target *target = pairing->target;
    Complex start = spot_between(target->spot, panel->end[0]);
    const Complex steps[3] = {start, start + panel->middle,
                              spot_between(target->spot, panel->end[1])};
    double clearance = clearance_of(steps, image_shift(target, panel), panel->wobble);
    double band = resolved_band(panel), sinh_width = sqrt(clearance * clearance - 1);
    if (target->node && panel == &pairing->row->mesh->panels[target->node->panel])
        return false;
    /* From here on it is the waves that limit the rule, and the mesh has seen to those. */
    if (clearance * band >= panel->order)
        return true;
    double reached = 2 * (panel->order * log(clearance + sinh_width) - band * sinh_width);
    return reached >= pair_depth(pairing, panel);
}

static void gather_block(Quadrature *q, const double *t, RingBlock *block) {
    const Panel *panel = q->panel;
    const Target *target = q->pairing->target;
    double slope[2][LANES], derivative[2][LANES];
    q->pairing->row->rings.loops->follow(panel->position, q->base, t, slope, derivative);
    for (int lane = 0; lane < q->waiting; lane++) {
        Complex offset = q->step[lane] * CMPLX(slope[0][lane], slope[1][lane]);
        Complex point = q->base_point + offset;
        Complex velocity = CMPLX(derivative[0][lane], derivative[1][lane]);
        double speed = panel->wobble > 0 ? modulus(velocity) : panel->speed;
        block_set(block, lane, target, panel->stretched, point, q->base_step + offset,
                  panel->stretched ? I : times_i(velocity) * (1 / speed),
                  q->weight[lane] * (panel->stretched ? point * velocity : creal(point) * speed));
    }
    block_close(block, q->waiting, target, panel->stretched);
}

/* Like a run of nodes, this spills zeros into the columns after the panel's. */
static void flush(Quadrature *q) {
    Row *row = q->pairing->row;
    const RingOutput *media = &q->pairing->media;
    RingOutput spare = {media->count,
                        {media->wavenumber[0], media->wavenumber[1]},
                        {row->spare[0], row->spare[1]},
                        LANES};
    int columns = round_up(q->panel->order, LANES);
    _Alignas(64) double t[LANES], basis[LANES * MAX_ORDER];
    for (int lane = 0; lane < LANES; lane++)
        t[lane] = q->base + q->step[lane < q->waiting ? lane : 0];
    RingBlock block;
    gather_block(q, t, &block);
    row->rings.loops->basis(q->nodes, t, columns, basis);
    int modes = ring_modes(&row->rings, &block, q->depth, &spare);
    for (int i = 0; i < media->count; i++)
        row->rings.loops->project(
            spare.values[i], (q->has_written ? modes : row->batch.count) * ROWS_PER_MODE, basis,
            columns, q->has_written, media->values[i] + q->panel->first_node, media->stride);
    q->waiting = 0;
    q->has_written = true;
}

static void add_point(Quadrature *q, double step, double weight) {
    q->step[q->waiting] = step;
    q->weight[q->waiting] = weight;
    if (++q->waiting == LANES)
        flush(q);
}

/* The integrand has the band of the kernel, and its share of that of the density. */
static int points_needed(const Quadrature *q, double from, double to) {
    const Panel *panel = q->panel;
    double share = fabs(to - from) / 2;
    Complex steps[3];
    for (int i = 0; i < 3; i++)
        if (i != 1 || panel->wobble > 0)
            steps[i] = q->base_step + panel_step(panel, q->base, from + (to - from) * i / 2);
        else
            steps[i] = 0;
    double clearance = clearance_of(steps, q->image_shift, panel->wobble * share * share);
    if (clearance < 1.01)
        return 1000;
    double density_band =
        larger(resolved_band(panel), 0.4 * panel->order) * sqrt(share * sqrt(share));
    double band = (q->wavenumber * panel->speed + panel->turning / 2) * share + density_band;
    return (int)ceil(smaller(spectrum_reach(band, acosh(clearance), q->depth) / 2, 1000));
}

/* `from` is the end of the piece that is nearer to the base. */
static void add_piece(Quadrature *q, double from, double to) {
    int needed = points_needed(q, from, to);
    bool is_speck = fabs(to - from) < 1e-40 || fabs(to - from) < 1e-12 * fabs(from);
    if (needed > fewer(q->panel->order + EXTRA_POINTS, GAUSS_MAX_ORDER) && !is_speck &&
        q->cuts++ < MAX_CUTS) {
        double middle = from * to < 0               ? 0
                        : fabs(from) < fabs(to) / 8 ? PIECE_RATIO * to
                                                    : (from + to) / 2;
        add_piece(q, middle, from * to < 0 ? from : to);
        add_piece(q, from * to < 0 ? middle : from, from * to < 0 ? to : middle);
        return;
    }
    const GaussRule *rule = gauss_rule(fewer(more(needed, 2), GAUSS_MAX_ORDER));
    for (int j = 0; j < rule->order; j++)
        add_point(q, (from + to) / 2 + (to - from) / 2 * rule->node[j],
                  fabs(to - from) / 2 * rule->weight[j]);
}

/* The factor of the logarithm must be near a polynomial on the first piece. It varies with the
 * waves, with the density, with exp(m delta / rho), and on the scale of rho itself. */
static void add_own_panel(Quadrature *q) {
    const Panel *panel = q->panel;
    const Row *row = q->pairing->row;
    LogRule rule = log_rule((int)ceil(q->depth / 2.4));
    double rho = panel->stretched ? modulus(q->base_point) : creal(q->base_point);
    double top_mode = fewer(row->batch.first + row->batch.count - 1, panel->last_mode);
    double rate = panel->speed * (q->wavenumber + 0.5 * top_mode / rho) + 0.5 * panel->order +
                  40 * panel->wobble;
    double longest = smaller(0.5 * rule.order / rate, 0.7 * rho / panel->speed);
    const double sides[2] = {-1 - q->base, 1 - q->base};
    double first[2];
    for (int side = 0; side < 2; side++)
        first[side] =
            fabs(sides[side]) < 1.2 * longest ? sides[side] : copysign(longest, sides[side]);
    /* By rising distance, so that the points of a block need much the same rule in the azimuth. */
    for (int j = 0; j < rule.order; j++)
        for (int side = 0; side < 2; side++)
            add_point(q, first[side] * rule.points[j][0], fabs(first[side]) * rule.points[j][1]);
    for (int side = 0; side < 2; side++)
        if (first[side] != sides[side])
            add_piece(q, first[side], sides[side]);
}

static void set_base(Quadrature *q, double t) {
    Spot spot = panel_spot(q->panel, t);
    q->base = t;
    q->base_point = spot.high;
    q->base_step = spot_between(q->pairing->target->spot, spot);
}

static void add_other_panel(Quadrature *q) {
    Spot nearest = q->pairing->target->spot;
    Complex middle = q->panel->end[0].high + q->panel->middle;
    if (modulus(nearest.high + q->image_shift - middle) < modulus(nearest.high - middle))
        nearest.high += q->image_shift;
    set_base(q, panel_foot(q->panel, nearest));
    double start = -1 - q->base, end = 1 - q->base;
    add_piece(q, q->base < 0 ? start : end, q->base < 0 ? end : start);
}

void integrate_close(const Pairing *pairing, const Panel *panel) {
    const Row *row = pairing->row;
    const RingOutput *media = &pairing->media;
    const Node *node = pairing->target->node;
    Quadrature q = {.pairing = pairing,
                    .panel = panel,
                    .nodes = gauss_rule(panel->order),
                    .depth = pair_depth(pairing, panel),
                    .wavenumber =
                        larger(modulus(media->wavenumber[0]), modulus(media->wavenumber[1])),
                    .image_shift = image_shift(pairing->target, panel)};
    if (node && panel == &row->mesh->panels[node->panel]) {
        set_base(&q, node->t);
        q.base_step = 0;
        add_own_panel(&q);
    } else {
        add_other_panel(&q);
    }
    if (q.waiting)
        flush(&q);
}
