// Finds the cuts that tie the columns for "a before b" to the arcs.
//
// If a comes before b, the tour reaches a without passing b, goes on to b without passing the depot, and
// returns without passing a. So each of these three flows is at least the column's value. Orders are also
// transitive.
#pragma once

#include "core/effort.h"
#include "model/model.h"

Cuts findOrderCuts(const Model& model, const Entries& solution, Effort& effort);
