/* The floors and bodies of the sweep. Each is simple by construction: a polyline is monotone in rho
 * or in z, and bodies keep clear of each other. */
#include <math.h>

#include "tests/support/scenes.h"
#include "tests/sweep/random_job.h"

static const double degree = M_PI / 180;

static double between(RandomJob *job, double low, double high) {
    return random_between(&job->random, low, high);
}

static double up_or_down(RandomJob *job, double low, double high) {
    double size = between(job, low, high);
    return random_chance(&job->random, 0.5) ? size : -size;
}

static void reach(RandomJob *job, double z) {
    job->top = fmax(job->top, z);
    job->bottom = fmin(job->bottom, z);
}

static void mark(RandomJob *job, double rho, double z) {
    job->landmarks[job->landmark_count++] = (Spot){rho, z};
    reach(job, z);
}

static void set_pocket(RandomJob *job, double rho, double z) {
    job->has_pocket = true;
    job->pocket = (Spot){rho, z};
}

/* Inside a pit, or a mound of fluid. */
static void set_floor_pocket(RandomJob *job, double rho, double z) {
    if (z < 0 || job->lower.kind == AXISCAT_FLUID)
        set_pocket(job, rho, z);
}

/* ---- Segments ---- */

static void add_points(RandomJob *job, axiscat_segment_kind kind, const Spot *spots, int count) {
    job->segments[job->segment_count++] = (axiscat_segment){
        .kind = kind, .points = &job->vertices[job->vertex_count], .point_count = (size_t)count};
    bool reversed = job->segment_count == 1 && random_chance(&job->random, 0.3);
    for (int i = 0; i < count; i++) {
        Spot next = spots[reversed ? count - 1 - i : i];
        job->vertices[job->vertex_count++] = next.rho;
        job->vertices[job->vertex_count++] = next.z;
        mark(job, next.rho, next.z);
        if (kind == AXISCAT_POLYLINE && i > 0)
            mark(job, (spots[i].rho + spots[i - 1].rho) / 2, (spots[i].z + spots[i - 1].z) / 2);
    }
}

static void mark_ellipse(RandomJob *job, Spot center, Spot radius, double from, double to) {
    const double angles[] = {from, to, between(job, from, to)};
    for (size_t i = 0; i < COUNT_OF(angles); i++)
        mark(job, fabs(center.rho + radius.rho * sin(angles[i] * degree)),
             center.z + radius.z * cos(angles[i] * degree));
}

static void add_arc(RandomJob *job, Spot center, Spot radius, double from, double to) {
    job->segments[job->segment_count++] =
        (axiscat_segment)ARC(center.rho, center.z, radius.rho, radius.z, from, to);
    mark_ellipse(job, center, radius, from, to);
}

/* A rippled ellipse about (0, z), from its pole through `turn` times pi. */
static void add_formula(RandomJob *job, Spot radius, double z, double turn) {
    double ripple = between(job, 0, 0.15);
    int lobes = random_integer(&job->random, 1, 5);
    char *rho_text = job->formulas[job->formula_count++];
    char *z_text = job->formulas[job->formula_count++];
    snprintf(rho_text, sizeof job->formulas[0], "%.17g*(1-%.17g*sin(%d*pi*s)^2)*sin(%g*pi*s)",
             radius.rho, ripple, lobes, turn);
    snprintf(z_text, sizeof job->formulas[0], "%.17g+(%.17g)*(1-%.17g*sin(%d*pi*s)^2)*cos(%g*pi*s)",
             z, radius.z, ripple, lobes, turn);
    job->segments[job->segment_count++] = (axiscat_segment)FORMULA(rho_text, z_text);
    const double places[] = {0, 1, between(job, 0, 1)};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        double size = 1 - ripple * pow(sin(lobes * M_PI * places[i]), 2);
        double angle = turn * M_PI * places[i];
        mark(job, radius.rho * size * sin(angle), z + radius.z * size * cos(angle));
    }
}

/* ---- Floors ---- */

static void step_floor(RandomJob *job) {
    double height = up_or_down(job, 0.2, 1.2);
    add_points(job, AXISCAT_POLYLINE, LIST_OF(Spot, {0, height}, {1, height}, {1, 0}), 3);
    set_floor_pocket(job, between(job, 0, 0.7), height / 2);
}

static void cone_floor(RandomJob *job) {
    double height = up_or_down(job, 0.1, 2);
    add_points(job, AXISCAT_POLYLINE, LIST_OF(Spot, {0, height}, {1, 0}), 2);
}

