#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "storage/runs/run_record.hpp"
#include "storage/runs/set_histograms.hpp"

namespace compclust {

/// Reads a run file in bounded pieces. A missing, foreign, truncated, damaged or newer file is an InputError.
class RunReader {
 public:
  explicit RunReader(const std::filesystem::path& path);
  ~RunReader();
  RunReader(RunReader&&) noexcept;
  RunReader& operator=(RunReader&&) noexcept;

  [[nodiscard]] const std::filesystem::path& path() const;
  [[nodiscard]] const RunHeader& header() const;
  [[nodiscard]] ChainDraws draws(std::size_t chain) const;
  /// Of no draws, if the run did not count them.
  [[nodiscard]] SetHistograms sets(std::size_t chain, bool with_groups) const;

  [[nodiscard]] std::size_t piece_count() const;
  [[nodiscard]] std::vector<Point> points(std::size_t piece) const;
  /// Empty when the points have neither z nor errors.
  [[nodiscard]] std::vector<Measurement> measurements(std::size_t piece) const;
  [[nodiscard]] RowLabels rows(std::size_t piece) const;
  [[nodiscard]] std::vector<std::vector<PointNumber>> labels(std::size_t piece) const;
  [[nodiscard]] LinkRows links(std::size_t piece) const;
  [[nodiscard]] ClusterRows clusters(std::size_t piece) const;
  /// As in RunPiece.
  [[nodiscard]] std::vector<std::uint32_t> alone(std::size_t piece) const;

 private:
  struct File;
  std::unique_ptr<File> file_;
};

}  // namespace compclust
