// The entry point of the unit tests. Their folders mirror those of ../src.
#define DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN
#include <doctest/doctest.h>
