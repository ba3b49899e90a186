#include "io/image/deflate_blocks.h"

#include "io/text/ascii.h"

#include <assert.h>
#include <stdbool.h>
#include <string.h>

enum {
    LONGEST_CODE = 15,
    TABLE_BITS = 10, /* longer codes are rare, and are read a bit at a time */
    END_OF_BLOCK = 256,
    LENGTH_SYMBOLS = 288, /* with the literals */
    DISTANCE_SYMBOLS = 32,
    STORED_BLOCK = 0,
    FIXED_BLOCK = 1
};

typedef struct bit_reader {
    const uint8_t *bytes;
    size_t at; /* in bits */
} bit_reader;

/* The next 57 bits at least, the first lowest. */
static inline uint64_t peek(const bit_reader *in) {
    return kwi_eight_bytes(in->bytes + in->at / 8) >> in->at % 8;
}

static unsigned take(bit_reader *in, unsigned count) {
    const unsigned bits = (unsigned)peek(in) & ((1U << count) - 1);
    in->at += count;
    return bits;
}

typedef struct code_word {
    uint16_t symbol;
    uint8_t bits; /* with the symbol's extra bits */
} code_word;

typedef unsigned extra_bits_fn(unsigned symbol);

static unsigned no_extra_bits(unsigned symbol) {
    (void)symbol;
    return 0;
}

static unsigned length_extra_bits(unsigned symbol) {
    return symbol < 265 || symbol >= 285 ? 0 : (symbol - 261) / 4;
}

static unsigned distance_extra_bits(unsigned symbol) {
    return symbol < 4 ? 0 : symbol / 2 - 1;
}

/* A canonical Huffman code (section 3.2.2). */
typedef struct huffman_code {
    code_word table[1 << TABLE_BITS]; /* by the next bits; of 0 bits if the word is longer */
    code_word words[LENGTH_SYMBOLS];  /* in the order of their values */
    unsigned counts[LONGEST_CODE + 1];
} huffman_code;

static unsigned reverse_bits(unsigned value, unsigned count) {
    unsigned reversed = 0;
    for (unsigned i = 0; i < count; i++) {
        reversed = reversed << 1 | (value >> i & 1);
    }
    return reversed;
}

static void build_code(huffman_code *code, const uint8_t *lengths, unsigned count,
                       extra_bits_fn *extra_bits) {
    memset(code, 0, sizeof *code);
    code_word *word = code->words;
    for (unsigned length = 1, value = 0; length <= LONGEST_CODE; length++, value *= 2) {
        for (unsigned symbol = 0; symbol < count; symbol++) {
            if (lengths[symbol] != length) {
                continue;
            }
            *word = (code_word){(uint16_t)symbol, (uint8_t)(length + extra_bits(symbol))};
            for (unsigned next = reverse_bits(value, length);
                 length <= TABLE_BITS && next < 1U << TABLE_BITS; next += 1U << length) {
                code->table[next] = *word;
            }
            code->counts[length]++;
            word++;
            value++;
        }
    }
}

/* `rank` is the value read so far, less the first of its length. */
static code_word read_long_word(const huffman_code *code, uint64_t bits) {
    const code_word *words = code->words;
    unsigned rank = bits & 1;
    for (int length = 1; length < LONGEST_CODE && rank >= code->counts[length]; length++) {
        words += code->counts[length];
        rank = (rank - code->counts[length]) << 1 | (unsigned)(bits >> length & 1);
    }
    return words[rank];
}

static inline code_word short_word(const huffman_code *code, uint64_t bits) {
    return code->table[bits & ((1U << TABLE_BITS) - 1)];
}

static inline code_word read_word(const huffman_code *code, uint64_t bits) {
    const code_word word = short_word(code, bits);
    return word.bits ? word : read_long_word(code, bits);
}

