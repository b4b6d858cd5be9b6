// What the tests share: a check, and the lines of tests/data/pinned.txt.

#include <inttypes.h>
#include <invariate.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                           \
    do {                                                           \
        if (!(condition)) {                                        \
            printf("%s:%d: %s\n", __FILE__, __LINE__, #condition); \
            exit(1);                                               \
        }                                                          \
    } while (0)

// The words whose draws a line lists.
enum { PINNED_WORDS = 5 };
static const uint64_t pinned_words[PINNED_WORDS] = {
    0, UINT64_C(1) << 44, UINT64_C(0x6a09e667f3bcc908), ~(UINT64_C(1) << 54), UINT64_MAX};

// Each parameter is read both as a count and as a real.
typedef struct {
    char name[20];
    uint64_t counts[3], draws[PINNED_WORDS];
    double reals[3];
} pinned_law;

static inline int is(const pinned_law *law, const char *name) { return !strcmp(law->name, name); }

// Reads the next law of those that this library has.
static inline int read_law(FILE *file, pinned_law *law) {
    char line[400], *at;
    do {
        if (!fgets(line, sizeof line, file)) return 0;
        CHECK(sscanf(line, "%19[A-Za-z]", law->name) == 1);
    } while (!is(law, "Binomial") && !is(law, "Poisson") && !is(law, "NegativeBinomial") &&
             !is(law, "WithMean") && !is(law, "Hypergeometric"));
    at = strchr(line, '(');
    for (int i = 0; i < 3 && *at != ')'; i++) {
        law->counts[i] = strtoull(at + 1, NULL, 10);
        law->reals[i] = strtod(at + 1, &at);
    }
    at = strchr(at, '[');
    for (int i = 0; i < PINNED_WORDS; i++) law->draws[i] = strtoull(at + 1, &at, 10);
    // Its draws refuse counts from 2^63.
    const int has_count = is(law, "Binomial") || is(law, "Hypergeometric");
    return has_count && law->counts[0] >> 63 ? read_law(file, law) : 1;
}

// Calls the function with this suffix for a pinned law.
#define CALL(law, suffix, at, out)                                                                 \
    (is(law, "Binomial")  ? invariate_binomial##suffix(at, (law)->counts[0], (law)->reals[1], out) \
     : is(law, "Poisson") ? invariate_poisson##suffix(at, (law)->reals[0], out)                    \
     : is(law, "NegativeBinomial")                                                                 \
         ? invariate_negative_binomial##suffix(at, (law)->reals[0], (law)->reals[1], out)          \
     : is(law, "WithMean") ? invariate_negative_binomial_with_mean##suffix(at, (law)->reals[0],    \
                                                                           (law)->reals[1], out)   \
                           : invariate_hypergeometric##suffix(                                     \
                                 at, (law)->counts[0], (law)->counts[1], (law)->counts[2], out))
