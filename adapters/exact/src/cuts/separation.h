// Runs one round of separation: it calls each search for violated cuts, and keeps the best. It also holds the
// pool of earlier cuts, which are tried again.
#pragma once

#include <unordered_set>

#include "cuts/support.h"
#include "model/relaxation.h"

class Separation {
public:
    explicit Separation(std::uint64_t seed) : random_(seed) {}

    // The best violated cuts. With no `tries` at combs, only subtours and orders are looked at.
    // The cuts are the same on any number of threads.
    Cuts violatedCuts(const Relaxation& lp, int tries, int threads = 1);

    // A cut in the pool is checked anew before each use, so it may come from another model of the problem.
    void remember(const Cuts& cuts, int nodes);

private:
    void separate(const Support& support, const Relaxation& lp, int tries, int threads, Cuts& cuts);

    Random random_;
    std::deque<Cut> pool_;  // oldest first
    std::unordered_set<std::uint64_t> pooled_;
    int nextInPool_ = 0;
};

// The views that can give different cuts in a model, the cheaper ones first.
std::vector<View> viewsOf(const Model& model);
