#include <memory>

#include "commands.hpp"
#include "report/page/report_page.hpp"
#include "storage/files/output_file.hpp"

namespace compclust::cli {
namespace {

constexpr const char* report_examples = R"(The page is one file that works offline. Examples:
  compclust report run.h5 -o report.html
  compclust kcross points.csv --json > kcross.json
  compclust report run.h5 -o report.html --kcross kcross.json --title "Place-names of England")";

struct ReportArguments {
  std::vector<std::string> runs;
  std::string output;
  PageOptions page;
};

void run_report(const ReportArguments& arguments) {
  const RunSet runs({arguments.runs.begin(), arguments.runs.end()});
  refuse_to_overwrite(runs, arguments.output);
  OutputFile file(arguments.output);
  file.write(report_page(runs, arguments.page));
  file.commit();
}

}  // namespace

void add_report(CLI::App& program, Invocation& invocation) {
  const auto arguments = std::make_shared<ReportArguments>();
  CLI::App& command = *program.add_subcommand("report", "Write a page with the answers, a map and figures");
  command.add_option("RUN", arguments->runs, "Run files of one posterior")->required()->type_name("");
  command.add_option("-o,--output", arguments->output, "The page to write")
      ->required()
      ->type_name("FILE.html");
  command.add_option("--kcross", arguments->page.kcross, "Show the test that kcross --json wrote")
      ->type_name("FILE.json");
  command.add_option("--title", arguments->page.title, "The page's heading");
  command.footer(report_examples);
  command.callback(
      [arguments, &invocation] { invocation.world.on_root([&arguments] { run_report(*arguments); }); });
}

}  // namespace compclust::cli
