#include "sampler/clock/slurm.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <ctime>
#include <memory>
#include <string>

#include "compclust/error.hpp"
#include "input/text/duration.hpp"
#include "parallel/launcher.hpp"

namespace compclust {
namespace {

/// From "[[D-]HH:]MM:SS". The other answers are "UNLIMITED", "NOT_SET" and "INVALID".
std::optional<double> parse_time_left(const std::string& text) {
  try {
    return parse_duration(std::ranges::count(text, ':') == 1 ? "0:" + text : text);
  } catch (const InputError&) {
    return {};
  }
}

std::optional<double> ask_squeue(const std::string& job) {
  // The number of an array's last task also names the whole array, so each line carries its own number.
  const std::string command = "timeout 20 squeue --noheader --jobs " + job + " --format '%A %L' 2>/dev/null";
  const auto close = [](FILE* pipe) { ::pclose(pipe); };
  const std::unique_ptr<FILE, decltype(close)> answer(::popen(command.c_str(), "re"));
  std::array<char, 128> buffer{};
  while (answer && std::fgets(buffer.data(), buffer.size(), answer.get()) != nullptr) {
    std::string line = buffer.data();
    line.resize(line.find_last_not_of(" \n") + 1);
    if (line.starts_with(job + " ")) return parse_time_left(line.substr(job.size() + 1));
  }
  return {};
}

}  // namespace

std::optional<double> slurm_seconds_left() {
  const std::optional<long> job = number_in_environment("SLURM_JOB_ID");
  if (!job) return {};
  // SLURM sets this from release 23.02. It is stale once the job was given more time, hence the fall-through.
  const double end = static_cast<double>(number_in_environment("SLURM_JOB_END_TIME").value_or(0));
  if (const double left = end - static_cast<double>(std::time(nullptr)); left > 0) return left;
  return how_launched().rank == 0 ? ask_squeue(std::to_string(*job)) : std::nullopt;
}

}  // namespace compclust
