#include "option_group.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <cmath>
#include <sstream>

#include "compclust/error.hpp"
#include "input/text/numbers.hpp"

namespace compclust::cli {

double number_in(const std::string& option, const std::string& text) {
  const std::optional<double> number = parse_plain_number(CLI::detail::trim_copy(text));
  if (!number)
    throw InputError(fmt::format("{}: \"{}\" is not a number; write one as in 2.5 or 1e-3", option, text));
  return *number;
}

std::uint64_t count_in(const std::string& option, const std::string& text, std::uint64_t most) {
  std::uint64_t count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (error == std::errc() && end == text.data() + text.size() && count <= most) return count;
  // R writes 100000 as 1e+05.
  const double number = parse_plain_number(text).value_or(-1);
  if (number >= 0 && number == std::floor(number) && number <= std::min(0x1p53, static_cast<double>(most)))
    return static_cast<std::uint64_t>(number);
  throw InputError(fmt::format("{}: \"{}\" is not a whole number from 0 to {}", option, text, most));
}

void OptionGroup::word(const char* name, const char* placeholder, const char* help,
                       const Store& store) const {
  command_->add_option_function<std::string>(name, store, help)
      ->type_name(placeholder)
      ->group(title_)
      ->take_last();
}

void OptionGroup::list(const char* name, const char* placeholder, const char* help,
                       const Store& store) const {
  command_->add_option_function<std::string>(name, store, help)
      ->type_name(placeholder)
      ->group(title_)
      ->join(',');
}

void OptionGroup::words(const char* name, const char* placeholder, const char* help,
                        const std::function<void(const std::vector<std::string>&)>& store) const {
  command_->add_option_function<std::vector<std::string>>(name, store, help)
      ->type_name(placeholder)
      ->group(title_)
      ->expected(1)
      ->allow_extra_args(false)
      ->take_all();
}

void OptionGroup::numbers(const char* name, const char* placeholder, const char* help,
                          const std::function<void(std::vector<double>)>& store) const {
  const Store split = [name, store](const std::string& text) {
    std::vector<double> values;
    std::istringstream words(text);
    for (std::string each; std::getline(words, each, ',');) values.push_back(number_in(name, each));
    store(values);
  };
  list(name, placeholder, help, split);
}

void OptionGroup::one_of(const char* name, const char* help, const Spellings& words,
                         const std::function<void(std::size_t)>& store) const {
  word(name, fmt::format("{}", fmt::join(words, "|")).c_str(), help, [=](const std::string& text) {
    const auto found = std::ranges::find(words, text);
    if (found == words.end())
      throw InputError(fmt::format("{} must be {}, not \"{}\"", name, fmt::join(words, " or "), text));
    store(found - words.begin());
  });
}

void OptionGroup::flag(const char* name, const char* help, bool& value) const {
  command_->add_flag(name, value, help)->group(title_);
}

}  // namespace compclust::cli
