#include "storage/hdf5/writer.hpp"

#include <fmt/format.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "storage/hdf5/chunk_frame.hpp"

namespace compclust::hdf5 {
namespace {

/// Small enough to stay in HDF5's cache of 1 MiB while it is filled or read in pieces.
constexpr hsize_t chunk_bytes = hsize_t{256} * 1024;

Shape lengths_of(const std::vector<Axis>& axes) {
  Shape shape;
  for (const Axis& axis : axes) shape.push_back(axis.length);
  return shape;
}

/// Whole trailing axes as far as they fit, and equal parts of the next.
Shape chunk_for(Shape shape, hsize_t value_bytes) {
  hsize_t room = chunk_bytes / value_bytes;
  for (auto length = shape.rbegin(); length != shape.rend(); ++length) {
    const hsize_t parts = (*length + room - 1) / room;
    *length = (*length + parts - 1) / parts;
    room = parts > 1 ? 1 : room / *length;
  }
  return shape;
}

/// Without time stamps, the same content gives the same bytes.
Handle timeless_properties(hid_t kind) {
  Handle properties(H5Pcreate(kind));
  H5Pset_obj_track_times(properties.get(), false);
  return properties;
}

/// netCDF lists things in the order of their creation. Attributes stay under their owner's checksum.
Handle group_properties(hid_t kind) {
  constexpr unsigned order = H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED;
  constexpr unsigned most_in_header = 1000;
  Handle properties = timeless_properties(kind);
  H5Pset_link_creation_order(properties.get(), order);
  H5Pset_attr_creation_order(properties.get(), order);
  H5Pset_link_phase_change(properties.get(), most_in_header, most_in_header);
  H5Pset_attr_phase_change(properties.get(), most_in_header, most_in_header);
  return properties;
}

}  // namespace

Writer::Writer(const std::filesystem::path& path, const Format& format)
    : path_(path), pending_(path), channel_(pending_.descriptor()) {
  file_ =
      own(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, group_properties(H5P_FILE_CREATE).get(), channel_.access()));
  attribute("format", format.name);
  attribute("format_version", format.version);
}

void Writer::check(hid_t result) const {
  if (channel_.error() != 0) fail_write(path_, channel_.error());
  if (result < 0) throw std::runtime_error(fmt::format("cannot write {}: HDF5 failed", path_.string()));
}

Handle Writer::own(hid_t id) const {
  Handle handle(id);
  check(id);
  return handle;
}

hid_t Writer::group_of(const std::string& path) {
  const std::size_t slash = path.find('/');
  if (slash == std::string::npos) return file_.get();
  const std::string name = path.substr(0, slash);
  Handle& group = groups_[name];
  if (group.get() < 0) {
    group = own(H5Gcreate2(file_.get(), name.c_str(), H5P_DEFAULT, group_properties(H5P_GROUP_CREATE).get(),
                           H5P_DEFAULT));
  }
  return group.get();
}

void Writer::put_attribute(hid_t owner, const std::string& name, hid_t type, const void* value) {
  const Handle scalar = own(H5Screate(H5S_SCALAR));
  const Handle created = own(H5Acreate2(owner, name.c_str(), type, scalar.get(), H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(created.get(), type, value));
}

void Writer::put_text(hid_t owner, const std::string& name, const std::string& text) {
  const Handle type = own(H5Tcopy(H5T_C_S1));
  check(H5Tset_size(type.get(), text.size() + 1));
  check(H5Tset_cset(type.get(), H5T_CSET_UTF8));
  put_attribute(owner, name, type.get(), text.c_str());
}

void Writer::attribute(const std::string& path, const std::string& text) {
  put_text(group_of(path), leaf_of(path), text);
}

void Writer::create_table(const std::string& path, hid_t type, const std::vector<Axis>& axes) {
  Shape shape = lengths_of(axes);
  const Handle properties = own(H5Pcreate(H5P_DATASET_CREATE));
  check(H5Pset_obj_track_times(properties.get(), false));
  ChunkLayout layout;
  if (shape.front() * row_width(shape) > 0) {
    Shape chunk = chunk_for(shape, H5Tget_size(type));
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
      if (axes[axis].is_whole) chunk[axis] = shape[axis];
    }
    if (row_width(chunk) == row_width(shape)) layout = {row_width(shape) * H5Tget_size(type), chunk.front()};
    check(H5Pset_chunk(properties.get(), static_cast<int>(chunk.size()), chunk.data()));
    // Fletcher's sum passes a chunk that was wiped to zeros; zlib's frame does not. Level 0 only copies.
    check(H5Pset_deflate(properties.get(), 0));
    check(H5Pset_fletcher32(properties.get()));
  }
  Shape largest = shape;
  if (axes.front().grows) {
    shape.front() = 0;
    largest.front() = H5S_UNLIMITED;
  }
  const Handle space = own(H5Screate_simple(static_cast<int>(shape.size()), shape.data(), largest.data()));
  tables_[path] = {own(H5Dcreate2(group_of(path), leaf_of(path).c_str(), type, space.get(), H5P_DEFAULT,
                                  properties.get(), H5P_DEFAULT)),
                   axes, layout};
}

