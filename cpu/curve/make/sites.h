/* Data sites, as de Boor calls them: the points that a fit passes, each with its parameter. Piegl
 * and Tiller, The NURBS Book, section 9.2.1, has the three ways to choose the parameters. */
#ifndef KNOTWORK_CURVE_MAKE_SITES_H
#define KNOTWORK_CURVE_MAKE_SITES_H

#include <knotwork/make.h>

typedef struct kwi_site {
    double point[3], u;
} kwi_site;

/* Neighbours differ, and u rises from 0. A closed list ends with its first point again. */
typedef struct kwi_sites {
    kwi_site *items; /* to be freed, even after a failure */
    size_t count;
    double length; /* of all the chords */
} kwi_sites;

kw_status kwi_sites_make(const kw_fit_desc *desc, kwi_sites *sites, kw_error *error);

#endif
