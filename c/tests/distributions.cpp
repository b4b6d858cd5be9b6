// The C++ classes: the pinned draws, the words that they take, and the standard's interface.

#include <invariate.hpp>
#include <iomanip>
#include <random>
#include <sstream>
#include <vector>

#include "support.h"

namespace {

// An engine that gives these values in turn.
template <std::uint64_t Least, std::uint64_t Most>
struct script {
    using result_type = std::uint64_t;
    static constexpr result_type min() { return Least; }
    static constexpr result_type max() { return Most; }
    result_type operator()() { return values.at(used++); }

    std::vector<result_type> values;
    std::size_t used;
};

template <std::uint64_t Least, std::uint64_t Most>
void check_word(const std::vector<std::uint64_t> &values, std::uint64_t word) {
    script<Least, Most> engine{values, 0};
    CHECK(invariate::next_word(engine) == word && engine.used == values.size());
}

// Its range is known only at run time.
template <class Base>
struct late : Base {
    typename Base::result_type min() const { return Base::min(); }
    typename Base::result_type max() const { return Base::max(); }
};

// Its values are the digits of the word.
template <class Engine>
void check_digits(Engine engine, int digits) {
    Engine twin = engine;
    const std::uint64_t base = std::uint64_t{twin.max()} - twin.min() + 1;
    std::uint64_t word = 0;
    for (int i = 0; i < digits; i++) word = word * base + twin() - twin.min();
    CHECK(invariate::next_word(engine) == word && engine() == twin());
}

struct german : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\3"; }
};

template <class Law>
void check_text(const Law &law, const char *expected, const char *in_german) {
    std::stringstream text;
    text.imbue(std::locale(text.getloc(), new german));
    text << std::setfill('1') << std::setw(30) << std::showpos << std::showpoint << law;
    CHECK(text.str() == expected && text.fill() == '1');
    text << ' ' << in_german << ';';
    Law own, stored;
    CHECK(text >> std::noskipws >> own >> stored && own == law && stored == law && text.get() == ';');
}

template <class Law>
void check_pinned(const Law &law, const pinned_law &pinned) {
    script<0, UINT64_MAX> engine{{pinned_words, pinned_words + PINNED_WORDS}, 0};
    for (const std::uint64_t draw : pinned.draws) CHECK(law(engine) == draw);
}

template <class Law>
void check_interface(Law law) {
    using param_type = typename Law::param_type;
    static_assert(std::is_same<typename param_type::distribution_type, Law>::value, "");
    std::knuth_b engine, twin;
    Law other;
    CHECK(other != law && other.param() == param_type() && Law(law.param()) == law);
    CHECK(other(engine, law.param()) == law(twin) && engine == twin);
    CHECK(law.min() == 0 && law(engine) <= law.max());

    std::wstringstream text;
    text << std::hex << std::fixed << law;
    CHECK(text >> other && other == law && (text.flags() & std::ios_base::hex));
    for (const char *bad : {"-3 0.5", "x", "99999999999999999999999 7"}) {
        std::istringstream in(bad);
        CHECK(!(in >> other) && other == law);
    }
    other.param(param_type());
    other.reset();
    CHECK(other == Law());
}

template <class Exception, class Law, class... Arguments>
void check_throws(const char *part, Arguments... arguments) {
    try {
        Law law(arguments...);
    } catch (const Exception &exception) {
        CHECK(std::strstr(exception.what(), part));
        return;
    }
    CHECK(false && "nothing was thrown");
}

}  // namespace

