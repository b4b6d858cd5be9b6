// Traps, flushing to zero and rounding directions change no result, and are still set afterwards.
// The flags are as they were.

#define _GNU_SOURCE
#include <fenv.h>

#include "support.h"

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

enum { LAWS = 64, DRAWS = 4000 };
static pinned_law laws[LAWS];
static int law_count;

static uint64_t mix(uint64_t sum, uint64_t value) { return invariate_word(sum, value, 0); }

// It does no arithmetic on doubles of its own.
static uint64_t digest(void) {
    static uint64_t n[DRAWS], counts[DRAWS];
    const double p = 0.3, subnormal = 1e-310;
    uint64_t sum = 0, k, bits;
    double tail;
    for (const pinned_law *law = laws; law < laws + law_count; law++) {
        for (uint64_t i = 0; i < DRAWS; i++) {
            CHECK(!CALL(law, , i < PINNED_WORDS ? pinned_words[i] : invariate_word(1, 2, i), &k));
            CHECK(!CALL(law, _sf, k, &tail));
            memcpy(&bits, &tail, sizeof bits);
            sum = mix(sum, k ^ bits);
            n[i] = i % 3 * (k / 4); // under 2^63
        }
        CHECK(!invariate_binomial_keyed(1, 3, 0, n, DRAWS, &p, 1, counts, DRAWS, NULL));
        for (int i = 0; i < DRAWS; i++) sum = mix(sum, counts[i]);
    }
    CHECK(!invariate_poisson_inverse_sf(subnormal, 50, &k));
    CHECK(!invariate_poisson_sf(0, subnormal, &tail));
    memcpy(&bits, &tail, sizeof bits);
    return mix(sum, k ^ bits);
}

int main(int argc, char **argv) {
    FILE *file = fopen(argv[argc - 1], "r");
    CHECK(file);
    while (law_count < LAWS && read_law(file, &laws[law_count])) law_count++;
    CHECK(law_count > 50 && !fclose(file));
    const uint64_t expected = digest();

    CHECK(!feclearexcept(FE_ALL_EXCEPT) && !feraiseexcept(FE_DIVBYZERO));
    CHECK(digest() == expected && fetestexcept(FE_ALL_EXCEPT) == FE_DIVBYZERO);
    CHECK(!fesetround(FE_UPWARD) && digest() == expected && fegetround() == FE_UPWARD);
    CHECK(!fesetround(FE_TONEAREST));
#ifdef __SSE2__
    // What linking with -ffast-math sets: flush to zero, and subnormals are zero.
    const unsigned flushing = 0x8040;
    _mm_setcsr(_mm_getcsr() | flushing);
    CHECK(digest() == expected && (_mm_getcsr() & flushing) == flushing);
    _mm_setcsr(_mm_getcsr() & ~flushing);
#endif
#if defined(__GLIBC__) && defined(__SSE2__)
    CHECK(!feclearexcept(FE_ALL_EXCEPT) && feenableexcept(FE_ALL_EXCEPT) == 0);
    CHECK(digest() == expected && (_mm_getcsr() & _MM_MASK_INVALID) == 0);
    fedisableexcept(FE_ALL_EXCEPT);
#endif
    return 0;
}
