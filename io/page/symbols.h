/* Which placements of a part can share its paths. The part must lie in its plane z = 0 and be
 * placed more than once, and the placement must be small, on the page, and neither cut, hidden nor
 * in perspective. Strokes keep their width only where it is not stretched one way. */
#ifndef KNOTWORK_IO_PAGE_SYMBOLS_H
#define KNOTWORK_IO_PAGE_SYMBOLS_H

#include "io/page/trace.h"

/* Starts zeroed. */
typedef struct kwi_part_symbols {
    bool is_known, is_shared;
    double middle[2], unit; /* a symbol's point is (the part's - middle) / unit */
    size_t *numbers;        /* as kwi_mark.symbol: for each curve, and then for each fill */
} kwi_part_symbols;

typedef struct kwi_symbol_use {
    kwi_part_symbols *part; /* NULL if the placement shares nothing */
    double matrix[6];       /* as a mark's */
    double scale; /* by which that multiplies every length; 0 if strokes cannot be shared */
} kwi_symbol_use;

/* `known` is that of the placement's part, and `tracer` has its map. False if memory runs out. */
bool kwi_find_symbol_use(kwi_part_symbols *known, const kw_placement *placement,
                         const kwi_tracer *tracer, kwi_symbol_use *use);

/* Traces the whole part in the coordinates of its symbols. */
kwi_tracer kwi_symbol_tracer(const kwi_part_symbols *known, const kwi_tracer *page);

#endif
