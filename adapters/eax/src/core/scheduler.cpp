#include "core/scheduler.h"

std::function<bool(const Progress&)> untilFruitless(int turns) {
    return [turns](const Progress& progress) { return progress.fruitlessTurns < turns; };
}

void Scheduler::add(Stage stage) { entries_.emplace_back().stage = std::move(stage); }

void Scheduler::run() {
    while (!control_.halted()) {
        Entry* entry = next();
        if (!entry) return;
        giveTurn(*entry);
    }
}

// Of the stages that want a turn, the one that has been charged least. Ties go to the earlier.
Scheduler::Entry* Scheduler::next() {
    Entry* chosen = nullptr;
    const auto rank = [](const Entry& entry) { return std::pair(!entry.stage.comesFirst, entry.charged); };
    for (Entry& entry : entries_)
        if (entry.stage.wantsTurn(entry.progress) && (!chosen || rank(entry) < rank(*chosen)))
            chosen = &entry;
    return chosen;
}

void Scheduler::giveTurn(Entry& entry) {
    Progress& progress = entry.progress;
    const Cost costBefore = cost_();
    const Work workBefore = control_.work();
    const char* reason = progress.turns == 0     ? ""
                         : entry.recentGain == 0 ? "; it has gained nothing yet, and gets another try"
                                                 : "; it has gained before";
    log_.run(entry.stage.name, entry.stage.why + reason, [&] { entry.stage.takeTurn(progress); });
    const Cost gain = costBefore - cost_();
    const Work work = std::max<Work>(1, control_.work() - workBefore);
    assert(gain >= 0);

    ++progress.turns;
    progress.work += work;
    ++progress.fruitlessTurns;
    progress.fruitlessWork += work;
    if (gain > 0) {
        for (Entry& any : entries_) {
            any.progress.fruitlessTurns = 0;
            any.progress.fruitlessWork = 0;
        }
    }
    entry.recentGain = entry.recentGain / 2 + static_cast<double>(gain);
    entry.recentWork = entry.recentWork / 2 + static_cast<double>(work);
    entry.charged += static_cast<double>(work) / shareOf(entry);
}

// Stages that rest do not set the standard.
double Scheduler::shareOf(const Entry& entry) const {
    double best = entry.rate();
    for (const Entry& other : entries_)
        if (other.stage.wantsTurn(other.progress)) best = std::max(best, other.rate());
    return best == 0 ? 1 : std::max(kLeastShare, entry.rate() / best);
}
