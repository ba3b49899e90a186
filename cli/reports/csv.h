/* Numbers as CSV, on standard output. */
#ifndef KNOTWORK_CLI_REPORTS_CSV_H
#define KNOTWORK_CLI_REPORTS_CSV_H

#include <stddef.h>

/* Prints the shortest text that reads back exactly, and then `after`. */
void print_cell(double value, char after);

/* Cells to the end of the row. */
void print_cells(const double *values, size_t count);

#endif
