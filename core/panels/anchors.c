#include "core/panels/anchors.h"

/* The places are uneven, so that no mode can have a node at all of them. */
static const double ALONG[] = {0.43, 0.17, 0.78};
static const double DEEP[] = {0.9, 0.62, 1.13, 0.77};

/* The boundaries between one region and one outline. */
typedef struct {
    const Scene *scene;
    int region, owner;
} Wall;

static bool is_part_of(const Wall *wall, const Boundary *boundary) {
    return boundary->owner == wall->owner && !boundary->flat &&
           (boundary->region[FRONT] == wall->region || boundary->region[BACK] == wall->region);
}

/* Behind the wall by about a quarter of a wavelength, where every resonance is strong, or less if
 * the space is thin. False if it is too thin to resonate. */
static bool sink(const Wall *wall, const Boundary *boundary, double t, double deep,
                 Complex *point) {
    double k = modulus(wall->scene->media[wall->region].wavenumber);
    Complex away = times_i(curve_tangent(&boundary->curve, t)) *
                   (boundary->region[FRONT] == wall->region ? -1 : 1);
    for (int attempt = 0; attempt < 5; attempt++) {
        double depth = 1.5 * deep * pow(0.7, attempt) / k;
        *point = curve_point(&boundary->curve, t) + depth * away;
        if (creal(*point) <= 0)
            continue;
        Location location = scene_locate(wall->scene, *point);
        if (location.region != wall->region && location.foot.distance > depth / 2)
            return true;
    }
    return false;
}

/* High modes live only near the greatest radius. */
static const Boundary *widest_place(const Wall *wall, double *t) {
    const Boundary *widest = NULL;
    double radius = -1;
    for (int i = 0; i < wall->scene->boundary_count; i++) {
        const Boundary *boundary = &wall->scene->boundaries[i];
        int samples = 2 * boundary->curve.chord_count;
        for (int j = 0; is_part_of(wall, boundary) && j < samples; j++) {
            double here = -1 + 2 * (j + 0.57) / samples,
                   rho = creal(curve_point(&boundary->curve, here));
            if (rho > radius) {
                radius = rho;
                widest = boundary;
                *t = here;
            }
        }
    }
    return widest;
}

static const Boundary *place_along(const Wall *wall, double distance, double *t) {
    for (int i = 0; i < wall->scene->boundary_count; i++) {
        const Boundary *boundary = &wall->scene->boundaries[i];
        if (is_part_of(wall, boundary) && (distance -= boundary->curve.length) < 0) {
            *t = 1 + 2 * distance / boundary->curve.length;
            return boundary;
        }
    }
    return NULL;
}

static bool turns_inward(const Curve *curve) {
    for (int j = 0; j < curve->chord_count; j++)
        if (creal(curve->knots[j + 1] - curve->knots[j]) < 0)
            return true;
    return false;
}

/* Zero unless the wall can enclose something: a body seen from outside or from within a shell, or
 * an interface with an overhang. */
static double enclosing_length(const Wall *wall) {
    const Scene *scene = wall->scene;
    double length = 0;
    bool encloses =
        wall->owner >= AXISCAT_FIRST_BODY && scene->region_of_label[wall->owner] != wall->region;
    for (int i = 0; i < scene->boundary_count; i++)
        if (is_part_of(wall, &scene->boundaries[i]))
            length += scene->boundaries[i].curve.length;
    for (int i = 0; wall->owner == AXISCAT_LOWER && i < scene->outlines[0].curves.count; i++)
        encloses |= turns_inward(&scene->outlines[0].curves.items[i]);
    return encloses ? length : 0;
}

static bool anchor_wall(Arena *arena, const Wall *wall, Anchors *anchors) {
    double length = enclosing_length(wall);
    /* A hemisphere on a plane is the first to resonate, with k times its wall at about 5. */
    if (length * modulus(wall->scene->media[wall->region].wavenumber) < 3)
        return true;
    for (size_t i = 0; i < COUNT_OF(DEEP); i++) {
        double t = 0;
        const Boundary *boundary =
            i ? place_along(wall, ALONG[i - 1] * length, &t) : widest_place(wall, &t);
        Anchor anchor = {.region = wall->region};
        if (!boundary || !sink(wall, boundary, t, DEEP[i], &anchor.point))
            continue;
        anchors->items = arena_grow(arena, anchors->items, (size_t)anchors->count, sizeof anchor);
        if (!anchors->items)
            return false;
        anchors->items[anchors->count++] = anchor;
    }
    return true;
}

bool anchors_place(const Task *task, Anchors *anchors) {
    const Scene *scene = &task->scene;
    *anchors = (Anchors){0};
    for (int i = 0; i < scene->boundary_count; i++)
        for (Side side = FRONT; side <= BACK; side++) {
            const Boundary *boundary = &scene->boundaries[i];
            Wall wall = {scene, boundary->region[side], boundary->owner};
            double t = 0;
            bool is_first_part = place_along(&wall, 0, &t) == boundary;
            if (is_first_part && scene_is_fluid(scene, wall.region) &&
                !anchor_wall(task->arena, &wall, anchors))
                return false;
        }
    return true;
}
