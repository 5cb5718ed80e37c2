#include "input/formats/shared_library.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <filesystem>

#include "compclust/error.hpp"

namespace compclust {

SharedLibrary::SharedLibrary(const std::string& path, const std::string& need)
    : path_(path), handle_(::dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL)) {
  if (handle_ != nullptr) return;
  const std::string name = std::filesystem::path(path).filename();
  handle_ = ::dlopen(name.c_str(), RTLD_LAZY | RTLD_LOCAL);
  if (handle_ != nullptr) return;
  throw InputError(fmt::format("{}, which cannot be loaded ({}); install {}, or load its module", need,
                               ::dlerror(), name));
}

void* SharedLibrary::find(const char* name) const { return ::dlsym(handle_, name); }

void* SharedLibrary::require(const char* name) const {
  if (void* address = find(name)) return address;
  throw std::runtime_error(fmt::format("{} has no function {}; build compclust again with it", path_, name));
}

}  // namespace compclust
