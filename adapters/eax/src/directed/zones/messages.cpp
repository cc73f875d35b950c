#include "directed/zones/messages.h"

#include <numeric>

namespace directed {

namespace {

constexpr float kDamping = 0.6f;  // the share of the last message in the next, without which they oscillate
constexpr auto kLoudest = static_cast<float>(kDearestLeg);

std::vector<std::vector<float>> lengthsOf(const PathTables& paths) {
    std::vector<std::vector<float>> lengths(2 * paths.size());
    for (int side = 0; side < count(lengths); ++side) {
        const int ports = count(paths.ports(clusterOfSide(side)));
        for (int row = 0; row < ports; ++row)
            for (int column = 0; column < ports; ++column)
                lengths[side].push_back(
                    static_cast<float>(flat(paths.towards(side))[cellAt(ports, row, column)]));
    }
    return lengths;
}

}  // namespace

Messages::Messages(const PathTables& paths, const std::vector<Leg>& legs, const PortPrices& prices)
    : paths_(paths),
      lengths_(std::make_shared<std::vector<std::vector<float>>>(lengthsOf(paths))),
      ends_(2 * legs.size()),
      firsts_(2 * paths.size() + 1) {
    for (const Leg& leg : legs) {
        ++firsts_[exitSide(leg.from) + 1];
        ++firsts_[entrySide(leg.to) + 1];
    }
    std::partial_sum(firsts_.begin(), firsts_.end(), firsts_.begin());
    std::vector<int> vacant = firsts_;
    for (const Leg& leg : legs) {
        const int out = vacant[exitSide(leg.from)]++;
        const int in = vacant[entrySide(leg.to)]++;
        const auto cost = static_cast<float>(leg.cost);
        ends_[out] = {cost, prices[entrySide(leg.to)][leg.entry], leg.exit, in};
        ends_[in] = {cost, prices[exitSide(leg.from)][leg.exit], leg.entry, out};
        exitEnds_.push_back(out);
    }
}

void Messages::addNoise(float most, Random& random) {
    constexpr int kSteps = 1 << 16;
    for (int end : exitEnds_) {
        ends_[end].cost += most * static_cast<float>(random.below(kSteps)) / kSteps;
        ends_[ends_[end].twin].cost = ends_[end].cost;
    }
}

float Messages::belief(int leg) const {
    const End& end = ends_[exitEnds_[leg]];
    return end.cost + end.heard + ends_[end.twin].heard;
}

Messages::Outlook Messages::outlookOf(int side, bool anyPort) const {
    const int ports = count(paths_.ports(clusterOfSide(side)));
    const int opposite = oppositeSide(side);
    // A side without legs may use any port for nothing.
    const bool open = firsts_[opposite] == firsts_[opposite + 1];
    float behind[kMostPorts];
    std::fill_n(behind, ports, open ? 0 : HUGE_VALF);
    float least = open ? 0 : HUGE_VALF;
    float most = -least;
    for (int index = firsts_[opposite]; index < firsts_[opposite + 1]; ++index) {
        const End& end = ends_[index];
        behind[end.port] = std::min(behind[end.port], end.cost + end.heard);
        least = std::min(least, end.cost + end.heard);
        most = std::max(most, end.cost + end.heard);
    }

    Outlook outlook;
    std::fill_n(outlook.ports, ports, kLoudest);
    for (int row = 0; row < ports; ++row) {
        if (behind[row] == HUGE_VALF && !anyPort) continue;
        const float* lengths = &(*lengths_)[side][row * ports];
        const float reached = std::min(behind[row], most) - least;
        for (int port = 0; port < ports; ++port)
            outlook.ports[port] = std::min(outlook.ports[port], reached + lengths[port]);
    }

    outlook.best = HUGE_VALF;
    outlook.second = HUGE_VALF;
    outlook.bestEnd = kNone;
    for (int index = firsts_[side]; index < firsts_[side + 1]; ++index) {
        const End& end = ends_[index];
        const float total = outlook.ports[end.port] + end.cost + end.heard;
        outlook.second = std::min(outlook.second, std::max(outlook.best, total));
        outlook.bestEnd = total < outlook.best ? index : outlook.bestEnd;
        outlook.best = std::min(outlook.best, total);
    }
    if (outlook.bestEnd == kNone) outlook.best = 0;
    if (outlook.second == HUGE_VALF) outlook.second = outlook.best;
    return outlook;
}

void Messages::speak(int side, float reinforcement) {
    const Outlook outlook = outlookOf(side, false);
    for (int index = firsts_[side]; index < firsts_[side + 1]; ++index) {
        End& end = ends_[index];
        End& twin = ends_[end.twin];
        const float without = index == outlook.bestEnd ? outlook.second : outlook.best;
        const float message = std::clamp(outlook.ports[end.port] - without, -kLoudest, kLoudest);
        twin.heard = kDamping * twin.heard + (1 - kDamping) * message;
        end.cost += reinforcement * (end.cost + end.heard + message);
        twin.cost = end.cost;
    }
}

void Messages::sweep(float reinforcement) {
    for (int side = 0; side < 2 * paths_.size(); ++side) speak(side, reinforcement);
}

// Halfway between the best leg and the second best, the legs that are taken come to nothing and the others to
// more.
void Messages::addPrices(float weight, PortPrices& sums) const {
    for (int side = 0; side < count(sums); ++side) {
        const Outlook outlook = outlookOf(side, true);
        const float level = (outlook.best + outlook.second) / 2;
        for (int port = 0; port < count(sums[side]); ++port)
            sums[side][port] += weight * std::clamp(outlook.ports[port] - level, -kLoudest, kLoudest);
    }
}

}  // namespace directed