static void trench_floor(RandomJob *job) {
    double inner = between(job, 0.2, 0.8), height = up_or_down(job, 0.1, 0.7);
    add_points(job, AXISCAT_POLYLINE,
               LIST_OF(Spot, {0, 0}, {inner, 0}, {inner, height}, {1, height}, {1, 0}), 5);
}

static void add_random_heights(RandomJob *job, axiscat_segment_kind kind, double amplitude) {
    Spot spots[8];
    int last = random_integer(&job->random, 2, 7);
    for (int i = 0; i < last; i++) {
        spots[i].rho = i == 0 ? 0 : (i + between(job, -0.25, 0.25)) / last;
        spots[i].z = up_or_down(job, 0.05, 1) * amplitude / last;
    }
    spots[last] = (Spot){1, 0};
    add_points(job, kind, spots, last + 1);
}

static void jagged_floor(RandomJob *job) {
    add_random_heights(job, AXISCAT_POLYLINE, 1.2);
}

static void spline_floor(RandomJob *job) {
    add_random_heights(job, AXISCAT_SPLINE, 0.5);
    reach(job, job->top + 0.15); /* it may overshoot its points */
    reach(job, job->bottom - 0.15);
}

static void overhung_floor(RandomJob *job) {
    double height = up_or_down(job, 0.5, 1.3);
    Spot spots[] = {{0, height}, {1, 0.9 * height}, {0, 0.6 * height}, {0, 0.3 * height}, {0, 0}};
    for (int i = 2; i < 5; i++)
        spots[i].rho = between(job, 0.25, 1);
    add_points(job, AXISCAT_POLYLINE, spots, 5);
    set_floor_pocket(job, 0.1, 0.6 * height);
}

static void arc_floor(RandomJob *job) {
    Spot radius = {1, between(job, 0.3, 1.2)};
    double span = between(job, 30, 140), drop = radius.z * cos(span * degree);
    if (random_chance(&job->random, 0.5))
        add_arc(job, (Spot){0, -drop}, radius, 0, span);
    else
        add_arc(job, (Spot){0, drop}, radius, 180 - span, 180);
}

static void formula_floor(RandomJob *job) {
    double height = up_or_down(job, 0.3, 1);
    add_formula(job, (Spot){1, height}, 0, 0.5);
    set_floor_pocket(job, 0.2, 0.4 * height);
}

/* ---- Bodies ---- */

static axiscat_body *add_body(RandomJob *job, bool may_be_solid) {
    axiscat_body *body = &job->bodies[job->problem.body_count++];
    job->problem.bodies = job->bodies;
    body->material = draw_fluid(&job->random);
    if (may_be_solid && random_chance(&job->random, 0.4))
        body->material = random_chance(&job->random, 0.5) ? rigid : pressure_release;
    return body;
}

static void take_outline(RandomJob *job, axiscat_body *body, size_t first_segment) {
    body->outline = &job->segments[first_segment];
    body->outline_count = job->segment_count - first_segment;
}

typedef enum { ROUND, OVAL, CYLINDRICAL, SPINDLE, RIPPLED, RING } BodyForm;

/* `half` is the half-width and the half-height of a box about (0, z) that holds the body. */
static void shape_body(RandomJob *job, axiscat_body *body, BodyForm form, Spot half, double z) {
    size_t first = job->segment_count;
    reach(job, z + half.z);
    reach(job, z - half.z);
    if (form == ROUND) {
        double radius = fmin(half.rho, half.z);
        *body = (axiscat_body)SPHERE(body->material, radius, z);
        mark_ellipse(job, (Spot){0, z}, (Spot){radius, radius}, 0, 180);
        if (fabs(z) < radius)
            mark(job, sqrt(radius * radius - z * z), 0);
    } else if (form == OVAL) {
        *body = (axiscat_body)SPHEROID(body->material, half.rho, 2 * half.z, z);
        mark_ellipse(job, (Spot){0, z}, half, 0, 180);
    } else if (form == CYLINDRICAL) {
        *body = (axiscat_body)CYLINDER(body->material, half.rho, 2 * half.z, z);
        mark(job, half.rho, z + half.z);
        mark(job, half.rho, z - half.z);
        mark(job, half.rho, fabs(z) < half.z ? 0 : z);
    } else {
        double tube = half.rho * between(job, 0.15, 0.4);
        if (form == SPINDLE)
            add_points(job, AXISCAT_POLYLINE,
                       LIST_OF(Spot, {0, z + half.z}, {half.rho, z}, {0, z - half.z}), 3);
        else if (form == RIPPLED)
            add_formula(job, half, z, 1);
        else
            add_arc(job, (Spot){half.rho - tube, z}, (Spot){tube, fmin(half.z, 2 * tube)}, 0, 360);
        take_outline(job, body, first);
    }
}

