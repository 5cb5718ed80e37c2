#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "sampler/clock/stopwatch.hpp"
#include "storage/runs/run_record.hpp"

namespace compclust::cli {

/// Progress on standard error: a bar on a terminal, and in a log a line now and then.
class ProgressDisplay {
 public:
  /// `open_ended` when the target of draws is only a cap.
  explicit ProgressDisplay(bool open_ended);
  ~ProgressDisplay();
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;

  void show(const RunHeader& run);

 private:
  bool open_ended_;
  bool on_terminal_;
  Stopwatch clock_;
  double next_line_ = 0;
  std::optional<bool> was_warming_;
};

/// As in "0.4 s", "12 min" or "3.5 h".
std::string readable_time(double seconds);

}  // namespace compclust::cli
