#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "storage/files/pending_file.hpp"
#include "storage/hdf5/channel.hpp"
#include "storage/hdf5/row_sink.hpp"

namespace compclust::hdf5 {

struct Axis {
  std::string name;
  hsize_t length = 0;
  bool grows = false;     ///< Only a first axis may. Its length is then a guess that sizes the chunks.
  bool is_whole = false;  ///< No chunk ends within it, however long it is.
};

/// Of a data set whose chunks hold whole rows.
struct ChunkLayout {
  std::uint64_t row_bytes = 0;
  std::uint64_t chunk_rows = 0;

  [[nodiscard]] std::uint64_t chunk_bytes() const { return row_bytes * chunk_rows; }
};

/// Writes an HDF5 file that netCDF reads too, with checksums, beside its final name.
/// Things are named "group/name", or "name" at the root; a group is made when it is first named.
class Writer : public RowSink {
 public:
  Writer(const std::filesystem::path& path, const Format& format);
  virtual ~Writer() = default;

  void attribute(const std::string& path, const std::string& text);
  template <class Number>
  requires std::is_arithmetic_v<Number>
  void attribute(const std::string& path, Number value) {
    put_attribute(group_of(path), leaf_of(path), native_type<Number>(), &value);
  }

  /// A data set for append() to fill. One that is named for its only axis holds that axis's coordinates.
  template <class Value>
  void create(const std::string& path, const std::vector<Axis>& axes) {
    create_table(path, native_type<Value>(), axes);
  }
  template <class Value>
  void column(const std::string& path, const std::string& axis, const std::vector<Value>& values) {
    create<Value>(path, {{axis, values.size()}});
    append(path, values);
  }
  /// As a matrix of bytes padded with zeros, since HDF5's strings of variable length have no checksum.
  void column(const std::string& path, const std::string& axis, const std::vector<std::string>& texts);
  /// The coordinates 1, 2, ... of the axis that `path` names.
  void number_axis(const std::string& path, hsize_t length);

  [[nodiscard]] bool has_table(const std::string& path) const override { return tables_.contains(path); }
  [[nodiscard]] hsize_t rows(const std::string& path) const { return tables_.at(path).rows; }
  /// Afterwards commit() makes no call to HDF5.
  void close();
  void commit();

  // For JointWriter.
  /// Those without rows whose chunks hold whole rows.
  [[nodiscard]] std::map<std::string, ChunkLayout> empty_tables() const;
  /// Gives a data set this many rows. Their chunks must then be placed, and written by the caller.
  void extend(const std::string& path, hsize_t rows);
  [[nodiscard]] ChunkPlace place_chunk(const std::string& path, hsize_t first_row, int writer);
  /// Rows of the data set's own type.
  void append_stored(const std::string& path, std::span<const std::byte> values);
  [[nodiscard]] const PendingFile& pending() const { return pending_; }
  [[nodiscard]] Channel& channel() { return channel_; }

 private:
  struct Table {
    Handle data;
    std::vector<Axis> axes;
    ChunkLayout layout;  ///< Zeros unless its chunks hold whole rows.
    hsize_t rows = 0;
  };

  static std::string leaf_of(const std::string& path) { return path.substr(path.find('/') + 1); }
  hid_t group_of(const std::string& path);
  void put_attribute(hid_t owner, const std::string& name, hid_t type, const void* value);
  void put_text(hid_t owner, const std::string& name, const std::string& text);
  void create_table(const std::string& path, hid_t type, const std::vector<Axis>& axes);
  void append_rows(const std::string& path, hid_t type, std::span<const std::byte> values) override;
  Handle make_scale(const std::string& path, hsize_t length);
  void attach_scales();
  void check(hid_t result) const;
  [[nodiscard]] Handle own(hid_t id) const;

  std::filesystem::path path_;
  PendingFile pending_;
  Channel channel_;
  Handle file_;
  std::map<std::string, Handle> groups_;
  std::map<std::string, Table> tables_;
};

}  // namespace compclust::hdf5
