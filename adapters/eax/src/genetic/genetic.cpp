#include "genetic/genetic.h"

#include <numeric>

#include "local/crossings.h"

namespace {

constexpr int kForeignNeighbours = 6;
constexpr int kStartDepth = 1;   // deeper chains give better but more alike starting tours
constexpr int kRepairDepth = 3;  // after a forced crossing
constexpr int kRepairKicks = 20;
constexpr int kMerged = 8;          // tours of a run that are recombined with the earlier incumbent
constexpr int kBarrenPatience = 4;  // generations in which no tour changed
constexpr int kGenerationsPerShowing = 4;
constexpr Work kWorkPerStartingStop = 200;  // without the local search, which counts its own

Neighbours::Shape shapeFor(const Pace& pace) {
    Neighbours::Shape shape;
    shape.own = pace.neighbours;
    shape.foreign = kForeignNeighbours;
    shape.quadrants = true;
    return shape;
}

bool shorter(const Individual& x, const Individual& y) { return x.length < y.length; }

}  // namespace

Genetic::Genetic(const Problem& problem, Workers& workers, const Control& control, Incumbent& incumbent,
                 int children, Pace pace)
    : Genetic(problem, Neighbours(problem, shapeFor(pace), workers), {}, workers, control, incumbent,
              children, pace) {}

Genetic::Genetic(const Problem& problem, Neighbours neighbours, Pricer pricer, Workers& workers,
                 const Control& control, Incumbent& incumbent, int children, Pace pace)
    : problem_(problem),
      workers_(workers),
      control_(control),
      incumbent_(incumbent),
      children_(children),
      pace_(pace),
      neighbours_(std::move(neighbours)),
      pricer_(std::move(pricer)),
      greedy_(problem, neighbours_),
      matings_(workers.size(), Mating(problem, neighbours_)),
      scratch_(workers.size()) {}

Cost Genetic::run(int size, Random& random, Start start) {
    const Individual earlier(incumbent_.order(), incumbent_.length());
    // Tours on one skeleton would all cross between clusters in the same places.
    const int forced = start == OnSkeleton ? (problem_.crossings(earlier.order) + 1) / 2 : 0;
    Population population = populate(size, kStartDepth, random, [&](LinKernighan& search, Random& own) {
        const Order built =
            greedy_.build(own, pace_.skipPercent, start == OnSkeleton ? &earlier.order : nullptr);
        if (pricer_)
            search.tour.assign(pricer_.descend(built, own));
        else
            search.optimise(built, own);
        for (int crossing = 0; crossing < forced; ++crossing)
            forceCrossing(problem_, neighbours_, search, 0, own, control_);
        if (pricer_ && forced > 0) search.tour.assign(pricer_.descend(search.tour.order(), own));
    });
    return evolveAndRecombine(std::move(population), earlier, random);
}

void Genetic::merge(const std::vector<Order>& tours, Random& random) {
    const Individual earlier(incumbent_.order(), incumbent_.length());
    Population population;
    for (const Order& tour : tours)
        incumbent_.offer(tour, population.emplace_back(tour, lengthOf(tour)).length);
    evolveAndRecombine(std::move(population), earlier, random);
}

// Returns the length that the population reached before it met the earlier tour.
Cost Genetic::evolveAndRecombine(Population population, const Individual& earlier, Random& random) {
    evolve(population, random);
    if (population.empty()) return kInfinite;
    const Cost reached = population.front().length;

    population.resize(std::min(count(population), kMerged));
    population.insert(population.end(), population.size(), earlier);
    evolve(population, random);
    return reached;
}

void Genetic::varyCrossings(int size, Random& random) {
    const Individual earlier(incumbent_.order(), incumbent_.length());
    const int most = 2 + problem_.crossings(earlier.order) / 5;
    const int kicks = std::clamp(problem_.size() / problem_.clusters / 4, 2, kRepairKicks);
    Population population = populate(size, kRepairDepth, random, [&](LinKernighan& search, Random& own) {
        search.tour.assign(earlier.order);
        for (int left = 1 + own.below(most); left > 0; --left)
            forceCrossing(problem_, neighbours_, search, kicks, own, control_);
    });
    population.push_back(earlier);
    evolve(population, random);
}

Cost Genetic::lengthOf(const Order& order) const {
    return pricer_ ? pricer_.price(order)->length() : problem_.length(order);
}

