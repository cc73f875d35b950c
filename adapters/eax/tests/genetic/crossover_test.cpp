#include <doctest/doctest.h>

#include <map>
#include <set>

#include "genetic/genetic.h"
#include "samples.h"

namespace {

using EdgeSet = std::multiset<Links>;

EdgeSet edgesOf(const Order& order) {
    EdgeSet edges;
    Stop previous = order.back();
    for (Stop stop : order) edges.insert(sorted(std::exchange(previous, stop), stop));
    return edges;
}

EdgeSet edgesOnlyIn(const Individual& a, const Individual& b) {
    EdgeSet edges = edgesOf(a.order);
    for (const Links& edge : edgesOf(b.order)) edges.erase(edge);
    return edges;
}

// Some locally optimal tours of one problem.
struct Parents {
    Problem problem = samples::plane(800, 5, 7);
    Neighbours neighbours = samples::neighboursOf(problem);
    Random random{7};
    std::vector<Individual> tours;

    Parents() {
        const Control control(samples::kNoLimit);
        LinKernighan search(problem, neighbours, control, 1);
        for (int index = 0; index < 10; ++index) {
            search.optimise(samples::shuffledTour(problem, random), random);
            tours.emplace_back(search.tour.order(), problem.length(search.tour.order()));
        }
    }

    // Applies the change, and compares all that the individual keeps with what its order gives afresh.
    void applyAndCheck(Individual& individual, const Change& change) const {
        Order scratch;
        individual.apply(change, scratch);
        REQUIRE(samples::isPermutation(individual.order, problem.size()));
        const Individual afresh(individual.order, problem.length(individual.order));
        REQUIRE(individual.length == afresh.length);
        REQUIRE(individual.links == afresh.links);
        REQUIRE(individual.position == afresh.position);
    }

    double entropy() const {
        std::map<Links, double> uses;
        for (const Individual& tour : tours)
            for (const Links& edge : edgesOf(tour.order)) ++uses[edge];
        double sum = 0;
        for (const auto& [edge, used] : uses) {
            const bool crosses = problem.cluster(edge[0]) != problem.cluster(edge[1]);
            const double share = used / count(tours);
            sum -= (crosses ? Frequencies::kCrossingWeight : 1) * share * std::log(share);
        }
        return sum;
    }
};

}  // namespace

TEST_CASE_FIXTURE(Parents, "the AB-cycles hold each edge in which the parents differ, once") {
    AbCycles cycles(problem.size());
    for (int index = 1; index < count(tours); ++index) {
        cycles.trace(tours[0], tours[index], problem.size(), random);
        EdgeSet ofA, ofB;
        for (int cycle = 0; cycle < cycles.size(); ++cycle) {
            std::multiset<Stop> endsInA, endsInB;
            for (int edge = 0; edge < cycles.edgesIn(cycle); ++edge) {
                const Edge a = cycles.edgesOfA(cycle)[edge], b = cycles.edgesOfB(cycle)[edge];
                ofA.insert(sorted(a.a, a.b));
                ofB.insert(sorted(b.a, b.b));
                endsInA.insert({a.a, a.b});
                endsInB.insert({b.a, b.b});
            }
            REQUIRE(endsInA == endsInB);
        }
        REQUIRE(ofA == edgesOnlyIn(tours[0], tours[index]));
        REQUIRE(ofB == edgesOnlyIn(tours[index], tours[0]));
    }
}

TEST_CASE_FIXTURE(Parents, "an offspring is one tour, and gains what it says") {
    AbCycles cycles(problem.size());
    Offspring offspring(problem, neighbours);
    int merged = 0;
    for (const Individual& a : tours) {
        for (const Individual& b : tours) {
            cycles.trace(a, b, problem.size(), random);
            offspring.setParent(a, nullptr);
            for (int cycle = 0; cycle < cycles.size(); ++cycle) {
                if (!offspring.build(cycles, {cycle})) continue;
                merged += count(offspring.change().added) > cycles.edgesIn(cycle);
                Individual child = a;
                applyAndCheck(child, offspring.change());
            }
        }
    }
    CHECK(merged > 20);
}

TEST_CASE_FIXTURE(Parents, "a mating gains what it says, and loses the entropy that it says") {
    Mating mating(problem, neighbours);
    Frequencies frequencies(problem, tours);
    for (Strategy strategy : {Strategy::Block2, Strategy::Single}) {
        int gains = 0;
        for (int index = 0; index < 2 * count(tours); ++index) {
            Individual& a = tours[index % count(tours)];
            const Individual& b = tours[(index + 3) % count(tours)];
            Change change;
            mating.mate(a, nullptr, b, strategy, 30, 0, frequencies, random, change);
            if (change.added.empty()) continue;
            ++gains;
            const double expected = entropy() - frequencies.entropyLoss(change);
            applyAndCheck(a, change);
            frequencies.apply(change);
            REQUIRE(entropy() == doctest::Approx(expected));
        }
        CHECK(gains >= 5);
    }
}

TEST_CASE_FIXTURE(Parents,
                  "block2 leaves no more borders than its central cycle has alone, and often fewer") {
    AbCycles cycles(problem.size());
    Contacts contacts;
    Block2 block2;
    const auto bordersOf = [&](const std::vector<int>& set) {
        int borders = 0;
        for (int cycle : set)
            for (int other : contacts.of(cycle)) borders += std::count(set.begin(), set.end(), other) == 0;
        return borders;
    };
    int fewer = 0, more = 0;
    for (int index = 1; index < count(tours); ++index) {
        cycles.trace(tours[0], tours[index], problem.size(), random);
        contacts.find(tours[0], cycles, problem.size());
        block2.prepare(tours[0], cycles);
        for (int centre = 0; centre < cycles.size(); ++centre) {
            std::vector<int> chosen;
            block2.choose(centre, cycles, random, chosen);
            REQUIRE(std::count(chosen.begin(), chosen.end(), centre) == 1);
            fewer += bordersOf(chosen) < bordersOf({centre});
            more += bordersOf(chosen) > bordersOf({centre});
        }
    }
    CHECK(fewer > 20);
    CHECK(more == 0);
}

TEST_CASE("a run gives the same tour, for the same work, on any number of threads") {
    const Problem problem = samples::plane(150, 5, 8);
    const auto runOn = [&](int threads) {
        const Control control(samples::kNoLimit);
        Workers workers(threads);
        Incumbent best(problem);
        best.offer(identityOrder(problem.size()));
        Random random(8);
        Genetic(problem, workers, control, best, 10, Pace()).run(12, random, Genetic::Afresh);
        return std::pair(best.order(), control.work());
    };
    CHECK(runOn(1) == runOn(3));
}
