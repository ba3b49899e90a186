/* From the words of the command line to a subcommand's settings and operands. */
#include "cli/arguments/hints.h"
#include "cli/arguments/suggest.h"
#include "cli/command.h"

#include <stdlib.h>
#include <string.h>

typedef struct parser {
    const command *chosen;
    char **next, **end;
    char *settings;
    operands given;
    bool has_output; /* -o was given */
} parser;

/* The first `length` characters of `word` are the flag's name. */
static bool names(const flag *candidate, const char *word, size_t length) {
    if (length == 2 && word[1] == candidate->letter) {
        return true;
    }
    return strlen(candidate->name) == length && memcmp(candidate->name, word, length) == 0;
}

static const flag *find_flag(const command *owner, const char *word, size_t length,
                             size_t *offset) {
    for (const flag_group *group = owner->groups; group->flags; group++) {
        for (const flag *each = group->flags; each->name; each++) {
            if (takes_flag(owner, each) && names(each, word, length)) {
                *offset = group->offset + each->offset;
                return each;
            }
        }
    }
    return NULL;
}

static bool has_flag(const command *owner, const char *name) {
    return find_flag(owner, name, strlen(name), &(size_t){0}) != NULL;
}

static outcome refuse_flag(const command *chosen, const char *word, size_t length) {
    for (const hint *known = flag_hints; (known = find_hint(known, word, length)); known++) {
        if (!known->needs || has_flag(chosen, known->needs)) {
            return REFUSE("%s has no flag %.*s; %s", chosen->name, (int)length, word,
                          known->advice);
        }
    }
    for (const command *const *other = commands; *other; other++) {
        if (find_flag(*other, word, length, &(size_t){0})) {
            return REFUSE("%.*s is a flag of %s, not of %s", (int)length, word, (*other)->name,
                          chosen->name);
        }
    }
    suggestion nearest = {.typed = word, .length = length};
    for (const flag_group *group = chosen->groups; group->flags; group++) {
        for (const flag *each = group->flags; each->name; each++) {
            if (takes_flag(chosen, each)) {
                suggest_candidate(&nearest, each->name);
            }
        }
    }
    suggest_candidate(&nearest, "--help");
    if (nearest.best) {
        return REFUSE("unknown flag %.*s; did you mean %s?", (int)length, word, nearest.best);
    }
    return REFUSE("unknown flag %.*s; see 'knotwork help %s'", (int)length, word, chosen->name);
}

static outcome take_flag(parser *state, const char *word) {
    const size_t length = strcspn(word, "=");
    size_t offset = 0;
    const flag *found = find_flag(state->chosen, word, length, &offset);
    if (!found) {
        return refuse_flag(state->chosen, word, length);
    }
    const char *text = word[length] ? word + length + 1 : NULL;
    if (text && !found->value) {
        return REFUSE("%s takes no value, but was given '%s'", found->name, text);
    }
    /* One dash may start a number. Two start the next flag, and the value was forgotten. */
    if (!text && found->value && state->next < state->end && strncmp(*state->next, "--", 2) != 0) {
        text = *state->next++;
    }
    if (found->value && (!text || !*text)) {
        return REFUSE("%.*s needs a value: %s", (int)length, word, found->value);
    }
    state->has_output |= found->letter == 'o';
    return found->read(found, text, state->settings + offset);
}

static outcome count_operands(const command *chosen, operands given, bool has_output) {
    if (given.count < chosen->min_operands) {
        return REFUSE("%s needs a %.*s, as in 'knotwork %s'", chosen->name,
                      (int)strcspn(chosen->usage, " ."), chosen->usage,
                      chosen->examples[0].arguments);
    }
    if (given.count == chosen->max_operands + 1 && given.count > 0 && !has_output &&
        has_flag(chosen, "--output") && strchr(given.items[given.count - 1], '.')) {
        return REFUSE("unexpected argument '%s'; to write it, give -o %s",
                      given.items[given.count - 1], given.items[given.count - 1]);
    }
    if (given.count > chosen->max_operands) {
        return REFUSE("unexpected argument '%s'; the usage is 'knotwork %s %s'",
                      given.items[chosen->max_operands], chosen->name, chosen->usage);
    }
    return DONE;
}

static outcome parse_and_run(parser *state) {
    for (bool flags_ended = false; state->next < state->end;) {
        const char *word = *state->next++;
        if (flags_ended || word[0] != '-' || word[1] == '\0') {
            state->given.items[state->given.count++] = word;
        } else if (strcmp(word, "--") == 0) {
            flags_ended = true;
        } else {
            TRY(take_flag(state, word));
        }
    }
    TRY(count_operands(state->chosen, state->given, state->has_output));
    return state->chosen->run(state->settings, state->given);
}

static bool asks_for_help(char **words, size_t count) {
    for (size_t i = 0; i < count && strcmp(words[i], "--") != 0; i++) {
        if (strcmp(words[i], "--help") == 0 || strcmp(words[i], "-h") == 0) {
            return true;
        }
    }
    return false;
}

outcome run_command(const command *chosen, char **words, size_t count) {
    if (asks_for_help(words, count)) {
        print_command_help(chosen);
        return DONE;
    }
    /* One more of each, since calloc may answer a size of 0 with NULL. */
    char *settings = calloc(chosen->settings_size + 1, 1);
    const char **items = calloc(count + 1, sizeof *items);
    parser state = {chosen, words, words + count, settings, .given = {items, 0}};
    const outcome result = settings && items ? parse_and_run(&state) : NO_MEMORY();
    free(settings);
    free((void *)items);
    return result;
}
