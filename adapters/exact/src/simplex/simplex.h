// Solves an LP by the dual simplex method, with steepest-edge pricing and a bound-flipping ratio test.
//
// Every variable has two finite bounds, so any basis can be made dual feasible and serve as a start. No proof
// trusts the result: `Duals` works out in whole numbers what the dual values prove.
#pragma once

#include "core/effort.h"
#include "simplex/elimination.h"

// Whether a variable is basic or rests at one of its bounds. It warm-starts the next LP.
struct BasisStatus {
    enum Kind : char { kLower, kUpper, kBasic } kind = kLower;
    float weight = 0;  // if basic, the squared norm of its row of the inverse; 0 if that is not known
};

class Simplex {
public:
    enum class Outcome { kOptimal, kAboveLimit, kUnfinished };

    explicit Simplex(Effort& effort) : effort_(effort) {}

    // To state an LP: clear, add all columns, then all rows. Variables are numbered in that order.
    void clear();
    void addColumn(double cost, double lower, double upper, BasisStatus status);
    // A row's variable is the value of its left-hand side, and may have a cost too.
    void addRow(const Entries& entries, double lower, double upper, BasisStatus status, double cost = 0);

    // Optional, after the rows: start from these dual values, and keep only the part of the basis that fits
    // them. When costs have risen they are still feasible, whereas those of the old basis are far from it.
    void startFrom(const Reals& duals);

    // Stops as soon as the objective passes `limit`, as it does if there is no solution.
    Outcome solve(double limit);

    // After `solve`: the objective after a few steps with other bounds on a basic variable. Changes nothing.
    double probe(int variable, double lower, double upper, double limit, int steps);

    double objective() const { return now_.objective; }
    const Reals& values() const { return values_; }
    const Reals& duals() const { return duals_; }
    bool dualsFollowRay() const { return !ray_.empty(); }  // the LP has no solution
    BasisStatus status(int variable) const;
    double reducedCost(int variable) const { return now_.reduced[variable]; }

private:
    // All that a pivot changes. A *place* is a position in the basis.
    struct State {
        Factor factor;
        Ints basis;                    // the variable at each place
        Reals basic, weights;          // for each place
        Reals basicLower, basicUpper;  // the bounds of the variable at each place
        Reals costs, reduced;          // for each variable
        Reals directions;              // in which each may leave its bound: 1, -1, or 0 if basic or fixed
        std::vector<BasisStatus> statuses;
        double objective = 0;
    };
    // A variable that may enter the basis.
    struct Candidate {
        int variable;
        double slope, distance;  // how fast its reduced cost nears 0, and how far that is
    };

    void refactor();
    void recompute();
    void setStatus(int variable, BasisStatus::Kind kind);
    Outcome iterate(double limit, int steps);
    int chooseLeaving() const;
    void computeRow(int place, double sign);
    int chooseEntering(double infeasibility);
    void followRay(double sign, double infeasibility, double limit);
    void flipBounds();
    bool pivot(int place, int entering, double sign);

    Effort& effort_;
    Sparse rows_, columns_;
    Reals lower_, upper_, values_, duals_;
    State now_, saved_;
    bool isSaved_ = false;
    double dualTolerance_ = 0;
    Elimination elimination_;

    // Scratch for one step.
    Reals inverseRow_, tableauRow_, column_, work_, ray_;
    Ints touched_, flips_;
    std::vector<Candidate> candidates_;
    double rowNorm_ = 0;
};
