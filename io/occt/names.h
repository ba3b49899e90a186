/* OpenCASCADE takes every name for UTF-8, and loses bytes of one that is not. So bytes past ASCII
 * go through it as DEL and two hexadecimal digits, and the io library decodes them afterwards. */
#ifndef KNOTWORK_IO_OCCT_NAMES_H
#define KNOTWORK_IO_OCCT_NAMES_H

#include <string>
#include <string_view>

std::string escape_bytes(std::string_view text);
std::string unescape_bytes(std::string_view text);

#endif