void Writer::extend(const std::string& path, hsize_t rows) {
  Table& table = tables_.at(path);
  if (rows == table.rows) return;
  Shape shape = lengths_of(table.axes);
  const bool grows = table.axes.front().grows;
  if (!grows && rows > shape.front())
    throw std::logic_error(fmt::format("{} rows do not fit {}", rows, path));
  table.rows = shape.front() = rows;
  if (grows) check(H5Dset_extent(table.data.get(), shape.data()));
}

void Writer::append_rows(const std::string& path, hid_t type, std::span<const std::byte> values) {
  Table& table = tables_.at(path);
  Shape shape = lengths_of(table.axes);
  const hsize_t row_bytes = row_width(shape) * H5Tget_size(type);
  if (row_bytes == 0 || values.size() % row_bytes != 0)
    throw std::logic_error(fmt::format("{} bytes are not whole rows of {}", values.size(), path));
  const hsize_t first = table.rows;
  shape.front() = values.size() / row_bytes;
  extend(path, first + shape.front());
  check(H5Dwrite(table.data.get(), type, space_of(shape).get(),
                 select_rows(table.data.get(), first, shape).get(), H5P_DEFAULT, values.data()));
}

void Writer::append_stored(const std::string& path, std::span<const std::byte> values) {
  if (!values.empty()) append_rows(path, own(H5Dget_type(tables_.at(path).data.get())).get(), values);
}

std::map<std::string, ChunkLayout> Writer::empty_tables() const {
  std::map<std::string, ChunkLayout> found;
  for (const auto& [path, table] : tables_) {
    if (table.rows == 0 && table.layout.chunk_rows > 0) found[path] = table.layout;
  }
  return found;
}

ChunkPlace Writer::place_chunk(const std::string& path, hsize_t first_row, int writer) {
  const Table& table = tables_.at(path);
  Shape start{first_row};
  start.resize(table.axes.size());
  const std::optional<ChunkPlace> place =
      channel_.place_chunk(table.data.get(), start, framed_size(table.layout.chunk_bytes()), writer);
  check(place ? 0 : -1);
  return place.value_or(ChunkPlace{});
}

void Writer::column(const std::string& path, const std::string& axis, const std::vector<std::string>& texts) {
  std::size_t width = 1;
  for (const std::string& text : texts) width = std::max(width, text.size());
  std::string padded;
  for (const std::string& text : texts) padded.append(text).append(width - text.size(), '\0');
  create<char>(path, {{axis, texts.size()}, {leaf_of(path) + "_byte", width}});
  append(path, padded);
  put_text(tables_.at(path).data.get(), "_Encoding", "utf-8");
}

void Writer::number_axis(const std::string& path, hsize_t length) {
  std::vector<std::int32_t> numbers(length);
  std::iota(numbers.begin(), numbers.end(), 1);
  column(path, leaf_of(path), numbers);
}

Handle Writer::make_scale(const std::string& path, hsize_t length) {
  const std::string name = leaf_of(path);
  if (const auto coordinates = tables_.find(path); coordinates != tables_.end()) {
    const hid_t scale = coordinates->second.data.get();
    check(H5DSset_scale(scale, name.c_str()));
    check(H5Iinc_ref(scale));
    return Handle(scale);
  }
  // An axis without coordinates takes no room, and netCDF knows it by this sentence.
  Handle scale = own(H5Dcreate2(group_of(path), name.c_str(), H5T_IEEE_F32BE, space_of({length}).get(),
                                H5P_DEFAULT, timeless_properties(H5P_DATASET_CREATE).get(), H5P_DEFAULT));
  const std::string mark = fmt::format("This is a netCDF dimension but not a netCDF variable.{:10}", length);
  check(H5DSset_scale(scale.get(), mark.c_str()));
  return scale;
}

void Writer::attach_scales() {
  std::map<std::string, Handle> scales;
  for (auto& [path, table] : tables_) {
    Axis& first = table.axes.front();
    if (first.grows) first.length = table.rows;
    if (table.rows != first.length && row_width(lengths_of(table.axes)) > 0) {
      throw std::logic_error(fmt::format("{} has {} of its {} rows", path, table.rows, first.length));
    }
    for (unsigned index = 0; index < table.axes.size(); ++index) {
      const std::string axis = path.substr(0, path.find('/') + 1) + table.axes[index].name;
      if (!scales.contains(axis)) scales[axis] = make_scale(axis, table.axes[index].length);
      if (axis != path) check(H5DSattach_scale(table.data.get(), scales[axis].get(), index));
    }
  }
}

void Writer::close() {
  attach_scales();
  check(H5Fflush(file_.get(), H5F_SCOPE_LOCAL));
  tables_.clear();
  groups_.clear();
  check(H5Fclose(file_.release()));
}

void Writer::commit() {
  if (file_.get() >= 0) close();
  pending_.commit();
}

}  // namespace compclust::hdf5
