// Pricing computes the reduced costs of the columns. That gives a true bound, the columns that the LP should
// take in, and the columns that no better tour can use.
#pragma once

#include "model/relaxation.h"

struct Priced {
    Fixed total;  // no tour in this node costs less
    bool added;   // the LP has new columns
};

struct PricedColumn {
    Fixed reduced;
    int u, v, column;
};

// Keeps only the few most negative columns at each node, since one poor dual value makes all of its columns
// look good.
void keepMostNegative(std::vector<PricedColumn>& wanted, int nodes);

// Prices the columns that are alive. Leaves their reduced costs in `reduced`.
Priced priceAlive(Relaxation& lp, std::vector<Fixed>& reduced);

// Reduced-cost fixing: fixes each column whose other value would lift the bound to the cutoff.
void fixColumns(Relaxation& lp, const std::vector<Fixed>& reduced, Fixed total, Cost cutoff);
