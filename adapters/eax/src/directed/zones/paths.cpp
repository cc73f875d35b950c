#include "directed/zones/paths.h"

#include <numeric>

namespace directed {

namespace {

constexpr int kMostExact = 12;
constexpr int kNear = 5;
constexpr int kExpansionsPerStop = 100, kStepsPerStop = 3;

Problem alone(const Problem& problem, Group zone) {
    const int n = zone.size() + 1;
    Problem inside{Tree(n, std::vector<int>(n, kNone)), Matrix(n), true, {}, {}};
    for (Stop from = 0; from < n; ++from)
        for (Stop to = 0; to < n; ++to)
            inside.weights[from][to] =
                from && to ? problem.weight(zone.begin + from - 1, zone.begin + to - 1) : 0;
    return inside;
}

}  // namespace

Paths::Paths(const Problem& problem, Group zone, const Control& control)
    : zone_(zone),
      size_(zone.size()),
      control_(control),
      weights_(size_ * size_, kInfinite),
      paths_(weights_.size()) {
    if (size_ > kMostExact) {
        describeInside(problem);
        return;
    }
    std::vector<Cost> least(size_ << size_);
    for (int entry = 0; entry < size_; ++entry) solveFrom(entry, problem, least);
}

// `least` is for each set of stops after the entry, and the last of them.
void Paths::solveFrom(int entry, const Problem& problem, std::vector<Cost>& least) {
    Cost into[kMostExact][kMostExact];
    for (int to = 0; to < size_; ++to)
        for (int from = 0; from < size_; ++from)
            into[to][from] = problem.weight(zone_.begin + from, zone_.begin + to);
    const int all = (1 << size_) - 1 - (1 << entry);
    for (int set = all & -all; set != 0; set = (set - all) & all)
        for (int lasts = set; lasts != 0; lasts &= lasts - 1) {
            const int last = __builtin_ctz(lasts), before = set ^ 1 << last;
            Cost best = before == 0 ? into[last][entry] : kInfinite;
            for (int left = before; left != 0; left &= left - 1)
                best = std::min(
                    best, least[before * size_ + __builtin_ctz(left)] + into[last][__builtin_ctz(left)]);
            least[set * size_ + last] = best;
        }
    for (int exit = 0; exit < size_; ++exit) {
        if (exit == entry && size_ > 1) continue;
        weights_[entry * size_ + exit] = size_ == 1 ? 0 : least[all * size_ + exit];
        Path& path = paths_[entry * size_ + exit] = Path(size_, entry);
        for (int set = all, last = exit, place = size_ - 1; place > 0; --place) {
            const Cost weight = least[set * size_ + last];
            const Cost* arcs = into[path[place] = last];
            set ^= 1 << last;
            for (last = 0;
                 set != 0 && !(set >> last & 1 && least[set * size_ + last] + arcs[last] == weight);)
                ++last;
        }
    }
}

void Paths::describeInside(const Problem& problem) {
    Inside& inside = inside_.emplace(Inside{alone(problem, zone_), {}, std::vector<Order>(size_ + 1)});
    Workers one(1);
    inside.neighbours = findNeighbours(inside.problem, one, control_);
    for (Stop stop = 1; stop <= size_; ++stop) {
        const auto gap = [&](Stop other) {
            return std::pair(std::min(inside.problem.weight(stop, other), inside.problem.weight(other, stop)),
                             other);
        };
        Order& near = inside.near[stop];
        for (Stop other = 1; other <= size_; ++other)
            if (other != stop) near.push_back(other);
        std::sort(near.begin(), near.end(), [&](Stop a, Stop b) { return gap(a) < gap(b); });
        near.resize(kNear);
    }
    for (const bool out : {false, true}) {
        ways_[out].assign(size_, kInfinite);
        for (Stop other = 0; other < problem.size(); ++other)
            for (int index = 0; index < size_ && !zone_.holds(other); ++index) {
                const Stop from = out ? zone_.begin + index : other, to = out ? other : zone_.begin + index;
                ways_[out][index] =
                    std::min(ways_[out][index], problem.weight(from, to) - problem.tollOf(from, to));
            }
    }
    annealed_.resize(weights_.size());
    waiting_.resize(weights_.size());
}

void Paths::append(int entry, int exit, Order& tour) const {
    for (int index : paths_[entry * size_ + exit]) tour.push_back(zone_.begin + index);
}

Order Paths::tourOf(int pair) const {
    Order tour(size_ + 1);
    for (int place = 0; place < size_; ++place) tour[place + 1] = paths_[pair][place] + 1;
    return tour;
}

template <typename View>
void Paths::offer(const View& tour, Cost weight) {
    const int entry = tour.at(1) - 1, exit = tour.at(size_) - 1, pair = entry * size_ + exit;
    if (weight >= weights_[pair]) return;
    weights_[pair] = weight;
    paths_[pair].resize(size_);
    for (int place = 0; place < size_; ++place) paths_[pair][place] = tour.at(place + 1) - 1;
    waiting_[pair] = true;
    agenda_.push({-(weight + ways_[0][entry] + ways_[1][exit]), pair});
}

void Paths::learn(const Stop* path, Random& random) {
    if (exact()) return;
    Order tour{0};
    for (int place = 0; place < size_; ++place) tour.push_back(path[place] - zone_.begin + 1);
    offer(Sequence(tour), inside_->problem.score(tour).value);
    const int pair = (tour[1] - 1) * size_ + tour[size_] - 1;
    if (std::exchange(annealed_[pair], true)) return;
    const Context context{inside_->problem, inside_->neighbours, control_};
    const double loss = typicalLoss(context, tour = tourOf(pair));
    const Tour best = anneal(context, tour, {1, size_}, {kStepsPerStop * size_, loss, loss / 4}, random);
    offer(Sequence(best.order), best.score.value);
}

bool Paths::spread() {
    const bool any = !agenda_.empty();
    for (int left = kExpansionsPerStop * size_; left > 0 && !agenda_.empty() && !control_.halted();) {
        const int pair = agenda_.top().second;
        agenda_.pop();
        if (waiting_[pair]) {
            expand(pair);
            --left;
        }
    }
    return any;
}

void Paths::expand(int pair) {
    Route route(inside_->problem, tourOf(pair), {1, size_});
    Descent descent(inside_->problem, inside_->neighbours, route);
    descent.wakeAll();
    descent.run();
    offer(route.sequence(), route.score().value);
    waiting_[pair] = false;
    Route open(inside_->problem, route.sequence().order(), {0, size_ + 1});
    for (const bool head : {false, true}) moveEnd(open, weights_[pair], head);
}

// Written for the tail. For the head, places count from the other end.
void Paths::moveEnd(Route& route, Cost weight, bool head) {
    const Sequence& tour = route.sequence();
    const int end = size_;
    const auto mirror = [&](int place) { return head ? end + 1 - place : place; };
    const auto near = [&](int place) -> const Order& { return inside_->near[tour.at(mirror(place))]; };
    const auto placeOf = [&](Stop stop) { return mirror(tour.place(stop)); };
    const auto attempt = [&](int i, int j, bool flipFirst, bool flipSecond) {
        if (i >= j || (j == end && !flipFirst)) return;
        Move move{i, j, end, flipFirst, flipSecond};
        if (head)
            move = j == end ? Move::reversal(0, end - i) : Move{0, end - j, end - i, flipSecond, flipFirst};
        offer(Moved{tour, move}, weight + route.change(move));
    };
    for (int place = 1; place < end; ++place) {
        attempt(place - 1, place, false, false);
        attempt(place - 1, end, true, false);
        if (!head) attempt(0, place, false, false);
    }
    for (Stop joined : near(end)) {
        const int place = placeOf(joined);
        for (Stop other : near(place - 1)) attempt(place - 1, placeOf(other) - 1, false, false);
        for (Stop other : near(place + 1)) {
            attempt(placeOf(other), place, true, false);
            attempt(place, placeOf(other) - 1, false, true);
        }
    }
}

}  // namespace directed
