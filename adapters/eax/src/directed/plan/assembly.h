// This header gives the order search its former name, for the callers that still use it.
#pragma once

#include "directed/plan/cluster_order.h"

namespace directed {

using Assembly = ClusterOrderStage;

}  // namespace directed
