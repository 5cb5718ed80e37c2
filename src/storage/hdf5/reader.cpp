#include "storage/hdf5/reader.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <cstring>

#include "compclust/error.hpp"
#include "compclust/version.hpp"

namespace compclust::hdf5 {
namespace {

constexpr const char* replace_it = "copy it again from where it was made, or make it afresh";

Descriptor open_regular_file(const std::filesystem::path& path) {
  // Without O_NONBLOCK, opening a pipe would wait for its writer.
  Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  struct stat status {};
  const char* fault = !file || ::fstat(file.get(), &status) != 0 ? std::strerror(errno)
                      : S_ISDIR(status.st_mode)                  ? "it is a folder; give the name of a file"
                      : !S_ISREG(status.st_mode) ? "it is a pipe or a device; give the name of a file"
                      : status.st_size == 0      ? "the file is empty"
                                                 : nullptr;
  if (fault != nullptr) throw InputError(fmt::format("cannot read {}: {}", path.string(), fault));
  return file;
}

bool last_error_was_truncation() {
  bool truncated = false;
  const auto visit = [](unsigned, const H5E_error2_t* error, void* found) {
    if (error->min_num == H5E_TRUNCATED) *static_cast<bool*>(found) = true;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, visit, &truncated);
  return truncated;
}

/// The group and the name.
std::pair<std::string, std::string> split_path(const std::string& path) {
  const std::size_t slash = path.find('/');
  return {slash == std::string::npos ? "/" : path.substr(0, slash), path.substr(slash + 1)};
}

}  // namespace

bool has_signature(const Descriptor& file) {
  std::string start(8, '\0');
  return ::pread(file.get(), start.data(), start.size(), 0) > 0 && start == "\x89HDF\r\n\x1a\n";
}

Reader::Reader(const std::filesystem::path& path, const Format& format)
    : path_(path), descriptor_(open_regular_file(path)), channel_(descriptor_.get()) {
  open_file(format);
  check_format(format);
}

void Reader::open_file(const Format& format) {
  if (!has_signature(descriptor_)) {
    refuse(fmt::format("this is not a {} file, or its start is damaged; \"{}\" writes one", format.name,
                       format.made_by));
  }
  file_ = Handle(H5Fopen(path_.c_str(), H5F_ACC_RDONLY, channel_.access()));
  if (file_.get() < 0 && last_error_was_truncation()) {
    refuse(fmt::format("the file is truncated, as by a copy that did not finish; {}", replace_it));
  }
  require(file_.get() >= 0, "its header");
}

void Reader::check_format(const Format& format) const {
  std::string name;
  if (has_attribute("format")) attribute("format", name);
  if (name != format.name) {
    refuse(fmt::format("this is {}, not a {} file; \"{}\" writes one",
                       name.starts_with("compclust ") ? "a " + name + " file" : "another program's HDF5 file",
                       format.name, format.made_by));
  }
  std::int32_t found = 0;
  attribute("format_version", found);
  require(found >= 1, "format_version");
  if (found > format.version) {
    refuse(
        fmt::format("the file has format version {}, and compclust {} reads up to {}; use a newer compclust",
                    found, version(), format.version));
  }
}

void Reader::refuse(const std::string& reason) const {
  Channel::stay_quiet();
  if (channel_.error() != 0) {
    throw std::runtime_error(
        fmt::format("cannot read {}: {}", path_.string(), std::strerror(channel_.error())));
  }
  throw InputError(fmt::format("{}: {}", path_.string(), reason));
}

void Reader::require(bool condition, const std::string& path) const {
  if (!condition) refuse(fmt::format("the file is damaged at {}; {}", path, replace_it));
}

bool Reader::has_table(const std::string& path) const {
  for (const std::string& link : {split_path(path).first, path}) {
    const htri_t exists = H5Lexists(file_.get(), link.c_str(), H5P_DEFAULT);
    require(exists >= 0, path);
    if (exists == 0) return false;
  }
  return true;
}

bool Reader::has_attribute(const std::string& path) const {
  const auto [group, name] = split_path(path);
  const htri_t exists = H5Aexists_by_name(file_.get(), group.c_str(), name.c_str(), H5P_DEFAULT);
  require(exists >= 0, path);
  return exists > 0;
}

Handle Reader::open_attribute(const std::string& path) const {
  const auto [group, name] = split_path(path);
  Handle found(H5Aopen_by_name(file_.get(), group.c_str(), name.c_str(), H5P_DEFAULT, H5P_DEFAULT));
  require(H5Sget_simple_extent_npoints(Handle(H5Aget_space(found.get())).get()) == 1, path);
  return found;
}

void Reader::attribute(const std::string& path, std::string& text) const {
  const Handle found = open_attribute(path);
  const Handle type(H5Aget_type(found.get()));
  require(H5Tget_class(type.get()) == H5T_STRING, path);
  if (H5Tis_variable_str(type.get()) > 0) {  // As h5py writes text.
    char* letters = nullptr;
    require(H5Aread(found.get(), type.get(), &letters) >= 0, path);
    text = letters == nullptr ? "" : letters;
    H5free_memory(letters);
    return;
  }
  text.assign(H5Tget_size(type.get()), '\0');
  require(H5Aread(found.get(), type.get(), text.data()) >= 0, path);
  text.resize(std::strlen(text.c_str()));
}

const Reader::Table& Reader::table(const std::string& path) const {
  if (const auto known = tables_.find(path); known != tables_.end()) return known->second;
  Handle data(H5Dopen2(file_.get(), path.c_str(), H5P_DEFAULT));
  const Handle space(H5Dget_space(data.get()));
  const int axes = H5Sget_simple_extent_ndims(space.get());
  require(axes > 0, path);
  Shape shape(axes);
  H5Sget_simple_extent_dims(space.get(), shape.data(), nullptr);
  return tables_[path] = {std::move(data), std::move(shape)};
}

void Reader::read_rows(const std::string& path, hid_t type, hsize_t first, hsize_t count,
                       void* values) const {
  const hid_t data = table(path).data.get();
  Shape part = shape(path);
  part.front() = count;
  require(H5Dread(data, type, space_of(part).get(), select_rows(data, first, part).get(), H5P_DEFAULT,
                  values) >= 0,
          path);
}

void Reader::column(const std::string& path, std::vector<std::string>& texts) const {
  const hsize_t width = row_width(shape(path));
  const Handle type(H5Dget_type(table(path).data.get()));
  require(width > 0 && H5Tget_class(type.get()) == H5T_STRING && H5Tget_size(type.get()) == 1, path);
  std::string padded(shape(path).front() * width, '\0');
  // In the file's own type: HDF5 would convert any other kind of one-byte string to its terminator.
  if (!padded.empty()) read_rows(path, type.get(), 0, shape(path).front(), padded.data());
  texts.clear();
  for (std::size_t at = 0; at < padded.size(); at += width) {
    std::string& text = texts.emplace_back(padded, at, width);
    text.resize(text.find_last_not_of('\0') + 1);
  }
}

}  // namespace compclust::hdf5
