// Part of invariate.hpp: how a bad parameter is reported.

#ifndef INVARIATE_REFUSAL_HPP
#define INVARIATE_REFUSAL_HPP

#include <cstdio>
#include <cstdlib>
#include <stdexcept>

namespace invariate {
namespace detail {

// A parameter, and what it must be. If that is null, its draws are too large. If the name is null,
// nothing is wrong.
struct fault {
    const char *name;
    double value;
    const char *expected;
};

constexpr fault no_fault() { return {nullptr, 0, nullptr}; }

[[noreturn]] inline void refuse(const char *law, const fault &fault) {
    char value[32], message[256];
    std::snprintf(value, sizeof value, "%.15g", fault.value);
    const double back = std::strtod(value, nullptr);
    if (back < fault.value || back > fault.value) {
        std::snprintf(value, sizeof value, "%.17g", fault.value);
    }
    std::snprintf(message, sizeof message, "invariate::%s: %s = %s%s%s", law, fault.name, value,
                  fault.expected ? ", but it must be " : " gives draws that might not fit in ",
                  fault.expected ? fault.expected : "the result type");
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
    if (fault.expected) throw std::domain_error(message);
    throw std::out_of_range(message);
#else
    std::fprintf(stderr, "%s\n", message);
    std::abort();
#endif
}

}  // namespace detail
}  // namespace invariate

#endif
