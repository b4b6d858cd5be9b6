// Where the words of a call come from: the result of keyed(), or a stream that R's generator seeds.

#ifndef WORDS_H
#define WORDS_H

#include "operand.h"

struct supply {
    // How many words are named, or -1 for a stream.
    R_xlen_t len;
    struct operand operands[3];
    struct vector vectors[3];
    struct words words;
};

// For `words = NULL` it takes four numbers from R's generator, so check all else first.
void start_supply(struct supply *supply, SEXP words);

// The `len` words from `start` on. No piece may be longer than the first.
const struct words *words_of(struct supply *supply, R_xlen_t start, R_xlen_t len);

// Raises an error if the supply names fewer words than there are draws.
void require_words(const struct supply *supply, R_xlen_t draws);

#endif
