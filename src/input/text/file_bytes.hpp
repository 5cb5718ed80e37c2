#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace compclust {

/// A file's content, unpacked if it is gzip. The path "-" is standard input.
std::string read_file_bytes(const std::string& path);

/// What messages call the file at this path.
std::string source_name(const std::string& path);

/// Throws when `packed` bytes have unpacked to more than the limits allow.
void check_unpacked_size(std::size_t unpacked, std::size_t packed, std::string_view source);

}  // namespace compclust
