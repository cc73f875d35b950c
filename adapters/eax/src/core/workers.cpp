#include "core/workers.h"

#include <chrono>

namespace {

// The next step of a generation comes sooner than a sleeping thread wakes, so look out for it first.
// Yielding instead would hand whole time slices to other programs on a busy machine.
template <typename Condition>
bool comesSoon(Condition condition) {
    const auto until = std::chrono::steady_clock::now() + std::chrono::microseconds(100);
    while (!condition())
        if (std::chrono::steady_clock::now() > until) return false;
    return true;
}

}  // namespace

Workers::Workers(int threads) {
    for (int thread = 1; thread < threads; ++thread) threads_.emplace_back([this, thread] { serve(thread); });
}

Workers::~Workers() {
    {
        std::lock_guard lock(mutex_);
        closing_ = true;
    }
    wake_.notify_all();
    for (std::thread& thread : threads_) thread.join();
}

void Workers::forEach(int steps, const Step& step) {
    {
        std::lock_guard lock(mutex_);
        assert(unfinished_ == 0);  // loops do not nest
        step_ = &step;
        steps_ = steps;
        unfinished_ = steps;
        unclaimed_ = steps;
    }
    wake_.notify_all();
    work(0);
    const auto finished = [this] { return unfinished_ == 0; };
    if (comesSoon(finished)) return;
    std::unique_lock lock(mutex_);
    done_.wait(lock, finished);
}

void Workers::work(int thread) {
    for (int left; (left = unclaimed_--) > 0;) {
        (*step_)(steps_ - left, thread);
        if (--unfinished_ > 0) continue;
        std::lock_guard lock(mutex_);
        done_.notify_one();
    }
}

void Workers::serve(int thread) {
    for (;; work(thread)) {
        if (comesSoon([this] { return unclaimed_ > 0; })) continue;
        std::unique_lock lock(mutex_);
        wake_.wait(lock, [this] { return closing_ || unclaimed_ > 0; });
        if (closing_) return;
    }
}
