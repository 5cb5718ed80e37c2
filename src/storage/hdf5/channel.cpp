#include "storage/hdf5/channel.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <limits>
#include <new>
#include <stdexcept>

#include "storage/files/descriptor.hpp"

namespace compclust::hdf5 {
namespace {

struct DriverFile {
  H5FD_t common{};  ///< First, as HDF5 requires.
  Channel::State* state = nullptr;
  haddr_t size = 0;
};

DriverFile& ours(H5FD_t* file) { return *reinterpret_cast<DriverFile*>(file); }
const DriverFile& ours(const H5FD_t* file) { return *reinterpret_cast<const DriverFile*>(file); }

H5FD_t* open_file(const char* /*name*/, unsigned /*flags*/, hid_t access, haddr_t /*largest*/) {
  Channel::State* state = *static_cast<Channel::State* const*>(H5Pget_driver_info(access));
  struct stat status {};
  if (::fstat(state->descriptor, &status) != 0) return nullptr;
  return reinterpret_cast<H5FD_t*>(
      new (std::nothrow) DriverFile{.state = state, .size = static_cast<haddr_t>(status.st_size)});
}

herr_t read_bytes(H5FD_t* file, H5FD_mem_t /*kind*/, hid_t /*transfer*/, haddr_t at, size_t size, void* to) {
  Channel::State& state = *ours(file).state;
  char* bytes = static_cast<char*>(to);
  size_t done = 0;
  while (done < size) {
    const ssize_t got = ::pread(state.descriptor, bytes + done, size - done, static_cast<off_t>(at + done));
    if (got == 0) break;
    if (got < 0 && errno != EINTR) {
      if (state.error == 0) state.error = errno;
      return -1;
    }
    done += std::max<ssize_t>(got, 0);
  }
  std::fill(bytes + done, bytes + size, 0);
  return 0;
}

herr_t write_bytes(H5FD_t* file, H5FD_mem_t /*kind*/, hid_t /*transfer*/, haddr_t at, size_t size,
                   const void* from) {
  Channel::State& state = *ours(file).state;
  if (from == state.stand_in.data()) {
    // Room that HDF5 has used before lies among the first writer's.
    state.placed = at == state.newest.address ? state.newest : ChunkPlace{at, 0};
  } else if (state.error == 0) {
    state.error = write_all(state.descriptor, {static_cast<const char*>(from), size}, at);
  }
  ours(file).size = std::max<haddr_t>(ours(file).size, at + size);
  return 0;
}

herr_t fit_size(H5FD_t* common, hid_t /*transfer*/, hbool_t /*closing*/) {
  DriverFile& file = ours(common);
  if (file.state->error == 0 && file.size != file.state->allocated &&
      ::ftruncate(file.state->descriptor, static_cast<off_t>(file.state->allocated)) != 0) {
    file.state->error = errno;
  }
  file.size = file.state->allocated;
  return 0;
}

H5FD_class_t descriptor_driver() {
  H5FD_class_t driver{};
#ifdef H5FD_CLASS_VERSION
  driver.version = H5FD_CLASS_VERSION;
  driver.value = H5_VFD_RESERVED;
#endif
  driver.name = "descriptor";
  driver.maxaddr = std::numeric_limits<off_t>::max();
  driver.fc_degree = H5F_CLOSE_WEAK;
  driver.fapl_size = sizeof(void*);
  driver.open = open_file;
  driver.close = [](H5FD_t* file) {
    delete &ours(file);
    return 0;
  };
  driver.query = [](const H5FD_t*, unsigned long* features) {
    *features = H5FD_FEAT_AGGREGATE_METADATA | H5FD_FEAT_ACCUMULATE_METADATA;
    return 0;
  };
  driver.alloc = [](H5FD_t* file, H5FD_mem_t kind, hid_t, hsize_t size) {
    Channel::State& state = *ours(file).state;
    return state.allocate(size, kind == H5FD_MEM_DRAW ? state.placing_for : 0);
  };
  driver.get_eoa = [](const H5FD_t* file, H5FD_mem_t) { return ours(file).state->allocated; };
  driver.set_eoa = [](H5FD_t* file, H5FD_mem_t, haddr_t end) {
    ours(file).state->allocated = end;
    return 0;
  };
  driver.get_eof = [](const H5FD_t* file, H5FD_mem_t) { return ours(file).size; };
  driver.read = read_bytes;
  driver.write = write_bytes;
  driver.truncate = fit_size;
  return driver;
}

/// HDF5 prints its own errors unless told not to. A program that uses us gets its setting back.
struct ErrorPrinting {
  int open_channels = 0;
  H5E_auto2_t print = nullptr;
  void* argument = nullptr;
};
thread_local ErrorPrinting error_printing;

}  // namespace

Channel::Channel(int descriptor) : state_{descriptor}, access_(H5Pcreate(H5P_FILE_ACCESS)) {
  const H5FD_class_t driver = descriptor_driver();
  driver_ = Handle(H5FDregister(&driver));
  const State* state = &state_;
  // The format of HDF5 1.10 is the first with checksums on all of its own structures.
  if (H5Pset_driver(access(), driver_.get(), &state) < 0 ||
      H5Pset_libver_bounds(access(), H5F_LIBVER_V110, H5F_LIBVER_V110) < 0) {
    throw std::runtime_error("cannot start the HDF5 library");
  }
  if (error_printing.open_channels++ > 0) return;
  H5Eget_auto2(H5E_DEFAULT, &error_printing.print, &error_printing.argument);
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

haddr_t Channel::State::allocate(hsize_t size, int writer) {
  if (writer != newest.writer) allocated = (allocated + page - 1) / page * page;
  newest = {allocated, writer};
  allocated += size;
  return newest.address;
}

std::optional<ChunkPlace> Channel::place_chunk(hid_t data, const Shape& start, std::size_t size, int writer) {
  if (state_.stand_in.size() < size) state_.stand_in.resize(size);
  state_.placing_for = writer;
  state_.placed.reset();
  const herr_t result = H5Dwrite_chunk(data, H5P_DEFAULT, 0, start.data(), size, state_.stand_in.data());
  state_.placing_for = 0;
  return result < 0 ? std::nullopt : state_.placed;
}

void Channel::stay_quiet() { error_printing.print = nullptr; }

Channel::~Channel() {
  if (--error_printing.open_channels == 0) {
    H5Eset_auto2(H5E_DEFAULT, error_printing.print, error_printing.argument);
  }
}

}  // namespace compclust::hdf5
