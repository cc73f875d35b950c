#include "core/scheduler.h"

#include <doctest/doctest.h>

#include "samples.h"

namespace {

// Stages that only pretend to work. Each is named by a letter, and `turns` spells the order in which they
// ran.
struct PretendSearch {
    Control control{samples::kNoLimit};
    StageLog log;
    Cost cost = 1'000'000;
    Scheduler scheduler{control, log, [this] { return cost; }};
    std::string turns;

    void add(char name, Work work, std::function<Cost(int turn)> gain,
             std::function<bool(const Progress&)> wantsTurn, bool comesFirst = false) {
        Stage stage;
        stage.comesFirst = comesFirst;
        stage.name = name;
        stage.wantsTurn = std::move(wantsTurn);
        stage.takeTurn = [this, name, work, gain](const Progress& progress) {
            turns += name;
            control.addWork(work);
            cost -= gain(progress.turns);
        };
        scheduler.add(std::move(stage));
    }

    double turnsOf(char name) const {
        return static_cast<double>(std::count(turns.begin(), turns.end(), name));
    }
};

}  // namespace

TEST_CASE("stages share the work by their rates of gain, and none starves") {
    PretendSearch search;
    const auto withinBudget = [&](const Progress&) { return search.control.work() < 100'000; };
    search.add('a', 100, [](int) { return 0; }, withinBudget);
    search.add('b', 100, [](int) { return 40; }, withinBudget);
    search.add('c', 200, [](int) { return 40; }, withinBudget);
    search.scheduler.run();
    CHECK(search.turns.substr(0, 3) == "abc");
    CHECK(search.turnsOf('a') / search.turnsOf('b') == doctest::Approx(Scheduler::kLeastShare).epsilon(0.02));
    CHECK(search.turnsOf('c') / search.turnsOf('b') == doctest::Approx(0.25).epsilon(0.02));
}

TEST_CASE("a stage that rests wakes when another improves the tour") {
    PretendSearch search;
    search.add('a', 1, [](int) { return 0; }, untilFruitless(1));
    search.add('b', 100, [](int turn) { return turn == 1; }, untilFruitless(2));
    search.scheduler.run();
    CHECK(search.turns == "abbabb");
}

TEST_CASE("a stage that comes first follows each gain, whatever it has cost") {
    PretendSearch search;
    search.add('a', 1, [](int turn) { return turn < 2; }, untilFruitless(1));
    search.add('b', 100, [](int) { return 0; }, untilFruitless(1), true);
    search.scheduler.run();
    CHECK(search.turns == "bababa");
}

TEST_CASE("the log shows a stage's gain, and adds up the turns that would flood it") {
    std::vector<std::string> lines;
    StageLog log([&](const std::string& line) { lines.push_back(line); });
    log.noteCost(1000);
    log.run("step", "it is needed", [&] { log.noteCost(900); });
    for (int turn = 1; turn < StageLog::kMostTurnsShown + 30; ++turn) log.run("step", "again", [] {});
    log.flush();
    REQUIRE(count(lines) == 2 * StageLog::kMostTurnsShown + 1);
    CHECK(lines[0] == "stage step: it is needed");
    CHECK(lines[1].find("stage step: gained 10%, in ") == 0);
    CHECK(lines.back().find("over 30 more turns") != std::string::npos);
}
