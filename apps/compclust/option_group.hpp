#pragma once

#include <CLI/CLI.hpp>

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "model/priors.hpp"

namespace compclust::cli {

/// These throw an InputError that names the option.
double number_in(const std::string& option, const std::string& text);
std::uint64_t count_in(const std::string& option, const std::string& text, std::uint64_t most);

/// Adds options to one group of a command's help. Values are parsed strictly: "1x", "nan" and a negative
/// count are errors. Of an option given twice, the last counts.
class OptionGroup {
 public:
  OptionGroup(CLI::App& command, const char* title) : command_(&command), title_(title) {}

  using Store = std::function<void(const std::string&)>;
  void word(const char* name, const char* placeholder, const char* help, const Store& store) const;
  /// Words separated by commas, or an array in a configuration file, which arrives joined by commas.
  void list(const char* name, const char* placeholder, const char* help, const Store& store) const;
  /// One word each time that the option is given, or an array in a configuration file.
  void words(const char* name, const char* placeholder, const char* help,
             const std::function<void(const std::vector<std::string>&)>& store) const;
  /// A list of numbers.
  void numbers(const char* name, const char* placeholder, const char* help,
               const std::function<void(std::vector<double>)>& store) const;
  void flag(const char* name, const char* help, bool& value) const;

  void text(const char* name, const char* placeholder, const char* help, std::string& value) const {
    word(name, placeholder, help, [&value](const std::string& text) { value = text; });
  }

  template <Choice Value>
  void choice(const char* name, const char* help, Value& value) const {
    one_of(name, help, spellings(value), [&value](std::size_t at) { value = static_cast<Value>(at); });
  }
  template <Choice Value>
  void choice(const char* name, const char* help, std::optional<Value>& value) const {
    one_of(name, help, spellings(Value{}), [&value](std::size_t at) { value = static_cast<Value>(at); });
  }
  void one_of(const char* name, const char* help, const Spellings& words,
              const std::function<void(std::size_t)>& store) const;
  template <class Number>
  void number(const char* name, const char* placeholder, const char* help, Number& value) const {
    word(name, placeholder, help, [name, &value](const std::string& text) { value = number_in(name, text); });
  }

  template <class Count>
  void count(const char* name, const char* help, Count& value) const {
    word(name, "N", help,
         [name, &value](const std::string& text) { value = parsed_count<Count>(name, text); });
  }

  template <class Count>
  void count(const char* name, const char* help, std::optional<Count>& value) const {
    word(name, "N", help,
         [name, &value](const std::string& text) { value = parsed_count<Count>(name, text); });
  }

 private:
  template <class Count>
  static Count parsed_count(const char* name, const std::string& text) {
    return static_cast<Count>(count_in(name, text, std::numeric_limits<Count>::max()));
  }

  CLI::App* command_;
  const char* title_;
};

}  // namespace compclust::cli
