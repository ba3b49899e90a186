#include "cpu/scene/sections.h"

#include "cpu/scene/scene.h"

/* Hypot, because the entries may be too large or too small to square. */
static double length_of(const double vector[3]) {
    return hypot(hypot(vector[0], vector[1]), vector[2]);
}

kw_status kw_scene_set_sections(kw_scene *scene, const kw_section *sections, size_t count,
                                kw_error *error) {
    if (count > 0 && (!sections || scene->owner != scene)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "%s",
                        sections ? "a part has no sections of its own" : "the sections are NULL");
    }
    if (count > KW_MAX_SECTIONS) {
        return KWI_FAIL(error, KW_ERROR_LIMIT, "%zu sections are past the limit of %d", count,
                        KW_MAX_SECTIONS);
    }
    for (size_t i = 0; i < count; i++) {
        const double *normal = sections[i].normal, length = length_of(normal);
        if (!(length > 0 && length <= KW_MAX_COORDINATE)) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                            "a section's normal (%s, %s, %s) has no direction",
                            KWI_NUMBER(normal[0]), KWI_NUMBER(normal[1]), KWI_NUMBER(normal[2]));
        }
        if (!(fabs(sections[i].offset / length) <= KW_MAX_COORDINATE)) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                            "a section's offset %s does not put its plane within 1e150",
                            KWI_NUMBER(sections[i].offset));
        }
    }
    for (size_t i = 0; i < count; i++) {
        scene->sections[i] = sections[i];
    }
    scene->section_count = count;
    return KW_OK;
}

size_t kw_scene_sections(const kw_scene *scene, kw_section sections[KW_MAX_SECTIONS]) {
    for (size_t i = 0; sections && i < scene->section_count; i++) {
        sections[i] = scene->sections[i];
    }
    return scene->section_count;
}

/* Whether an earlier section has the same plane, but for rounding. */
static bool is_repeated(const kw_section *sections, int index) {
    const kw_section *own = &sections[index];
    const double length = length_of(own->normal);
    for (const kw_section *earlier = sections; earlier < own; earlier++) {
        const double ratio = length / length_of(earlier->normal);
        bool same = fabs(own->offset - ratio * earlier->offset) <= 1e-15 * fabs(own->offset);
        for (int c = 0; c < 3; c++) {
            same &= fabs(own->normal[c] - ratio * earlier->normal[c]) <= 1e-15 * length;
        }
        if (same) {
            return true;
        }
    }
    return false;
}

/* At a point, a pixel is W over the length of the projection's first row. */
kwi_sections kwi_sections_in_scene(const kw_scene *scene, const kwi_projection *projection) {
    kwi_sections made = {.count = (int)scene->section_count};
    const double zoom = length_of(projection->rows[0]);
    for (int i = 0; i < made.count; i++) {
        const kw_section *section = &scene->sections[i];
        const double length = length_of(section->normal);
        /* A repeat moves out of the way, or the two would cut each other's caps. */
        const double slack = is_repeated(scene->sections, i) ? 2 + i : KWI_SECTION_SLACK;
        for (int c = 0; c < 4; c++) {
            made.planes[i][c] = (c < 3 ? -section->normal[c] : section->offset) / length +
                                (zoom > 0 ? slack * projection->rows[3][c] / zoom : 0);
        }
    }
    return made;
}

/* Finds the shares of three rows whose sum has the function's gradient, by Cramer's rule, and
 * returns the constant that is left over. */
static double express(const double *const rows[3], const double function[4], double shares[3]) {
    double units[3][3], lengths[3], left = function[3];
    for (int i = 0; i < 9; i++) {
        lengths[i / 3] = length_of(rows[i / 3]);
        units[i / 3][i % 3] = rows[i / 3][i % 3] / lengths[i / 3];
    }
    for (int i = 0; i < 3; i++) {
        double dual[3];
        kwi_cross3(units[(i + 1) % 3], units[(i + 2) % 3], dual);
        shares[i] = kwi_dot3(dual, function) / kwi_dot3(dual, units[i]) / lengths[i];
        left -= shares[i] * rows[i][3];
    }
    return left;
}

/* X, Y and one of Z and W give the gradient. The other, less its own gradient, is a constant. */
kw_status kwi_sections_in_image(const kw_scene *scene, const kwi_projection *projection,
                                kwi_sections *sections, kw_error *error) {
    *sections = kwi_sections_in_scene(scene, projection);
    const int third = projection->perspective ? 3 : 2, other = 5 - third;
    const double *const rows[3] = {projection->rows[0], projection->rows[1],
                                   projection->rows[third]};
    for (int i = 0; i < sections->count; i++) {
        double *plane = sections->planes[i], shares[3], others[3];
        const double constant =
            express(rows, plane, shares) / express(rows, projection->rows[other], others);
        const double zoom = length_of(rows[0]);
        plane[other] = zoom * constant;
        for (int k = 0; k < 3; k++) {
            plane[k < 2 ? k : third] = zoom * (shares[k] - constant * others[k]);
        }
        if (!isfinite(plane[0] + plane[1] + plane[2] + plane[3])) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                            "the view's matrices flatten the scene, so it cannot have sections");
        }
    }
    return KW_OK;
}

kwi_sections kwi_sections_before_map(const kwi_sections *sections, const kwi_affine *map) {
    kwi_sections made = {.count = sections->count};
    for (int i = 0; i < made.count; i++) {
        kwi_affine_pull_back(map, sections->planes[i], made.planes[i]);
    }
    return made;
}

kwi_sections kwi_sections_before_projection(const kwi_sections *sections,
                                            const kwi_projection *projection) {
    kwi_sections made = {.count = sections->count};
    for (int i = 0; i < made.count; i++) {
        for (int term = 0; term < 16; term++) {
            made.planes[i][term % 4] +=
                sections->planes[i][term / 4] * projection->rows[term / 4][term % 4];
        }
    }
    return made;
}

kwi_visibility kwi_sections_test_box(const kwi_sections *sections, const kwi_box *box) {
    kwi_visibility found = KWI_INSIDE;
    for (int i = 0; i < sections->count; i++) {
        if (kwi_box_most(box, sections->planes[i]) < 0) {
            return KWI_OUTSIDE;
        }
        found = kwi_box_least(box, sections->planes[i]) >= 0 ? found : KWI_PARTLY_INSIDE;
    }
    return found;
}

kwi_visibility kwi_sections_test_points(const kwi_sections *sections, const double *points,
                                        size_t count) {
    kwi_visibility found = KWI_INSIDE;
    for (int i = 0; i < sections->count; i++) {
        size_t kept = 0;
        for (size_t k = 0; k < count; k++) {
            kept += kwi_dot4(sections->planes[i], points + 4 * k) >= 0;
        }
        if (kept == 0) {
            return KWI_OUTSIDE;
        }
        found = kept == count ? found : KWI_PARTLY_INSIDE;
    }
    return found;
}
