#include "core/panels/faintness.h"

/* Across the strongest boundary, with the step in wavenumber weighed by `k_share`. */
static double contrast_of(const Scene *scene, double k_share) {
    double strongest = 0;
    for (int i = 0; i < scene->boundary_count; i++) {
        const Medium *front = &scene->media[scene->boundaries[i].region[FRONT]];
        const Medium *back = &scene->media[scene->boundaries[i].region[BACK]];
        if (!medium_is_fluid(back))
            return 1;
        double in_density = fabs(front->density - back->density) / (front->density + back->density);
        double in_k = modulus(front->wavenumber - back->wavenumber) /
                      modulus(front->wavenumber + back->wavenumber);
        strongest = larger(strongest, in_density + k_share * in_k);
    }
    return clamp(10 * strongest, 1e-8, 1);
}

/* The wavenumber times the size of the thinnest part of the feature, or 1. */
static double smallness_of(const Scene *scene) {
    double thinnest = INFINITY;
    for (int i = 0; i < scene->label_count - 1; i++) {
        const Outline *outline = &scene->outlines[i];
        double length = 0;
        for (int j = 0; j < outline->curves.count; j++)
            length += outline->curves.items[j].length;
        if (outline->size > 0)
            thinnest = smaller(thinnest, i ? 2 * outline->area / length : outline->size);
    }
    return clamp(thinnest * creal(scene->media[AXISCAT_UPPER].wavenumber), 1e-7, 1);
}

static bool encloses_fluid(const Scene *scene) {
    for (int i = 0; i < scene->boundary_count; i++) {
        int back = scene->boundaries[i].region[BACK];
        if (!region_is_half_space(back) && scene_is_fluid(scene, back))
            return true;
    }
    return false;
}

/* Near a small feature the field is a dipole's, and errors are measured against that. But an error
 * in the flux out of a fluid body is a monopole, which fades more slowly, out to a wavelength. */
static double remoteness_of(const Task *task, double smallness) {
    if (!encloses_fluid(&task->scene))
        return 1;
    double nearest = INFINITY;
    if (value_count(&task->outputs) == field_value_count(&task->outputs))
        for (size_t i = 0; i < task->rings.count; i++)
            nearest = smaller(nearest, task->rings.items[i].location.foot.distance);
    return clamp(larger(3 * smallness, task->scene.size / larger(nearest, 1e-100)), 1e-7, 1);
}

Faintness faintness_of(const Task *task) {
    double smallness = smallness_of(&task->scene);
    return (Faintness){contrast_of(&task->scene, 1), contrast_of(&task->scene, smallness),
                       smallness, remoteness_of(task, smallness)};
}
