#include "parallel/launcher.hpp"

#include <spawn.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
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

bool is_named_one_of(pid_t process, std::initializer_list<std::string_view> names) {
  std::string found;
  std::getline(std::ifstream("/proc/" + std::to_string(process) + "/comm"), found);
  return std::ranges::any_of(names, [&](std::string_view name) { return found.starts_with(name); });
}

bool is_mpirun(pid_t process) {
  return is_named_one_of(process, {"mpirun", "mpiexec", "orterun", "prterun"});
}

bool is_launcher(pid_t process) {
  return is_mpirun(process) || is_named_one_of(process, {"orted", "prted", "slurmstepd", "hydra_pmi_proxy"});
}

/// 0 if unknown.
pid_t parent_of(pid_t process) {
  std::string status;
  std::getline(std::ifstream("/proc/" + std::to_string(process) + "/stat"), status);
  char state = 0;
  pid_t parent = 0;
  std::istringstream(status.substr(status.rfind(')') + 1)) >> state >> parent;
  return parent;
}

bool is_child_of_launcher() {
  // Bash may put its last command in its own place, but then names that command in $_.
  const char* last_command = std::getenv("_");
  std::error_code unknown;
  if (last_command != nullptr && std::filesystem::equivalent(last_command, "/proc/self/exe", unknown))
    return false;
  return is_launcher(::getppid());
}

}  // namespace

std::optional<long> number_in_environment(const char* name) {
  const char* value = std::getenv(name);
  const std::string_view text = value == nullptr ? "" : value;
  long number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc() && end == text.end() && number >= 0 ? std::optional(number) : std::nullopt;
}

void spare_fabric_drivers() {
  const std::optional<long> ranks = number_in_environment("OMPI_COMM_WORLD_SIZE");
  std::error_code unknown;
  if (!ranks || ranks != number_in_environment("OMPI_COMM_WORLD_LOCAL_SIZE") ||
      std::getenv("OMPI_MCA_mtl") != nullptr || std::filesystem::exists("/sys/class/infiniband", unknown) ||
      std::filesystem::exists("/sys/class/cxi", unknown))
    return;
  ::setenv("OMPI_MCA_pml", "ob1", 0);
}

void limit_mpirun_to(int seconds) {
  pid_t launcher = ::getppid();
  while (launcher > 1 && !is_launcher(launcher)) launcher = parent_of(launcher);
  if (!is_mpirun(launcher)) return;
  // mpirun is about to kill this process. Its folder in /proc, unlike its number, is never another's.
  const char* script =
      "exec </dev/null >/dev/null 2>&1; cd /proc/$0 || exit; "
      "for _ in $(seq $1); do sleep 1; test -e stat || exit; done; kill -KILL $0";
  std::array<std::string, 5> words{"sh", "-c", script, std::to_string(launcher), std::to_string(seconds)};
  std::array<char*, 6> arguments{};
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  posix_spawnattr_t apart;
  ::posix_spawnattr_init(&apart);
  ::posix_spawnattr_setflags(&apart, POSIX_SPAWN_SETSID);
  ::posix_spawn(nullptr, "/bin/sh", nullptr, &apart, arguments.data(), environ);
  ::posix_spawnattr_destroy(&apart);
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
