// Without exceptions, bad text still only fails, and a bad parameter aborts with its message.

#include <csignal>
#include <invariate.hpp>
#include <sstream>

#include "support.h"

int main() {
    invariate::poisson_distribution<> law(3);
    std::istringstream text("-1");
    CHECK(!(text >> law) && law.mean() == 3);
    std::signal(SIGABRT, [](int) { std::_Exit(0); });
    invariate::poisson_distribution<>(-0.5);
    return 1;
}
