#include "words.h"

#include "routines.h"

// The elements between two looks for an interrupt.
enum { PIECE = 1 << 16 };

static const char CLASS[] = "invariate_keyed";

static void check_whole(SEXP value, const char *name) {
    struct operand numbers = operand(value, "'seed', 'key' and 'index' must be numeric");
    for (R_xlen_t start = 0; start < numbers.len; start += PIECE) {
        const R_xlen_t len = least(PIECE, numbers.len - start);
        const struct vector piece = piece_of(&numbers, start, len);
        for (size_t i = piece.start; i < piece.start + (size_t)len; i++) {
            const double x =
                piece.is_integer ? ((const int *)piece.data)[i] : ((const double *)piece.data)[i];
            if (!is_whole(x)) Rf_error("'%s' must be whole numbers from 0 to 2^53", name);
        }
        R_CheckUserInterrupt();
    }
}

SEXP keyed(SEXP seed, SEXP key, SEXP index) {
    const char *names[] = {"seed", "key", "index", ""};
    const SEXP values[] = {seed, key, index}, out = PROTECT(Rf_mkNamed(VECSXP, names));
    for (int i = 0; i < 3; i++) {
        SET_VECTOR_ELT(out, i, plain(values[i]));
        check_whole(VECTOR_ELT(out, i), names[i]);
    }
    Rf_setAttrib(out, R_ClassSymbol, PROTECT(Rf_mkString(CLASS)));
    UNPROTECT(2);
    return out;
}

// Each of R's numbers has about 32 random bits.
static uint64_t random_word(void) {
    const uint64_t high = (uint64_t)(unif_rand() * 0x1p32);
    return high << 32 | (uint64_t)(unif_rand() * 0x1p32);
}

void start_supply(struct supply *supply, SEXP words) {
    supply->len = -1;
    supply->words = (struct words){NULL, 0, 0, 0};
    if (words == R_NilValue) {
        GetRNGstate();
        supply->words.seed = random_word();
        supply->words.key = random_word();
        PutRNGstate();
        return;
    }
    const char *message = "'words' must be NULL or the result of keyed()";
    if (TYPEOF(words) != VECSXP || XLENGTH(words) != 3 || !Rf_inherits(words, CLASS)) {
        Rf_error("%s", message);
    }
    for (int i = 0; i < 3; i++) {
        const R_xlen_t len = (supply->operands[i] = operand(VECTOR_ELT(words, i), message)).len;
        if (supply->len != 0 && (len == 0 || len > supply->len)) supply->len = len;
    }
    supply->words.named = supply->vectors;
}

const struct words *words_of(struct supply *supply, R_xlen_t start, R_xlen_t len) {
    supply->words.position = (uint64_t)start;
    for (int i = 0; i < 3 && supply->len >= 0; i++) {
        supply->vectors[i] =
            len > 0 ? piece_of(&supply->operands[i], start, len) : (struct vector){NULL, 0, 0, 0};
    }
    return &supply->words;
}

void require_words(const struct supply *supply, R_xlen_t draws) {
    if (supply->len >= 0 && supply->len < draws) {
        Rf_error("'words' names %.0f words for %.0f draws; to share words on purpose, use rep()",
                 (double)supply->len, (double)draws);
    }
}