// Gives fewer than `size` tours if time runs out.
Genetic::Population Genetic::populate(int size, int depth, Random& random, const Maker& make) {
    Population population(size);
    std::vector<LinKernighan> searches(workers_.size(), LinKernighan(problem_, neighbours_, control_, depth));
    const std::uint64_t base = random.next();
    workers_.forEach(size, [&](int index, int thread) {
        if (control_.halted()) return;
        Random own(base, index);
        make(searches[thread], own);
        control_.addWork(kWorkPerStartingStop * problem_.size());
        const Order& order = searches[thread].tour.order();
        population[index] = Individual(order, lengthOf(order));
    });
    const auto unmade = [](const Individual& individual) { return individual.order.empty(); };
    population.erase(std::remove_if(population.begin(), population.end(), unmade), population.end());
    for (const Individual& individual : population) incumbent_.offer(individual.order, individual.length);
    return population;
}

// Runs the single strategy and then block2, each until it stalls, and sorts the population by length.
void Genetic::evolve(Population& population, Random& random) {
    if (count(population) < 2 || control_.halted()) return;
    pricings_.resize(population.size());
    if (pricer_)
        workers_.forEach(count(population), [&](int index, int) {
            pricings_[index] = pricer_.price(population[index].order);
            population[index].length = pricings_[index]->length();
        });
    Frequencies frequencies(problem_, population);
    ring_.resize(population.size());
    std::iota(ring_.begin(), ring_.end(), 0);
    changes_.resize(population.size());
    scores_.resize(population.size());
    bar_ = kFreeScore;
    if (runStrategy(population, frequencies, Strategy::Single, random))
        runStrategy(population, frequencies, Strategy::Block2, random);
    pricings_.clear();
    if (observer_) show(population);
    std::stable_sort(population.begin(), population.end(), shorter);
}

void Genetic::show(const Population& population) const {
    for (const Individual& individual : population) observer_(individual.order);
}

// Returns whether anything is left for another strategy to gain.
bool Genetic::runStrategy(Population& population, Frequencies& frequencies, Strategy strategy,
                          Random& random) {
    const int patience = strategy == Strategy::Single ? pace_.singlePatience : pace_.block2Patience;
    Cost best = kInfinite;
    for (int generation = 0, stalled = 0, barren = 0; stalled < patience + generation / 32; ++generation) {
        if (control_.halted()) return false;
        const bool shown = observer_ && generation % kGenerationsPerShowing == 1;
        barren = breed(population, frequencies, strategy, shown, random) ? 0 : barren + 1;
        const auto [first, last] = std::minmax_element(population.begin(), population.end(), shorter);
        stalled = first->length < best ? 0 : stalled + 1;
        best = first->length;
        incumbent_.offer(first->order, best);
        if (last->length == best) return false;
        if (barren == kBarrenPatience) break;
    }
    return true;
}

// Every pair sees the population as it was before the generation, so no result depends on the threads.
// With `shown`, the observer sees those tours meanwhile. Returns how many tours were replaced.
int Genetic::breed(Population& population, Frequencies& frequencies, Strategy strategy, bool shown,
                   Random& random) {
    const int size = count(population);
    random.shuffle(ring_);
    const std::uint64_t base = random.next();
    workers_.forEach(size + 1, [&](int step, int thread) {
        if (step == 0) return shown ? show(population) : void();
        const int place = step - 1;
        Random own(base, place);
        const Individual &a = population[ring_[place]], &b = population[ring_[(place + 1) % size]];
        scores_[place] = matings_[thread].mate(a, pricings_[ring_[place]].get(), b, strategy, children_, bar_,
                                               frequencies, own, changes_[place]);
        control_.addWork(matings_[thread].work());
    });
    const auto median = scores_.begin() + size / 2;
    std::nth_element(scores_.begin(), median, scores_.end());
    bar_ = *median > 0 ? std::min(pace_.barShare * *median, kFreeScore) : kFreeScore;

    int replaced = 0;
    workers_.forEach(size + 1, [&](int step, int thread) {
        if (step == 0) {
            for (const Change& change : changes_) {
                frequencies.apply(change);
                replaced += !change.added.empty();
            }
        } else if (!changes_[step - 1].added.empty()) {
            Individual& parent = population[ring_[step - 1]];
            parent.apply(changes_[step - 1], scratch_[thread]);
            assert(pricer_ || parent.length == problem_.length(parent.order));
        }
    });
    return replaced;
}
