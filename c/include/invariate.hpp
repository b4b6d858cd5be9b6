// invariate for C++11: the distributions of counts of <random>, with exact draws that are the same
// with every compiler. Change std:: to invariate::.
//
// A bad parameter throws std::domain_error, and a law whose draws might not fit in the result type
// throws std::out_of_range. Without exceptions, both print the message and abort. Unlike the
// standard's, a Poisson mean or a k of 0 is allowed.

#ifndef INVARIATE_HPP
#define INVARIATE_HPP

#include <invariate.h>

#include <cstdint>
#include <invariate/engine.hpp>
#include <invariate/laws.hpp>
#include <istream>
#include <limits>
#include <ostream>
#include <type_traits>

namespace invariate {

template <class T = int>
class binomial_distribution;
template <class T = int>
class poisson_distribution;
template <class T = int>
class negative_binomial_distribution;
template <class T = int>
class geometric_distribution;
template <class T = int>
class real_negative_binomial_distribution;

namespace detail {

// A count of any arithmetic type, before a conversion to the result type could change it.
// A fraction is refused with the text `whole`, if there is one.
template <class Law, class Number>
std::uint64_t count(const char *name, const Number &value, const char *whole = nullptr) {
    const auto number = +value;
    const double real = static_cast<double>(number);
    if (!(real >= 0)) refuse(Law::name(), {name, real, "at least 0"});
    if (real >= 18446744073709551616.0 || static_cast<std::uint64_t>(number) >> 63) {
        refuse(Law::name(), {name, real, "under 2^63"});
    }
    const std::uint64_t converted = static_cast<std::uint64_t>(number);
    if (whole && static_cast<double>(converted) < real) refuse(Law::name(), {name, real, whole});
    return converted;
}

// Lets a constructor take whatever converts to a number.
template <class Number>
using if_number = typename std::enable_if<std::is_convertible<Number, double>::value>::type;

// A Law of laws.hpp, whose draws fit in T.
template <class T, class Law>
class parameters {
    static_assert(std::is_integral<T>::value && sizeof(T) <= 8, "the counts must be integers");

public:
    friend bool operator==(const parameters &a, const parameters &b) {
        return a.law_.values() == b.law_.values();
    }
    friend bool operator!=(const parameters &a, const parameters &b) { return !(a == b); }

    std::uint64_t variate(std::uint64_t word) const {
        std::uint64_t drawn;
        if (law_.draw(word, &drawn) != INVARIATE_OK) {
            // Only a NaN comes so far, past checks that -ffast-math has dropped.
            const double nan = std::numeric_limits<double>::quiet_NaN();
            refuse(Law::name(), {"a parameter", nan, "a number"});
        }
        return drawn;
    }

    template <class Stream>
    void write(Stream &out) const {
        writer<Stream> text{out, ""};
        Law(law_).fields(text);
        out.width(0);
    }

    template <class Stream>
    void read(Stream &in) {
        reader<Stream> text{in};
        Law law = law_;
        law.fields(text);
        if (in && check(law).name) in.setstate(std::ios_base::failbit);
        if (in) law_ = law;
    }

protected:
    explicit parameters(const Law &law) : law_(law) {
        const fault found = check(law);
        if (found.name) refuse(Law::name(), found);
    }

    static fault check(const Law &law) {
        return law.check(static_cast<std::uint64_t>((std::numeric_limits<T>::max)()));
    }

    Law law_;
};

template <class T>
class binomial_parameters : public parameters<T, binomial> {
public:
    using distribution_type = binomial_distribution<T>;

    binomial_parameters() : binomial_parameters(1) {}
    template <class Number = T, class = if_number<Number>>
    explicit binomial_parameters(const Number &t, double p = 0.5)
        : parameters<T, binomial>({count<binomial>("t", t), p}) {}

