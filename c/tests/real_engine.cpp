// This must not compile, and the compiler must say why.

#include <invariate.hpp>

struct reals {
    static constexpr double min() { return 0; }
    static constexpr double max() { return 1; }
    double operator()() { return 0.5; }
};

int main() {
    reals engine;
    return invariate::poisson_distribution<>(9)(engine);
}
