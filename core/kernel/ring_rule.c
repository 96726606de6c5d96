#include "core/kernel/ring_rule.h"

#include "core/kernel/fft.h"
#include "core/kernel/ring.h"
#include "core/math/spectrum.h"

typedef struct KeptRule {
    struct KeptRule *next;
    uint32_t key;
    RingRule rule;
} KeptRule;

/* Costs in units of one table row at one point. */
static const double SAMPLE_COST = 32, FFT_COST_PER_LEVEL = 3.5, FFT_COST_PER_MODE = 8;

/* The depth lost to the strength of the singularity and to the recurrences over the modes. */
static const double DEPTH_MARGIN = 2.5;

/* The graded rule: t = scale * asinh((start / scale) sinh u) up to t = end. */
typedef struct {
    double start, scale, end;
    double window; /* the width of its fall; 0 for none */
    double last_u;
    double points;
} Grading;

void ring_rules_reset(RingRules *rules, Batch batch) {
    arena_release(&rules->arena);
    rules->batch = batch;
    rules->shelf_used = 0;
    for (int i = 0; i < RULE_BUCKETS; i++)
        atomic_init(&rules->buckets[i], NULL);
}

/* A demand rounded to the harder side, onto a grid that is fine where the cost is sensitive. */
typedef struct {
    int width, band, tilt, depth;
} DemandClass;

/* Widths fall from WIDEST in thirds of an octave, and after FINE_OCTAVES by 1.5 octaves. */
enum { WIDEST = 8, FINE_OCTAVES = 6 };

static DemandClass classify(RingDemand demand) {
    double octaves = log2(WIDEST / clamp(demand.width, 1e-40, WIDEST));
    double fine = smaller(octaves, FINE_OCTAVES);
    /* A close pair spends most of its points on the singularity, so its band may be rounder. */
    int band = (int)ceil(5 * log2(1 + smaller(demand.band, 1e5)));
    if (octaves > FINE_OCTAVES && demand.band < 2 * demand.depth)
        band = round_up(band, demand.band < demand.depth / 2 ? 6 : 3);
    return (DemandClass){.width = (int)ceil(3 * fine + (octaves - fine) / 1.5),
                         .band = band,
                         .tilt = fewer((int)ceil(demand.tilt * (12 / M_PI) - 0.02), 5),
                         .depth = (int)ceil(clamp(demand.depth, 2, 36) / 2)};
}

static RingDemand demand_of(DemandClass class) {
    int fine = fewer(class.width, 3 * FINE_OCTAVES);
    return (RingDemand){.width = WIDEST * exp2(-fine / 3.0 - 1.5 * (class.width - fine)),
                        .band = exp2(class.band / 5.0) - 1,
                        .tilt = class.tilt * (M_PI / 12),
                        .depth = 2 * class.depth + DEPTH_MARGIN};
}

/* The map is analytic in a strip; the step in u follows from the growth of the integrand there. */
static void count_points(Grading *grading, RingDemand demand, double top_mode) {
    double strip = 0.93 * (M_PI / 2 - demand.tilt), scale = grading->scale;
    double per_unit =
        (top_mode * scale + (demand.band * sinh(scale * strip) + demand.depth) / strip) /
        (2 * M_PI);
    grading->start = smaller(demand.width / (demand.tilt > 0 ? 1.5 : 1), scale / 2);
    double along = grading->end / scale, ratio = scale / grading->start;
    grading->last_u = along < 30 ? asinh(ratio * sinh(along)) : along + log(ratio);
    grading->points = ceil(grading->last_u * per_unit);
}

/* At t = pi the map must have become straight, or the rule would not be periodic. */
static Grading best_grading(RingDemand demand, double top_mode, double window) {
    Grading best = {.points = INFINITY};
    double end = window > 0 ? 2 * sqrt(demand.depth) * window : M_PI;
    double scale = window > 0 ? window / 2 : 2 * M_PI / larger(demand.depth - 3, 5);
    for (;;) {
        Grading grading = {.scale = scale, .end = end, .window = window};
        count_points(&grading, demand, top_mode);
        if (!(grading.points < best.points))
            return best;
        best = grading;
        scale *= 0.7;
    }
}

static Grading choose_grading(RingDemand demand, int first, int top) {
    Grading whole = best_grading(demand, top + 1, 0);
    double spare = first - 2 - spectrum_reach(demand.band, INFINITY, demand.depth);
    if (spare * M_PI <= 4 * demand.depth)
        return whole;
    Grading cut = best_grading(demand, top + 1 + spare, 2 * sqrt(demand.depth) / spare);
    return cut.points < whole.points ? cut : whole;
}

static void lay_graded(const Grading *grading, double *angle, double *weight) {
    double step = grading->last_u / grading->points, ratio = grading->start / grading->scale;
    double straight_from = 20 - log(ratio);
    for (int j = 0; j < grading->points; j++) {
        double u = (j + 0.5) * step;
        if (u > straight_from) {
            angle[j] = grading->scale * (u + (20 - straight_from));
            weight[j] = grading->scale * step;
        } else {
            double grown = exp(u), x = ratio * (u < 1 ? sinh(u) : (grown - 1 / grown) / 2);
            double hypotenuse = sqrt(1 + x * x);
            angle[j] = grading->scale *
                       (x < 1 ? log1p(x + x * x / (1 + hypotenuse)) : log(x + hypotenuse));
            weight[j] = grading->scale * step * sqrt(ratio * ratio + x * x) / hypotenuse;
        }
        if (grading->window > 0)
            weight[j] *= erfc((angle[j] - grading->end / 2) / grading->window) / 2;
    }
}

/* The integrand is even, so these angles over a whole turn are the midpoints of half a turn, in
 * the order in which a plain FFT of the same length makes a cosine transform of them. */
