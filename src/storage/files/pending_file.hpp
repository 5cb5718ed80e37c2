#pragma once

#include <filesystem>
#include <string_view>

#include "storage/files/descriptor.hpp"

namespace compclust {

/// A hidden file beside `path` that commit() syncs and renames to it, and that is removed otherwise.
/// It replaces what a killed writer left, keeps the older file's permissions, and follows symbolic links.
class PendingFile {
 public:
  /// Throws InputError when the place cannot be written.
  explicit PendingFile(const std::filesystem::path& path);
  ~PendingFile();
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;

  [[nodiscard]] int descriptor() const { return file_.get(); }
  [[nodiscard]] const std::filesystem::path& present_path() const { return partial_; }
  void commit();

 private:
  std::filesystem::path name_;  ///< As the user gave it.
  std::filesystem::path target_;
  std::filesystem::path partial_;
  Descriptor file_;
};

/// A pipe, a device or an open descriptor: something to write to, but never to replace.
[[nodiscard]] bool is_stream(const std::filesystem::path& path);

/// Where `path` leads, which need not exist yet. Throws InputError unless a regular file may stand there.
[[nodiscard]] std::filesystem::path writable_target(const std::filesystem::path& path);

/// "folder/.name.suffix" for "folder/name".
[[nodiscard]] std::filesystem::path hidden_beside(const std::filesystem::path& target,
                                                  std::string_view suffix);

/// Whether `path` still names the file that is open as `file`.
[[nodiscard]] bool still_names(const std::filesystem::path& path, const Descriptor& file);

/// Reports the errno of creating a file: an InputError, unless the disk is at fault.
[[noreturn]] void refuse_place(const std::filesystem::path& name, int error);

/// Reports the errno of a write, as a std::runtime_error.
[[noreturn]] void fail_write(const std::filesystem::path& name, int error);

}  // namespace compclust
