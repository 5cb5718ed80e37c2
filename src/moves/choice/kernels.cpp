#include "moves/choice/kernels.hpp"

#include <fmt/ranges.h>
#include <hwy/targets.h>

#include "compclust/error.hpp"
#include "moves/gibbs_kernel.hpp"
#include "moves/paper/paper_kernel.hpp"
#include "moves/tuned/tuned_kernel.hpp"

namespace compclust {

std::vector<std::string> kernel_names() { return {"auto", "gibbs", "p1", "p2", "p3", "p4"}; }

std::unique_ptr<Kernel> make_kernel(const KernelOptions& options, const Block& block) {
  if (options.name == "auto") return std::make_unique<TunedKernel>(block);
  if (options.name == "gibbs") return std::make_unique<GibbsKernel>(block);
  if (options.name == "p1") return std::make_unique<PaperKernel>(ProposalKind::p1, options, block);
  if (options.name == "p2") return std::make_unique<PaperKernel>(ProposalKind::p2, options, block);
  if (options.name == "p3") return std::make_unique<PaperKernel>(ProposalKind::p3, options, block);
  if (options.name == "p4") return std::make_unique<PaperKernel>(ProposalKind::p4, options, block);
  throw InputError("there is no kernel \"" + options.name + "\"; use auto, gibbs, p1, p2, p3 or p4");
}

void use_instruction_set(const std::string& name) {
  std::vector<std::string> names;
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    if (name == names.emplace_back(hwy::TargetName(target))) return hwy::DisableTargets(~target);
  }
  throw InputError(
      fmt::format("there is no instruction set \"{}\" here; use one of {}", name, fmt::join(names, ", ")));
}

}  // namespace compclust