static void lay_equal(int points, double *angle, double *weight) {
    for (int j = 0; j < points; j++) {
        angle[j] = 2 * M_PI * (j + 0.25) / points;
        weight[j] = M_PI / points;
    }
}

static Complex turn_by(double angle) {
    return angle == 0 ? 1 : CMPLX(cos(angle), sin(angle));
}

/* The rows of point j, whose half angle is that of `half`. */
static void fill_table(const RingRule *rule, int first, int j, double angle, Complex half,
                       double *table) {
    enum { RESTART = 6 * TABLE_GROUP }; /* the rotation starts anew before its rounding builds up */
    size_t group_size = (size_t)rule->points * TABLE_GROUP;
    double *group = table + (size_t)j * TABLE_GROUP, weight = rule->weight[j] * rule->sine2[j];
    Complex step = half * half, turn = turn_by(first * angle);
    group[ROW_SEED] = rule->weight[j] * creal(turn);
    group[ROW_SEED_STEP] = rule->weight[j] * -2 * cimag(turn * conj(half)) * cimag(half);
    for (int row = 0; row < rule->table_rows; row += TABLE_GROUP, group += group_size) {
        if (row > 0 && row % RESTART == 0)
            turn = turn_by((first + row - ROW_MODES) * angle);
        for (int i = row ? 0 : ROW_MODES; i < TABLE_GROUP; i++) {
            group[i] = weight * creal(turn);
            turn *= step;
        }
    }
}

static bool plan_transform(RingRules *rules, RingRule *rule) {
    Complex *shift = ARENA_NEW(&rules->arena, Complex, rule->modes);
    if (!shift)
        return false;
    for (int i = 0; i < rule->modes; i++)
        shift[i] = cexp(CMPLX(0, -M_PI * (rules->batch.first + i) / (2 * rule->points))) / 2;
    rule->shift = shift;
    rule->plan = fft_plan(rule->points, LANES);
    return rule->plan ||
           monitor_fail(rules->arena.monitor, AXISCAT_NO_MEMORY, "no memory to plan an FFT");
}

static double *table_room(RingRules *rules, size_t count) {
    size_t bytes = count * sizeof(double), start = atomic_fetch_add(&rules->shelf_used, bytes);
    if (rules->shelf && start + bytes <= rules->shelf->bytes)
        return (double *)((char *)rules->shelf->data + start);
    return ARENA_NEW(&rules->arena, double, count);
}

static bool tabulate(RingRules *rules, const Grading *grading, bool by_fft, RingRule *rule) {
    size_t points = (size_t)rule->points;
    rule->table_rows = ROW_MODES + (by_fft ? 0 : rule->modes);
    size_t rows = (size_t)round_up(rule->table_rows, TABLE_GROUP);
    double *sine2 = table_room(rules, (rows + 2) * points);
    if (!sine2)
        return false;
    double *weight = sine2 + points, *table = weight + points, *angle = sine2;
    if (grading)
        lay_graded(grading, angle, weight);
    else
        lay_equal(rule->points, angle, weight);
    rule->sine2 = sine2;
    rule->weight = weight;
    rule->table = table;
    for (int j = 0; j < rule->points; j++) {
        double t = angle[j];
        Complex half = turn_by(t / 2);
        sine2[j] = cimag(half) * cimag(half);
        weight[j] /= 2 * M_PI;
        fill_table(rule, rules->batch.first, j, t, half, table);
    }
    return !by_fft || plan_transform(rules, rule);
}

static bool build(RingRules *rules, RingDemand demand, RingRule *rule) {
    Batch batch = rules->batch;
    double reach = ceil(spectrum_reach(demand.band, demand.width, demand.depth));
    if (reach < batch.first)
        return true;
    int top = (int)smaller(batch.first + batch.count - 1, reach);
    rule->modes = top + 1 - batch.first;

    /* Equal steps alias mode m with the one at twice their number less m. */
    double equal = ceil((top + 2 + reach) / 2), by_table = SAMPLE_COST + ROW_MODES + rule->modes;
    int size = equal <= FFT_MAX_SIZE ? fft_size((int)equal) : 0;
    double fft_cost = size ? size * (SAMPLE_COST + TABLE_GROUP + FFT_COST_PER_LEVEL * log2(size)) +
                                 FFT_COST_PER_MODE * rule->modes
                           : INFINITY;
    Grading grading = choose_grading(demand, batch.first, top);
    bool by_fft = rules->method == RING_CHEAPEST
                      ? fft_cost < by_table * smaller(equal, grading.points)
                      : rules->method == RING_BY_FFT && size;
    bool graded = !by_fft && (grading.points < equal || rules->method == RING_GRADED);
    rule->points = by_fft ? size : (int)(graded ? grading.points : equal);
    return tabulate(rules, graded ? &grading : NULL, by_fft, rule);
}

const RingRule *ring_rule_for(RingRules *rules, RingDemand demand) {
    DemandClass class = classify(demand);
    uint32_t key = (uint32_t)(class.width << 16 | class.band << 8 | class.tilt << 5 | class.depth);
    _Atomic(KeptRule *) *bucket = &rules->buckets[(key * 2654435761U >> 16) % RULE_BUCKETS];
    KeptRule *head = *bucket;
    for (const KeptRule *kept = head; kept; kept = kept->next)
        if (kept->key == key)
            return &kept->rule;
    /* Two threads may build the same rule, which does no harm. */
    KeptRule *kept = ARENA_NEW(&rules->arena, KeptRule, 1);
    if (!kept || !build(rules, demand_of(class), &kept->rule))
        return NULL;
    kept->key = key;
    do
        kept->next = head;
    while (!atomic_compare_exchange_weak(bucket, &head, kept));
    return &kept->rule;
}
