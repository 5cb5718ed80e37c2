#ifdef COMPCLUST_GDAL_LIBRARY

#include "input/formats/tiff_image.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "compclust/error.hpp"
#include "input/formats/cell_text.hpp"
#include "input/formats/format_limits.hpp"
#include "input/formats/gdal_session.hpp"
#include "input/formats/layer_choice.hpp"
#include "input/geo/units.hpp"
#include "input/text/numbers.hpp"

namespace compclust {
namespace {

class BandReader {
 public:
  explicit BandReader(const std::string& path)
      : session_(path, FileKind::tiff), dataset_(session_.open(local_name(path), GDAL_OF_RASTER)) {}

  [[nodiscard]] const GdalSession& session() const { return session_; }
  [[nodiscard]] GDALDatasetH dataset() const { return dataset_.get(); }

  /// The pages are taken to have the same bands as the first.
  void choose(const std::string& option, const std::string& name, std::vector<std::string>& notes) {
    constexpr std::size_t most_listed = 100'000;
    const int bands = WITH_GDAL(GDALGetRasterCount)(dataset());
    const std::vector<std::string> pages = page_names();
    session_.check(bands > 0);
    CellDecoder decoder(session_.source(), "");
    std::vector<Layer> layers;
    for (std::size_t at = 0; at < std::min(std::max<std::size_t>(pages.size(), 1) * bands, most_listed);
         ++at) {
      GDALRasterBandH band = WITH_GDAL(GDALGetRasterBand)(dataset(), static_cast<int>(at % bands) + 1);
      const bool is_alpha = WITH_GDAL(GDALGetRasterColorInterpretation)(band) == GCI_AlphaBand;
      layers.push_back({std::to_string(at + 1),
                        pages.empty() ? decoder(WITH_GDAL(GDALGetDescription)(band)) : "",
                        is_alpha                      ? "alpha"
                        : pages.empty() || bands == 1 ? ""
                                                      : fmt::format("page {}", at / bands + 1),
                        !is_alpha});
    }
    const std::size_t chosen = choose_layer(layers, option, name, session_.source(),
                                            bands == 1 && !pages.empty() ? "page" : "band", notes);
    if (chosen / bands > 0) dataset_ = session_.open(pages[chosen / bands], GDAL_OF_RASTER);
    band_ = WITH_GDAL(GDALGetRasterBand)(dataset(), static_cast<int>(chosen % bands) + 1);
    session_.check(band_ != nullptr);
    check_size();
    if (WITH_GDAL(GDALGetMaskFlags)(band_) != GMF_ALL_VALID) mask_ = WITH_GDAL(GDALGetMaskBand)(band_);
    scale_ = WITH_GDAL(GDALGetRasterScale)(band_, nullptr);
    offset_ = WITH_GDAL(GDALGetRasterOffset)(band_, nullptr);
  }

  void read(int row, int column, std::span<double> values) {
    // GDAL would keep what it has unpacked, up to a twentieth of the machine's memory.
    if (row % block_rows_ == 0) WITH_GDAL(GDALFlushCache)(dataset());
    const int count = static_cast<int>(values.size());
    const auto fetch = [&](GDALRasterBandH band, void* into, GDALDataType type) {
      session_.check(WITH_GDAL(GDALRasterIO)(band, GF_Read, column, row, count, 1, into, count, 1, type, 0,
                                             0) == CE_None);
    };
    fetch(band_, values.data(), GDT_Float64);
    for (double& value : values) value = value * scale_ + offset_;
    if (mask_ == nullptr) return;
    is_valid_.resize(values.size());
    fetch(mask_, is_valid_.data(), GDT_Byte);
    for (std::size_t at = 0; at < values.size(); ++at) {
      if (is_valid_[at] == 0) values[at] = std::nan("");
    }
  }

 private:
  /// Empty for a file of one page. Overviews do not count.
  [[nodiscard]] std::vector<std::string> page_names() const {
    std::vector<std::string> names;
    for (auto item = WITH_GDAL(GDALGetMetadata)(dataset(), "SUBDATASETS");
         item != nullptr && *item != nullptr; ++item) {
      constexpr std::string_view key = "_NAME=GTIFF_DIR:";
      const std::string_view text = *item;
      const std::size_t at = text.find(key);
      if (at == std::string_view::npos) continue;
      const std::string_view rest = text.substr(at + key.size());
      names.push_back(
          fmt::format("GTIFF_DIR:{}:{}", rest.substr(0, rest.find(':')), local_name(session_.source())));
    }
    return names;
  }

