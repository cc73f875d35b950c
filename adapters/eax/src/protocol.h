// Reads what follows the header in a request for the symmetric search, as ctsp2tsp_adapters/eax/symmetric.py
// writes it.
#pragma once

#include <cstdio>

#include "core/problem.h"

// Throws std::runtime_error if the input ends early.
Problem readSymmetricProblem(std::FILE* input, int stops);
