#include "moves/tuned/instruction_sets.hpp"

#include <fmt/format.h>
#include <hwy/targets.h>

#include <vector>

#include "compclust/error.hpp"

namespace compclust {

void use_instruction_set(const std::string& name) {
  std::vector<std::string> names;
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    if (name == names.emplace_back(hwy::TargetName(target))) return hwy::DisableTargets(~target);
  }
  throw InputError(
      fmt::format("there is no instruction set \"{}\" here; use one of {}", name, fmt::join(names, ", ")));
}

}  // namespace compclust
