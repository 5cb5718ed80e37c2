#include "model/type_set.hpp"

#include <algorithm>
#include <numeric>

namespace compclust {

std::vector<TypeIndex> alphabetical_order(const std::vector<std::string>& types) {
  std::vector<TypeIndex> order(types.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](TypeIndex type) -> const std::string& { return types[type]; });
  return order;
}

std::string set_name(TypeSet set, const std::vector<std::string>& types) {
  std::string name;
  for (const TypeIndex type : alphabetical_order(types)) {
    if ((set >> type & 1) != 0) name += (name.empty() ? "" : "+") + types[type];
  }
  return name;
}

}  // namespace compclust
