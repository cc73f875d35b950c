#include "plan/evidence.h"

#include <doctest/doctest.h>

#include "plan/populations.h"

TEST_CASE("a run confirms a cost by finding no better, and twice over by reaching it") {
    Evidence evidence;
    evidence.noteRun(30, 1000, 905);
    CHECK(!evidence.confirms(900, 1, 1));
    evidence.noteRun(60, 900, 903);
    CHECK(evidence.confirms(900, 60, 1));
    CHECK(!evidence.confirms(900, 61, 1));
    evidence.noteRun(120, 900, 900);
    CHECK(evidence.confirms(900, 300, 1));
    CHECK(!evidence.confirms(900, 301, 1));
    CHECK(!evidence.confirms(900, 151, 2));
    CHECK(!evidence.confirms(899, 1, 1));
}

TEST_CASE("a late gain needs more evidence") {
    Evidence evidence;
    evidence.noteRun(100, 1000, 900);
    evidence.noteRun(60, 900, 890);
    evidence.noteRun(39, 890, 895);
    CHECK(!evidence.confirms(890, 1, 1));
    evidence.noteRun(1, 890, 895);
    CHECK(evidence.confirms(890, 1, 1));
}

TEST_CASE("populations grow up to their cap, and only a time limit lifts their budget") {
    Populations populations;
    populations.next = 10;
    populations.growth = 2;
    populations.most = 50;
    populations.budget = 200;
    std::vector<int> sizes;
    while (populations.canAffordNext(Control(HUGE_VAL))) sizes.push_back(populations.take());
    CHECK(sizes == std::vector{10, 20, 40, 50, 50});
    CHECK(populations.canAffordNext(Control(60)));
    CHECK(!populations.canAffordNext(Control(60, false)));
}
