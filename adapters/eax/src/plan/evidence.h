// Evidence decides when independent runs have confirmed the best tour, so that the search may end.
//
// It counts tours, so a large run weighs more than a small one. A run counts if it began after the last gain
// and found nothing better. It counts too, or once more, if it reached the best cost by itself.
#pragma once

#include <algorithm>

#include "core/types.h"

class Evidence {
public:
    // `best` is the best cost before the run, and `reached` what the run's own tours came to.
    void noteRun(int tours, Cost best, Cost reached) { runs_.push_back({tours, best, reached}); }

    // Whether the runs confirm this cost. They must count at least `least` tours. A late gain shows that
    // chance matters, so they must also count as many as the runs before it had. `patience` multiplies both.
    bool confirms(Cost best, int least, int patience) const {
        int counted = 0;
        int spent = 0;
        int spentBeforeGain = 0;
        for (const Run& run : runs_) {
            if (run.best == best) counted += run.tours;
            if (run.reached == best) counted += run.tours;
            if (run.best > best) spentBeforeGain = spent;
            spent += run.tours;
        }
        return counted >= patience * std::max(least, spentBeforeGain);
    }

private:
    struct Run {
        int tours;
        Cost best;
        Cost reached;
    };

    std::vector<Run> runs_;
};
