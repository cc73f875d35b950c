#include "caller.h"

#include <unistd.h>

#include <charconv>
#include <csignal>
#include <cstdlib>
#include <string>
#include <thread>

namespace {

constexpr double kLeastPause = 0.05, kPausePerStop = 5e-6;  // seconds between tours

sigset_t stopSignals() {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    return signals;
}

// One call writes the whole line, so the lines of two threads do not mix.
void say(const std::string& line) {
    std::fputs((line + '\n').c_str(), stdout);
    std::fflush(stdout);
}

}  // namespace

void blockStopSignals() {
    const sigset_t signals = stopSignals();
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

void watchCaller(Control& control) {
    std::thread([] {
        for (char ignored; read(STDIN_FILENO, &ignored, 1) > 0;) {
        }
        std::_Exit(EXIT_FAILURE);
    }).detach();
    std::thread([&control] {
        const sigset_t signals = stopSignals();
        for (int number; sigwait(&signals, &number) == 0;) control.halt();
    }).detach();
}

Reporter::Reporter(Control& control, Cost target) : control_(control), target_(target), stages_(say) {
    std::thread([this] { printNowAndThen(); }).detach();
}

void Reporter::better(Cost value, Order tour) {
    const std::lock_guard lock(mutex_);
    unprinted_ = std::move(tour);
    say("best " + std::to_string(value));
    stages_.noteCost(value);
    if (value <= target_) {
        atTarget_ = true;
        control_.halt();
    }
    news_.notify_one();
}

void Reporter::nearest(Order tour) {
    const std::lock_guard lock(mutex_);
    unprinted_ = std::move(tour);
}

void Reporter::finish(bool proven) {
    const char* reason = atTarget_ ? "end target" : control_.halted() ? "end time_limit" : "end finished";
    stages_.flush();
    const std::lock_guard lock(mutex_);
    printTour();
    if (proven) say("proven");
    say(reason);
    std::_Exit(EXIT_SUCCESS);  // other threads still use this object and `control_`
}

void Reporter::printNowAndThen() {
    for (;;) {
        std::unique_lock lock(mutex_);
        news_.wait(lock, [this] { return !unprinted_.empty(); });
        const std::chrono::duration<double> pause(kLeastPause + kPausePerStop * count(unprinted_));
        printTour();
        lock.unlock();
        std::this_thread::sleep_for(pause);
    }
}

void Reporter::printTour() {
    if (unprinted_.empty()) return;
    std::string line = "tour ";
    char digits[16];
    for (Stop stop : unprinted_)
        line.append(digits, std::to_chars(digits, digits + sizeof digits, stop).ptr).push_back(' ');
    say(line += '.');
    unprinted_.clear();
}
