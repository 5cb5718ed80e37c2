#include "storage/files/pending_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <zlib.h>

#include <cstring>

#include "compclust/error.hpp"

namespace compclust {
namespace {

std::filesystem::path folder_of(const std::filesystem::path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

std::filesystem::path end_of_links(const std::filesystem::path& path) {
  constexpr int most_links = 40;
  std::filesystem::path target = path;
  for (int followed = 0; followed < most_links; ++followed) {
    std::error_code not_a_link;
    const std::filesystem::path next = std::filesystem::read_symlink(target, not_a_link);
    if (not_a_link) return target;
    target = target.parent_path() / next;
  }
  refuse_place(path, ELOOP);
}

/// As far as the file system and our rights allow.
void copy_permissions(const std::filesystem::path& older, const Descriptor& file) {
  struct stat status {};
  if (::stat(older.c_str(), &status) != 0) return;
  if (::fchown(file.get(), status.st_uid, status.st_gid) != 0) {
    std::ignore = ::fchown(file.get(), static_cast<uid_t>(-1), status.st_gid);
  }
  ::fchmod(file.get(), status.st_mode & 0777);
}

}  // namespace

PendingFile::PendingFile(const std::filesystem::path& path)
    : name_(path), target_(writable_target(path)), partial_(hidden_beside(target_, "partial")) {
  survive_file_size_limit();
  ::unlink(partial_.c_str());
  file_ = Descriptor(::open(partial_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (!file_) refuse_place(name_, errno);
  copy_permissions(target_, file_);
}

PendingFile::~PendingFile() {
  if (still_names(partial_, file_)) ::unlink(partial_.c_str());
}

void PendingFile::commit() {
  if (const int error = sync_to_disk(file_.get())) fail_write(name_, error);
  if (!still_names(partial_, file_)) {
    throw std::runtime_error(fmt::format(
        "cannot write {}: another process is writing the same file, or removed its folder", name_.string()));
  }
  if (::rename(partial_.c_str(), target_.c_str()) != 0) fail_write(name_, errno);
  file_ = Descriptor();
  // Only this makes the new name outlast a power cut.
  const Descriptor folder(::open(folder_of(target_).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (const int error = folder ? sync_to_disk(folder.get()) : 0) fail_write(name_, error);
}

bool is_stream(const std::filesystem::path& path) {
  const std::string& name = path.native();
  std::error_code missing;
  return name == "-" || name == "/dev/stdout" || name == "/dev/stderr" || name.starts_with("/dev/fd/") ||
         name.starts_with("/proc/self/fd/") || std::filesystem::is_other(path, missing);
}

std::filesystem::path writable_target(const std::filesystem::path& path) {
  if (path.empty()) throw InputError("the output file's name is empty");
  if (is_stream(path)) {
    throw InputError(fmt::format("cannot write {}: this output needs a regular file, not a pipe or a device",
                                 path.string()));
  }
  std::filesystem::path target = end_of_links(path);
  std::error_code missing;
  if (std::filesystem::is_directory(target, missing) || !target.has_filename()) refuse_place(path, EISDIR);
  // A rename would replace a read-only file without complaint.
  if (::access(target.c_str(), W_OK) != 0 && errno != ENOENT) refuse_place(path, errno);
  return target;
}

std::filesystem::path hidden_beside(const std::filesystem::path& target, std::string_view suffix) {
  constexpr std::size_t longest_stem = 200;  // A name holds at most 255 bytes.
  std::string stem = target.filename();
  if (stem.size() > longest_stem) {
    stem = fmt::format("compclust-{:08x}",
                       ::crc32_z(0, reinterpret_cast<const Bytef*>(stem.data()), stem.size()));
  }
  return target.parent_path() / fmt::format(".{}.{}", stem, suffix);
}

bool still_names(const std::filesystem::path& path, const Descriptor& file) {
  struct stat named {};
  struct stat opened {};
  return file && ::stat(path.c_str(), &named) == 0 && ::fstat(file.get(), &opened) == 0 &&
         named.st_dev == opened.st_dev && named.st_ino == opened.st_ino;
}

void refuse_place(const std::filesystem::path& name, int error) {
  if (error == ENOSPC || error == EDQUOT || error == EIO) fail_write(name, error);
  const char* reason = error == ENOENT ? "its folder does not exist; create the folder or choose another name"
                       : error == EISDIR ? "it is a folder; give the name of a file"
                       : error == EACCES ? "permission denied; choose a file and folder that you may write"
                       : error == EROFS  ? "the file system is read-only; choose another folder"
                                         : std::strerror(error);
  throw InputError(fmt::format("cannot write {}: {}", name.string(), reason));
}

void fail_write(const std::filesystem::path& name, int error) {
  const char* remedy = error == ENOSPC || error == EDQUOT ? "; free some space or write to another disk"
                       : error == EFBIG                   ? "; raise the limit that \"ulimit -f\" shows"
                                                          : "";
  throw std::runtime_error(fmt::format("cannot write {}: {}{}", name.string(), std::strerror(error), remedy));
}

}  // namespace compclust