    T t() const { return static_cast<T>(this->law_.t); }
    double p() const { return this->law_.p; }
};

template <class T>
class poisson_parameters : public parameters<T, poisson> {
public:
    using distribution_type = poisson_distribution<T>;

    poisson_parameters() : poisson_parameters(1.0) {}
    explicit poisson_parameters(double mean)
        : parameters<T, poisson>(poisson{mean}) {}

    double mean() const { return this->law_.mean; }
};

template <class T>
class negative_binomial_parameters : public parameters<T, negative_binomial> {
public:
    using distribution_type = negative_binomial_distribution<T>;

    negative_binomial_parameters() : negative_binomial_parameters(1) {}
    template <class Number = T, class = if_number<Number>>
    explicit negative_binomial_parameters(const Number &k, double p = 0.5)
        : parameters<T, negative_binomial>({count<negative_binomial>(
              "k", k, "whole; real_negative_binomial_distribution takes a real"), p}) {}

    T k() const { return static_cast<T>(this->law_.r); }
    double p() const { return this->law_.p; }
};

template <class T>
class geometric_parameters : public parameters<T, geometric> {
public:
    using distribution_type = geometric_distribution<T>;

    geometric_parameters() : geometric_parameters(0.5) {}
    explicit geometric_parameters(double p)
        : parameters<T, geometric>(geometric(p)) {}

    double p() const { return this->law_.p; }
};

template <class T>
class real_negative_binomial_parameters : public parameters<T, real_negative_binomial> {
public:
    using distribution_type = real_negative_binomial_distribution<T>;

    real_negative_binomial_parameters() : real_negative_binomial_parameters(1.0) {}
    explicit real_negative_binomial_parameters(double r, double p = 0.5)
        : parameters<T, real_negative_binomial>({false, r, p}) {}

    double r() const { return this->law_.r; }
    double k() const { return r(); }
    double p() const {
        return !this->law_.has_mean ? other() : other() > 0 ? 1 / (1 + other() / r()) : 1;
    }
    double mean() const { return this->law_.has_mean ? other() : r() * (1 - other()) / other(); }

    static real_negative_binomial_parameters with_mean(double mean, double r) {
        return real_negative_binomial_parameters(real_negative_binomial{true, r, mean});
    }

private:
    explicit real_negative_binomial_parameters(const real_negative_binomial &law)
        : parameters<T, real_negative_binomial>(law) {}

    double other() const { return this->law_.other; }
};

// What the distributions share.
template <class T, class Parameters>
class distribution {
public:
    using result_type = T;
    using param_type = Parameters;

    void reset() {}
    param_type param() const { return param_; }
    void param(const param_type &param) { param_ = param; }
    result_type(min)() const { return 0; }
    result_type(max)() const { return (std::numeric_limits<T>::max)(); }

    template <class Engine>
    result_type operator()(Engine &engine) const {
        return (*this)(engine, param_);
    }

    template <class Engine>
    result_type operator()(Engine &engine, const param_type &param) const {
        return static_cast<T>(param.variate(next_word(engine)));
    }

    friend bool operator==(const distribution &a, const distribution &b) {
        return a.param_ == b.param_;
    }
    friend bool operator!=(const distribution &a, const distribution &b) { return !(a == b); }

    template <class Char, class Traits>
    friend std::basic_ostream<Char, Traits> &operator<<(std::basic_ostream<Char, Traits> &out,
                                                        const distribution &law) {
        law.param_.write(out);
        return out;
    }

    // Bad input sets failbit, and leaves the law as it was.
    template <class Char, class Traits>
    friend std::basic_istream<Char, Traits> &operator>>(std::basic_istream<Char, Traits> &in,
                                                        distribution &law) {
        law.param_.read(in);
        return in;
    }

protected:
    explicit distribution(const param_type &param) : param_(param) {}

private:
    param_type param_;
};

}  // namespace detail

// The successes in t trials, each with probability p.
template <class T>
class binomial_distribution : public detail::distribution<T, detail::binomial_parameters<T>> {
public:
    using param_type = detail::binomial_parameters<T>;

