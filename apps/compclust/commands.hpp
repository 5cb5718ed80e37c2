#pragma once

#include <CLI/CLI.hpp>

#include <string>

#include "parallel/communicator.hpp"

namespace compclust::cli {

enum ExitStatus : int { done = 0, failed = 1, bad_input = 2, stopped_early = 75 };

/// What a command is given, and where it leaves its exit status.
struct Invocation {
  Communicator world;
  std::string command_line;  ///< Quoted for a shell.
  int status = done;
};

// Each adds its subcommand, whose callback does the work on every rank.
void add_fit(CLI::App& program, Invocation& invocation);
void add_summary(CLI::App& program, Invocation& invocation);
void add_export(CLI::App& program, Invocation& invocation);
void add_report(CLI::App& program, Invocation& invocation);
void add_simulate(CLI::App& program, Invocation& invocation);
void add_kcross(CLI::App& program, Invocation& invocation);
void add_mode(CLI::App& program, Invocation& invocation);

}  // namespace compclust::cli
