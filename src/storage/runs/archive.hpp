#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <type_traits>
#include <vector>

#include "compclust/error.hpp"

namespace compclust {

using NamedNumbers = std::map<std::string, std::vector<double>>;

/// Copies the sampler's small state to or from named rows of numbers, so that a class lists its members once
/// for both directions. A name that is used again continues its row; a name that an older file lacks leaves
/// the member as it was.
class Archive {
 public:
  static Archive saving_to(NamedNumbers& rows) { return {&rows, nullptr}; }
  static Archive loading_from(const NamedNumbers& rows) { return {nullptr, &rows}; }

  template <class Number>
  void operator()(const std::string& name, Number& value) {
    if (saved_ != nullptr) return (*saved_)[name].push_back(static_cast<double>(value));
    const auto row = loaded_->find(name);
    if (row == loaded_->end()) return;
    std::size_t& position = positions_[name];
    if (position >= row->second.size())
      throw InputError("the run file's state is incomplete at \"" + name + '"');
    value = static_cast<Number>(row->second[position++]);
  }

  template <class Element>
  void operator()(const std::string& name, std::vector<Element>& values) {
    std::size_t size = values.size();
    (*this)(name, size);
    values.resize(size);
    for (Element& value : values) (*this)(name, value);
  }

 private:
  Archive(NamedNumbers* saved, const NamedNumbers* loaded) : saved_(saved), loaded_(loaded) {}

  NamedNumbers* saved_;
  const NamedNumbers* loaded_;
  std::map<std::string, std::size_t> positions_;
};

}  // namespace compclust
