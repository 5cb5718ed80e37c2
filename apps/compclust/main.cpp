#include <algorithm>
#include <iostream>
#include <new>
#include <optional>
#include <span>
#include <string_view>

#include "commands.hpp"
#include "compclust/error.hpp"
#include "compclust/parallel/session.hpp"
#include "compclust/version.hpp"
#include "parallel/launcher.hpp"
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

/// Whether the words ask for work that ranks can share.
bool uses_ranks(std::span<char*> words) {
  const auto first_of = [&](std::initializer_list<std::string_view> names) {
    return std::ranges::find_first_of(words, names);
  };
  return first_of({"-h", "--help", "--version"}) == words.end() &&
         first_of({"fit", "simulate", "kcross", "mode"}) < first_of({"summary", "export", "report"});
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
#if CLI11_VERSION_MAJOR * 100 + CLI11_VERSION_MINOR >= 206
  // It would run the examples together as a paragraph. The commands share this formatter.
  program.get_formatter()->enable_footer_formatting(false);
#endif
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
  const std::span words(argv, static_cast<std::size_t>(argc));
  const Launch launch = how_launched();
  const bool uses_ranks = cli::uses_ranks(words.subspan(1));
  // MPI can be started only once in a launcher's task, so it is left alone where it would do nothing.
  std::optional<Session> session;
  if (uses_ranks && launch.offers_mpi && launch.tasks != 1) session.emplace();
  const bool is_a_copy = !session && launch.is_direct && launch.rank > 0;
  const auto fail = [&](const std::string& cause, int status) {
    const std::string message = "compclust: error: " + cause;
    if (session) return session->fail(message, status);
    std::cerr << message + '\n';
    return status;
  };
  if (uses_ranks && !launch.offers_mpi && launch.is_direct && launch.tasks > 1) {
    if (is_a_copy) return cli::bad_input;
    return fail("srun started " + std::to_string(*launch.tasks) +
                    " copies that cannot reach each other; use srun --mpi=pmix or mpirun, or srun -n 1 for "
                    "one process",
                cli::bad_input);
  }
  if (is_a_copy && launch.offers_mpi) return cli::done;
  try {
    return cli::run_command(words);
  } catch (const InputError& error) {
    return fail(error.what(), cli::bad_input);
  } catch (const std::bad_alloc&) {
    return fail("out of memory; use more nodes, fewer chains or a smaller --r-max", cli::failed);
  } catch (const std::exception& error) {
    return fail(error.what(), cli::failed);
  }
}
