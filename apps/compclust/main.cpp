#include <iostream>
#include <new>
#include <span>
#include <string_view>

#include "commands.hpp"
#include "compclust/error.hpp"
#include "compclust/parallel/session.hpp"
#include "compclust/version.hpp"
#include "shared_options.hpp"

namespace compclust::cli {
namespace {

constexpr const char* program_examples = R"(Examples:
  compclust fit points.csv -o run.h5        infer the clusters
  compclust summary run.h5                  read the answer
  compclust report run.h5 -o report.html    see it on a map
  mpirun -n 8 compclust fit ...             the same draws, sooner

Run "compclust COMMAND --help" for a command's options.)";

std::string shell_quoted(std::string_view word) {
  constexpr std::string_view safe =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.,/:=+@%";
  if (!word.empty() && word.find_first_not_of(safe) == std::string_view::npos) return std::string(word);
  std::string quoted = "'";
  for (const char letter : word) quoted += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
  return quoted + "'";
}

int run_command(std::span<char*> words) {
  Invocation invocation{Communicator::world(), "compclust"};
  for (const char* word : words.subspan(1)) invocation.command_line += " " + shell_quoted(word);

  CLI::App program("Bayesian complementary clustering of points of several types.", "compclust");
  program.set_version_flag("--version", "compclust " + std::string(version()));
  program.require_subcommand(0, 1);
  for (const auto add : {add_fit, add_summary, add_export, add_report, add_simulate, add_kcross, add_mode}) {
    add(program, invocation);
  }
  add_config_option(program);
  program.footer(program_examples);
  try {
    program.parse(static_cast<int>(words.size()), words.data());
  } catch (const CLI::Success& request) {
    return invocation.world.is_root() ? program.exit(request) : done;
  } catch (const CLI::ParseError& error) {
    const auto chosen = program.get_subcommands();
    const std::string command = chosen.empty() ? "" : chosen.front()->get_name() + " ";
    throw InputError(error.what() + ("; see \"compclust " + command + "--help\""));
  }
  if (program.get_subcommands().empty()) throw InputError("a command is needed\n\n" + program.help());
  if (!std::cout.flush()) throw std::runtime_error("cannot write to standard output");
  return invocation.status;
}

}  // namespace
}  // namespace compclust::cli

int main(int argc, char** argv) {
  using namespace compclust;
  const Session session;
  try {
    return cli::run_command({argv, static_cast<std::size_t>(argc)});
  } catch (const InputError& error) {
    return session.fail(std::string("compclust: error: ") + error.what(), cli::bad_input);
  } catch (const std::bad_alloc&) {
    return session.fail("compclust: error: out of memory; use more nodes, fewer chains or a smaller --r-max",
                        cli::failed);
  } catch (const std::exception& error) {
    return session.fail(std::string("compclust: error: ") + error.what(), cli::failed);
  }
}
