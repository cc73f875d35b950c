// The LP relaxation at one node of the search tree. It holds some of the model's columns, the model's rows,
// the branching decisions and the cuts, and passes them to the simplex method.
#pragma once

#include "model/coefficients.h"
#include "model/duals.h"
#include "simplex/simplex.h"

// A column of the model that is in the LP, with its bounds there.
struct LpColumn {
    int column;
    char lower = 0;
    char upper = 1;
    BasisStatus status = {};
};

// All that is needed to go on from an LP, in another thread or much later.
struct Snapshot {
    struct Row {
        Cut constraint;  // null for the row of a node
        bool permanent;  // else it is a cut, and leaves when it has been slack for a while
        BasisStatus status = {BasisStatus::kBasic};
        double startingDual = 0;  // where costs can rise: the last dual value of the row as it is stated
    };

    std::vector<LpColumn> slots;
    std::vector<Row> rows;
    Ints alive;  // the columns that a better tour may use, in the LP or not, in ascending order

    // The first LP of a model. It has the model's rows, the columns that every LP needs, and the `chosen`
    // ones.
    static Snapshot first(const Model& model, const Ints& chosen);
};

class Relaxation {
public:
    using Outcome = Simplex::Outcome;

    Relaxation(const Model& model, Effort& effort)
        : model_(model), effort_(effort), simplex_(effort), coefficients_(model) {}

    void load(const Snapshot& snapshot);
    // Leaves out slack cuts, and columns with a reduced cost above `mostReducedCost`.
    Snapshot snapshot(double mostReducedCost) const;

    void addColumns(const Ints& columns);
    void addRows(const Cuts& cuts, bool permanent = false);
    void dropIdleCuts();
    void forgetBasis();

    // Stops early when no solution is cheaper than `cutoff`. Unless `precise`, ties in the costs are broken.
    Outcome solve(Cost cutoff, bool precise);

    // Estimates of the objective with each constraint's value rounded down, and up, to a multiple of its
    // step.
    struct Probe {
        Cut sum;
        int step;
        double value = 0;
        double down = 0;
        double up = 0;
    };
    void probe(std::vector<Probe>& probes, Cost cutoff, int steps);

    const Model& model() const { return model_; }
    Effort& effort() const { return effort_; }
    std::vector<LpColumn>& slots() { return slots_; }
    const std::vector<LpColumn>& slots() const { return slots_; }
    LpColumn* slotOf(int column) {
        return column < sizeOf(slotOf_) && slotOf_[column] >= 0 ? &slots_[slotOf_[column]] : nullptr;
    }
    Ints& alive() { return alive_; }
    Cuts cuts() const;

    // These describe the last solution.
    double objective() const { return objective_; }        // in floating point, so not a safe bound
    const Entries& solution() const { return solution_; }  // the columns that are not 0
    Duals duals() const;

    // A reduced cost nearer to 0 than this is noise.
    Fixed tolerance() const;

private:
    struct Row : Snapshot::Row {
        SparseRow sparse = {};
        int idle = 0;
        Fixed firstDual = 0;  // if the solution was refined, the dual value before that
        double dual = 0;      // the rest of it
    };

    void cover(int first);
    void addRow(const Snapshot::Row& row);
    double shiftOf(const Row& row) const;
    std::pair<double, double> limitsOf(int row) const;
    double jitterOf(const LpColumn& slot) const;
    Outcome solvePlain(Cost cutoff);
    Outcome refine(Cost cutoff);
    void stateLp(const Reals& costs);
    Outcome runSimplex(double limit);
    Reals startingDuals() const;
    void keepDuals();
    std::vector<Fixed> roundedDuals() const;
    double limitFor(Cost cutoff) const;

    const Model& model_;
    Effort& effort_;
    Simplex simplex_;
    Coefficients coefficients_;
    bool coversAll_ = false;  // else `coefficients_` has only the newest columns
    std::vector<LpColumn> slots_;
    std::vector<Row> rows_;
    Ints slotOf_, alive_;
    Entries solution_;
    Reals reduced_;
    double objective_ = 0;
    double perturbation_ = 0;
    double unit_ = 1;  // the simplex method gets the costs in this unit
};
