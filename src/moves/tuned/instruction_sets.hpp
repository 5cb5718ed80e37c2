#pragma once

#include <string>

namespace compclust {

/// Overrides the choice of vector instructions, which is otherwise the best that the processor has.
/// Throws an InputError that lists the choices unless `name` is one.
void use_instruction_set(const std::string& name);

}  // namespace compclust
