// Block2 is EAX's global strategy for choosing AB-cycles. Around one large cycle it seeks a set that replaces
// long stretches of A by B. The set should leave few borders between the two, since each can make a subtour.
#pragma once

#include "genetic/contacts.h"

class Block2 {
public:
    void prepare(const Individual& a, const AbCycles& cycles);

    // Fills `chosen` with a set of cycles that holds `centre`, found by tabu search.
    void choose(int centre, const AbCycles& cycles, Random& random, std::vector<int>& chosen);

private:
    void toggle(int cycle);

    Contacts touching_;
    std::vector<int> contacts_;   // each cycle's contacts with the current set
    std::vector<char> inside_;    // whether each cycle is in the set
    std::vector<int> tabuUntil_;  // the last move in which each cycle may not be toggled
    std::vector<int> toggled_;    // in this search, in order
    std::vector<int> reached_;    // the cycles that the search has touched; only they can be worth a move
    std::vector<char> isReached_;
    int borders_ = 0;  // contacts between the set and the other cycles
};