/* Section 3.2.7. Returns how many of the lengths are of the first code; the distances' follow. */
static unsigned read_code_lengths(bit_reader *in, uint8_t *lengths) {
    static const uint8_t order[] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                    11, 4,  12, 3, 13, 2, 14, 1, 15};
    const unsigned first_count = take(in, 5) + 257;
    const unsigned total = first_count + take(in, 5) + 1;
    uint8_t own_lengths[sizeof order] = {0};
    for (unsigned i = 0, count = take(in, 4) + 4; i < count; i++) {
        own_lengths[order[i]] = (uint8_t)take(in, 3);
    }
    huffman_code code;
    build_code(&code, own_lengths, sizeof order, no_extra_bits);
    uint8_t last = 0;
    for (unsigned done = 0, repeats = 0; done < total; done += repeats) {
        const code_word word = read_word(&code, peek(in));
        in->at += word.bits;
        repeats = word.symbol < 16    ? 1
                  : word.symbol == 16 ? 3 + take(in, 2)
                  : word.symbol == 17 ? 3 + take(in, 3)
                                      : 11 + take(in, 7);
        last = word.symbol < 16 ? (uint8_t)word.symbol : word.symbol == 16 ? last : 0;
        memset(lengths + done, last, repeats);
    }
    return first_count;
}

/* Section 3.2.6. */
static unsigned set_fixed_lengths(uint8_t *lengths) {
    memset(lengths, 8, LENGTH_SYMBOLS);
    memset(lengths + 144, 9, 256 - 144);
    memset(lengths + 256, 7, 280 - 256);
    memset(lengths + LENGTH_SYMBOLS, 5, DISTANCE_SYMBOLS);
    return LENGTH_SYMBOLS;
}

/* Literals and matches follow each other at random, so no branch tells them apart. */
static inline code_word skip_symbol(const huffman_code codes[2], uint64_t bits) {
    code_word word = read_word(&codes[0], bits);
    const unsigned match = -(unsigned)(word.symbol > END_OF_BLOCK);
    unsigned distance_bits = short_word(&codes[1], bits >> word.bits).bits;
    if ((distance_bits | ~match) == 0) {
        distance_bits = read_long_word(&codes[1], bits >> word.bits).bits;
    }
    word.bits = (uint8_t)(word.bits + (distance_bits & match));
    return word;
}

/* The next bits are loaded while a symbol is looked up, and joined to those that it leaves. */
static void skip_symbols(bit_reader *in, const huffman_code codes[2]) {
    uint64_t bits = peek(in);
    for (code_word word = {0}; word.symbol != END_OF_BLOCK;) {
        const uint64_t later = peek(&(bit_reader){in->bytes, in->at + 56});
        word = skip_symbol(codes, bits);
        bits = (bits & UINT64_MAX >> 8) >> word.bits | later << (56 - word.bits);
        in->at += word.bits;
    }
}

/* From after its first bit. */
static void skip_block(bit_reader *in) {
    const unsigned type = take(in, 2);
    if (type == STORED_BLOCK) {
        in->at = (in->at + 7) / 8 * 8;
        const size_t size = take(in, 16);
        in->at += 16 + 8 * size;
        return;
    }
    uint8_t lengths[LENGTH_SYMBOLS + DISTANCE_SYMBOLS] = {0};
    const unsigned first_count =
        type == FIXED_BLOCK ? set_fixed_lengths(lengths) : read_code_lengths(in, lengths);
    huffman_code codes[2];
    build_code(&codes[0], lengths, first_count, length_extra_bits);
    build_code(&codes[1], lengths + first_count, DISTANCE_SYMBOLS, distance_extra_bits);
    skip_symbols(in, codes);
}

size_t kwi_deflate_leave_open(uint8_t *stream, size_t size) {
    static const uint8_t no_bytes[] = {0, 0, 255, 255}; /* a stored block's size, and its inverse */
    memset(stream + size, 0, KWI_DEFLATE_SPARE);
    bit_reader in = {stream, 0};
    for (bool is_last = false; !is_last; skip_block(&in)) {
        is_last = peek(&in) & 1;
        stream[in.at / 8] &= (uint8_t) ~(1U << in.at % 8);
        in.at++;
    }
    assert((in.at + 7) / 8 == size);
    stream[in.at / 8] &= (uint8_t)((1U << in.at % 8) - 1);
    const size_t header_end = (in.at + 3 + 7) / 8; /* its three bits are zeros */
    memcpy(stream + header_end, no_bytes, sizeof no_bytes);
    return header_end + sizeof no_bytes;
}
