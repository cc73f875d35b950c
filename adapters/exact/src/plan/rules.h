// States the clauses as columns and rows of a model, and bars the arcs that the hard ones rule out.
#pragma once

#include "model/model.h"

// Bars the arcs that a single hard link or a precedence rules out, and completes `precedes` if it is in use.
// Returns false if the precedences contradict each other.
bool barArcs(Problem& problem);

// Adds the columns that are no edges, which must come first, and a row for each clause.
void addRules(Model& model);

// Whether a clause or a precedence speaks of the order inside a cluster, whose paths then cannot be chosen
// alone.
bool isRuledInside(const Problem& problem, int cluster);
