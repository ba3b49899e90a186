/* The cells of CSV tables. */
#ifndef KNOTWORK_CLI_REPORTS_CSV_H
#define KNOTWORK_CLI_REPORTS_CSV_H

#include <stdio.h>

/* Prints the shortest text that reads back exactly, and then `after`. */
void print_cell(double value, char after);

/* Cells to the end of the row. */
void print_cells(const double *values, size_t count);

/* Quotes one line of text, unless it is empty. A spreadsheet would run one that starts like a
 * formula, so that gets an apostrophe first. */
void write_text_cell(FILE *stream, const char *text);

#endif
