/* A trim loop while it is read. A zeroed one is empty. */
#ifndef KNOTWORK_IO_TRIM_LOOP_H
#define KNOTWORK_IO_TRIM_LOOP_H

#include "cpu/base/array.h"

#include <knotwork/surface.h>

typedef KWI_ARRAY(kw_curve *) kwi_trim_loop;

/* Appends a copy of the curve's part from range[0] to range[1], which may run backwards. NULL
 * stands for all of it. */
kw_status kwi_trim_loop_append(kwi_trim_loop *loop, const kw_curve *curve, const double range[2],
                               kw_error *error);

/* Adds the loop to the surface, and empties it. */
kw_status kwi_trim_loop_finish(kwi_trim_loop *loop, kw_surface *surface, kw_error *error);

/* Adds the border of the domain as a loop, for a file that gives only holes. */
kw_status kwi_add_domain_loop(kw_surface *surface, kw_error *error);

void kwi_trim_loop_free(kwi_trim_loop *loop);

#endif
