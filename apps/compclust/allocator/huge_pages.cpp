#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <new>

// Many Linux systems give huge pages only to those who ask. They spare a large pattern most of its page
// faults, and most misses of the address cache. It is a choice for the program, and not for the library.

namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;

}  // namespace

// NOLINTBEGIN(cppcoreguidelines-no-malloc,hicpp-no-malloc): these are the allocator
void* operator new(std::size_t bytes) {
  auto* block = static_cast<char*>(std::malloc(bytes == 0 ? 1 : bytes));
  if (block == nullptr) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (bytes >= 2 * huge_page) {
    const std::size_t before_first = -reinterpret_cast<std::uintptr_t>(block) % huge_page;
    madvise(block + before_first, (bytes - before_first) / huge_page * huge_page, MADV_HUGEPAGE);
  }
#endif
  return block;
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*bytes*/) noexcept { std::free(block); }
// NOLINTEND(cppcoreguidelines-no-malloc,hicpp-no-malloc)
