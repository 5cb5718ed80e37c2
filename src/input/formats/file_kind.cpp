#include "input/formats/file_kind.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <filesystem>
#include <fstream>
#include <memory>

#include "compclust/error.hpp"
#include "input/text/file_bytes.hpp"
#include "input/text/strings.hpp"

namespace compclust {

FileKind kind_of_bytes(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\0\0\x27\x0A\0\0\0\0"sv)) return FileKind::shapefile;
  if (bytes.starts_with("SQLite format 3\0"sv)) return FileKind::geopackage;
  if (bytes.starts_with("SIMPLE  =")) return FileKind::fits;
  for (const std::string_view start : {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}) {
    if (bytes.starts_with(start)) return FileKind::tiff;
  }
  return FileKind::other;
}

FileKind kind_of_file(const std::string& path) {
  std::error_code unreadable;
  if (path == "-" || !std::filesystem::is_regular_file(path, unreadable)) return FileKind::other;
  std::string start(16, '\0');
  std::ifstream file(path, std::ios::binary);
  start.resize(file.read(start.data(), static_cast<std::streamsize>(start.size())).gcount());
  if (start.starts_with("PK\3\4") && !shapefiles_in_zip(path).empty()) return FileKind::zipped_shapefile;
  // A dBASE file has no signature.
  if (folded(std::filesystem::path(path).extension().string()) == ".dbf") return FileKind::shapefile;
  return kind_of_bytes(start);
}

const char* described(FileKind kind) {
  switch (kind) {
    case FileKind::shapefile:
    case FileKind::zipped_shapefile:
      return "a Shapefile";
    case FileKind::geopackage:
      return "a GeoPackage";
    case FileKind::tiff:
      return "a TIFF image";
    case FileKind::fits:
      return "a FITS file";
    default:
      return "a file";
  }
}

std::vector<std::string> shapefiles_in_zip(const std::string& path) {
  const std::unique_ptr<zip_t, void (*)(zip_t*)> archive(zip_open(path.c_str(), ZIP_RDONLY, nullptr),
                                                         zip_discard);
  std::vector<std::string> names;
  std::size_t unpacked = 0;
  for (zip_int64_t entry = 0; archive && entry < zip_get_num_entries(archive.get(), 0); ++entry) {
    zip_stat_t member;
    if (zip_stat_index(archive.get(), entry, 0, &member) != 0) continue;
    const std::string name = folded(member.name);
    if (name.starts_with("__macosx/")) continue;
    if (name.ends_with(".shp")) names.emplace_back(member.name);
    if (name.ends_with(".shp") || name.ends_with(".shx") || name.ends_with(".dbf"))
      unpacked = std::max<std::size_t>(unpacked, member.size);
  }
  if (!names.empty()) check_unpacked_size(unpacked, std::filesystem::file_size(path), path);
  return names;
}

void refuse_streamed(std::string_view bytes, const std::string& source) {
  const FileKind kind = kind_of_bytes(bytes);
  if (kind == FileKind::other || kind == FileKind::fits) return;
  throw InputError(fmt::format("{}: is {}, which cannot be read from gzip or a pipe; name the unpacked file",
                               source, described(kind)));
}

}  // namespace compclust
