#include "compclust/version.hpp"

namespace compclust {

std::string_view version() { return COMPCLUST_VERSION; }

}  // namespace compclust
