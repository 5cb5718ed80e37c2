#include "input/text/encoding.hpp"

#include <boost/locale/utf.hpp>
#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>
#include <string_view>

#include "compclust/error.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

struct Signature {
  std::string_view bytes;
  const char* meaning;
};

// UTF-32LE's mark begins with UTF-16LE's, so it comes first.
constexpr std::array<Signature, 5> byte_order_marks{{{{"\xFF\xFE\0\0", 4}, "UTF-32LE"},
                                                     {{"\0\0\xFE\xFF", 4}, "UTF-32BE"},
                                                     {"\xFF\xFE", "UTF-16LE"},
                                                     {"\xFE\xFF", "UTF-16BE"},
                                                     {"\xEF\xBB\xBF", "UTF-8"}}};

constexpr std::array<Signature, 11> binary_formats{{
    {"\xD0\xCF\x11\xE0", "is an old or password-protected Excel workbook; save it as plain .xlsx or as CSV"},
    {"\x89HDF", "is an HDF5 file; a pattern made by \"compclust simulate\" must be named FILE.h5"},
    {{"\0\0\x27\x0A", 4}, "is a shapefile; convert it, as with \"ogr2ogr out.geojson in.shp\""},
    {"SQLite format", "is a GeoPackage or SQLite database; export its layer as GeoJSON or CSV"},
    {{"II*\0", 4}, "is a TIFF image; convert a raster with \"gdal_translate -of AAIGrid\""},
    {"BZh9", "is packed with bzip2; unpack it, or use gzip"},
    {"\xFD\x37zXZ", "is packed with xz; unpack it, or use gzip"},
    {"\x28\xB5\x2F\xFD", "is packed with zstd; unpack it, or use gzip"},
    {"PAR1\x15", "is a Parquet file; save the table as CSV"},
    {"RDX3\n", "is an R workspace; save the table with write.csv"},
    {"%PDF-", "is a PDF document; save the table as CSV"},
}};

bool is_valid_utf8(std::string_view bytes) {
  namespace utf = boost::locale::utf;
  for (const char* at = bytes.begin(); at != bytes.end();) {
    if (!utf::is_valid_codepoint(utf::utf_traits<char>::decode(at, bytes.end()))) return false;
  }
  return true;
}

/// Text that is mostly UTF-8 would be garbled throughout by any other reading.
void refuse_damaged_utf8(std::string_view bytes, const std::string& source) {
  namespace utf = boost::locale::utf;
  std::size_t sound = 0;
  std::size_t stray = 0;
  const char* first_stray = nullptr;
  for (const char* at = bytes.begin(); at != bytes.end();) {
    const char* start = at;
    if (utf::is_valid_codepoint(utf::utf_traits<char>::decode(at, bytes.end()))) {
      sound += at - start > 1;
      continue;
    }
    if (stray++ == 0) first_stray = start;
    at = start + 1;
  }
  if (stray == 0 || sound < stray) return;
  throw InputError(
      fmt::format("{}:{}: has a byte that is not UTF-8, as the rest of the file is; retype the letter, "
                  "or name the encoding with --encoding",
                  source, std::count(bytes.begin(), first_stray, '\n') + 1));
}

/// Without a mark, UTF-16 shows as a zero in every other byte of Latin text.
std::string unmarked_utf16(std::string_view bytes) {
  const std::string_view start = bytes.substr(0, 256);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < start.size(); ++at) zeros[at % 2] += start[at] == '\0';
  if (zeros[1] > start.size() / 4 && zeros[0] <= zeros[1] / 8) return "UTF-16LE";
  if (zeros[0] > start.size() / 4 && zeros[1] <= zeros[0] / 8) return "UTF-16BE";
  return "";
}

std::string converted_to_utf8(std::string& bytes, const std::string& encoding, const std::string& source) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw InputError(
        fmt::format("--encoding {} is not known; \"iconv -l\" lists the names", in_quotes(encoding)));
  }
  const std::unique_ptr<void, int (*)(iconv_t)> cleanup(converter, iconv_close);
  std::string text;
  std::array<char, 4096> piece{};
  char* next = bytes.data();
  for (std::size_t left = bytes.size(); left > 0;) {
    char* end = piece.data();
    std::size_t room = piece.size();
    const bool stuck = iconv(converter, &next, &left, &end, &room) == SIZE_MAX && errno != E2BIG;
    text.append(piece.data(), end);
    if (stuck) {
      throw InputError(
          fmt::format("{}:{}: is not {} text; save it as UTF-8, or name its encoding with --encoding", source,
                      std::ranges::count(text, '\n') + 1, encoding));
    }
  }
  return text;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t at = kept; at < text.size(); ++at) {
    const bool is_return = text[at] == '\r';
    text[kept++] = is_return ? '\n' : text[at];
    if (is_return && text[at + 1] == '\n') ++at;
  }
  text.resize(kept);
}

}  // namespace

DecodedText decode_text(std::string bytes, const std::string& source, const std::string& encoding) {
  const auto begins_file = [&](const Signature& signature) { return bytes.starts_with(signature.bytes); };
  if (const auto* format = std::ranges::find_if(binary_formats, begins_file);
      format != binary_formats.end()) {
    throw InputError(fmt::format("{}: {}", source, format->meaning));
  }
  DecodedText decoded{.text = {}, .encoding = encoding.empty() ? unmarked_utf16(bytes) : encoding};
  if (const auto* mark = std::ranges::find_if(byte_order_marks, begins_file);
      mark != byte_order_marks.end()) {
    decoded.encoding = mark->meaning;
    bytes.erase(0, mark->bytes.size());
  }
  // One option serves all the files, and other encodings' letters almost never pass for UTF-8.
  const auto has_high_bytes = [&] {
    return std::ranges::any_of(bytes, [](char byte) { return (byte & 0x80) != 0; });
  };
  const bool may_be_utf8 = decoded.encoding.empty() || decoded.encoding == "UTF-8" ||
                           (!decoded.encoding.starts_with("UTF") && has_high_bytes());
  if (may_be_utf8 && is_valid_utf8(bytes)) {
    decoded.encoding = "UTF-8";
    decoded.text = std::move(bytes);
  } else {
    decoded.guessed = decoded.encoding.empty();
    if (decoded.guessed) decoded.encoding = "Windows-1252";
    const bool is_binary = decoded.guessed && bytes.find('\0') != std::string::npos;
    if (decoded.guessed && !is_binary) refuse_damaged_utf8(bytes, source);
    decoded.text = is_binary ? std::move(bytes) : converted_to_utf8(bytes, decoded.encoding, source);
  }
  if (decoded.text.find('\0') != std::string::npos) {
    throw InputError(
        fmt::format("{}: holds zero bytes, so it is damaged or not text; save it as CSV", source));
  }
  if (decoded.text.ends_with('\x1A')) decoded.text.pop_back();  // DOS's end of file
  unify_line_ends(decoded.text);
  return decoded;
}

}  // namespace compclust
