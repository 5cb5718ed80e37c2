#pragma once

#include <functional>
#include <vector>

#include "compclust/analysis/link.hpp"

namespace compclust {

using LinkVisitor = std::function<void(const LinkProbability&)>;

/// The admissible partition of least expected Binder loss, as each point's lowest cluster-mate. It is exact
/// where the links above 1/2 connect at most exact_group_size points, and a local optimum elsewhere.
/// `for_each_link` shows its visitor every link that occurred; it is called twice, so they need not be held.
std::vector<PointNumber> best_partition(PointNumber points,
                                        const std::function<void(const LinkVisitor&)>& for_each_link);

}  // namespace compclust
