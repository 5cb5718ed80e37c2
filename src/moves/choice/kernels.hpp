#pragma once

#include <memory>
#include <string>
#include <vector>

#include "moves/kernel.hpp"

namespace compclust {

std::vector<std::string> kernel_names();

/// A kernel for the blocks that `block` will be opened on. Throws InputError for an unknown name.
std::unique_ptr<Kernel> make_kernel(const KernelOptions& options, const Block& block);

/// Overrides the choice of vector instructions, which is otherwise the best that the processor has.
/// Throws an InputError that lists the choices unless `name` is one.
void use_instruction_set(const std::string& name);

}  // namespace compclust
