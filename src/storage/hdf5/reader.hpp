#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "storage/files/descriptor.hpp"
#include "storage/hdf5/channel.hpp"

namespace compclust::hdf5 {

/// Whether the file starts as HDF5 files do.
[[nodiscard]] bool has_signature(const Descriptor& file);

/// Reads what a Writer wrote, under the same names. Whatever is wrong with the file is an InputError.
class Reader {
 public:
  Reader(const std::filesystem::path& path, const Format& format);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] bool has_table(const std::string& path) const;
  [[nodiscard]] bool has_attribute(const std::string& path) const;

  void attribute(const std::string& path, std::string& text) const;
  template <class Number>
  void attribute(const std::string& path, Number& value) const {
    require(H5Aread(open_attribute(path).get(), native_type<Number>(), &value) >= 0, path);
  }

  [[nodiscard]] const Shape& shape(const std::string& path) const { return table(path).shape; }
  /// `count` rows of the first axis, from row `first`.
  template <class Value>
  [[nodiscard]] std::vector<Value> rows(const std::string& path, hsize_t first, hsize_t count) const {
    require(first <= shape(path).front() && count <= shape(path).front() - first, path);
    std::vector<Value> values(count * row_width(shape(path)));
    if (!values.empty()) read_rows(path, native_type<Value>(), first, count, values.data());
    return values;
  }
  /// All rows.
  template <class Value>
  void column(const std::string& path, std::vector<Value>& values) const {
    values = rows<Value>(path, 0, shape(path).front());
  }
  void column(const std::string& path, std::vector<std::string>& texts) const;

  /// Reports the file as damaged at `path` unless the condition holds.
  void require(bool condition, const std::string& path) const;

 private:
  struct Table {
    Handle data;
    Shape shape;
  };

  void open_file(const Format& format);
  void check_format(const Format& format) const;
  [[nodiscard]] Handle open_attribute(const std::string& path) const;
  [[nodiscard]] const Table& table(const std::string& path) const;
  void read_rows(const std::string& path, hid_t type, hsize_t first, hsize_t count, void* values) const;
  [[noreturn]] void refuse(const std::string& reason) const;

  std::filesystem::path path_;
  Descriptor descriptor_;
  Channel channel_;
  Handle file_;
  mutable std::map<std::string, Table> tables_;  ///< Kept open, and with them their caches.
};

}  // namespace compclust::hdf5
