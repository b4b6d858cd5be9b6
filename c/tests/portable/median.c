/* The least program that needs the library: the middle word draws the median. */
#include <invariate.h>

int main(void) {
    uint64_t count = 0;
    return invariate_poisson(UINT64_C(1) << 63, 100.0, &count) != INVARIATE_OK || count != 100;
}
