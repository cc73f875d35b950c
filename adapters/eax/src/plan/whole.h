// searchWhole runs the genetic algorithm on all stops at once, as often and with as large a population as the
// problem needs.
#pragma once

#include "plan/job.h"

void searchWhole(Job& job);
