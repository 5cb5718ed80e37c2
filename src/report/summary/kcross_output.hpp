#pragma once

#include <string>

#include "analysis/kcross/kcross.hpp"

namespace compclust {

/// The verdict in sentences, and the pairs of types that attract each other most.
[[nodiscard]] std::string kcross_text(const PatternInfo& pattern, const KcrossOptions& options,
                                      const KcrossResult& result);

/// docs/kcross.md lists the fields.
[[nodiscard]] std::string kcross_json(const PatternInfo& pattern, const KcrossOptions& options,
                                      const KcrossResult& result, bool with_pair_curves);

}  // namespace compclust