    binomial_distribution() : binomial_distribution(param_type()) {}
    template <class Number = T, class = detail::if_number<Number>>
    explicit binomial_distribution(const Number &t, double p = 0.5)
        : binomial_distribution(param_type(t, p)) {}
    explicit binomial_distribution(const param_type &param)
        : detail::distribution<T, param_type>(param) {}

    T t() const { return this->param().t(); }
    double p() const { return this->param().p(); }
    T(max)() const { return t(); }
};

// The events in an interval in which mean of them are expected.
template <class T>
class poisson_distribution : public detail::distribution<T, detail::poisson_parameters<T>> {
public:
    using param_type = detail::poisson_parameters<T>;

    poisson_distribution() : poisson_distribution(param_type()) {}
    explicit poisson_distribution(double mean)
        : poisson_distribution(param_type(mean)) {}
    explicit poisson_distribution(const param_type &param)
        : detail::distribution<T, param_type>(param) {}

    double mean() const { return this->param().mean(); }
};

// The failures before the k-th success, where a trial succeeds with probability p. As in the
// standard, k is an integer, and a fraction throws: see the real class below.
template <class T>
class negative_binomial_distribution
    : public detail::distribution<T, detail::negative_binomial_parameters<T>> {
public:
    using param_type = detail::negative_binomial_parameters<T>;

    negative_binomial_distribution() : negative_binomial_distribution(param_type()) {}
    template <class Number = T, class = detail::if_number<Number>>
    explicit negative_binomial_distribution(const Number &k, double p = 0.5)
        : negative_binomial_distribution(param_type(k, p)) {}
    explicit negative_binomial_distribution(const param_type &param)
        : detail::distribution<T, param_type>(param) {}

    T k() const { return this->param().k(); }
    double p() const { return this->param().p(); }
};

// The failures before the first success, where a trial succeeds with probability p.
template <class T>
class geometric_distribution : public detail::distribution<T, detail::geometric_parameters<T>> {
public:
    using param_type = detail::geometric_parameters<T>;

    geometric_distribution() : geometric_distribution(param_type()) {}
    explicit geometric_distribution(double p)
        : geometric_distribution(param_type(p)) {}
    explicit geometric_distribution(const param_type &param)
        : detail::distribution<T, param_type>(param) {}

    double p() const { return this->param().p(); }
};

// The negative binomial with a real size r, which k() returns too.
template <class T>
class real_negative_binomial_distribution
    : public detail::distribution<T, detail::real_negative_binomial_parameters<T>> {
public:
    using param_type = detail::real_negative_binomial_parameters<T>;

    real_negative_binomial_distribution() : real_negative_binomial_distribution(param_type()) {}
    explicit real_negative_binomial_distribution(double r, double p = 0.5)
        : real_negative_binomial_distribution(param_type(r, p)) {}
    explicit real_negative_binomial_distribution(const param_type &param)
        : detail::distribution<T, param_type>(param) {}

    double r() const { return this->param().r(); }
    double k() const { return this->param().k(); }
    double p() const { return this->param().p(); }
    double mean() const { return this->param().mean(); }

    // The law with a variance of mean + mean^2 / r. An infinite r gives the Poisson law.
    static real_negative_binomial_distribution with_mean(double mean, double r) {
        return real_negative_binomial_distribution(param_type::with_mean(mean, r));
    }
};

#if defined(__cpp_deduction_guides)
// A whole count gives its type to the draws, as with the standard's classes.
template <class T, class = std::enable_if_t<std::is_integral_v<T>>>
binomial_distribution(const T &, double = 0.5) -> binomial_distribution<T>;
template <class T, class = std::enable_if_t<std::is_integral_v<T>>>
negative_binomial_distribution(const T &, double = 0.5) -> negative_binomial_distribution<T>;
#endif

}  // namespace invariate

#endif
