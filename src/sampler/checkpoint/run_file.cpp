#include "sampler/checkpoint/run_file.hpp"

#include <fmt/format.h>

#include "compclust/error.hpp"

namespace compclust {

RunFile::RunFile(const Communicator& world, const RunFileOptions& options) : path_(options.path) {
  if (options.resume && options.overwrite)
    throw InputError("--resume keeps a run and --overwrite replaces it; give one of them");
  if (path_.empty()) return;
  world.on_root([&] {
    std::error_code ignored;
    const auto exists = [&] { return std::filesystem::exists(path_, ignored); };
    if (exists() && !std::filesystem::is_regular_file(path_, ignored)) {
      throw InputError(
          fmt::format("{}: this is not a plain file; give -o a name such as run.h5", path_.string()));
    }
    lock_.emplace(path_);
    if (!exists() || options.overwrite) return;
    if (!options.resume) {
      throw InputError(fmt::format(
          "{}: the file exists; give --resume to continue it, --overwrite to replace it, or another name",
          path_.string()));
    }
    saved_.emplace(path_);
  });
  resumes_ = world.any(saved_.has_value());
}

}  // namespace compclust
