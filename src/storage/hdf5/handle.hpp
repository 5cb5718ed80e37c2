#pragma once

#include <hdf5.h>

#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace compclust::hdf5 {

/// Owns an HDF5 identifier of any kind, or none.
class Handle {
 public:
  explicit Handle(hid_t id = H5I_INVALID_HID) : id_(id) {}
  ~Handle() {
    if (id_ >= 0) H5Idec_ref(id_);
  }
  Handle(Handle&& other) noexcept : id_(other.release()) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }

  [[nodiscard]] hid_t get() const { return id_; }
  [[nodiscard]] hid_t release() { return std::exchange(id_, H5I_INVALID_HID); }

 private:
  hid_t id_;
};

using Shape = std::vector<hsize_t>;

inline Handle space_of(const Shape& shape) {
  return Handle(H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
}

/// The values at one position of the first axis.
inline hsize_t row_width(const Shape& shape) {
  hsize_t width = 1;
  for (const hsize_t length : std::span(shape).subspan(1)) width *= length;
  return width;
}

/// The rows of a data set that start at `first` and have the given shape.
inline Handle select_rows(hid_t data, hsize_t first, const Shape& shape) {
  Handle space(H5Dget_space(data));
  Shape start{first};
  start.resize(shape.size());
  H5Sselect_hyperslab(space.get(), H5S_SELECT_SET, start.data(), nullptr, shape.data(), nullptr);
  return space;
}

template <class Value>
hid_t native_type() {
  if constexpr (std::is_same_v<Value, double>) return H5T_NATIVE_DOUBLE;
  if constexpr (std::is_same_v<Value, char>) return H5T_C_S1;
  if constexpr (std::is_same_v<Value, std::int32_t>) return H5T_NATIVE_INT32;
  if constexpr (std::is_same_v<Value, std::uint8_t>) return H5T_NATIVE_UINT8;
  if constexpr (std::is_same_v<Value, std::uint16_t>) return H5T_NATIVE_UINT16;
  if constexpr (std::is_same_v<Value, std::uint32_t>) return H5T_NATIVE_UINT32;
  if constexpr (std::is_same_v<Value, std::uint64_t>) return H5T_NATIVE_UINT64;
}

/// What a file says it is, in its attributes "format" and "format_version".
struct Format {
  const char* name;
  std::int32_t version;
  const char* made_by;
};

}  // namespace compclust::hdf5
