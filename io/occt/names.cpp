#include "io/occt/names.h"

namespace {

constexpr char ESCAPE = '\x7f';
constexpr std::string_view DIGITS = "0123456789ABCDEF";

} // namespace

std::string escape_bytes(std::string_view text) {
    std::string escaped;
    for (const char letter : text) {
        if (const auto byte = static_cast<unsigned char>(letter); byte < 0x80) {
            escaped += letter;
        } else {
            escaped += {ESCAPE, DIGITS[byte / 16], DIGITS[byte % 16]};
        }
    }
    return escaped;
}

std::string unescape_bytes(std::string_view text) {
    std::string bytes;
    for (size_t i = 0; i < text.size(); i++) {
        const bool may_be_escape = text[i] == ESCAPE && i + 2 < text.size();
        const size_t high = may_be_escape ? DIGITS.find(text[i + 1]) : 0;
        const size_t low = may_be_escape ? DIGITS.find(text[i + 2]) : 0;
        const bool is_escape = high >= 8 && high < 16 && low < 16;
        bytes += is_escape ? static_cast<char>(16 * high + low) : text[i];
        i += is_escape ? 2 : 0;
    }
    return bytes;
}
