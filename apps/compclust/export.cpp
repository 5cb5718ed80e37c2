#include "report/export/export.hpp"

#include <iostream>
#include <memory>

#include "commands.hpp"
#include "option_group.hpp"

namespace compclust::cli {
namespace {

constexpr const char* export_examples = R"(Tables:
  points        x,y,type,file,line,...,probability_alone: a point's number is its row, from 1
  draws         chain,draw,sigma,lambda,n_clusters,p[1],...
  links         a,b,probability: how often two points share a cluster
  clusters      probability,size,members: the likeliest first
  partition     point,cluster: one best estimate
  matches       cluster,probability,size,a,b,...: that estimate, with a member's id under each type
  association   type_a,type_b,association,relative_to_null: the strongest first
  sets          set,size,clusters,low,high,share[a],...: the clusters with exactly each set of types
  groups        group,set,size,clusters,low,high,share[a],...: the same in each group

Examples:
  compclust export run.h5 clusters -o clusters.csv
  compclust export run.h5 links --min-probability 0.1 -o links.geojson     for QGIS
  compclust export seed1.h5 seed2.h5 draws                                 several runs of one posterior)";

struct ExportArguments {
  std::vector<std::string> words;
  std::string output = "-";
  std::optional<double> min_probability;
};

void run_export(const ExportArguments& arguments) {
  const std::string& table = arguments.words.back();
  require_table(table);
  const RunSet runs({arguments.words.begin(), arguments.words.end() - 1});
  for (const std::string& warning :
       export_table(runs, {table, arguments.output, arguments.min_probability})) {
    std::cerr << "warning: " << warning << '\n';
  }
}

}  // namespace

void add_export(CLI::App& program, Invocation& invocation) {
  const auto arguments = std::make_shared<ExportArguments>();
  CLI::App& command =
      *program.add_subcommand("export", "Write one of a run's tables as CSV, GeoJSON or GeoPackage");
  command.add_option("RUN_AND_TABLE", arguments->words, "Run files, and then the table")
      ->required()
      ->type_name("");
  const OptionGroup add(command, "Options");
  add.text("-o,--output", "FILE", "CSV, unless it ends in .geojson or .gpkg; default: standard output",
           arguments->output);
  add.number("--min-probability", "P", "Leave out less likely links or clusters", arguments->min_probability);
  command.footer(export_examples);
  command.callback(
      [arguments, &invocation] { invocation.world.on_root([&arguments] { run_export(*arguments); }); });
}

}  // namespace compclust::cli
