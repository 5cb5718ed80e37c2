#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "compclust/spatial/pattern.hpp"
#include "compclust/spatial/window.hpp"
#include "spatial/measured_parts.hpp"

// A pattern as an HDF5 file, for more points than one rank can hold. docs/run-file.md gives the layout.

namespace compclust {

struct PatternHeader {
  std::vector<std::string> types;
  std::optional<Window> window;
  std::string unit;  ///< Empty when unknown; likewise crs.
  std::string crs;
  // These need format 2.
  std::vector<std::string> groups{};
  MeasuredParts measured{};
  std::optional<std::pair<double, double>> z_range{};
  std::string z_unit{};
};

/// True for a regular file that starts as HDF5 files do. Never reads from a pipe.
[[nodiscard]] bool is_hdf5_file(const std::filesystem::path& path);

/// Writes beside the final name; commit() syncs and renames. An unwritable place is an InputError.
class PatternWriter {
 public:
  PatternWriter(const std::filesystem::path& path, const PatternHeader& header);
  ~PatternWriter();
  PatternWriter(const PatternWriter&) = delete;
  PatternWriter& operator=(const PatternWriter&) = delete;

  /// The next rows, any number at a time. `clusters` holds each point's true cluster and is stored as given.
  void append(std::span<const Point> points, std::span<const std::uint32_t> clusters,
              std::span<const Measurement> measurements = {});
  void commit();

 private:
  struct File;
  std::unique_ptr<File> file_;
};

/// Each rank opens the file on its own. A missing, foreign, damaged or newer file is an InputError, and so is
/// a coordinate that is not finite or a type or group without a name.
class PatternReader {
 public:
  explicit PatternReader(const std::filesystem::path& path);
  ~PatternReader();
  PatternReader(PatternReader&&) noexcept;
  PatternReader& operator=(PatternReader&&) noexcept;

  [[nodiscard]] const PatternHeader& header() const;
  [[nodiscard]] PointNumber point_count() const;
  /// `count` rows from row `first`, counted from 0.
  [[nodiscard]] std::vector<Point> points(PointNumber first, PointNumber count) const;
  /// Empty when the header says that nothing was measured.
  [[nodiscard]] std::vector<Measurement> measurements(PointNumber first, PointNumber count) const;
  /// Empty when the file has no true clusters.
  [[nodiscard]] std::vector<std::uint32_t> clusters(PointNumber first, PointNumber count) const;

 private:
  struct File;
  std::unique_ptr<File> file_;
};

}  // namespace compclust
