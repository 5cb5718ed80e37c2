#include "input/text/file_bytes.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <memory>

#include "compclust/error.hpp"
#include "input/input_limits.hpp"

namespace compclust {
namespace {

constexpr std::string_view gzip_signature = "\x1F\x8B";

[[noreturn]] void refuse_large_file(std::string_view source) {
  throw InputError(
      fmt::format("{}: is larger than the limit of {} MiB; keep only the columns that are needed, "
                  "or give one file for each type",
                  source, limits::file_bytes / limits::mebibyte));
}

std::string read_stream(std::FILE* file, std::size_t expected, const std::string& source) {
  std::string bytes;
  bytes.reserve(expected);
  std::string piece(limits::mebibyte / 16, '\0');
  while (const std::size_t count = std::fread(piece.data(), 1, piece.size(), file)) {
    if (bytes.size() + count > limits::file_bytes) refuse_large_file(source);
    bytes.append(piece, 0, count);
  }
  if (std::ferror(file))
    throw InputError(fmt::format("{}: cannot be read: {}", source, std::strerror(errno)));
  return bytes;
}

std::string read_packed_bytes(const std::string& path) {
  if (path == "-") return read_stream(stdin, 0, source_name(path));
  std::error_code no_size;
  if (std::filesystem::is_directory(path, no_size)) {
    throw InputError(fmt::format("{}: is a folder; name the files in it", path));
  }
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  if (!file) {
    throw InputError(fmt::format("{}: cannot be opened: {}; check the path", path, std::strerror(errno)));
  }
  const std::size_t size = std::filesystem::file_size(path, no_size);
  if (!no_size && size > limits::file_bytes) refuse_large_file(path);
  return read_stream(file.get(), no_size ? 0 : size, path);
}

std::string gunzip(std::string& packed, const std::string& source) {
  z_stream stream{};
  constexpr int expect_gzip_header = 16;
  if (inflateInit2(&stream, MAX_WBITS + expect_gzip_header) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> cleanup(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_in = static_cast<uInt>(packed.size());
  std::string bytes;
  std::string piece(limits::mebibyte / 16, '\0');
  while (true) {
    stream.next_out = reinterpret_cast<Bytef*>(piece.data());
    stream.avail_out = static_cast<uInt>(piece.size());
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw InputError(fmt::format("{}: the gzip data is damaged or cut short; copy the file again", source));
    }
    bytes.append(piece, 0, piece.size() - stream.avail_out);
    check_unpacked_size(bytes.size(), stream.next_in - reinterpret_cast<Bytef*>(packed.data()), source);
    if (status == Z_OK) continue;
    // bgzip and `cat a.gz b.gz` put several members in one file; tapes pad it with zeros.
    if (packed.find_first_not_of('\0', packed.size() - stream.avail_in) == std::string::npos) return bytes;
    inflateReset(&stream);
  }
}

}  // namespace

std::string source_name(const std::string& path) { return path == "-" ? "standard input" : path; }

void check_unpacked_size(std::size_t unpacked, std::size_t packed, std::string_view source) {
  if (unpacked > limits::file_bytes) refuse_large_file(source);
  if (unpacked > limits::unpacking_allowance + limits::unpacking_factor * packed) {
    throw InputError(
        fmt::format("{}: unpacks to more than {} times its size, which is the limit; if that is "
                    "right, give it unpacked",
                    source, limits::unpacking_factor));
  }
}

std::string read_file_bytes(const std::string& path) {
  std::string bytes = read_packed_bytes(path);
  if (bytes.starts_with(gzip_signature)) return gunzip(bytes, source_name(path));
  return bytes;
}

}  // namespace compclust
