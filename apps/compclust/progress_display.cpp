#include "progress_display.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <string_view>

#include "sampler/plan/schedule.hpp"

namespace compclust::cli {
namespace {

constexpr int bar_width = 16;
constexpr std::string_view clear_line = "\r\033[K";

bool error_stream_is_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

}  // namespace

std::string readable_time(double seconds) {
  if (seconds < 10) return fmt::format("{:.1f} s", seconds);
  if (seconds < 120) return fmt::format("{:.0f} s", seconds);
  return seconds < 7200 ? fmt::format("{:.0f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

ProgressDisplay::ProgressDisplay(bool open_ended)
    : open_ended_(open_ended), on_terminal_(error_stream_is_terminal()) {}

ProgressDisplay::~ProgressDisplay() {
  if (on_terminal_) std::cerr << clear_line;
}

void ProgressDisplay::show(const RunHeader& run) {
  const RunProgress& progress = run.progress;
  const bool warming = progress.sweeps < run.settings.warmup;
  const double now = clock_.seconds();
  if (now < next_line_ && was_warming_ == warming) return;
  was_warming_ = warming;
  // A log gets a line each time the run has grown by a fifth.
  next_line_ = now + (on_terminal_ ? 0.1 : std::clamp(now / 5, 5.0, 600.0));

  const std::uint64_t done = warming ? progress.sweeps : progress.draws;
  const std::uint64_t total = warming ? run.settings.warmup : progress.target_draws;
  const double share = static_cast<double>(done) / static_cast<double>(total);
  const char* bound =
      (warming ? Schedule(run.settings).shortest_warmup() > 0 : open_ended_) ? "at most " : "";
  std::string line = fmt::format("{} of {}{} {}", done, bound, total, warming ? "sweeps" : "draws");
  const double spent = warming ? progress.warmup_seconds : progress.sampling_seconds;
  if (done > 0 && spent > 0.5)
    line += fmt::format(", {}{} left", bound, readable_time(spent * (1 - share) / share));
  const char* phase = warming ? "warm-up" : "sampling";
  if (!on_terminal_) {
    std::cerr << fmt::format("{}: {}\n", phase, line);
    return;
  }
  const std::string filled(static_cast<std::size_t>(share * bar_width), '#');
  std::cerr << fmt::format("{}{} [{:-<{}}] {}", clear_line, phase, filled, bar_width, line);
}

}  // namespace compclust::cli
