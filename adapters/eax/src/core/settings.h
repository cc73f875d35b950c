// Settings holds what the caller may choose about a search, in either direction.
#pragma once

#include <cstdint>

enum class Method { Auto, Eax, Local, Start };

struct Settings {
    Method method = Method::Auto;
    std::uint64_t seed = 0;
    int population = 0;  // of every run of the genetic algorithm; with 0, the plan chooses
    int offspring = 0;   // of each pair of parents
    double effort = 1;   // scales the steps of the directed search's annealing
};
