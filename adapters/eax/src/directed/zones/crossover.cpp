#include "directed/zones/crossover.h"

#include "directed/model/sequence.h"
#include "genetic/genetic.h"

namespace directed {

namespace {

Order sidesOf(const Order& order) {
    Order sides;
    for (int unit : order) sides.insert(sides.end(), {entrySide(unit), exitSide(unit)});
    return sides;
}

// A tour of the sides may run either way, and begin anywhere.
Order unitsOf(const Order& sides) {
    const int size = count(sides);
    const int first = static_cast<int>(std::find(sides.begin(), sides.end(), entrySide(0)) - sides.begin());
    const int step = sides[(first + 1) % size] == exitSide(0) ? 2 : size - 2;
    Order order;
    for (int place = first; 2 * count(order) < size; place = (place + step) % size)
        order.push_back(clusterOfSide(sides[place]));
    return order;
}

// The price of an order with its rules. While there are subtours, no rule counts as broken.
class RuledPricing final : public Pricing {
public:
    RuledPricing(const OrderSpace& space, const Order& order)
        : space_(space), priced_(space.layout(), order) {
        charge_ = chargeNow();
        keep();
    }

    Cost length() const override { return priced_.length() + charge_; }
    int reach() const override { return 2; }

    Cost exchange(const Edge* removed, const Edge* added, int edges) override {
        const Cost before = length();
        priced_.exchange(removed, added, edges);
        // An order that is no shorter even without its rules will be taken back.
        charge_ = priced_.length() < keptLength_ ? chargeNow() : 0;
        return before - length();
    }

    Cost lossOf(Stop a, Stop b, Stop c, Stop d) const override {
        const bool possible =
            b != oppositeSide(a) && d != oppositeSide(c) && isEntrySide(a) != isEntrySide(c);
        return possible ? priced_.lossOf(a, b, c, d) : kInfinite;
    }

    void keep() override {
        priced_.keep();
        keptLength_ = length();
    }

    void undo() override {
        priced_.undo();
        charge_ = keptLength_ - priced_.length();
    }

private:
    // Like the length, it counts twice.
    Cost chargeNow() {
        if (space_.clauses().empty()) return 0;
        priced_.traceFromFirst(order_);
        if (count(order_) < space_.size()) return 0;
        sequence_.assign(order_);
        const Score score = penalty(space_.clauses(), sequence_);
        return 2 * (score.value + score.broken * kBrokenRulePrice);
    }

    const OrderSpace& space_;
    PricedOrder priced_;
    Cost charge_ = 0;
    Cost keptLength_ = 0;
    Order order_;
    Sequence sequence_;
};

}  // namespace

Order breedOrders(const OrderSpace& space, const std::vector<Order>& orders, int children, Random& random,
                  Workers& workers, const Control& control) {
    Pricer pricer;
    pricer.price = [&](const Order& sides) { return std::make_unique<RuledPricing>(space, unitsOf(sides)); };
    Incumbent best(space.sides());
    std::vector<Order> tours;
    for (const Order& order : orders) {
        Order sides = sidesOf(order);
        if (!space.sides().isValid(sides)) continue;
        best.offer(sides, pricer.price(sides)->length());
        tours.push_back(std::move(sides));
    }
    if (tours.empty()) return {};

    const ::Neighbours near(space.sides(), Junctions::kMostKept, [&](int side) { return space.near(side); });
    Genetic(space.sides(), near, pricer, workers, control, best, children, Pace{}).merge(tours, random);
    return unitsOf(best.order());
}

}  // namespace directed