static Spot draw_box(RandomJob *job) {
    double width = between(job, 0.4, 1);
    return (Spot){width, between(job, 0.25, 1)};
}

static void add_any_body(RandomJob *job, Spot half, double z) {
    axiscat_body *body = add_body(job, true);
    BodyForm form = (BodyForm)random_integer(&job->random, ROUND, RING);
    shape_body(job, body, form, half, z);
    if (form != RING && body->material.kind == AXISCAT_FLUID)
        set_pocket(job, 0.05, z);
}

static void body_above(RandomJob *job) {
    Spot half = draw_box(job);
    add_any_body(job, half, job->top + half.z + random_scale(&job->random, 0.02, 1));
}

static void buried_body(RandomJob *job) {
    Spot half = draw_box(job);
    add_any_body(job, half, job->bottom - half.z - random_scale(&job->random, 0.02, 1));
}

static void partly_buried_body(RandomJob *job) {
    Spot half = draw_box(job);
    add_any_body(job, half, fmin(half.rho, half.z) * between(job, -0.7, 0.7));
    job->has_pocket = false;
}

static void resting_body(RandomJob *job) {
    Spot half = draw_box(job);
    axiscat_body *body = add_body(job, true);
    double crown = random_chance(&job->random, 0.5) ? half.rho : between(job, 0.1, 1);
    add_points(job, AXISCAT_POLYLINE,
               LIST_OF(Spot, {0, 0}, {half.rho, 0}, {crown, half.z}, {0, half.z}), 4);
    take_outline(job, body, 0);
}

static void nested_bodies(RandomJob *job) {
    Spot half = draw_box(job);
    double z = half.z * (random_chance(&job->random, 0.5) ? 1.3 : between(job, -0.6, 0.6));
    axiscat_body *shell = add_body(job, false);
    shape_body(job, shell, random_chance(&job->random, 0.5) ? OVAL : CYLINDRICAL, half, z);
    double share = between(job, 0.2, 0.6);
    add_any_body(job, (Spot){share * half.rho, share * half.z},
                 z + up_or_down(job, 0, 0.1) * half.z);
    job->has_pocket = false;
}

static void two_bodies(RandomJob *job) {
    body_above(job);
    body_above(job);
}

/* ---- Scenes ---- */

typedef enum { ANYWHERE, A_FLOOR, A_FLUID_FLOOR } Setting;

static const struct {
    const char *name;
    Setting needs;
    void (*floor)(RandomJob *job);
    void (*bodies)(RandomJob *job);
} scenes[] = {
    {"flat", A_FLOOR, NULL, NULL},
    {"step", A_FLOOR, step_floor, NULL},
    {"cone", A_FLOOR, cone_floor, NULL},
    {"trench", A_FLOOR, trench_floor, NULL},
    {"jagged", A_FLOOR, jagged_floor, NULL},
    {"overhang", A_FLOOR, overhung_floor, NULL},
    {"spline", A_FLOOR, spline_floor, NULL},
    {"arc", A_FLOOR, arc_floor, NULL},
    {"formula", A_FLOOR, formula_floor, NULL},
    {"body", ANYWHERE, NULL, body_above},
    {"two bodies", ANYWHERE, NULL, two_bodies},
    {"nested", ANYWHERE, NULL, nested_bodies},
    {"buried", A_FLUID_FLOOR, NULL, buried_body},
    {"partly buried", A_FLOOR, NULL, partly_buried_body},
    {"resting", A_FLOOR, NULL, resting_body},
    {"above an arc", A_FLOOR, arc_floor, body_above},
    {"under a cone", A_FLUID_FLOOR, cone_floor, buried_body},
};

void draw_scene(RandomJob *job) {
    const axiscat_medium *lower = job->problem.lower;
    Setting offered = !lower ? ANYWHERE : lower->kind == AXISCAT_FLUID ? A_FLUID_FLOOR : A_FLOOR;
    int choice = 0;
    do
        choice = random_integer(&job->random, 0, (int)COUNT_OF(scenes) - 1);
    while (scenes[choice].needs > offered);

    job->scene = scenes[choice].name;
    if (lower)
        mark(job, between(job, 1, 2), 0);
    if (scenes[choice].floor) {
        scenes[choice].floor(job);
        job->problem.interface = job->segments;
        job->problem.interface_count = job->segment_count;
    }
    if (scenes[choice].bodies)
        scenes[choice].bodies(job);
}
