// Runs one function on several threads, and waits for them all.
#pragma once

#include <algorithm>
#include <atomic>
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

// Calls work(item, thread) once for each item below `count`.
template <class Work>
void forEachInParallel(int count, int threads, Work work) {
    std::atomic<int> next{0};
    inParallel(std::min(threads, count), [&](int thread) {
        for (int item = next++; item < count; item = next++) work(item, thread);
    });
}
