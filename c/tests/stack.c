// Batches stay within the stack that the header promises.

#define _POSIX_C_SOURCE 200809L
#include <pthread.h>

#include "support.h"

enum { LEN = 40000, KIB = 1024, PAINT = 0xa5 };
static uint64_t whole[3][LEN], counts[3 * LEN];
static double real[2][LEN];
static unsigned char stack[1024 * KIB] __attribute__((aligned(4096)));
static pinned_law law;
static size_t own_len;

static void *draw(void *top) {
    const size_t n = own_len;
    const double weights[3] = {1, 2, 3};
    *(uintptr_t *)top = (uintptr_t)&weights;
#define KEYED(name, ...) invariate_##name##_keyed(1, 2, 3, __VA_ARGS__, counts, LEN, NULL)
    CHECK(!(is(&law, "Binomial")           ? KEYED(binomial, whole[0], n, real[1], n)
            : is(&law, "Poisson")          ? KEYED(poisson, real[0], n)
            : is(&law, "NegativeBinomial") ? KEYED(negative_binomial, real[0], n, real[1], n)
            : is(&law, "WithMean") ? KEYED(negative_binomial_with_mean, real[0], n, real[1], n)
                                   : KEYED(hypergeometric, whole[0], n, whole[1], n, whole[2], n)));
    CHECK(!invariate_multinomial_keyed(1, 2, 3, whole[0], weights, 3, counts, LEN / 10, 3, NULL));
    return NULL;
}

// It paints a stack, and looks how much of the paint is gone.
static size_t depth(size_t len) {
    pthread_attr_t attributes;
    pthread_t thread;
    uintptr_t top = 0;
    size_t untouched = 0;
    own_len = len;
    memset(stack, PAINT, sizeof stack);
    CHECK(!pthread_attr_init(&attributes));
    CHECK(!pthread_attr_setstack(&attributes, stack, sizeof stack));
    CHECK(!pthread_create(&thread, &attributes, draw, &top) && !pthread_join(thread, NULL));
    CHECK(!pthread_attr_destroy(&attributes));
    while (stack[untouched] == PAINT) untouched++;
    return top - (uintptr_t)&stack[untouched];
}

int main(int argc, char **argv) {
    FILE *file = fopen(argv[argc - 1], "r");
    size_t most[2] = {0, 0};
    CHECK(file);
    while (read_law(file, &law)) {
        for (int i = 0; i < LEN; i++) {
            for (int j = 0; j < 3; j++) whole[j][i] = law.counts[j];
            for (int j = 0; j < 2; j++) real[j][i] = law.reals[j];
        }
        for (int is_one_law = 0; is_one_law < 2; is_one_law++) {
            const size_t used = depth(is_one_law ? 1 : LEN);
            if (used > most[is_one_law]) most[is_one_law] = used;
        }
    }
    printf("%zu bytes, and %zu for one law\n", most[0], most[1]);
    CHECK(!fclose(file) && most[0] > KIB && most[0] < 64 * KIB && most[1] < 96 * KIB);
    return 0;
}
