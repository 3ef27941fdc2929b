#include "sipus/chapters.hpp"

int main(int argc, char** argv) {
  using namespace papers::sipus;
  return papers::run(argc, argv, "sipus", [](const papers::Report& report) {
    transformation_cloaks(report);
    dispersion(report);
    optimized_cloaks(report);
    tolerances(report);
    oblique_incidence(report);
    spheres(report);
  });
}
