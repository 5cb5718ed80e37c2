#include "report/summary/summary.hpp"

#include <iostream>
#include <memory>

#include "commands.hpp"

namespace compclust::cli {
namespace {

constexpr const char* summary_examples = R"(Examples:
  compclust summary run.h5                   the answers in words, and whether to trust them
  compclust summary run.h5 --clusters 50     a longer list of clusters
  compclust summary run.h5 --json            every figure, for scripts
  compclust summary seed1.h5 seed2.h5        several runs of one posterior, judged together)";

struct SummaryArguments {
  std::vector<std::string> runs;
  bool json = false;
  std::size_t clusters = default_listed_clusters;
};

}  // namespace

void add_summary(CLI::App& program, Invocation& invocation) {
  const auto arguments = std::make_shared<SummaryArguments>();
  CLI::App& command = *program.add_subcommand("summary", "Say what a run found, and whether it converged");
  command.add_option("RUN", arguments->runs, "Run files, finished or not")->required()->type_name("");
  command.add_flag("--json", arguments->json, "Write JSON");
  command.add_option("--clusters", arguments->clusters, "How many of the likeliest clusters to list")
      ->check(CLI::Range(0, 10'000))
      ->capture_default_str();
  command.footer(summary_examples);
  command.callback([arguments, &invocation] {
    invocation.world.on_root([&arguments] {
      const RunSet runs({arguments->runs.begin(), arguments->runs.end()});
      std::cout << (arguments->json ? summary_json : summary_text)(runs, arguments->clusters);
    });
  });
}

}  // namespace compclust::cli
