// The cloak program.
#include <iostream>

#include "command_line.hpp"
#include "output/destination.hpp"
#include "output/signals.hpp"

int main(int argc, char** argv) {
  using namespace cloak::cli;
  int status = run_command_line(argc, argv);
  if (!std::cout.flush() && status == 0) {
    note("cannot write to standard output; is the disk full?");
    status = 1;
  }
  die_if_interrupted();
  return status;
}
