// This file measures how far each cluster lies from the others.
#pragma once

#include "ends/passages.h"

// For each cluster: the cheapest edge to another and that one's number, nearest first.
using Nearness = std::vector<std::vector<std::pair<Cost, int>>>;

Nearness nearness(const Passages& passages);
