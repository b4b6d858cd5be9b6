// The C interface: the pinned draws, each kind of batch, and every refusal.

#include <math.h>

#include "support.h"

enum { LEN = 1500, SEED = 11, KEY = 12 };
static const uint64_t position = UINT64_MAX - 700;
static uint64_t words[3 * LEN], counts[4 * LEN], expected[4 * LEN], whole[3][LEN];
static double real[2][LEN];

// Each parameter is an array where its bit of `arrays` is set, and otherwise a scalar.
static invariate_status batch(const pinned_law *law, int is_keyed, unsigned arrays,
                              const uint64_t *from) {
    const size_t a = arrays & 1 ? LEN : 1, b = arrays & 2 ? LEN : 1;
#define BATCH(name, ...)                                                                      \
    (is_keyed ? invariate_##name##_keyed(SEED, KEY, position, __VA_ARGS__, counts, LEN, NULL) \
              : invariate_##name##_batch(from, __VA_ARGS__, counts, LEN, NULL))
    if (is(law, "Binomial")) return BATCH(binomial, whole[0], a, real[1], b);
    if (is(law, "Poisson")) return BATCH(poisson, real[0], a);
    if (is(law, "NegativeBinomial")) return BATCH(negative_binomial, real[0], a, real[1], b);
    if (is(law, "WithMean")) return BATCH(negative_binomial_with_mean, real[0], a, real[1], b);
    return BATCH(hypergeometric, whole[0], a, whole[1], b, whole[2], b);
}

static void check_law(const pinned_law *law) {
    uint64_t k, back;
    double cdf, sf, ln_mass, below = 0;
    for (int i = 0; i < PINNED_WORDS; i++) {
        CHECK(CALL(law, , pinned_words[i], &k) == INVARIATE_OK && k == law->draws[i]);
    }
    k = law->draws[2];
    CHECK(!CALL(law, _cdf, k, &cdf) && !CALL(law, _sf, k, &sf) && !CALL(law, _ln_pmf, k, &ln_mass));
    CHECK(k == 0 || !CALL(law, _cdf, k - 1, &below));
    CHECK(fabs(cdf + sf - 1) < 1e-15 && fabs(cdf - below - exp(ln_mass)) < 1e-13);
    if (ln_mass > -25) {
        CHECK(!CALL(law, _quantile, cdf, &back) && back == k);
        CHECK(!CALL(law, _inverse_sf, sf, &back) && back == k);
    }

    for (int i = 0; i < LEN; i++) {
        for (int j = 0; j < 3; j++) whole[j][i] = law->counts[j];
        for (int j = 0; j < 2; j++) real[j][i] = law->reals[j];
        CHECK(!CALL(law, , words[i], &expected[i]));
    }
    for (unsigned arrays = 0; arrays < 4; arrays++) {
        for (int way = 0; way < 3; way++) {
            memcpy(counts, words, sizeof words);
            CHECK(!batch(law, way == 0, arrays, way == 1 ? words : counts));
            CHECK(!memcmp(counts, expected, LEN * sizeof *counts));
        }
    }
}

static void counts_are_updated_in_place(void) {
    const double p = 0.3;
    // The last part of these lengths has one element, and many.
    for (size_t len = 513; len <= LEN; len += LEN - 513) {
        for (size_t i = 0; i < len; i++) {
            counts[i] = i * i;
            CHECK(!invariate_binomial(words[i], counts[i], p, &expected[i]));
        }
        CHECK(
            !invariate_binomial_keyed(SEED, KEY, position, counts, len, &p, 1, counts, len, NULL));
        CHECK(!memcmp(counts, expected, len * sizeof *counts));
    }
}

static void rows_are_chains_of_binomials(void) {
    const double weights[4] = {1, 1, 2, 4};
    for (size_t i = 0; i < LEN; i++) whole[0][i] = i % 3 * i;
    CHECK(!invariate_multinomial_batch(words, whole[0], weights, 4, expected, LEN, 4, NULL));
    CHECK(!invariate_multinomial_keyed(SEED, KEY, position, whole[0], weights, 4, counts, LEN, 4,
                                       NULL));
    CHECK(!memcmp(counts, expected, sizeof counts));
    for (size_t i = 0; i < LEN; i++) {
        const uint64_t *row = &counts[4 * i];
        uint64_t first;
        CHECK(!invariate_binomial(words[3 * i], whole[0][i], 0.125, &first) && row[0] == first);
        CHECK(row[0] + row[1] + row[2] + row[3] == whole[0][i]);
    }
}

static void a_refused_call_writes_nothing(void) {
    const uint64_t n[3] = {5, 6, 7}, four = 4;
    const double p[3] = {0.5, 0.5, 1.5}, weights[6] = {1, 1, 1, 1, -1, 1};
    size_t bad = 0;
    for (int i = 0; i < 7; i++) counts[i] = 7;
#define REFUSED(call, status) CHECK(call == INVARIATE_##status)
    REFUSED(invariate_binomial(1, 5, NAN, counts), OUT_OF_RANGE);
    REFUSED(invariate_poisson(1, 1e20, counts), TOO_LARGE);
    const uint64_t negative[3] = {5, (uint64_t)-3, 7}, narrow[4] = {1, 2, 3, UINT32_MAX};
    REFUSED(invariate_binomial(1, negative[1], 0.1, counts), OUT_OF_RANGE);
    REFUSED(invariate_hypergeometric(1, negative[1], 2, 2, counts), OUT_OF_RANGE);
    REFUSED(invariate_binomial_batch(words, negative, 3, p, 1, counts, 3, &bad),
            OUT_OF_RANGE && bad == 1);
    REFUSED(invariate_multinomial_batch(words, negative, weights, 2, counts, 3, 2, &bad),
            OUT_OF_RANGE);
    REFUSED(invariate_poisson_batch(narrow, p, 1, counts, 4, &bad), OUT_OF_RANGE && bad == SIZE_MAX);
    double x = 7;
    REFUSED(invariate_gamma(1, -1, 1, &x), OUT_OF_RANGE && x == 7);
    // The median of an exponential law is ln 2.
    CHECK(invariate_gamma(UINT64_C(1) << 63, 1, 2, &x) == INVARIATE_OK && fabs(x - 1.3862943611198906) < 1e-14);
    REFUSED(invariate_poisson_quantile(1, 3, counts), TOO_LARGE);
    REFUSED(invariate_poisson_cdf(1, 3, NULL), BAD_POINTER);
    REFUSED(invariate_binomial_batch(words, n, 3, p, 3, counts, 3, &bad), OUT_OF_RANGE && bad == 2);
    REFUSED(invariate_binomial_batch(words, n, 1, p, 3, counts, 3, &bad), OUT_OF_RANGE && bad == 2);
    REFUSED(invariate_binomial_batch(words, counts, 3, p, 3, counts, 3, &bad), OUT_OF_RANGE);
    REFUSED(invariate_hypergeometric_batch(words, n, 1, n, 3, &four, 1, counts, 3, &bad),
            OUT_OF_RANGE && bad == 1);
    REFUSED(invariate_binomial_batch(words, n, 2, p, 1, counts, 3, &bad),
            BAD_LENGTH && bad == SIZE_MAX);
    REFUSED(invariate_poisson_keyed(1, 2, 3, p, 1, counts, SIZE_MAX / 4, NULL), BAD_LENGTH);
    REFUSED(invariate_poisson_batch(NULL, p, 1, counts, 3, NULL), BAD_POINTER);
    REFUSED(invariate_poisson_batch(words, NULL, 1, counts, 3, NULL), BAD_POINTER);
    REFUSED(invariate_binomial_batch(words, counts + 1, 3, p, 1, counts, 3, NULL), OVERLAP);
    REFUSED(invariate_multinomial_batch(words, n, weights, 6, counts, 3, 2, &bad),
            OUT_OF_RANGE && bad == 4);
    REFUSED(invariate_multinomial_batch(words, n, weights, 3, counts, 3, 2, NULL), BAD_LENGTH);
    REFUSED(invariate_multinomial_keyed(1, 2, 3, n, weights, 2, counts, SIZE_MAX / 2 + 2, 2, NULL),
            BAD_LENGTH);
    REFUSED(invariate_multinomial_keyed(1, 2, 3, n, weights, 0, counts, 3, 0, NULL), BAD_LENGTH);
    REFUSED(invariate_multinomial_keyed(1, 2, 3, counts, weights, 2, counts, 3, 2, NULL), OVERLAP);
    void *const misaligned = (char *)counts + 1;
    REFUSED(invariate_poisson(1, 3, misaligned), BAD_POINTER);
    REFUSED(invariate_poisson_sf(1, 3, misaligned), BAD_POINTER);
    REFUSED(invariate_binomial_batch(words, n, 3, p, 3, counts, 3, misaligned), BAD_POINTER);
    REFUSED(invariate_binomial_batch(words, n, 3, p, 3, counts, 3, (size_t *)&counts[1]), OVERLAP);
    bad = 0;
    REFUSED(invariate_binomial_batch(NULL, NULL, 0, &p[2], 1, NULL, 0, &bad),
            OUT_OF_RANGE && bad == SIZE_MAX);
    // The last of many blocks is refused, before the first is written.
    for (int i = 0; i < LEN; i++) real[0][i] = i < LEN - 1 ? 3 : -1;
    REFUSED(invariate_poisson_keyed(1, 2, 3, real[0], LEN, counts, LEN, &bad),
            OUT_OF_RANGE && bad == LEN - 1);
    for (int i = 0; i < 7; i++) CHECK(counts[i] == 7);
    CHECK(!invariate_binomial_batch(NULL, NULL, 0, p, 1, NULL, 0, NULL));
    CHECK(!invariate_multinomial_batch(NULL, NULL, NULL, 0, NULL, 0, 3, NULL));
    CHECK(strstr(invariate_status_text(INVARIATE_OVERLAP), "overlaps") &&
          *invariate_status_text(-5));
}

int main(int argc, char **argv) {
    pinned_law law = {0};
    int laws = 0;
    FILE *file = fopen(argv[argc - 1], "r");
    CHECK(file && invariate_word(0, 0, 1) == UINT64_C(0x9b00dbd8bc57ac4c));
    for (uint64_t i = 0; i < 3 * LEN; i++) words[i] = invariate_word(SEED, KEY, position + i);
    for (; read_law(file, &law); laws++) check_law(&law);
    CHECK(laws > 50 && !fclose(file));
    counts_are_updated_in_place();
    rows_are_chains_of_binomials();
    a_refused_call_writes_nothing();
    return 0;
}
