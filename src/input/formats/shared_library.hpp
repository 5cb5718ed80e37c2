#pragma once

#include <string>

namespace compclust {

/// A library that is loaded only when a file needs it. Linking GDAL would make every rank of every run load
/// its hundred libraries.
class SharedLibrary {
 public:
  /// Tries `path`, where the build found it, and then its file name on the loader's path. Throws InputError,
  /// which starts with `need`, if neither is there. It stays loaded.
  SharedLibrary(const std::string& path, const std::string& need);

  /// Null if there is none.
  [[nodiscard]] void* find(const char* name) const;

  template <class Function>
  [[nodiscard]] Function function(const char* name) const {
    return reinterpret_cast<Function>(require(name));
  }

 private:
  [[nodiscard]] void* require(const char* name) const;

  std::string path_;
  void* handle_;
};

}  // namespace compclust

/// The C function `name` of a library, with the type that its header declares, looked up once.
#define COMPCLUST_LOADED(library, name)                                               \
  ([] {                                                                               \
    static const auto loaded_function = (library).function<decltype(&(name))>(#name); \
    return loaded_function;                                                           \
  }())
