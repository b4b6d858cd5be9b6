// Without exceptions, bad text still only fails, and a bad parameter aborts with its message.

#include <csignal>
#include <invariate.hpp>
#include <sstream>

#include "support.h"

int main() {
    invariate::poisson_distribution<> law(3);
    std::istringstream text("-1");
    CHECK(!(text >> law) && law.mean() == 3);
    // CTest ignores the exit status of a test whose output it matches, so the handler speaks too.
    std::signal(SIGABRT, [](int) {
        std::fputs("and then it aborted\n", stderr);
        std::_Exit(0);
    });
    static_cast<void>(invariate::poisson_distribution<>(-0.5));
    return 1;
}
