#include "parallel/launcher.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

namespace compclust {
namespace {

std::optional<int> first_number_of(std::initializer_list<const char*> names) {
  for (const char* name : names) {
    if (const std::optional<long> number = number_in_environment(name)) return static_cast<int>(*number);
  }
  return {};
}

bool is_child_of_launcher() {
  constexpr std::array<std::string_view, 8> launchers{"mpirun",  "mpiexec", "orterun",    "orted",
                                                      "prterun", "prted",   "slurmstepd", "hydra_pmi_proxy"};
  std::string parent;
  std::getline(std::ifstream("/proc/" + std::to_string(::getppid()) + "/comm"), parent);
  // Bash may put its last command in its own place, but then names that command in $_.
  const char* last_command = std::getenv("_");
  std::error_code unknown;
  if (last_command != nullptr && std::filesystem::equivalent(last_command, "/proc/self/exe", unknown))
    return false;
  return std::ranges::any_of(launchers, [&](std::string_view name) { return parent.starts_with(name); });
}

}  // namespace

std::optional<long> number_in_environment(const char* name) {
  const char* value = std::getenv(name);
  const std::string_view text = value == nullptr ? "" : value;
  long number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc() && end == text.end() && number >= 0 ? std::optional(number) : std::nullopt;
}

Launch how_launched() {
  return {
      .rank = first_number_of({"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "SLURM_PROCID"}).value_or(0),
      .tasks = first_number_of({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}),
      .offers_mpi =
          first_number_of({"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "PMI_SIZE"}).has_value(),
      .is_direct = is_child_of_launcher()};
}

}  // namespace compclust
