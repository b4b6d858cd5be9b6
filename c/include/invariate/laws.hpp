// Part of invariate.hpp: the values of each law's parameters, their checks, draws and text.
//
// Each `check` takes the greatest count of the result type. It settles ordinary parameters by a
// bound on their draws, and others by their last draw.

#ifndef INVARIATE_LAWS_HPP
#define INVARIATE_LAWS_HPP

#include <invariate.h>

#include <cstdint>
#include <invariate/refusal.hpp>
#include <invariate/text.hpp>
#include <limits>
#include <tuple>

namespace invariate {
namespace detail {

constexpr const char *an_amount() { return "finite and at least 0"; }
inline bool is_amount(double x) { return x >= 0 && x <= (std::numeric_limits<double>::max)(); }

// For parameters that are each in range. `culprit` is what makes the draws large.
template <class Law>
fault check_last_draw(const Law &law, std::uint64_t most, const char *culprit, double value) {
    std::uint64_t last = 0;
    const invariate_status status = law.draw(UINT64_MAX, &last);
    if (status == INVARIATE_OK && last <= most) return no_fault();
    // Under -ffast-math, only the library can tell a NaN.
    return {culprit, value, status == INVARIATE_OUT_OF_RANGE ? "in its range" : nullptr};
}

struct binomial {
    std::uint64_t t;
    double p;

    static const char *name() { return "binomial_distribution"; }
    std::tuple<std::uint64_t, double> values() const { return std::make_tuple(t, p); }

    invariate_status draw(std::uint64_t word, std::uint64_t *count) const {
        if (t >> 63 == 0) return invariate_binomial(word, t, p, count);
        // Only stored text gives so many trials. C's draw refuses them, but its inverses do not.
        const std::uint64_t tail = word >> 63 ? ~word : word;
        const double level = static_cast<double>(2 * tail + 1) / 36893488147419103232.0;
        return (word >> 63 ? invariate_binomial_inverse_sf : invariate_binomial_quantile)(level, t, p, count);
    }

    fault check(std::uint64_t most) const {
        if (!(p >= 0 && p <= 1)) return {"p", p, "in [0, 1]"};
        return t <= most ? no_fault() : fault{"t", static_cast<double>(t), nullptr};
    }

    template <class Text>
    void fields(Text &text) {
        text(t)(p);
    }
};

struct poisson {
    double mean;

    static const char *name() { return "poisson_distribution"; }
    std::tuple<double> values() const { return std::make_tuple(mean); }

    invariate_status draw(std::uint64_t word, std::uint64_t *count) const {
        return invariate_poisson(word, mean, count);
    }

    fault check(std::uint64_t most) const {
        // No draw is over 2 mean + 100.
        if (mean >= 0 && mean < static_cast<double>(most) / 2 - 50) return no_fault();
        if (!is_amount(mean)) return {"mean", mean, an_amount()};
        return check_last_draw(*this, most, "mean", mean);
    }

    template <class Text>
    void fields(Text &text) {
        text(mean);
    }
};

// By its size and its probability, for a whole or a real size.
template <class Size>
struct failures {
    Size r;
    double p;

    std::tuple<Size, double> values() const { return std::make_tuple(r, p); }

    invariate_status draw(std::uint64_t word, std::uint64_t *count) const {
        return invariate_negative_binomial(word, static_cast<double>(r), p, count);
    }

    fault check(std::uint64_t most) const {
        // No draw is over (2 r + 100) / p.
        const double size = static_cast<double>(r);
        if (size >= 0 && p <= 1 && 2 * size + 100 < static_cast<double>(most) * p) return no_fault();
        if (!is_amount(size)) return {"r", size, an_amount()};
        if (!(p > 0 && p <= 1)) return {"p", p, "in (0, 1]"};
        return check_last_draw(*this, most, "p", p);
    }
};

struct negative_binomial : failures<std::uint64_t> {
    negative_binomial(std::uint64_t k, double chance) : failures<std::uint64_t>{k, chance} {}
    static const char *name() { return "negative_binomial_distribution"; }

    fault check(std::uint64_t most) const {
        return r <= most ? failures::check(most) : fault{"k", static_cast<double>(r), nullptr};
    }

    template <class Text>
    void fields(Text &text) {
        text(r)(p);
    }
};

struct geometric : failures<std::uint64_t> {
    explicit geometric(double chance) : failures<std::uint64_t>{1, chance} {}
    static const char *name() { return "geometric_distribution"; }

    template <class Text>
    void fields(Text &text) {
        text(p);
    }
};

// `other` is p or the mean, whichever was given. To convert it would change the draws.
struct real_negative_binomial {
    bool has_mean;
    double r, other;

    static const char *name() { return "real_negative_binomial_distribution"; }
    std::tuple<bool, double, double> values() const { return std::make_tuple(has_mean, r, other); }

    invariate_status draw(std::uint64_t word, std::uint64_t *count) const {
        return has_mean ? invariate_negative_binomial_with_mean(word, other, r, count)
                        : invariate_negative_binomial(word, r, other, count);
    }

    fault check(std::uint64_t most) const {
        if (!has_mean) return failures<double>{r, other}.check(most);
        const double mean = other;
        if (!is_amount(mean)) return {"mean", mean, an_amount()};
        if (!(r > 0 || (r >= 0 && mean <= 0))) return {"r", r, "positive, or 0 with a mean of 0"};
        // No draw is over 2 mean + 100 (1 + mean / r).
        if (r > 0 && 2 * mean + 100 * (1 + mean / r) < static_cast<double>(most)) return no_fault();
        return check_last_draw(*this, most, "mean", mean);
    }

    template <class Text>
    void fields(Text &text) {
        text.word_if("mean", has_mean);
        has_mean ? text(other)(r) : text(r)(other);
    }
};

// What `fields` takes, to write the text and to read it.
template <class Stream>
struct writer {
    Stream &out;
    const char *separator;

    template <class Number>
    writer &operator()(Number number) {
        put_text(out, separator);
        put_number(out, number);
        separator = " ";
        return *this;
    }

    void word_if(const char *word, bool is_there) {
        if (is_there) put_text(out, std::string(word) + ' ');
    }
};

template <class Stream>
struct reader {
    Stream &in;

    template <class Number>
    reader &operator()(Number &number) {
        get_number(in, number);
        return *this;
    }

    void word_if(const char *word, bool &is_there) { is_there = take(in, word); }
};

}  // namespace detail
}  // namespace invariate

#endif