int main(int argc, char **argv) {
    using namespace invariate;
    using count = std::uint64_t;
    using real = real_negative_binomial_distribution<count>;
    FILE *file = std::fopen(argv[argc - 1], "r");
    int laws = 0;
    for (pinned_law law; read_law(file, &law); laws++) {
        const count whole = law.counts[0];
        if (is(&law, "Binomial"))
            check_pinned(binomial_distribution<count>(whole, law.reals[1]), law);
        if (is(&law, "Poisson")) check_pinned(poisson_distribution<count>(law.reals[0]), law);
        if (is(&law, "NegativeBinomial")) check_pinned(real(law.reals[0], law.reals[1]), law);
        if (is(&law, "WithMean")) check_pinned(real::with_mean(law.reals[0], law.reals[1]), law);
        if (is(&law, "NegativeBinomial") && law.reals[0] == 1) {
            check_pinned(geometric_distribution<count>(law.reals[1]), law);
        }
        if (is(&law, "NegativeBinomial") && static_cast<double>(whole) == law.reals[0]) {
            check_pinned(negative_binomial_distribution<count>(whole, law.reals[1]), law);
        }
    }
    CHECK(laws > 50 && !std::fclose(file));

    check_word<0, UINT32_MAX>({0x01234567, 0x89abcdef}, 0x0123456789abcdef);
    check_word<0, 0xffffff>({0x012345, 0x6789ab, 0xcdefff}, 0x0123456789abcdef);
    check_word<0, INT64_MAX>({0x6000000000000001, 0x4000000000000000}, 0xc000000000000003);
    check_word<5, 0xffffffffffff + 5>({0x0123456789ab + 5, 0xcdefffffffff + 5}, 0x0123456789abcdef);
    check_digits(std::ranlux24(), 3);
    check_digits(std::ranlux48(), 2);
    check_digits(std::ranlux48_base(), 2);
    check_digits(late<std::ranlux24_base>(), 3);
    check_digits(late<std::mt19937>(), 2);
    check_digits(late<std::minstd_rand>(), 4);

    keyed_engine keyed(42, 7, UINT64_MAX);
    keyed.discard(4);
    CHECK(keyed() == invariate_word(42, 7, 3) && keyed == keyed_engine(42, 7, 4));
    check_word<1, 0x7ffffffe>({1, 2, 3, 4},
                              count{0x7ffffffe} * 0x7ffffffe + count{2} * 0x7ffffffe + 3);

    check_interface(binomial_distribution<>(1000, 0.1 + 0.2));
    check_interface(poisson_distribution<unsigned short>(1e-7 / 3));
    check_interface(poisson_distribution<>(1e-310));
    check_interface(negative_binomial_distribution<long long>(30, 1.0 / 3));
    check_interface(geometric_distribution<>(0.01));
    check_interface(real(2.5, 0.1));
    check_interface(real::with_mean(50, 0.4));
    check_interface(real::with_mean(50, std::numeric_limits<double>::infinity()));
    CHECK(real::with_mean(6, 2).p() == 0.25 && real(2, 0.25).mean() == 6);
    check_text(binomial_distribution<>(4000, 0.125), "4000 0.125", "4.000 0,125");
    check_text(poisson_distribution<>(1125), "1125", "1.125");
    check_text(poisson_distribution<>(1.125), "1.1250", "1,125");
    check_text(poisson_distribution<>(1e-5), "1.0000000000000001e-05", "1,0000000000000001e-05");
    check_text(real::with_mean(50, 0.5), "mean 50 0.5", "mean 50 0,5");
    CHECK(binomial_distribution<>(9, 0.25).max() == 9 && poisson_distribution<>(4).mean() == 4);
    CHECK(negative_binomial_distribution<>(3).k() == 3 && binomial_distribution<>().p() == 0.5);

    check_throws<std::domain_error, binomial_distribution<>>("t = -1,", -1, 0.5);
    check_throws<std::domain_error, binomial_distribution<count>>("t = -3,", -3, 0.5);
    check_throws<std::domain_error, binomial_distribution<count>>("2^63", count(-3), 0.5);
    check_throws<std::domain_error, negative_binomial_distribution<>>("real_negative", 0.5, 0.1);
    binomial_distribution<count> vast;
    CHECK(std::istringstream("18446744073709551615 1e-19") >> vast);
    check_pinned(vast, {"", {}, {0, 0, 1, 7, 25}, {}});
    check_throws<std::domain_error, binomial_distribution<>>("p = 1.5,", 1, 1.5);
    check_throws<std::domain_error, poisson_distribution<>>(
        "mean = nan", std::numeric_limits<double>::quiet_NaN());
    check_throws<std::domain_error, negative_binomial_distribution<>>("p = 0,", 1, 0.0);
    check_throws<std::out_of_range, poisson_distribution<short>>("mean = 32000 ", 32000.0);
    check_throws<std::out_of_range, poisson_distribution<count>>("mean = 1e+20 ", 1e20);
    check_throws<std::domain_error, poisson_distribution<>>(
        "invariate::poisson_distribution: mean = -1e-17, but it must be", -1e-17);
    check_throws<std::domain_error, real>("r = -2.5,", -2.5, 0.5);
    check_throws<std::out_of_range, negative_binomial_distribution<>>("p = 1e-08 ", 1, 1e-8);
    CHECK(poisson_distribution<short>(30000).mean() == 30000);
}
