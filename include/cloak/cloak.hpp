// The library, but for the parts that would slow every program's build:
//   cloak/source/solve.hpp, decay_rates.hpp          line sources, dipoles and beams
//   cloak/cluster/cluster.hpp                        several bodies
//   cloak/study/source_scene.hpp, cluster_scene.hpp  either of those in a study
//   cloak/study/design_sweep.hpp                     sweeps of a design, and means
//   cloak/io                                         the file readers
#pragma once

#include "cloak/medium/dispersive.hpp"
#include "cloak/medium/graded.hpp"
#include "cloak/medium/loss_tangent.hpp"
#include "cloak/medium/tabulated.hpp"
#include "cloak/optimize/optimize.hpp"
#include "cloak/response/gradient.hpp"
#include "cloak/response/near_field.hpp"
#include "cloak/scatterer.hpp"
#include "cloak/sheet/graphene.hpp"
#include "cloak/sheet/grids.hpp"
#include "cloak/sheet/rlc.hpp"
#include "cloak/sheet/tabulated_sheet.hpp"
#include "cloak/study/columns.hpp"
#include "cloak/study/quantities.hpp"
#include "cloak/study/sweep.hpp"
#include "cloak/transform/cai.hpp"
#include "cloak/transform/concave.hpp"
#include "cloak/transform/linear.hpp"
#include "cloak/transform/schurig.hpp"
