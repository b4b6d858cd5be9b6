// Part of invariate.hpp: the stored text of a law. It is the parameters in decimal, with a space
// between them and enough digits to read them back, whatever the state of the stream.
//
// A stored text may also have the separators of its stream's locale, so those are read too.

#ifndef INVARIATE_TEXT_HPP
#define INVARIATE_TEXT_HPP

#include <cmath>
#include <cstdint>
#include <cstring>
#include <istream>
#include <limits>
#include <locale>
#include <ostream>
#include <sstream>
#include <string>

namespace invariate {
namespace detail {

// Whether a number might have a point between its thousands, as 1.125 has in a German locale.
inline bool may_be_grouped(const std::string &text) {
    return text[0] != '0' && text.find_first_of("eE") == std::string::npos;
}

template <class Char, class Traits>
void put_text(std::basic_ostream<Char, Traits> &out, const std::string &text) {
    for (const char letter : text) out.put(out.widen(letter));
}

template <class Char, class Traits, class Number>
void put_number(std::basic_ostream<Char, Traits> &out, Number number) {
    std::ostringstream plain;
    plain.imbue(std::locale::classic());
    plain.precision(std::numeric_limits<double>::max_digits10);
    plain << number;
    std::string text = plain.str();
    // Such a locale would read three decimals back as thousands, so there they get a fourth.
    const auto &marks = std::use_facet<std::numpunct<Char>>(out.getloc());
    if (!marks.grouping().empty() && marks.thousands_sep() == out.widen('.') && text.size() > 4 &&
        text[text.size() - 4] == '.' && may_be_grouped(text)) {
        text += '0';
    }
    put_text(out, text);
}

// Takes these letters if the first of them comes next, and fails if the others do not follow.
template <class Char, class Traits>
bool take(std::basic_istream<Char, Traits> &in, const char *letters) {
    const auto code = [&](char letter) { return Traits::to_int_type(in.widen(letter)); };
    if ((in >> std::ws).peek() != code(*letters)) return false;
    for (; *letters; letters++) {
        if (in.get() != code(*letters)) in.setstate(std::ios_base::failbit);
    }
    return true;
}

template <class Char, class Number>
bool parse(const std::basic_string<Char> &text, const std::locale &locale, Number &number) {
    std::basic_istringstream<Char> in(text);
    in.imbue(locale);
    number = 0;
    in >> number;
    // libc++ reports a subnormal number as out of range, though it has read it.
    const bool is_subnormal = std::fpclassify(static_cast<double>(number)) == FP_SUBNORMAL;
    return (!in.fail() || is_subnormal) && in.eof();
}

// A count with a minus sign fails, where the stream itself would wrap it.
template <class Char, class Traits, class Number>
void get_number(std::basic_istream<Char, Traits> &in, Number &number) {
    if (std::numeric_limits<Number>::has_infinity && take(in, "inf")) {
        number = std::numeric_limits<Number>::infinity();
        return;
    }
    const std::locale locale = in.getloc();
    const auto &marks = std::use_facet<std::numpunct<Char>>(locale);
    std::basic_string<Char> text;
    std::string narrow;
    for (in >> std::ws; in.good() && in.peek() != Traits::eof(); in.get()) {
        const Char next = Traits::to_char_type(in.peek());
        const char letter = in.narrow(next, '?');
        const bool may_be_sign = narrow.empty() || narrow.back() == 'e' || narrow.back() == 'E';
        const bool is_mark = next == marks.decimal_point() ||
                             (!marks.grouping().empty() && next == marks.thousands_sep());
        const char *letters = may_be_sign ? "+-0123456789." : "0123456789.eE";
        if (letter == ' ' || !(is_mark || (letter && std::strchr(letters, letter)))) break;
        text += next;
        narrow += letter;
    }
    const std::locale &plain = std::locale::classic();
    const bool is_read = !narrow.empty() &&
                         (std::numeric_limits<Number>::is_signed || narrow[0] != '-') &&
                         ((may_be_grouped(narrow) && parse(text, locale, number)) ||
                          parse(text, plain, number) || parse(text, locale, number));
    if (!is_read) in.setstate(std::ios_base::failbit);
}

}  // namespace detail
}  // namespace invariate

#endif
