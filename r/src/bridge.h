// The Rust half, as rust/src/lib.rs defines it. It calls nothing of R's, so no R error can jump
// over its frames. Each function does one piece of a call, and returns 0 if a panic stopped it.

#ifndef BRIDGE_H
#define BRIDGE_H

#include <stddef.h>
#include <stdint.h>

// The laws that C has to tell apart. R/laws.R lists all.
enum { POISSON = 1, WITH_MEAN = 3, GEOMETRIC = 4, URN = 5 };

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

int invariate_r_evaluate(int law, enum function function, int is_upper, int is_log,
                         const struct vector *at, const struct vector parameters[3], double *out,
                         size_t len, struct warnings *warnings);
int invariate_r_draw(int law, const struct vector parameters[3], const struct words *words,
                     uint64_t *out, size_t len);
int invariate_r_multinomial(uint64_t size, const double *weights, size_t categories,
                            const struct words *words, uint64_t *out, size_t columns);

#endif
