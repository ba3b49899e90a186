#include "cli/arguments/suggest.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>

enum {
    MAX_WORD_LENGTH = 128 /* enough for a part's name, and a distance still fits a byte */
};

static size_t lesser(size_t a, size_t b) {
    return a < b ? a : b;
}

/* The optimal string alignment distance: the fewest insertions, deletions, changes and swaps of
 * neighbours that turn `a` into `b`. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    unsigned char cost[MAX_WORD_LENGTH + 1][MAX_WORD_LENGTH + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = (unsigned char)(i + j);
                continue;
            }
            const size_t change =
                tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            size_t least =
                lesser(cost[i - 1][j - 1] + change, lesser(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                least = lesser(least, cost[i - 2][j - 2] + 1U);
            }
            cost[i][j] = (unsigned char)least;
        }
    }
    return cost[a_length][b_length];
}

void suggest_candidate(suggestion *nearest, const char *name) {
    const size_t dashes = lesser(strspn(nearest->typed, "-"), nearest->length);
    const char *typed = nearest->typed + dashes, *meant = name + strspn(name, "-");
    const size_t length = nearest->length - dashes, meant_length = strlen(meant);
    if (length > MAX_WORD_LENGTH || meant_length > MAX_WORD_LENGTH) {
        return;
    }
    /* Near is a prefix of three letters or more, or at most one slip in three letters. */
    const size_t distance = edit_distance(typed, length, meant, meant_length);
    const bool begins_it = length >= 3 && strncasecmp(typed, meant, length) == 0;
    if ((begins_it || distance <= meant_length / 3) &&
        (!nearest->best || distance < nearest->distance)) {
        nearest->best = name;
        nearest->distance = distance;
    }
}
