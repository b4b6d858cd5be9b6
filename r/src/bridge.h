// The Rust half, as rust/src/lib.rs defines it. It calls nothing of R's, so no R error can jump
// over its frames. Each function does one piece of a call, and returns 0 if a panic stopped it.

#ifndef BRIDGE_H
#define BRIDGE_H

#include <stddef.h>
#include <stdint.h>

// The most parameters of a law.
enum { PARAMETERS = 4 };

enum zeros { PLAIN, INFLATED, HURDLE };

// A row of the bindings' table. Of the Rust half's `Rules`, C has to know only one.
enum { WITH_MEAN = 1 };
struct law {
    const void *form;
    int rules, parameters;
    double fuzz;
};

enum function { MASS, TAIL, QUANTILE };

// What stands for a draw whose parameters give no law.
#define NO_COUNT UINT64_MAX

// Doubles or R's integers, which are recycled from `start` on.
struct vector {
    const void *data;
    size_t len, start;
    int is_integer;
};

// What R has to warn of.
struct warnings {
    int has_made_nan;
    // The first count that was not whole, or 0.
    double fraction;
};

// The words of a piece: those that three vectors name, or else those of a stream from `position` on.
struct words {
    const struct vector *named;
    uint64_t seed, key, position;
};

// Looks a law up by its name in the table. `fuzz` is how near a whole number a count has to be.
int invariate_r_law(const char *name, enum zeros zeros, double fuzz, struct law *law);

int invariate_r_evaluate(const struct law *law, enum function function, int is_upper, int is_log,
                         const struct vector *at, const struct vector parameters[PARAMETERS],
                         double *out, size_t len, struct warnings *warnings);
int invariate_r_draw(const struct law *law, const struct vector parameters[PARAMETERS],
                     const struct words *words, uint64_t *out, size_t len);
// Unlike the others it returns an answer: whether one of these columns of names has a word twice.
// `space` holds three numbers for each name of a column.
int invariate_r_repeats_a_name(const struct words *words, size_t columns, size_t height,
                               uint64_t *space);
// The weights are one column, or one for each size.
int invariate_r_multinomial(const uint64_t *sizes, size_t columns, const double *weights,
                            size_t weights_len, const struct words *words, uint64_t *out, size_t len);

#endif
