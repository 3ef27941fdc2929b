// The whole library, except for the file readers in cloak/io, and cloak/study/design_sweep.hpp with
// its means, whose quadrature is slow to compile.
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
