#pragma once

#include <cstdint>
#include <vector>

#include "moves/kernel.hpp"

namespace compclust {

/// The textbook sampler: redraws each point's cluster from its full conditional.
class GibbsKernel final : public Kernel {
 public:
  explicit GibbsKernel(const Block& block) : members_seen_(block.span()) {}

  void update(Block& block, Random& random) override;

 private:
  struct Choice {
    SiteIndex lead;
    double weight;
  };

  template <class Summary>
  void list_choices(const Block& block, SiteIndex index);

  SiteRing<std::uint16_t> members_seen_;
  std::vector<Choice> choices_;
  Exchange move_;
};

}  // namespace compclust