  void check_size() {
    const std::size_t columns = WITH_GDAL(GDALGetRasterXSize)(dataset());
    const std::size_t rows = WITH_GDAL(GDALGetRasterYSize)(dataset());
    if (std::max(columns, rows) > limits::image_side) {
      throw InputError(fmt::format("{}: has {} by {} pixels, and the limit is {} each way; use larger pixels",
                                   session_.source(), columns, rows, limits::image_side));
    }
    int block_columns = 0;
    WITH_GDAL(GDALGetBlockSize)(band_, &block_columns, &block_rows_);
    session_.check(block_rows_ > 0);
    const double bytes = std::max<double>(block_columns, columns) * block_rows_ *
                         WITH_GDAL(GDALGetRasterCount)(dataset()) *
                         WITH_GDAL(GDALGetDataTypeSizeBytes)(WITH_GDAL(GDALGetRasterDataType)(band_));
    if (bytes <= limits::image_block_bytes) return;
    throw InputError(
        fmt::format("{}: a row of its strips or tiles unpacks to more than the limit of {} MiB; save "
                    "one band of it again, as with gdal_translate -b 1 -co TILED=YES",
                    session_.source(), limits::image_block_bytes / limits::mebibyte));
  }

  GdalSession session_;
  Owned<GDALDatasetH> dataset_;
  GDALRasterBandH band_ = nullptr;
  GDALRasterBandH mask_ = nullptr;
  int block_rows_ = 1;
  double scale_ = 1;
  double offset_ = 0;
  std::vector<unsigned char> is_valid_;
};

std::string_view text_between(std::string_view text, std::string_view start, char end) {
  const std::size_t at = text.find(start);
  if (at == std::string_view::npos) return {};
  text.remove_prefix(at + start.size());
  return text.substr(0, text.find(end));
}

/// From OME-XML, or from ImageJ's unit and the resolution. A resolution alone is mostly a screen's 72 dpi.
void read_calibration(GDALDatasetH dataset, TiffImage& image) {
  const auto tag = [&](const char* name) {
    const char* value = WITH_GDAL(GDALGetMetadataItem)(dataset, name, nullptr);
    return std::string(value == nullptr ? "" : value);
  };
  const auto number = [](std::string_view text) { return parse_plain_number(text).value_or(0); };
  const std::string description = tag("TIFFTAG_IMAGEDESCRIPTION");
  std::string_view unit;
  if (description.starts_with("ImageJ=")) {
    unit = text_between(description, "\nunit=", '\n');
    image.pixel_size = {1 / number(tag("TIFFTAG_XRESOLUTION")), 1 / number(tag("TIFFTAG_YRESOLUTION"))};
  } else {
    unit = text_between(description, " PhysicalSizeXUnit=\"", '"');
    if (unit.empty()) unit = "um";  // OME's default.
    image.pixel_size = {number(text_between(description, " PhysicalSizeX=\"", '"')),
                        number(text_between(description, " PhysicalSizeY=\"", '"'))};
  }
  if (unit == "\\u00B5m" || unit == "\xB5m" || unit == "&#181;m") unit = "um";
  const bool is_size = image.pixel_size.x > 0 && image.pixel_size.y > 0 &&
                       std::isnormal(image.pixel_size.x * image.pixel_size.y);
  if (is_size && metres_in(unit)) image.pixel_unit = known_unit(unit);
}

}  // namespace

TiffImage open_tiff(const std::string& path, const std::string& option, const std::string& band,
                    std::vector<std::string>& notes) {
  const auto reader = std::make_shared<BandReader>(path);
  TiffImage image;
  image.source = path;
  // Only the first page has the description.
  read_calibration(reader->dataset(), image);
  reader->choose(option, band, notes);
  GDALDatasetH dataset = reader->dataset();
  image.columns = WITH_GDAL(GDALGetRasterXSize)(dataset);
  image.rows = WITH_GDAL(GDALGetRasterYSize)(dataset);
  std::array<double, 6> terms{};
  if (WITH_GDAL(GDALGetGeoTransform)(dataset, terms.data()) == CE_None) {
    image.grid = {{terms[0], terms[3]}, {terms[1], terms[4]}, {terms[2], terms[5]}};
    image.crs = reader->session().crs_of(WITH_GDAL(GDALGetSpatialRef)(dataset));
  } else if (WITH_GDAL(GDALGetGCPCount)(dataset) > 0) {
    throw InputError(
        fmt::format("{}: is placed by control points; put it on a grid first, as with gdalwarp", path));
  }
  reader->session().check();
  image.read = [reader](int row, int column, std::span<double> values) { reader->read(row, column, values); };
  return image;
}

}  // namespace compclust

#endif
