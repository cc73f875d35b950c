// Runs one function on several threads, and waits for them all.
#pragma once

#include <thread>
#include <vector>

// `work` gets the thread's number; 0 is the caller's. An exception on another thread ends the program.
template <class Work>
void inParallel(int threads, Work work) {
    std::vector<std::thread> others;
    for (int number = 1; number < threads; ++number) others.emplace_back(work, number);
    work(0);
    for (std::thread& other : others) other.join();
}
