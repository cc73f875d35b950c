// Proves a tour optimal, by branch and cut. docs/exact.md has the mathematics.
//
//   plan/     the steps of a proof, and the models that it builds
//   search/   the work at a node, and the tree
//   cuts/     finding violated inequalities
//   model/    columns, rows, the LP, and what its duals prove in whole numbers
//   simplex/  the LP solver
//   core/     the problem, and small tools
//
// Standard input holds 64-bit integers in the machine's byte order, and then stays open: its end stops the
// program.
//
//   stops, groups, clauses, directed, ceiling
//   seed, threads, budget, gives up, spare milliseconds (see `Settings`)
//   each group's parent; a tour from stop 0
//   for each clause: its price or -1, the number of links, and for each link: before, a, b
//   the costs, row by row; -1 bars an arc
//   whether there are ranks; if so, d and each stop's rank
//   whether there are windows; if so, the price of lateness or -1, each stop's earliest, each stop's latest,
//   and the travel times row by row
//   whether a second tour follows; if so, that tour, which is not read until the root LP is solved
//
// It prints `@tour STOP... .` and `@bound COST .` whenever either improves. Other lines are a log.
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <stdexcept>
#include <thread>

#include "plan/proof.h"

namespace {

std::vector<Cost> readNumbers(std::size_t count) {
    std::vector<Cost> numbers(count);
    if (count && std::fread(numbers.data(), sizeof(Cost), count, stdin) != count)
        throw std::runtime_error("the input ends early");
    return numbers;
}

Cost readNumber() { return readNumbers(1)[0]; }
int readInt() { return static_cast<int>(readNumber()); }

Ints readInts(int count) {
    const std::vector<Cost> numbers = readNumbers(count);
    return {numbers.begin(), numbers.end()};
}

Timing readTiming(int stops) {
    Timing timing;
    timing.latePrice = readNumber();
    timing.earliest = readNumbers(stops);
    timing.latest = readNumbers(stops);
    while (sizeOf(timing.travel) < stops) timing.travel.push_back(readNumbers(stops));
    return timing;
}

void exitWhenInputEnds() {
    std::thread([] {
        for (char ignored; read(STDIN_FILENO, &ignored, 1) > 0;) {
        }
        std::_Exit(EXIT_FAILURE);
    }).detach();
}

void serve() {
    Problem problem;
    problem.n = readInt();
    const int groups = readInt();
    problem.clauses.resize(readInt());
    problem.directed = readInt();
    problem.ceiling = readNumber();
    Settings settings;
    settings.seed = static_cast<std::uint64_t>(readNumber());
    settings.threads = readInt();
    settings.budget = readNumber();
    settings.givesUp = readInt() != 0;
    settings.spareSeconds = static_cast<double>(readNumber()) / 1000;
    problem.groups = Groups(readInts(groups), problem.n);
    const Ints tour = readInts(problem.n);
    for (Clause& clause : problem.clauses) {
        clause.price = readNumber();
        clause.links.resize(readInt());
        for (Link& link : clause.links) {
            link.before = readInt() != 0;
            link.a = readInt();
            link.b = readInt();
        }
    }
    problem.matrix = readNumbers(static_cast<std::size_t>(problem.n) * problem.n);
    if (readInt()) {
        const int relax = readInt();
        problem.imposeRanks(readInts(problem.n), relax);
    }
    if (readInt()) problem.timing = readTiming(problem.n);
    problem.original.resize(problem.n);
    std::iota(problem.original.begin(), problem.original.end(), 0);

    if (readInt()) {
        // Until then, the next line that is printed ends the program if its caller has died.
        settings.awaitTour = [stops = problem.n] {
            Ints later = readInts(stops);
            exitWhenInputEnds();
            return later;
        };
    } else {
        exitWhenInputEnds();
    }
    prove(problem, tour, settings, [](const std::string& line) {
        std::puts(line.c_str());
        std::fflush(stdout);
    });
}

}  // namespace

int main() {
    try {
        serve();
    } catch (const std::bad_alloc&) {
        std::fputs("out of memory\n", stderr);
        return EXIT_FAILURE;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return EXIT_FAILURE;
    }
}
