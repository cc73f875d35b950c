// Workers is a pool of threads for loops whose steps are independent.
#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "core/types.h"

class Workers {
public:
    // Gets the step, and the number of the thread that runs it, which is below size().
    using Step = std::function<void(int step, int thread)>;

    explicit Workers(int threads);
    ~Workers();

    int size() const { return count(threads_) + 1; }

    // Runs steps 0..steps-1 and waits for them. The caller works too, as thread 0.
    void forEach(int steps, const Step& step);

private:
    void serve(int thread);
    void work(int thread);

    std::vector<std::thread> threads_;
    std::mutex mutex_;
    std::condition_variable wake_, done_;
    const Step* step_ = nullptr;
    std::atomic<int> unclaimed_{0};   // steps that no thread has taken; below 0 when threads found none
    std::atomic<int> unfinished_{0};  // steps that have not returned
    int steps_ = 0;
    bool closing_ = false;
};
