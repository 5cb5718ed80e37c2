#include <algorithm>
#include <iterator>
#include <memory>
#include <sstream>

#include "compclust/error.hpp"
#include "input/text/encoding.hpp"
#include "shared_options.hpp"

namespace compclust::cli {
namespace {

/// CLI11 reads a configuration for the program alone, with a section for each command. This hands keys
/// outside any section to the command that was chosen, unless its own section has them too, and skips the
/// sections of the others.
class CommandConfig final : public CLI::ConfigTOML {
 public:
  explicit CommandConfig(const CLI::App& program) : program_(&program) {}

  std::vector<CLI::ConfigItem> from_config(std::istream& input) const override {
    if (program_->get_subcommands().empty()) return {};
    const CLI::App& command = *program_->get_subcommands().front();
    std::istringstream text(decode_text({std::istreambuf_iterator<char>(input), {}}, file()).text);
    std::vector<CLI::ConfigItem> chosen;
    for (CLI::ConfigItem& item : CLI::ConfigTOML::from_config(text)) {
      const bool marks_section = item.name == "++" || item.name == "--";
      if (marks_section || (!item.parents.empty() && names_another_command(item.parents.front(), command)))
        continue;
      std::ranges::replace(item.name, '_', '-');
      if (item.name == "points") item.name = "POINTS";
      if (command.get_option_no_throw("--" + item.name) == nullptr &&
          command.get_option_no_throw(item.name) == nullptr) {
        throw InputError(file() + ": " + command.get_name() + " has no option \"" + item.name +
                         "\"; see \"compclust " + command.get_name() + " --help\"");
      }
      keep_most_specific(chosen, std::move(item), command.get_name());
    }
    for (CLI::ConfigItem& item : chosen) item.parents = {command.get_name()};
    return chosen;
  }

 private:
  [[nodiscard]] std::string file() const { return program_->get_config_ptr()->as<std::string>(); }

  void keep_most_specific(std::vector<CLI::ConfigItem>& chosen, CLI::ConfigItem item,
                          const std::string& command) const {
    const auto is_own = [&](const CLI::ConfigItem& one) {
      return !one.parents.empty() && one.parents.front() == command;
    };
    const auto same = std::ranges::find(chosen, item.name, &CLI::ConfigItem::name);
    if (same == chosen.end()) return chosen.push_back(std::move(item));
    if (is_own(*same) == is_own(item) && same->inputs != item.inputs)
      throw InputError(file() + ": \"" + item.name + "\" is given twice; keep one");
    if (is_own(item)) *same = std::move(item);
  }

  [[nodiscard]] bool names_another_command(const std::string& section, const CLI::App& command) const {
    return !program_
                ->get_subcommands(
                    [&](const CLI::App* other) { return other != &command && other->get_name() == section; })
                .empty();
  }

  const CLI::App* program_;
};

}  // namespace

void add_config_option(CLI::App& program) {
  program
      .set_config("--config", "", "A command's options from a file, as in chains = 8; the command line wins")
      ->type_name("FILE.toml");
  program.config_formatter(std::make_shared<CommandConfig>(program));
  for (CLI::App* command : program.get_subcommands({})) command->fallthrough();
}

}  // namespace compclust::cli
