// A user of cloak::io: prints the permittivity that a material file gives at 600 nm.
#include <cloak/io/material_file.hpp>
#include <cstdio>

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  const cloak::Tabulated film = cloak::read_material(argv[1]);
  std::printf("%.4f\n", film.at(cloak::wavelength(cloak::metres(600e-9))).eps.r.real());
}
