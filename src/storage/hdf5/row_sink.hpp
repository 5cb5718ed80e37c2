#pragma once

#include <string>

#include "storage/hdf5/handle.hpp"

namespace compclust::hdf5 {

/// Takes the rows of a file's data sets, which are named "group/name".
class RowSink {
 public:
  /// Whole rows of the first axis.
  template <class Values>
  void append(const std::string& path, const Values& values) {
    using Value = typename Values::value_type;
    if (!values.empty()) append_rows(path, native_type<Value>(), std::as_bytes(std::span(values)));
  }
  [[nodiscard]] virtual bool has_table(const std::string& path) const = 0;

 protected:
  ~RowSink() = default;

 private:
  virtual void append_rows(const std::string& path, hid_t type, std::span<const std::byte> values) = 0;
};

}  // namespace compclust::hdf5
