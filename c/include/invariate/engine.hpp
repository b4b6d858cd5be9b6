// Part of invariate.hpp: the word that a draw takes from an engine, and an engine of keyed words.

#ifndef INVARIATE_ENGINE_HPP
#define INVARIATE_ENGINE_HPP

#include <invariate.h>

#include <cstdint>
#include <invariate/refusal.hpp>
#include <random>
#include <type_traits>

namespace invariate {
namespace detail {

// It has no loop, so that it folds to a constant wherever its argument is one.
template <class Unsigned>
constexpr int bit_length(Unsigned x, std::integral_constant<int, 0>) {
    return x != 0;
}

template <class Unsigned, int Half>
constexpr int bit_length(Unsigned x, std::integral_constant<int, Half>) {
    return (x >> Half ? Half : 0) +
           bit_length(x >> Half ? x >> Half : x, std::integral_constant<int, Half / 2>());
}

template <class Unsigned>
constexpr int bit_length(Unsigned x) {
    return bit_length(x, std::integral_constant<int, 4 * sizeof x>());
}

// The lowest bits of the ranlux engines are as good as their highest.
std::false_type is_ranlux(const void *);
std::true_type is_ranlux(const std::ranlux24_base *);
std::true_type is_ranlux(const std::ranlux48_base *);
template <class Base, std::size_t Block, std::size_t Used>
auto is_ranlux(const std::discard_block_engine<Base, Block, Used> *)
    -> decltype(is_ranlux(static_cast<const Base *>(nullptr)));

}  // namespace detail

// The word that a draw takes from an engine, out of a fixed number of its values, less its min().
//
// If its range is a power of two, the word is the first 64 of their bits, highest first: one value
// of a 64-bit engine, and two of a 32-bit one. For other ranges and for the ranlux engines, the
// values are the digits of a number, and the word is that modulo 2^64.
template <class Engine>
std::uint64_t next_word(Engine &engine) {
    using value = typename std::decay<decltype(engine())>::type;
    static_assert(!std::is_floating_point<value>::value,
                  "invariate needs an engine of random integers, and this one gives reals");
    using wide = typename std::conditional<(sizeof(value) > 8), value, std::uint64_t>::type;
    const wide least = static_cast<wide>((engine.min)());
    const wide span = static_cast<wide>((engine.max)()) - least;
    if (span == 0) detail::refuse("next_word", {"max() - min()", 0, "positive"});

    const bool is_power_of_two = (span & (span + 1)) == 0;
    const int bits = detail::bit_length(span) - !is_power_of_two;
    std::uint64_t word = 0;
    if (is_power_of_two && !decltype(detail::is_ranlux(static_cast<Engine *>(nullptr)))::value) {
        for (int missing = 64; missing > 0; missing -= bits) {
            const wide digit = static_cast<wide>(engine()) - least;
            word |= static_cast<std::uint64_t>(missing >= bits ? digit << (missing - bits)
                                                               : digit >> (bits - missing));
        }
        return word;
    }
    // For another range, 96 bits leave every word as likely as any other to within 2^-32.
    for (int missing = is_power_of_two ? 64 : 96; missing > 0; missing -= bits) {
        word = static_cast<std::uint64_t>(word * (span + 1) + static_cast<wide>(engine()) - least);
    }
    return word;
}

// An engine whose values are invariate_word(seed, key, position), and so on from there. Making one
// and moving it cost nothing, so each agent, cell or thread can have its own.
class keyed_engine {
public:
    using result_type = std::uint64_t;

    keyed_engine(std::uint64_t seed, std::uint64_t key, std::uint64_t position = 0)
        : seed_(seed), key_(key), position_(position) {}

    static constexpr result_type(min)() { return 0; }
    static constexpr result_type(max)() { return UINT64_MAX; }
    result_type operator()() { return invariate_word(seed_, key_, position_++); }
    void discard(unsigned long long words) { position_ += words; }

    friend bool operator==(const keyed_engine &a, const keyed_engine &b) {
        return a.seed_ == b.seed_ && a.key_ == b.key_ && a.position_ == b.position_;
    }
    friend bool operator!=(const keyed_engine &a, const keyed_engine &b) { return !(a == b); }

private:
    std::uint64_t seed_, key_, position_;
};

}  // namespace invariate

#endif
